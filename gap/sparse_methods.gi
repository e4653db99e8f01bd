# These methods give a sparse matrix GAP's usual operations.

InstallOtherMethod(NrRows, "for a sparse integer matrix", [IsSparseIntMat],
  A -> A![1]);

InstallOtherMethod(NrCols, "for a sparse integer matrix", [IsSparseIntMat],
  A -> A![2]);

InstallOtherMethod(Unpack, "for a sparse integer matrix", [IsSparseIntMat],
  A -> EDIM_Run("Unpack", EDIM_Unfactored(A)));

InstallOtherMethod(DimensionsMat, "for a sparse integer matrix", [IsSparseIntMat],
  A -> [A![1], A![2]]);

InstallOtherMethod(IsZero, "for a sparse integer matrix", [IsSparseIntMat],
  A -> Length(EDIM_Unfactored(A)![3][1]) = 0);

InstallOtherMethod(TransposedMat, "for a sparse integer matrix", [IsSparseIntMat],
  A -> EDIM_Load(EDIM_NewSparse(A![2], A![1], EDIM_Unfactored(A)![3]{[2, 1, 3]})));

InstallOtherMethod(RankMat, "for a sparse integer matrix", [IsSparseIntMat],
  A -> EDIM_Run("Rank", EDIM_Unfactored(A)));

InstallOtherMethod(ElementaryDivisorsMat, "for a sparse integer matrix",
  [IsSparseIntMat],
function(A)
  local divisors;
  divisors := EDIM_Run("Divisors", EDIM_Unfactored(A));
  return Concatenation(divisors,
    ListWithIdenticalEntries(A![2] - Length(divisors), 0));
end);

InstallOtherMethod(ElementaryDivisorsMat, "for the integers and a sparse matrix",
  [IsIntegers, IsSparseIntMat], {ring, A} -> ElementaryDivisorsMat(A));

InstallOtherMethod(NullspaceIntMat, "for a sparse integer matrix", [IsSparseIntMat],
  A -> EDIM_Run("Kernel", EDIM_Unfactored(A)));

BindGlobal("EDIM_RequireIndex", function(name, index, most)
  if index > most then
    EDIM_Refuse(name, "be at most ", most);
  fi;
end);

# Returns where the entries of row <i> stand in the three lists.
BindGlobal("EDIM_SparseRun", {A, i} ->
  [PositionSorted(A![3][1], i) .. PositionSorted(A![3][1], i + 1) - 1]);

InstallOtherMethod(MatElm, "for a sparse integer matrix",
  [IsSparseIntMat, IsPosInt, IsPosInt],
function(A, i, j)
  local run, k;
  EDIM_RequireIndex("i", i, A![1]);
  EDIM_RequireIndex("j", j, A![2]);
  if IsRecord(A![3]) then
    return A[i][j];
  fi;
  run := EDIM_SparseRun(A, i);
  k := PositionSortedBy(run, j, k -> A![3][2][k]);
  if k <= Length(run) and A![3][2][run[k]] = j then
    return A![3][3][run[k]];
  fi;
  return 0;
end);

InstallOtherMethod(\{\}, "for a sparse integer matrix", [IsSparseIntMat, IsList],
function(A, rows)
  local runs, numbers, all;
  rows := EDIM_CheckedVector("rows", rows, i -> IsPosInt(i) and i <= A![1],
                             "the number of a row");
  runs := List(rows, i -> EDIM_SparseRun(EDIM_Unfactored(A), i));
  numbers := List([1 .. Length(rows)],
                  k -> ListWithIdenticalEntries(Length(runs[k]), k));
  all := Concatenation(runs);
  return EDIM_NewSparse(Length(rows), A![2], List([Concatenation(numbers),
    EDIM_Unfactored(A)![3][2]{all}, A![3][3]{all}], EDIM_AsPlainList));
end);

InstallOtherMethod(\*, "for an integer and a sparse integer matrix",
  [IsInt, IsSparseIntMat],
function(factor, A)
  local entries;
  if factor = 0 or IsZero(A) then
    return SparseIntMat(A![1], A![2], []);
  fi;
  entries := A![3];
  return EDIM_NewSparse(A![1], A![2], [entries[1], entries[2], factor * entries[3]]);
end);

InstallOtherMethod(\*, "for a sparse integer matrix and an integer",
  [IsSparseIntMat, IsInt], {A, factor} -> factor * A);

InstallOtherMethod(AdditiveInverseSameMutability, "for a sparse integer matrix",
  [IsSparseIntMat], A -> -1 * A);

InstallOtherMethod(AdditiveInverseMutable, "for a sparse integer matrix",
  [IsSparseIntMat], A -> -1 * A);

