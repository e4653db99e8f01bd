# Matrix files.

DeclareGlobalFunction("ReadIntMat");
DeclareGlobalFunction("WriteIntMat");
