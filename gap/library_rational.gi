# These methods are for the library's elimination over the rationals. RankMat,
# DeterminantMat, SolutionMat and TriangulizedMat hand a copy to their
# destructive forms, so they need none. Each method looks at the length first,
# which is all the time that a tiny matrix leaves. A helper returns false if the
# engine has failed.

# Scales the rows of <A>, or if `byColumns` its columns, by `scales` to integer `rows`.
# A stochastic matrix has short denominators in only one of the two directions.
BindGlobal("EDIM_ShortestScaling", function(A)
  local Bits, columns, ofRows, ofColumns;
  if EDIM_IsIntegral(A) then
    return rec(rows := A, scales := [], byColumns := false);
  fi;
  Bits := scales -> Sum(scales, Log2Int) / Length(scales);
  ofRows := List(A, EDIM_CommonDenominator);
  columns := EDIM_Transposed(A, Length(A[1]));
  ofColumns := List(columns, EDIM_CommonDenominator);
  if Bits(ofRows) <= Bits(ofColumns) then
    return rec(rows := ListN(A, ofRows, \*), scales := ofRows, byColumns := false);
  fi;
  return rec(rows := EDIM_Transposed(ListN(columns, ofColumns, \*), Length(A)),
             scales := ofColumns, byColumns := true);
end);

# Returns the nonzero `rows` of the reduced echelon form, and their `pivots`.
BindGlobal("EDIM_Echelon", function(A)
  local rows, pivots, all, j;
  A := EDIM_ShortestScaling(A);
  rows := EDIM_RunOrDecline("Echelon", A.rows);
  if rows = false then
    return false;
  fi;
  pivots := Filtered(List(rows, PositionNonZero), j -> j <= Length(rows[1]));
  all := [1 .. Length(pivots)];
  rows := rows{all};
  if A.byColumns then
    for j in Difference([1 .. Length(A.scales)], pivots) do
      rows{all}[j] := ListN(rows{all}[j], A.scales{pivots} / A.scales[j], \*);
    od;
  fi;
  return rec(rows := rows, pivots := pivots);
end);

# The function `Express` writes a row of <A>, given by its number, in terms of the
# `independent` ones, which depend on no earlier row.
BindGlobal("EDIM_Dependencies", function(A)
  local echelon, Express;
  echelon := EDIM_Echelon(EDIM_Transposed(A, Length(A[1])));
  if echelon = false then
    return false;
  fi;
  Express := function(i)
    local x;
    x := ListWithIdenticalEntries(Length(A), 0);
    x{echelon.pivots} := echelon.rows{[1 .. Length(echelon.rows)]}[i];
    return x;
  end;
  return rec(independent := echelon.pivots, Express := Express);
end);

BindGlobal("EDIM_Nullspace", function(A)
  local dependencies;
  dependencies := EDIM_Dependencies(A);
  if dependencies = false then
    return false;
  fi;
  return List(Difference([1 .. Length(A)], dependencies.independent), function(i)
    local relation;
    relation := -dependencies.Express(i);
    relation[i] := 1;
    return relation;
  end);
end);

# TryNextMethod() returns a marker, which a method may pass on as its own result.
BindGlobal("EDIM_OrNextMethod", function(result)
  if IsIdenticalObj(result, false) then
    TryNextMethod();
  fi;
  return result;
end);

InstallOtherMethod(RankMatDestructive, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsMutable],
function(A)
  if (Length(A) < 4 and EDIM_HasCrossovers)
      or not (EDIM_EliminationPays(A, EDIM_Crossovers.rank) and EDIM_HasOwnRows(A)) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_RunOrDecline("Rank", EDIM_ShortestScaling(A).rows));
end);

InstallOtherMethod(DeterminantMatDestructive, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsOrdinaryMatrix and IsMutable],
function(A)
  local determinant;
  if (EDIM_HasCrossovers and (Length(A) < 10 or EDIM_StartsWithZeroColumn(A)))
      or Length(A) <> Length(A[1])
      or not (EDIM_EliminationPays(A, EDIM_Crossovers.determinant)
              and EDIM_HasOwnRows(A)) then
    TryNextMethod();
  fi;
  A := EDIM_ShortestScaling(A);
  determinant := EDIM_RunOrDecline("Determinant", A.rows);
  if determinant = false then
    TryNextMethod();
  fi;
  return determinant / Product(A.scales);
