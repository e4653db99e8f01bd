SetPackageInfo(rec(
  PackageName := "EDIM",
  Subtitle := "Elementary divisors of integer matrices",
  Version := "2.0.0",
  Date := "20/12/2026",
  License := "GPL-2.0-or-later",
  Status := "dev",

  Persons := [rec(
    LastName := "The EDIM 2 developers",
    FirstNames := "",
    IsAuthor := true,
    IsMaintainer := true,
    Email := "edim@example.org")],

  PackageWWWHome := "https://edim.example.org/",
  README_URL := "https://edim.example.org/README.md",
  PackageInfoURL := "https://edim.example.org/PackageInfo.g",
  ArchiveURL := "https://edim.example.org/edim-2.0.0",
  ArchiveFormats := ".tar.gz",

  AbstractHTML := Concatenation(
    "Elementary divisors, ranks, solutions, kernels, homology, and Hermite ",
    "and Smith forms of large integer matrices, dense or sparse. It succeeds ",
    "Frank Lübeck's EDIM 1.3 and builds on his p-adic method."),

  PackageDoc := [rec(
    BookName := "EDIM",
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := "Elementary Divisors of Integer Matrices")],

  Extensions := [rec(needed := [["HAP", "1.47"]], filename := "gap/library_hap.gi"),
                 rec(needed := [["Gauss", "2022.11-01"]], filename := "gap/library_gauss.gi")],

  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [["GAPDoc", ">= 1.6"]],
    SuggestedOtherPackages := [],
    NeededSystemPackages := rec(
      Debian := [["cargo-web"]],
      Ubuntu := [["cargo-1.89"]],
      Homebrew := [["rust"]]),
    ExternalConditions := ["Rust and a C compiler, for the kernel module"]),

  # The kernel module of an installed copy of EDIM, or fail. Version 1 gave its
  # module the same name, and unpacking ours over it leaves that file behind.
  KernelModuleOf := function(info)
    local file, stream, content;
    file := Concatenation(info.InstallationPath, "/bin/", GAPInfo.Architecture,
                          "/ediv.so");
    if IsReadableFile(file) <> true then
      return fail;
    elif CompareVersionNumbers(info.Version, "2") then
      stream := InputTextFile(file);
      content := ReadAll(stream);
      CloseStream(stream);
      if content = fail or PositionSublist(content, "EDIM_Engine") = fail then
        return fail;
      fi;
    fi;
    return First([file], IS_LOADABLE_DYN);
  end,

  # The package works without its kernel module, but so slowly that it gives way
  # to a compiled copy that GAP would try later.
  AvailabilityTest := function()
    local this, rival;
    if not IsBound(GAPInfo.PackageCurrent) then
      return true;
    fi;
    this := GAPInfo.PackageCurrent;
    rival := First(PackageInfo("edim"), other ->
      other.InstallationPath <> this.InstallationPath
      and CompareVersionNumbers(this.Version, other.Version)
      and (not IsBound(other.Dependencies) or not IsBound(other.Dependencies.GAP)
           or CompareVersionNumbers(GAPInfo.Version, other.Dependencies.GAP))
      and this.KernelModuleOf(other) <> fail);
    if rival = fail or this.KernelModuleOf(this) <> fail then
      return true;
    fi;
    LogPackageLoadingMessage(PACKAGE_WARNING,
      [Concatenation("Version ", this.Version, " is not compiled, and gives way ",
                     "to the compiled ", rival.Version, "."),
       "To use it, run ./configure <GAP's root directory> && make in",
       this.InstallationPath], "EDIM");
    return false;
  end,

  BannerFunction := function(info)
    local lines, note;
    if info.KernelModuleOf(info) = fail then
      note := ["This copy is not compiled, and far slower than it can be. To build it, run",
               Concatenation("  cd '", info.InstallationPath, "'"),
               "  ./configure <GAP's root directory> && make"];
    elif UserPreference("EDIM", "AccelerateLibrary") = false then
      note := ["The user preference AccelerateLibrary is false, so GAP's own operations",
               "are not sped up."];
    else
      note := ["EDIM also speeds up GAP's own operations, such as RankMat, Inverse and",
               "AbelianInvariants, for all callers. To turn that off, call",
               "  SetUserPreference(\"EDIM\", \"AccelerateLibrary\", false);"];
    fi;
    # GAP pads an empty first name with a space.
    lines := ReplacedString(DefaultPackageBannerString(info), "  ", " ");
    lines := SplitString(lines, "\n");
    lines := Concatenation(lines{[1 .. Length(lines) - 1]}, note, [Last(lines)]);
    return Concatenation(JoinStringsWithSeparator(lines, "\n"), "\n");
  end,

  TestFile := "tst/testall.g",
  Keywords := ["elementary divisors", "Smith normal form",
               "Hermite normal form", "p-adic lifting", "LLL",
               "sparse matrix"]));
