# These methods are for the library's elimination over the rationals, the cyclotomics
# and the prime fields. RankMat, DeterminantMat, SolutionMat, TriangulizedMat and the
# semi-echelon forms hand a copy to their destructive forms, so they need none.

# Returns the record of over_fields.gi for the entries of <A>, or false.
BindGlobal("EDIM_FieldOf", function(A)
  if not EDIM_MayServeLibrary() then
    return false;
  elif not IsCyc(A[1][1]) then
    return EDIM_OverResidues(A[1][1]);
  elif EDIM_HasIrrationals(A) then
    return EDIM_OverCyclotomics;
  fi;
  return EDIM_OverRationals;
end);

# What the engine takes in steps of the library, beyond what it takes for rationals.
BindGlobal("EDIM_Overhead", function(A, field)
  local entries, conductors, n;
  entries := Length(A) * Length(A[1]);
  if IsIdenticalObj(field, EDIM_OverCyclotomics) then
    conductors := EDIM_ColumnConductors(A);
    # Only columns that come with their conjugates can stay in their own fields.
    if ForAll(Collected(conductors), pair -> pair[1] = 1 or pair[2] > 1) then
      n := QuoInt(Sum(conductors), Length(conductors));
    else
      n := Lcm(Set(conductors));
    fi;
    return 40000 + n * (n + 2 * entries);
  elif IsInternalRep(A[1][1]) then
    return 5000 + 8 * entries;
  fi;
  # The engine tests a long modulus for a prime.
  return 2000 + 4 * Log2Int(Characteristic(A[1][1])) ^ 2;
end);

# Returns that record if the engine is to eliminate in <A>, and otherwise false.
BindGlobal("EDIM_FieldIfItPays", function(A, crossover)
  local steps, field;
  steps := EDIM_EliminationSteps(A, crossover.reduced, crossover.additions);
  if steps < 0 or (steps < crossover.steps and EDIM_HasCrossovers) then
    return false;
  fi;
  field := EDIM_FieldOf(A);
  if EDIM_HasCrossovers and field <> false
      and not IsIdenticalObj(field, EDIM_OverRationals)
      and steps < EDIM_Overhead(A, field) then
    return false;
  fi;
  return field;
end);

# The echelon form may be that of <A> or of its transpose.
BindGlobal("EDIM_FieldIfEchelonPays", function(A, crossover)
  local field;
  field := EDIM_FieldIfItPays(A, crossover);
  if IsIdenticalObj(field, EDIM_OverRationals) and EDIM_HasCrossovers
      and EDIM_SeemsLongOfRankOne(A) then
    return false;
  fi;
  return field;
end);

# Returns <Finish> of what the function <name> of the <field> makes of <A>, or false.
BindGlobal("EDIM_Over", {field, name, A, Finish} -> EDIM_Then(field,
  _ -> EDIM_Then(EDIM_Then(field.In(A), field.(name)), Finish)));

# Installs a method for each ring. Each step costs a tiny matrix some percent of its
# time, so a method starts by asking EDIM_IsLeftAlone.
BindGlobal("EDIM_InstallMethod", function(operation, filter, method)
  local rows;
  for rows in [EDIM_IsRows, EDIM_IsFiniteFieldRows] do
    InstallOtherMethod(operation, "EDIM: for a list of rows", [rows and filter],
                       EDIM_Precedence, method);
  od;
end);

EDIM_InstallMethod(RankMatDestructive, IsMutable, function(A)
  local field;
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  field := EDIM_FieldIfItPays(A, EDIM_Crossovers.rank);
  if field = false or not EDIM_HasOwnRows(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Over(field, "Rank", A, IdFunc));
end);

# The library's method for rationals is free of fractions, and good up to 9 rows.
BindGlobal("EDIM_DeterminantMethod", function(A)
  local field;
  if EDIM_IsLeftAlone(A) or EDIM_HasCrossovers
      and (Length(A) < 10 and IsRat(A[1][1]) or EDIM_StartsWithZeroColumn(A))
      or Length(A) <> Length(A[1]) then
    TryNextMethod();
  fi;
  field := EDIM_FieldIfItPays(A, EDIM_Crossovers.determinant);
  if field = false or not EDIM_HasOwnRows(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Over(field, "Determinant", A, x -> field.Out([[x]])[1][1]));
end);

