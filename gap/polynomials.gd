# These functions find the characteristic and the minimal polynomial.

DeclareGlobalFunction("CharPolyIntMat");
DeclareGlobalFunction("MinPolyIntMat");
