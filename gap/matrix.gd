# This file declares sparse integer matrices.

DeclareCategory("IsSparseIntMat", IsObject);
DeclareGlobalFunction("SparseIntMat");
