# These methods are for the rank, kernel and echelon form of the Gauss package over
# the rationals. GAP 4.13 and later read this file once Gauss is loaded.

# Gauss is quick on a matrix that it need hardly reduce.
BindGlobal("EDIM_IsForGauss", M -> EDIM_IsCompiled and IsBound(M!.entries)
  and IsIdenticalObj(M!.ring, Rationals) and M!.nrows > 0 and M!.ncols > 0
  and (Minimum(M!.nrows, M!.ncols) >= 8 or not EDIM_HasCrossovers)
  and EDIM_Accelerates()
  and ForAll(M!.entries, row -> ForAll(row, x -> IsRat(x) and x <> 0)));

# Returns the rows of <M> if eliminating in them pays, and otherwise false. A very
# sparse matrix would not fit.
BindGlobal("EDIM_GaussRows", function(M)
  local rows;
  if not EDIM_IsForGauss(M)
      or M!.nrows * M!.ncols > 10 ^ 6 + 100 * Sum(M!.indices, Length) then
    return false;
  fi;
  rows := ListN(M!.entries, M!.indices, {x, at} -> EDIM_Spread(x, at, M!.ncols));
  return EDIM_Then(EDIM_FieldIfEchelonPays(rows, EDIM_Crossovers.relations), _ -> rows);
end);

BindGlobal("EDIM_ForGauss", function(rows, cols)
  local indices;
  indices := List(rows, EDIM_NonzeroPositions);
  return SparseMatrix(Length(rows), cols, indices,
                      ListN(rows, indices, {row, at} -> row{at}), Rationals);
end);

BindGlobal("EDIM_GaussHeads", {echelon, cols} ->
  EDIM_Spread([1 .. Length(echelon.pivots)], echelon.pivots, cols));

InstallMethod(RankDestructive, "EDIM: over the rationals", [IsSparseMatrix, IsPosInt],
function(M, most)
  if not EDIM_IsForGauss(M) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Then(EDIM_RunOrDecline("Rank",
    EDIM_SparseByRows("M", M!.nrows, M!.ncols, M!.indices,
      EDIM_Cleared(M!.entries, 1, List(M!.entries, EDIM_CommonDenominator)))),
    rank -> Minimum(rank, most)));
end);

InstallMethod(KernelEchelonMatDestructive, "EDIM: over the rationals",
  [IsSparseMatrix, IsList], 1,
function(M, wanted)
  if not (IsDuplicateFreeList(wanted) and IsSubset([1 .. M!.nrows], wanted)) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Then(
    EDIM_Then(EDIM_GaussRows(M), rows -> EDIM_Nullspace(EDIM_OverRationals, rows)),
    relations -> rec(relations :=
      EDIM_ForGauss(List(relations, x -> x{wanted}), Length(wanted)))));
end);

InstallMethod(EchelonMatDestructive, "EDIM: over the rationals", [IsSparseMatrix], 1,
  M -> EDIM_OrNextMethod(EDIM_Then(EDIM_Then(EDIM_GaussRows(M), EDIM_RationalEchelon),
    echelon -> rec(heads := EDIM_GaussHeads(echelon, M!.ncols),
                   vectors := EDIM_ForGauss(echelon.rows, M!.ncols)))));

# The vectors are made of the first independent rows, by the inverse of their minor.
InstallMethod(EchelonMatTransformationDestructive, "EDIM: over the rationals",
  [IsSparseMatrix], 1,
function(M)
  local rows, echelon, found, inverse;
  rows := EDIM_GaussRows(M);
  echelon := EDIM_Then(rows, EDIM_RationalEchelon);
  found := EDIM_Then(echelon, _ -> EDIM_OverRationals.Dependencies(rows));
  if found = false or found.independent = [] then
    TryNextMethod();
  fi;
  inverse := InverseMutable(rows{found.independent}{echelon.pivots});
  return rec(heads := EDIM_GaussHeads(echelon, M!.ncols),
    vectors := EDIM_ForGauss(echelon.rows, M!.ncols),
    coeffs := EDIM_ForGauss(
      List(inverse, x -> EDIM_Spread(x, found.independent, M!.nrows)), M!.nrows),
    relations := EDIM_ForGauss(EDIM_Relations(List(found.weights, AdditiveInverseMutable),
                                              found.independent, M!.nrows), M!.nrows));
end);
