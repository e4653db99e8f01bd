# These functions find the homology of chain complexes.

DeclareGlobalFunction("HomologyIntMats");
DeclareGlobalFunction("HomologyGeneratorsIntMats");
DeclareGlobalFunction("SimplicialBoundariesIntMat");
