# These functions find normal forms, kernels and cokernels of integer matrices.

DeclareGlobalFunction("HermiteIntMat");
DeclareGlobalFunction("HermiteIntMatTrans");
DeclareGlobalFunction("SmithIntMatTrans");
DeclareGlobalFunction("DetIntMat");
DeclareGlobalFunction("IntegralNullspaceIntMat");
DeclareGlobalFunction("NullspaceIntMatMod");
DeclareGlobalFunction("IntegralSolutionsIntMat");
DeclareGlobalFunction("SaturationIntMat");
DeclareGlobalFunction("CokernelIntMat");
DeclareGlobalFunction("ProductIntMat");
