# Matrices with a structure that some plain algorithm exploits.
# Needs tst/families.g.

Structured := rec();

Structured.Table := {n, entry} -> List([1 .. n], i -> List([1 .. n], j -> entry(i, j)));

# Random entries from <below> diagonals under the main one to <above> over it.
Structured.Band := function(n, below, above, diagonal)
  local mat, i;
  mat := Families.Random(n, n, 100, 1);
  for i in [1 .. n] do
    mat[i]{[1 .. i - below - 1]} := 0 * [1 .. i - below - 1];
    mat[i]{[i + above + 1 .. n]} := 0 * [i + above + 1 .. n];
    mat[i][i] := diagonal(mat[i][i]);
  od;
  return mat;
end;

Structured.Positive := x -> AbsInt(x) + 1;

Structured.LowRank := {n, rank, bound} ->
  Families.Random(n, rank, bound, 1) * Families.Random(rank, n, bound, 2);

# j! Stirling2(i, j) counts the maps from i points onto j points.
Structured.Surjections := function(n)
  local mat, row;
  row := Concatenation([1], 0 * [2 .. n]);
  mat := [row];
  while Length(mat) < n do
    row := List([1 .. n], j -> j * (row[j] + Concatenation([0], row)[j]));
    Add(mat, row);
  od;
  return mat;
end;

Structured.Hilbert := n -> Structured.Table(n, {i, j} -> 1 / (i + j - 1));

Structured.Fractions := n -> ListN(Families.Random(n, n, 100, 1), Families.Random(n, n, 4, 2) + 5,
  {numerators, denominators} -> ListN(numerators, denominators, \/));

# Random n, in which <count> entries, spread over the rows and columns, have so many bits.
Structured.SomeLong := function(n, count, bits)
  local mat, long, k;
  mat := Families.Random(n, n, 100, 1);
  long := Families.Random(1, count, 2 ^ (bits - 2), 2)[1] + 3 * 2 ^ (bits - 2);
  for k in [0 .. count - 1] do
    mat[k mod n + 1][(k + QuoInt(k, n)) mod n + 1] := long[k + 1];
  od;
  return mat;
end;

# <mat> with its last <count> rows and its last <count> columns in a random order.
Structured.PartlyShuffled := function(mat, count)
  local Order;
  Order := {n, seed} ->
    Concatenation([1 .. n - count], Families.Shuffled([[n - count + 1 .. n]], seed)[1]);
  return mat{Order(Length(mat), 1)}{Order(Length(mat[1]), 2)};
end;

# <mat> with <factor> times its second row added to its first.
Structured.Sheared := {mat, factor} ->
  Concatenation([mat[1] + factor * mat[2]], mat{[2 .. Length(mat)]});