EDIM_InstallMethod(DeterminantMatDestructive, IsOrdinaryMatrix and IsMutable,
                   EDIM_DeterminantMethod);

InstallMethod(DeterminantMatDestructive, "EDIM: for a list of rows",
  [EDIM_IsResidueRows and IsOrdinaryMatrix and IsMutable], EDIM_DeterminantMethod);

# Returns a row with these <weights> at their <places>, and zeros up to <length>.
BindGlobal("EDIM_Spread", function(weights, places, length)
  local x;
  x := ListWithIdenticalEntries(length, 0);
  x{places} := weights;
  return x;
end);

# Each of the <weights> on the <independent> rows cancels one of the other rows.
BindGlobal("EDIM_Relations", {weights, independent, count} ->
  ListN(weights, Difference([1 .. count], independent), function(x, i)
    x := EDIM_Spread(x, independent, count);
    x[i] := 1;
    return x;
  end));

BindGlobal("EDIM_Nullspace", {field, A} -> EDIM_Over(field, "Dependencies", A, found ->
  field.Out(EDIM_Relations(List(found.weights, AdditiveInverseMutable),
                           found.independent, Length(A)))));

EDIM_InstallMethod(NullspaceMat, IsOrdinaryMatrix, function(A)
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(MakeImmutable(
    EDIM_Nullspace(EDIM_FieldIfEchelonPays(A, EDIM_Crossovers.relations), A)));
end);

BindGlobal("EDIM_FieldForRelationsInPlace", A -> EDIM_Then(
  EDIM_FieldIfEchelonPays(A, EDIM_Crossovers.relations),
  field -> EDIM_Then(EDIM_HasOwnRows(A), _ -> field)));

EDIM_InstallMethod(NullspaceMatDestructive, IsOrdinaryMatrix and IsMutable, function(A)
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Nullspace(EDIM_FieldForRelationsInPlace(A), A));
end);

# Taken from the last row to the first, the relations are in echelon form.
EDIM_InstallMethod(TriangulizedNullspaceMatDestructive, IsMutable, function(A)
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_Then(
    EDIM_Nullspace(EDIM_FieldForRelationsInPlace(A), Reversed(A)),
    relations -> List(Reversed(relations), Reversed)));
end);

BindGlobal("EDIM_SolutionMethod", function(A, v)
  local field, stacked;
  if EDIM_IsLeftAlone(A) or EDIM_FieldForRelationsInPlace(A) = false then
    TryNextMethod();
  fi;
  stacked := Concatenation(A, [v]);
  field := EDIM_FieldForRelationsInPlace(stacked);
  return EDIM_OrNextMethod(EDIM_Over(field, "Dependencies", stacked, function(found)
    if Length(stacked) in found.independent then
      return fail;
    fi;
    return field.Out([EDIM_Spread(Last(found.weights), found.independent, Length(A))])[1];
  end));
end);

Perform([EDIM_IsRows, EDIM_IsFiniteFieldRows], function(rows)
  InstallMethod(SolutionMatDestructive, "EDIM: for a list of rows", IsCollsElms,
    [rows and IsMutable, IsRowVector and IsPlistRep and IsMutable], EDIM_SolutionMethod);
end);

# Puts the <rows> in place of those of <A>, or into them where they are mutable.
BindGlobal("EDIM_Overwrite", function(A, rows)
  local i;
  for i in [1 .. Length(A)] do
    if IsMutable(A[i]) then
      A[i]{[1 .. Length(rows[i])]} := rows[i];
    else
      A[i] := ShallowCopy(rows[i]);
    fi;
  od;
end);

BindGlobal("EDIM_ZeroRow", {field, length} ->
  field.Out([ListWithIdenticalEntries(length, 0)])[1]);

