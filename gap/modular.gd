# These functions work modulo an integer.

DeclareGlobalFunction("RankMod");
DeclareGlobalFunction("InverseIntMatMod");
DeclareGlobalFunction("SolutionsIntMatMod");
DeclareGlobalFunction("EchelonIntMatMod");
