# The homology of chain complexes.

DeclareGlobalFunction("HomologyIntMats");
DeclareGlobalFunction("HomologyGeneratorsIntMats");