end);

InstallMethod(NullspaceMat, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsOrdinaryMatrix],
function(A)
  if (Length(A) < 4 and EDIM_HasCrossovers)
      or not EDIM_EchelonFormPays(A, EDIM_Crossovers.relations) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(MakeImmutable(EDIM_Nullspace(A)));
end);

BindGlobal("EDIM_RelationsInPlacePay", A ->
  (Length(A) >= 4 or not EDIM_HasCrossovers)
  and EDIM_EchelonFormPays(A, EDIM_Crossovers.relations) and EDIM_HasOwnRows(A));

InstallMethod(NullspaceMatDestructive, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsOrdinaryMatrix and IsMutable],
function(A)
  if not EDIM_RelationsInPlacePay(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Nullspace(A));
end);

# Taken from the last row to the first, the relations are in echelon form.
InstallMethod(TriangulizedNullspaceMatDestructive,
  "EDIM: for a list of rational rows", [EDIM_IsRows and IsMutable],
function(A)
  local relations;
  if not EDIM_RelationsInPlacePay(A) then
    TryNextMethod();
  fi;
  relations := EDIM_Nullspace(Reversed(A));
  if relations = false then
    TryNextMethod();
  fi;
  return List(Reversed(relations), Reversed);
end);

InstallMethod(SolutionMatDestructive, "EDIM: for a list of rational rows",
  IsCollsElms, [EDIM_IsRows and IsMutable, EDIM_IsVector and IsMutable],
function(A, v)
  local dependencies;
  if not (EDIM_RelationsInPlacePay(A) and Length(v) = Length(A[1])
          and ForAll(v, IsRat) and not ForAny(A, a -> IsIdenticalObj(a, v))) then
    TryNextMethod();
  fi;
  dependencies := EDIM_Dependencies(Concatenation(A, [v]));
  if dependencies = false then
    TryNextMethod();
  elif Length(A) + 1 in dependencies.independent then
    return fail;
  fi;
  return dependencies.Express(Length(A) + 1){[1 .. Length(A)]};
end);

InstallMethod(TriangulizeMat, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsMutable],
function(A)
  local echelon, rows, cols, i;
  if (Length(A) < 4 and EDIM_HasCrossovers)
      or not (EDIM_EchelonFormPays(A, EDIM_Crossovers.echelon)
              and EDIM_HasOwnRows(Filtered(A, IsMutable))) then
    TryNextMethod();
  fi;
  echelon := EDIM_Echelon(A);
  if echelon = false then
    TryNextMethod();
  fi;
  cols := Length(A[1]);
  rows := echelon.rows;
  Append(rows, NullMat(Length(A) - Length(rows), cols));
  for i in [1 .. Length(A)] do
    if IsMutable(A[i]) then
      A[i]{[1 .. cols]} := rows[i];
    else
      A[i] := rows[i];
    fi;
  od;
end);

BindGlobal("EDIM_Inverse", function(A)
  local inverse;
  A := EDIM_ShortestScaling(A);
  inverse := EDIM_RunOrDecline("Inverse", A.rows);
  if IsBool(inverse) or A.scales = [] then
    return inverse;
  elif A.byColumns then
    return ListN(inverse, A.scales, \*);
  fi;
  return List(inverse, row -> ListN(row, A.scales, \*));
end);

# InverseImmutable calls this one.
InstallOtherMethod(InverseMutable, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsOrdinaryMatrix],
function(A)
  if (Length(A) < 4 and EDIM_HasCrossovers) or not EDIM_InversionPays(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Inverse(A));
end);

# As in the library, the first row decides the mutability of all.
InstallOtherMethod(InverseSameMutability, "EDIM: for a list of rational rows",
  [EDIM_IsRows and IsOrdinaryMatrix],
function(A)
  local inverse;
  if (Length(A) < 4 and EDIM_HasCrossovers) or not EDIM_InversionPays(A) then
    TryNextMethod();
  fi;
  inverse := EDIM_Inverse(A);
  if inverse = false then
    TryNextMethod();
  elif not IsMutable(A) then
    MakeImmutable(inverse);
  elif inverse <> fail and not IsMutable(A[1]) then
    Perform(inverse, MakeImmutable);
  fi;
  return inverse;
end);