EDIM_InstallMethod(TriangulizeMat, IsMutable, function(A)
  local field, rows;
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  field := EDIM_FieldIfEchelonPays(A, EDIM_Crossovers.echelon);
  if field = false or not EDIM_HasOwnRows(Filtered(A, IsMutable)) then
    TryNextMethod();
  fi;
  rows := EDIM_Over(field, "Echelon", A, echelon -> field.Out(echelon.rows));
  if rows = false then
    TryNextMethod();
  fi;
  EDIM_Overwrite(A, Concatenation(rows, ListWithIdenticalEntries(
    Length(A) - Length(rows), EDIM_ZeroRow(field, Length(A[1])))));
end);

# Returns the library's record of the semi-echelon form, or false.
BindGlobal("EDIM_SemiEchelon", function(A, weighted)
  local field, form, independent, result, rows;
  field := EDIM_FieldIfEchelonPays(A, EDIM_Crossovers.semiEchelon);
  if field = false or not EDIM_HasOwnRows(A) then
    return false;
  fi;
  form := EDIM_Then(field.In(A), rows -> field.SemiEchelon(rows, weighted));
  if form = false then
    return false;
  fi;
  independent := EDIM_IndependentRows(form.pivots);
  result := rec(vectors := field.Out(form.vectors), heads := EDIM_Spread(
    [1 .. Length(independent)], form.pivots{independent}, Length(A[1])));
  if weighted then
    result.coeffs := field.Out(
      List(form.weights{independent}, x -> EDIM_Spread(x, independent, Length(A))));
    result.relations := field.Out(EDIM_Relations(
      form.weights{Positions(form.pivots, 0)}, independent, Length(A)));
    return result;
  fi;
  # Here the library's vectors are the rows themselves, and the other rows are zero.
  rows := ListWithIdenticalEntries(Length(A), EDIM_ZeroRow(field, Length(A[1])));
  rows{independent} := result.vectors;
  EDIM_Overwrite(A, rows);
  result.vectors := A{independent};
  return result;
end);

EDIM_InstallMethod(SemiEchelonMatDestructive, IsMutable, function(A)
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_SemiEchelon(A, false));
end);

EDIM_InstallMethod(SemiEchelonMatTransformationDestructive, IsMutable, function(A)
  if EDIM_IsLeftAlone(A) then
    TryNextMethod();
  fi;
  return EDIM_OrNextMethod(EDIM_SemiEchelon(A, true));
end);

BindGlobal("EDIM_Inverse", function(A)
  local field;
  field := EDIM_FieldIfItPays(A, EDIM_Crossovers.inverse);
  if field = false and IsRat(A[1][1]) and EDIM_HasSmallBlocks(A) then
    field := EDIM_OverRationals;
  fi;
  if field = false or Length(A) <> Length(A[1])
      or EDIM_HasCrossovers and IsIdenticalObj(field, EDIM_OverRationals)
         and EDIM_IsEasyToInvert(A) then
    return false;
  fi;
  return EDIM_Over(field, "Inverse", A, function(inverse)
    if inverse = fail then
      return fail;
    fi;
    return field.Out(inverse);
  end);
end);

# The kernel module calls this function and the next, unless the matrix is tiny.
BindGlobal("EDIM_MutableInverse", A -> EDIM_OrNextMethod(EDIM_Inverse(A)));

# As in the library, the first row decides the mutability of all.
BindGlobal("EDIM_SameMutabilityInverse", function(A)
  local inverse;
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

# InverseImmutable calls the first.
Perform([EDIM_IsRows, EDIM_IsFiniteFieldRows, EDIM_IsResidueRows], function(rows)
  InstallOtherMethod(InverseMutable, "EDIM: for a list of rows",
    [rows and IsOrdinaryMatrix], EDIM_Precedence, EDIM_MutableInverseMethod);
  InstallOtherMethod(InverseSameMutability, "EDIM: for a list of rows",
    [rows and IsOrdinaryMatrix], EDIM_Precedence, EDIM_SameMutabilityInverseMethod);
end);
