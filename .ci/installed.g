# What holds of a compiled package with a built manual. Read after load.g.

Require(ValidatePackageInfo(Concatenation(folder, "/PackageInfo.g")), "PackageInfo.g is valid");
ReadPackage("edim", "tst/mat");
Require(ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0)
        = [94, 78, 69, 57, 23, 23, 9, 2, 2, 0], "the main job runs");

# Other manuals link to the entries of the original's functions.
for topic in ["Installation of the EDIM package", "InfoEDIM",
    "ElementaryDivisorsPPartRk", "ElementaryDivisorsPPartRkI", "ElementaryDivisorsPPartRkII",
    "ElementaryDivisorsPPartRkExp", "ElementaryDivisorsPPartRkExpSmall",
    "ElementaryDivisorsPPartHavasSterling", "InverseRatMat", "RationalSolutionIntMat",
    "ExponentSquareIntMatFullRank", "ElementaryDivisorsSquareIntMatFullRank",
    "ElementaryDivisorsIntMatDeterminant", "GcdexIntLLL", "HermiteIntMatLLL",
    "HermiteIntMatLLLTrans", "SmithIntMatLLL", "SmithIntMatLLLTrans", "RatNumberFromModular",
    "InverseIntMatMod", "HadamardBoundIntMat", "CheapFactorsInt", "RankMod"] do
  matches := Concatenation(HELP_GET_MATCHES(["edim"], SIMPLE_STRING(topic), true));
  Require(SIMPLE_STRING(topic) in List(matches, match -> match[1].entries[match[2]][6]),
          Concatenation("?", topic, " finds its entry"));
od;

match := Concatenation(HELP_GET_MATCHES(["edim"], "edim", true))[1];
Require(match[1].entries[match[2]][3] = [1, 1, 0], "?EDIM offers the introduction first");

# The package's test file ends GAP with its verdict.
TestPackage("edim");
QuitGap(1);
