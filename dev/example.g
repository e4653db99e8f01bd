# The main job: the 2-parts of the elementary divisors of a 242x242 matrix.

LoadPackage("edim", false);
ReadPackage("edim", "tst/mat");

Print("gap> ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);\n");
start := NanosecondsSinceEpoch();
counts := ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);
elapsed := NanosecondsSinceEpoch() - start;
Print(counts, "\n");
Print("So many elementary divisors are divisible by 2, 4, 8, ...; it took ",
      QuoInt(elapsed, 10 ^ 4) / 100.0, " ms.\n");

Print("gap> Collected(ElementaryDivisorsIntMat(mat));\n");
start := NanosecondsSinceEpoch();
divisors := ElementaryDivisorsIntMat(mat);
elapsed := NanosecondsSinceEpoch() - start;
Print(Collected(divisors), "\n");
Print("All elementary divisors, with multiplicities; it took ",
      QuoInt(elapsed, 10 ^ 4) / 100.0, " ms.\n");
QuitGap(0);
