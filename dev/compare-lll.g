# Compares our LLL functions with those of EDIM 1.3.8 on seeded matrices.
#
# Both have one name, so this runs twice with the same <file>: first in a GAP
# with the original, which records its answers, then in one with ours.
#
#   gap -q --quitonbreak -c 'file := "answers.g";;' dev/compare-lll.g </dev/null
#
# Run it in the package's directory.

LoadPackage("edim", false);
Read("tst/families.g");

Matrices := function()
  local source, matrices, bound, m, n, rank, seed;
  source := RandomSource(IsMersenneTwister, 1);
  matrices := [Families.Gram(30), Families.GcdTable(24),
               Families.PaleyLaplacian(29), Families.Random(26, 30, 100, 1),
               Families.Random(30, 12, 100, 1)];
  for seed in [1 .. 100] do
    bound := Random(source, [1, 2, 9, 100, 2 ^ 31, 2 ^ 63, 10 ^ 30]);
    m := Random(source, 1, 9);
    n := Random(source, 2, 9);
    rank := Random(source, 1, Minimum(m, n));
    Append(matrices, [
      Families.Random(m, n, bound, seed),
      Families.Random(m, rank, 2, seed) * Families.Random(rank, n, bound, seed),
      List(Families.Random(m, n, bound, seed),
           row -> List(row, x -> x * Random(source, [0, 0, 1]))),
      Families.Planted(m, n, Families.Random(1, rank, 20, seed)[1], seed)]);
  od;
  return matrices;
end;

Answers := A -> rec(
  matrix := A,
  exact := [CallFuncList(GcdexIntLLL, A[1]), HermiteIntMatLLL(A),
            HermiteIntMatLLLTrans(A), SmithIntMatLLL(A)],
  smith := SmithIntMatLLLTrans(A));

# Of the longest entry, and of all together.
Bits := function(matrix)
  local bits;
  bits := List(Concatenation(matrix), x -> Log2Int(x) + 1);
  return [Maximum(bits), Sum(bits)];
end;

Holds := function(original)
  local A, ours, smith, IsAsSmall;
  A := original.matrix;
  ours := Answers(A);
  smith := ours.smith;
  IsAsSmall := i -> Minimum(11 * Bits(original.smith[i]) - 10 * Bits(smith[i])) >= 0;
  return ours.exact = original.exact and smith[1] = original.smith[1]
    and smith[2] * A * smith[3] = smith[1]
    and ForAll([2, 3], i -> DeterminantMat(smith[i]) ^ 2 = 1 and IsAsSmall(i));
end;

if StartsWith(GAPInfo.PackagesLoaded.edim[2], "1.") then
  PrintTo(file, "return ", List(Matrices(), Answers), ";\n");
  QuitGap(true);
fi;

recorded := ReadAsFunction(file)();
failed := Filtered(recorded, original -> not Holds(original));
for original in failed do
  Print("differs from 1.3.8 on ", original.matrix, "\n");
od;
Print(Length(recorded) - Length(failed), " passed, ", Length(failed),
      " failed\n");
QuitGap(IsEmpty(failed) and not IsEmpty(recorded));
