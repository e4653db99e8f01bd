# These methods give a sparse matrix GAP's usual operations.

InstallOtherMethod(NrRows, "for a sparse integer matrix", [IsSparseIntMat],
  A -> A![1]);

InstallOtherMethod(NrCols, "for a sparse integer matrix", [IsSparseIntMat],
  A -> A![2]);

InstallOtherMethod(Unpack, "for a sparse integer matrix", [IsSparseIntMat],
  A -> EDIM_Run("Unpack", EDIM_Unfactored(A)));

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
