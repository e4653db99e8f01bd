# Matrices modulo an integer.

DeclareGlobalFunction("RankMod");
DeclareGlobalFunction("InverseIntMatMod");
