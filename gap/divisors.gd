# These functions find elementary divisors and their p-parts.

DeclareGlobalFunction("ElementaryDivisorsPPartRk");
DeclareGlobalFunction("ElementaryDivisorsPPartRkI");
DeclareGlobalFunction("ElementaryDivisorsPPartRkII");
DeclareGlobalFunction("ElementaryDivisorsPPartRkExp");
DeclareGlobalFunction("ElementaryDivisorsPPartHavasSterling");
DeclareGlobalFunction("ElementaryDivisorsIntMat");
DeclareGlobalFunction("ElementaryDivisorsSquareIntMatFullRank");
DeclareGlobalFunction("ElementaryDivisorsIntMatDeterminant");
DeclareGlobalFunction("CheapFactorsInt");

# Programs test whether this name is bound to learn if EDIM is compiled.
if EDIM_IsCompiled then
  DeclareGlobalFunction("ElementaryDivisorsPPartRkExpSmall");
fi;
