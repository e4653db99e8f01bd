# Gcds, Hermite and Smith forms with small transforms, by lattice reduction.

DeclareGlobalFunction("GcdexIntLLL");
DeclareGlobalFunction("HermiteIntMatLLL");
DeclareGlobalFunction("HermiteIntMatLLLTrans");
DeclareGlobalFunction("SmithIntMatLLL");
DeclareGlobalFunction("SmithIntMatLLLTrans");
