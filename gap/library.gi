# This file decides which calls EDIM's methods for the library's operations take.
# The methods are in library_*.gi. Each gives the library's result in value, shape
# and mutability. It leaves to the next method all other input, and any call on
# which the engine fails, so it changes no argument before the engine is done.

# A crossover leaves to the library what the library does sooner. Tests set this
# to false, which puts every crossover at zero.
EDIM_HasCrossovers := true;

BindGlobal("EDIM_IsRows", IsMatrix and IsCyclotomicCollColl and IsPlistRep);
BindGlobal("EDIM_IsFiniteFieldRows", IsMatrix and IsFFECollColl and IsPlistRep);
BindGlobal("EDIM_IsResidueRows",
           IsMatrix and IsZmodnZObjNonprimeCollColl and IsPlistRep);
BindGlobal("EDIM_IsVector",
           IsRowVector and IsCyclotomicCollection and IsPlistRep);

# Working in place, the library stops at an immutable row, and changes a row
# twice that occurs twice.
BindGlobal("EDIM_HasOwnRows", A ->
  ForAll(A, IsMutable) and Length(Set(A, HANDLE_OBJ)) = Length(A));

# The library's elimination over the rationals skips zeros, and is fast while
# the entries stay small integers. The engine pays for every entry, and some
# microseconds for a call. So it takes over only from so many row `additions`
# for every two rows, and so many `steps` on small integers. `reduced` counts the
# additions above the pivots too. The sweep of the benchmark chose the numbers.
BindGlobal("EDIM_Crossovers", MakeImmutable(rec(
  rank := rec(additions := 1, steps := 600, reduced := false),
  relations := rec(additions := 1, steps := 2000, reduced := false),
  echelon := rec(additions := 4, steps := 4000, reduced := true),
  inverse := rec(additions := 8, steps := 12000, reduced := true),
  semiEchelon := rec(additions := 6, steps := 20000, reduced := false),
  determinant := rec(additions := 0, steps := 0, reduced := false))));

# Whether <A> is a plain list of plain rows of cyclotomics, with no infinity or unknown.
BindGlobal("EDIM_IsCyclotomicRows",
  A -> EDIM_EliminationSteps(A, false, 0) >= 0 and IsCyc(A[1][1]));

# This test looks at two columns only. At rank 1 the library has the echelon form
# after one product for each entry.
BindGlobal("EDIM_SeemsLongOfRankOne", function(A)
  local first, last;
  first := A[1][1];
  last := Last(A[1]);
  return not IsSmallIntRep(first) and Length(A[1]) > 1 and last <> 0
    and ForAll(A, row -> row[1] * last = Last(row) * first);
end);

# The library gives up at once on a zero column. Inverting a triangular matrix
# with units on its diagonal, it meets no fraction, and multiplies by the given
# entries only.
BindGlobal("EDIM_IsEasyToInvert", A -> EDIM_StartsWithZeroColumn(A)
  or (Length(A) < 200 and ForAll([1 .. Length(A)], i -> AbsInt(A[i][i]) = 1)
      and (IsUpperTriangularMat(A) or IsLowerTriangularMat(A))));

# The engine inverts each block by itself, where the library divides whole rows.
BindGlobal("EDIM_HasSmallBlocks", A -> Length(A) >= 32
  and EDIM_GrowingAdditions(A) <> fail and EDIM_MayServeLibrary()
  and EDIM_RunOrDecline("LargestBlock", A) in [2 .. 16]);

# Here <A> is large, is fewer than so many row additions from an echelon form, and
# has pivots other than units. The library's integer forms then have little
# to do, while the engine has a long determinant to split.
BindGlobal("EDIM_IsNearlyEchelon", {A, additions} ->
  Length(A) >= 50 and EDIM_HasCrossovers
  and EDIM_GrowingAdditions(A) in [0 .. additions - 1]);

# TryNextMethod() returns a marker, which a method may pass on as its own result.
BindGlobal("EDIM_OrNextMethod", function(result)
  if IsIdenticalObj(result, false) then
    TryNextMethod();
  fi;
  return result;
end);

# This puts a method for plain lists before those of the library that ask for more
# of their properties.
BindConstant("EDIM_Precedence", 20);
