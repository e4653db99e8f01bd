gap> START_TEST("context.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> List(["Threads", "AccelerateLibrary"], name -> UserPreference("EDIM", name));
[ 0, true ]
gap> InfoInfoEDIM("silent\n");
gap> SetInfoLevel(InfoEDIM, 1);
gap> InfoInfoEDIM("level ", 1, "\n");
level 1
gap> SetInfoLevel(InfoEDIM, 0);

# No function draws from GAP's random sources
gap> Tests.source := RandomSource(IsMersenneTwister, 1);;
gap> A := Tests.Random(6, 6, 70);;
gap> before := List([GlobalMersenneTwister, GlobalRandomSource], State);;
gap> for func in [ElementaryDivisorsIntMat, ElementaryDivisorsSquareIntMatFullRank,
>   RankIntMat, InverseRatMat, RationalNullspaceIntMat, SmithIntMatLLLTrans,
>   ExponentSquareIntMatFullRank, ElementaryDivisorsMat,
>   A -> ElementaryDivisorsPPartRk(A, 2 ^ 127 - 1),
>   A -> ElementaryDivisorsIntMatDeterminant(A, DeterminantMat(A)),
>   A -> RankMod(A, 6 * (2 ^ 127 - 1)), A -> InverseMatMod(A, 2 ^ 521 - 1),
>   A -> CheapFactorsInt(DeterminantMat(A)), A -> CheapFactorsInt(10 ^ 60 + 7),
>   A -> Decomposition(A * E(5), A, 3)] do
>     func(A);
>   od;
gap> before = List([GlobalMersenneTwister, GlobalRandomSource], State);
true

#
gap> STOP_TEST("context.tst");
