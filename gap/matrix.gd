# Sparse integer matrices.

DeclareCategory("IsSparseIntMat", IsObject);
DeclareGlobalFunction("SparseIntMat");
