# These functions do linear algebra over the rationals by p-adic lifting.

DeclareGlobalFunction("InverseRatMat");
DeclareGlobalFunction("RationalSolutionIntMat");
DeclareGlobalFunction("RationalSolutionsIntMat");
DeclareGlobalFunction("RationalNullspaceIntMat");
DeclareGlobalFunction("RankIntMat");
DeclareGlobalFunction("ExponentSquareIntMatFullRank");
DeclareGlobalFunction("RatNumberFromModular");
DeclareGlobalFunction("HadamardBoundIntMat");
DeclareGlobalFunction("PAdicLinComb");
