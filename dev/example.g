# The main job: the 2-parts of the elementary divisors of a 242x242 matrix.

LoadPackage("edim", false);
ReadPackage("edim", "tst/mat");

# A float would print its rounding error, so the digits come from integers.
Milliseconds := function(nanoseconds)
  local hundredths;
  hundredths := QuoInt(nanoseconds, 10 ^ 4);
  return Concatenation(String(QuoInt(hundredths, 100)), ".",
                       String(100 + hundredths mod 100){[2, 3]}, " ms");
end;

Print("gap> ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);\n");
start := NanosecondsSinceEpoch();
counts := ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);
elapsed := NanosecondsSinceEpoch() - start;
Print(counts, "\n");
Print("So many elementary divisors are divisible by 2, 4, 8, ...; it took ",
      Milliseconds(elapsed), ".\n");

Print("gap> Collected(ElementaryDivisorsIntMat(mat));\n");
start := NanosecondsSinceEpoch();
divisors := ElementaryDivisorsIntMat(mat);
elapsed := NanosecondsSinceEpoch() - start;
Print(Collected(divisors), "\n");
Print("All elementary divisors, with multiplicities; it took ",
      Milliseconds(elapsed), ".\n");
QuitGap(0);
