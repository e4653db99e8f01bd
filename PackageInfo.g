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
    "Elementary divisors, ranks, rational solutions and LLL-based Hermite ",
    "and Smith forms of large integer matrices, dense or sparse. It succeeds ",
    "Frank Lübeck's EDIM 1.3 and builds on his p-adic method."),

  PackageDoc := [rec(
    BookName := "EDIM",
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := "Elementary Divisors of Integer Matrices")],

  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [["GAPDoc", ">= 1.6"]],
    SuggestedOtherPackages := [],
    ExternalConditions := ["Rust and a C compiler, for the kernel module"]),

  # The package also works without its kernel module.
  AvailabilityTest := ReturnTrue,
  TestFile := "tst/testall.g",
  Keywords := ["elementary divisors", "Smith normal form",
               "Hermite normal form", "p-adic lifting", "LLL",
               "sparse matrix"]));
