# These functions find gcds and Hermite and Smith forms with small transforms, by
# lattice reduction (LLL).

DeclareGlobalFunction("GcdexIntLLL");
DeclareGlobalFunction("HermiteIntMatLLL");
DeclareGlobalFunction("HermiteIntMatLLLTrans");
DeclareGlobalFunction("SmithIntMatLLL");
DeclareGlobalFunction("SmithIntMatLLLTrans");
