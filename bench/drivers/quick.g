# The inputs and checks of ../quick_rows.py. It is read after worker.g and EDIM.

Read("bench/jobs.g");
Read("bench/drivers/checks.g");

Dense := {rows, cols, seed} -> Families.Random(rows, cols, 100, seed);
Long := {rows, cols, bits, seed} -> Families.Random(rows, cols, 2 ^ bits, seed);
Long400 := {rows, cols, seed} -> Long(rows, cols, 400, seed);
Gram := {n, seed} -> Families.Planted(n, n, Families.ManualProfile(n), seed);

Stored := SparseIntMat;
FromRecord := sparse -> SparseIntMat(sparse.rows, sparse.cols, sparse.entries);
Sparse := {rows, cols, seed} -> FromRecord(Families.RandomSparse(rows, cols, 3, 3, seed));

# These are sparse too, but lists, as the library's operations need them.
Scattered := {rows, cols, seed} -> Families.Dense(Families.RandomSparse(rows, cols, 4, 3, seed));

# The diagonal dominates, so the matrix is invertible.
Regular := {n, seed} -> Scattered(n, n, seed) + 13 * IdentityMat(n);

# The upper triangle of <mat>, with no zero on the diagonal.
Upper := function(mat)
  local i;
  for i in [1 .. Length(mat)] do
    mat[i]{[1 .. i]} := Concatenation(0 * [2 .. i], [AbsInt(mat[i][i]) + 2]);
  od;
  return mat;
end;

Echelon := {rows, cols, seed} -> Upper(Scattered(rows, cols, seed));

SomeInRowLattice := mat -> Families.Random(10, Length(mat), 9, 1) * mat;

# Two maps whose product (M, M Y) * (Y N; -N) is zero, made of square random blocks.
Complex := function(Block, n, seed)
  local M, Y, N;
  M := Block(n, n, seed);
  Y := Dense(n, n, seed + 10);
  N := Block(n, n, seed + 20);
  return [Concatenation(Y * N, -N), ListN(M, M * Y, Concatenation)];
end;

# The maps from the 2-cells and the 3-cells, which are the large ones.
MatchingMaps := n -> List([2, 3], k -> FromRecord(Families.Matching(n, k)));

# A simplex of up to four vertices for each row.
Facets := mat -> List(mat, row -> Set(row{[1 .. Minimum(4, Length(row))]} mod 40));

HapComplex := function(maps)
  local dimensions, rows;
  LoadPackage("hap", false : OnlyNeeded);
  dimensions := Concatenation([NrCols(maps[1])], List(maps, NrRows), [0]);
  rows := List(maps, map -> List([1 .. NrRows(map)], function(i)
    local row;
    row := map[i];
    return List(PositionsProperty(row, x -> x <> 0), j -> [j, row[j]]);
  end));
  return Objectify(ValueGlobal("HapSparseChainComplex"), rec(
    dimension := k -> dimensions[k + 1], boundary := {k, i} -> rows[k][i],
    properties := [["length", Length(maps)], ["type", "chainComplex"], ["characteristic", 0]]));
end;

Saved := function(mat)
  WriteIntMat("target/bench/quick.mtx", mat);
  return "target/bench/quick.mtx";
end;

# The release leaves these to the library, which must not run out of time.
Pencil := mat -> mat + Indeterminate(Rationals) * One(mat);
OverE5 := {n, seed} -> Families.Cyclotomic(n, n, 5, 4, seed);
OverPrime := {n, p, seed} -> Dense(n, n, seed) * One(GF(p));

# These stand for the entries in answers that a digest cannot hold.
Printed := value -> CrcString(String(value));
