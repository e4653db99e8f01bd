# When EDIM's methods for the library's operations take a call. They are in
# library_*.gi. Each gives the library's result in value, shape and mutability,
# and leaves all other input to the next method.

# No method is even tried for a matrix over a finite field.
BindGlobal("EDIM_IsRows", IsMatrix and IsCyclotomicCollColl and IsPlistRep);
BindGlobal("EDIM_IsVector",
           IsRowVector and IsCyclotomicCollection and IsPlistRep);

# With these info classes raised, the library may print.
BindGlobal("EDIM_Serves", {} ->
  InfoLevel(InfoMatrix) = 0 and InfoLevel(InfoMatInt) = 0 and EDIM_Accelerates());

# Working in place, the library stops at an immutable row, and changes a row
# twice that occurs twice.
BindGlobal("EDIM_HasOwnRows", A ->
  ForAll(A, IsMutable) and Length(Set(A, HANDLE_OBJ)) = Length(A));

# For a determinant or an inverse, the library then returns at once.
BindGlobal("EDIM_StartsWithZeroColumn", A ->
  A[1][1] = 0 and ForAll(A, row -> row[1] = 0));

# Whether <A> has long entries and, going by two columns, rank 1. The library
# is then done after one product for each entry, and no proof is cheaper.
BindGlobal("EDIM_SeemsLongOfRankOne", function(A)
  local first, last;
  first := A[1][1];
  if IsSmallIntRep(first) or Length(A) < 3 or Length(A[1]) < 2 then
    return false;
  fi;
  last := Last(A[1]);
  return last <> 0 and ForAll(A, row -> row[1] * last = Last(row) * first);
end);

# The library's elimination over the rationals skips zeros, and is fast while
# the entries stay small integers. The engine pays for every entry, and some
# microseconds for a call. So it takes over only from so many row
# additions `perRow` and `steps` on small integers. `reduced` counts the
# additions above the pivots too. The sweep of the benchmark chose the numbers.
BindGlobal("EDIM_Crossovers", MakeImmutable(rec(
  rank := rec(perRow := 1 / 2, steps := 600, reduced := false),
  relations := rec(perRow := 1 / 2, steps := 2000, reduced := false),
  echelon := rec(perRow := 2, steps := 4000, reduced := true),
  inverse := rec(perRow := 4, steps := 12000, reduced := true),
  determinant := rec(perRow := 0, steps := 0, reduced := false))));

# A step on a fraction or a limb costs about so many on small integers.
BindConstant("EDIM_DearStep", 10);

# Whether the engine is to eliminate in <A>, which then has rational entries.
BindGlobal("EDIM_Eliminates", function(A, crossover)
  local survey, additions, cost;
  survey := EDIM_Survey(A);
  if survey = fail then
    return false;
  fi;
  additions := survey.forward;
  if crossover.reduced then
    additions := additions + survey.backward;
  fi;
  if additions < crossover.perRow * Length(A) then
    return false;
  fi;
  cost := Length(A[1]) + EDIM_DearStep * QuoInt(survey.limbs, Length(A));
  if survey.grows and cost < EDIM_DearStep * Length(A[1]) then
    cost := EDIM_DearStep * Length(A[1]);
  fi;
  return additions * cost >= crossover.steps and EDIM_Serves()
    and not EDIM_SeemsLongOfRankOne(A);
end);

# Inverting a triangular matrix with units on its diagonal, the library meets no
# fraction, and multiplies by the given entries only.
BindGlobal("EDIM_Inverts", A ->
  Length(A) = Length(A[1]) and not EDIM_StartsWithZeroColumn(A)
  and EDIM_Eliminates(A, EDIM_Crossovers.inverse)
  and not (Length(A) < 200 and ForAll([1 .. Length(A)], i -> AbsInt(A[i][i]) = 1)
           and (IsUpperTriangularMat(A) or IsLowerTriangularMat(A))));

# Whether <A> is large, fewer than so many row additions from an echelon form,
# and has pivots other than units. The library's integer forms then have little
# to do, while the engine has a long determinant to split.
BindGlobal("EDIM_IsNearlyEchelon", function(A, additions)
  local survey;
  if Length(A) < 50 then
    return false;
  fi;
  survey := EDIM_Survey(A);
  return survey <> fail and survey.grows and survey.forward < additions;
end);
