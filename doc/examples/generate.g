# Writes the matrix files of this folder. Run it here: ../../dev/gap -q generate.g

LoadPackage("edim", false);
ReadPackage("edim", "tst/families.g");
Sparse := A -> SparseIntMat(A.rows, A.cols, A.entries);

# The exponent sums of the relators x_i x_(i+1) x_(i+2)^-1 of the Fibonacci group F(2, 8).
units := IdentityMat(8);
WriteIntMat("fibonacci.txt",
  List([0 .. 7], i -> units[i + 1] + units[(i + 1) mod 8 + 1] - units[(i + 2) mod 8 + 1]));

# The boundary maps of the matching complex of the complete graph on 7 points.
WriteIntMat("matching-d1.sms", Sparse(Families.Matching(7, 1)));
WriteIntMat("matching-d2.sms", Sparse(Families.Matching(7, 2)));

# The Laplacian of the cube of dimension 10.
WriteIntMat("cube.sms.gz", Sparse(Families.CubeLaplacian(10)));
QuitGap(0);
