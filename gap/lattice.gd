# These functions reduce lattices (LLL), list their short vectors, and find gcds
# and Hermite and Smith forms with small transforms.

DeclareGlobalFunction("LLLIntMat");
DeclareGlobalFunction("LLLIntMatTrans");
DeclareGlobalFunction("LLLGramIntMat");
DeclareGlobalFunction("ShortVectorsIntMat");
DeclareGlobalFunction("GcdexIntLLL");
DeclareGlobalFunction("HermiteIntMatLLL");
DeclareGlobalFunction("HermiteIntMatLLLTrans");
DeclareGlobalFunction("SmithIntMatLLL");
DeclareGlobalFunction("SmithIntMatLLLTrans");