InstallOtherMethod(\+,  # gaplint: disable=W020
  "for sparse integer matrices", [IsSparseIntMat, IsSparseIntMat],
function(A, B)
  if A![1] <> B![1] or A![2] <> B![2] then
    EDIM_Refuse("B", "be ", A![1], " x ", A![2], ", not ", B![1], " x ", B![2]);
  fi;
  return EDIM_Summed(EDIM_NewSparse(A![1], A![2],
    ListN(EDIM_Unfactored(A)![3], EDIM_Unfactored(B)![3], Concatenation)));
end);

InstallOtherMethod(\-,  # gaplint: disable=W022
  "for sparse integer matrices", [IsSparseIntMat, IsSparseIntMat],
  {A, B} -> A + (-1) * B);

InstallOtherMethod(\^, "for a sparse integer matrix", [IsSparseIntMat, IsInt],
function(A, n)
  local power;
  EDIM_RequireAtLeast("n", n, 0);
  if A![1] <> A![2] then
    EDIM_Refuse("A", "be square, not ", A![1], " x ", A![2]);
  elif n = 0 then
    return SparseIntMat(A![1], A![1], List([1 .. A![1]], i -> [i, i, 1]));
  elif n = 1 then
    return A;
  fi;
  power := A ^ QuoInt(n, 2);
  power := power * power;
  if IsOddInt(n) then
    return power * A;
  fi;
  return power;
end);

# Adds <factor> times row <i> of a sparse matrix to the list <sum>.
BindGlobal("EDIM_AddSparseRow", function(sum, A, i, factor)
  local run, cols;
  run := [PositionSorted(A![3][1], i) .. PositionSorted(A![3][1], i + 1) - 1];
  cols := A![3][2]{run};
  sum{cols} := sum{cols} + factor * A![3][3]{run};
end);

InstallOtherMethod(\[\], "for a sparse integer matrix",
  [IsSparseIntMat, IsPosInt],
function(A, i)
  local row;
  if i > A![1] then
    EDIM_Refuse("i", "be at most ", A![1]);
  elif IsRecord(A![3]) then
    row := ListWithIdenticalEntries(A![1], 0);
    row[i] := 1;
    return row * A;
  fi;
  row := ListWithIdenticalEntries(A![2], 0);
  EDIM_AddSparseRow(row, A, i, 1);
  return row;
end);

# Returns the vector whose product with the start of a factored matrix is that of
# <v> with the matrix.
BindGlobal("EDIM_AfterElimination", function(v, steps, pivots)
  local factor, k;
  v := ShallowCopy(v);
  for k in [1 .. Length(pivots)] do
    factor := v[pivots[k]];
    if factor <> 0 then
      EDIM_AddSparseRow(v, steps, k, -factor);
      v[pivots[k]] := factor;
    fi;
  od;
  return v;
end);

# A vector reads only the rows that it needs. The engine would copy them all.
# The rank keeps the library from taking the sparse matrix for a scalar.
InstallOtherMethod(\*, "for a vector or matrix and a sparse integer matrix",
  [IsList, IsSparseIntMat], SUM_FLAGS,
function(v, A)
  local sum, i;
  if IsBound(v[1]) and IsList(v[1]) then
    return ProductIntMat(v, A);
  fi;
  v := EDIM_CheckedVector("v", v, IsRat, "a rational");
  EDIM_RequireLength("v", v, A![1]);
  if IsRecord(A![3]) then
    return EDIM_AfterElimination(v, A![3].steps, A![3].pivots) * A![3].start;
  fi;
  sum := ListWithIdenticalEntries(A![2], 0);
  for i in EDIM_NonzeroPositions(v) do
    EDIM_AddSparseRow(sum, A, i, v[i]);
  od;
  return sum;
end);

InstallOtherMethod(\*, "for a sparse integer matrix and a list of rows",
  [IsSparseIntMat, IsList], SUM_FLAGS, {A, B} -> ProductIntMat(A, B));

InstallOtherMethod(\*, "for sparse integer matrices",
  [IsSparseIntMat, IsSparseIntMat],
  {A, B} -> EDIM_Stored(EDIM_RunOnTwo("Product", A, B)));

InstallMethod(\=, "for sparse integer matrices",
  [IsSparseIntMat, IsSparseIntMat],
  {A, B} -> A![1] = B![1] and A![2] = B![2]
    and EDIM_Unfactored(A)![3] = EDIM_Unfactored(B)![3]);

InstallMethod(ViewString, "for a sparse integer matrix", [IsSparseIntMat],
function(A)
  local entries;
  if IsRecord(A![3]) then
    entries := "factored";
  else
    entries := Concatenation(String(Length(A![3][1])), " nonzero");
  fi;
  return StringFormatted("<sparse {}x{} integer matrix, {}>", A![1], A![2],
                         entries);
end);

InstallMethod(String, "for a sparse integer matrix", [IsSparseIntMat],
function(A)
  A := EDIM_Unfactored(A);
  return StringFormatted("SparseIntMat( {}, {}, {} )", A![1], A![2],
                         String(EDIM_Transposed(A![3], Length(A![3][1]))));
end);
