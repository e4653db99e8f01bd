gap> START_TEST("upgrade.tst");

# A fresh GAP shows which names loading the package binds, however it binds them.
gap> printed := "";;
gap> script := Concatenation(
>   "SetPackagePath(\"gapdoc\", \"", GAPInfo.PackagesLoaded.gapdoc[1], "\");;\n",
>   "SetPackagePath(\"edim\", \"", GAPInfo.PackagesLoaded.edim[1], "\");;\n",
>   "CallFuncList(function() local before, name;\n",
>   "  LoadPackage(\"gapdoc\", false);\n",
>   "  before := Filtered(NamesGVars(), ISBOUND_GLOBAL);\n",
>   "  LoadPackage(\"edim\", false);\n",
>   "  for name in Difference(Filtered(NamesGVars(), ISBOUND_GLOBAL), before) do\n",
>   "    Print(name, \"\\n\");\n",
>   "  od;\n",
>   "end, []);\n");;
gap> program := GAPInfo.KernelInfo.COMMAND_LINE[1];;
gap> Process(DirectoryCurrent(), Filename(DirectoriesSystemPrograms(), "env"),
>   InputTextString(script), OutputTextString(printed, true),
>   [program, "-l", JoinStringsWithSeparator(GAPInfo.RootPaths, ";"),
>    "--bare", "-A", "-q", "-r", "--quitonbreak"]);
0
gap> public := Filtered(SplitString(printed, "\n"), name -> not StartsWith(name, "EDIM_"));;
gap> Append(public, List(RecNames(EDIM), name -> Concatenation("EDIM.", name)));

# The names of version 1.3.8.
gap> old := ["CheapFactorsInt", "ElementaryDivisorsIntMatDeterminant",
>   "ElementaryDivisorsPPartHavasSterling", "ElementaryDivisorsPPartRk",
>   "ElementaryDivisorsPPartRkExp", "ElementaryDivisorsPPartRkExpSmall",
>   "ElementaryDivisorsPPartRkI", "ElementaryDivisorsPPartRkII",
>   "ElementaryDivisorsSquareIntMatFullRank", "ExponentSquareIntMatFullRank", "GcdexIntLLL",
>   "HadamardBoundIntMat", "HermiteIntMatLLL", "HermiteIntMatLLLTrans", "InfoEDIM",
>   "InfoInfoEDIM", "InverseIntMatMod", "InverseRatMat", "PAdicLinComb", "RankMod",
>   "RatNumberFromModular", "RationalSolutionIntMat", "SmithIntMatLLL", "SmithIntMatLLLTrans"];;

# The section "New global names" of the upgrade notes lists exactly the others.
gap> notes := StringFile(Filename(DirectoriesPackageLibrary("edim", "doc"), "upgrading.xml"));;
gap> start := PositionSublist(notes, "<List>", PositionSublist(notes, "Label=\"new-names\""));;
gap> notes := notes{[start .. PositionSublist(notes, "</List>", start)]};;
gap> words := SplitString(notes, "", "<>\"= \n");;
gap> listed := words{Filtered([2 .. Length(words)],
>   i -> words[i - 1] = "C" or (i > 2 and words[i - 2] = "Ref"))};;
gap> Difference(public, Union(old, listed));
[  ]
gap> Difference(listed, Difference(public, old));
[  ]

# The banner says whether GAP's own operations are sped up.
gap> info := First(PackageInfo("edim"), i -> i.InstallationPath = GAPInfo.PackagesLoaded.edim[1]);;
gap> BannerSays := text -> PositionSublist(info.BannerFunction(info), text) <> fail;;
gap> preference := UserPreference("EDIM", "AccelerateLibrary");;
gap> SetUserPreference("EDIM", "AccelerateLibrary", true);
gap> BannerSays("speeds up GAP's own operations") = EDIM_IsCompiled;
true
gap> SetUserPreference("EDIM", "AccelerateLibrary", false);
gap> BannerSays("speeds up GAP's own operations");
false
gap> SetUserPreference("EDIM", "AccelerateLibrary", preference);

#
gap> STOP_TEST("upgrade.tst");
