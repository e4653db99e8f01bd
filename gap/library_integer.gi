# These methods are for the library's operations over the integers.

# Returns the result of an operation of the engine, or false if the library is to
# do the work. Its normal forms are so slow that even a tiny matrix pays.
BindGlobal("EDIM_RunForLibrary", function(operation, A)
  if not EDIM_MayServeLibrary() then
    return false;
  fi;
  return EDIM_RunOrDecline(operation, A);
end);

BindGlobal("EDIM_DivisorsForLibrary", function(A)
  if Length(A) >= 100 and EDIM_IsNearlyEchelon(A, 1) then
    return false;
  fi;
  return EDIM_RunForLibrary("Divisors", A);
end);

BindGlobal("EDIM_HermiteForLibrary", function(A)
  if EDIM_IsNearlyEchelon(A, Length(A)) then
    return false;
  fi;
  return EDIM_RunForLibrary("HermiteForm", A);
end);

# The library fills the list up with zeros to the number of columns.
BindGlobal("EDIM_PaddedDivisors", function(A)
  local divisors;
  divisors := EDIM_DivisorsForLibrary(A);
  if divisors <> false then
    Append(divisors, ListWithIdenticalEntries(Length(A[1]) - Length(divisors), 0));
  fi;
  return divisors;
end);

BindGlobal("EDIM_ElementaryDivisorsMat", function(A)
  local divisors;
  divisors := EDIM_PaddedDivisors(A);
  if divisors = false then
    TryNextMethod();
  fi;
  return divisors;
end);

InstallOtherMethod(ElementaryDivisorsMat, "EDIM: for a list of integer rows",
  [EDIM_IsRows], EDIM_ElementaryDivisorsMat);

InstallMethod(ElementaryDivisorsMat, "EDIM: for a list of integer rows",
  [IsIntegers, EDIM_IsRows], {ring, A} -> EDIM_ElementaryDivisorsMat(A));

InstallMethod(SmithNormalFormIntegerMat, "EDIM: for a list of integer rows",
  [EDIM_IsRows],
function(A)
  local divisors;
  divisors := EDIM_DivisorsForLibrary(A);
  if divisors = false then
    TryNextMethod();
  fi;
  return EDIM_SmithForm(A, divisors);
end);

# The library puts new rows in, and leaves the old ones as they are.
InstallMethod(DiagonalizeMat, "EDIM: for a list of integer rows",
  [IsIntegers, EDIM_IsRows and IsMutable],
function(ring, A)
  local divisors;
  divisors := EDIM_DivisorsForLibrary(A);
  if divisors = false then
    TryNextMethod();
  fi;
  A{[1 .. Length(A)]} := EDIM_SmithForm(A, divisors);
end);

InstallMethod(HermiteNormalFormIntegerMat, "EDIM: for a list of integer rows",
  [EDIM_IsRows],
function(A)
  local form;
  form := EDIM_HermiteForLibrary(A);
  if form = false then
    TryNextMethod();
  fi;
  return form;
end);

BindGlobal("EDIM_IsEchelonOfFullRank", function(A)
  local previous, row, pivot;
  previous := 0;
  for row in A do
    pivot := PositionNonZero(row);
    if pivot <= previous or pivot > Length(row) then
      return false;
    fi;
    previous := pivot;
  od;
  return true;
end);

# Besides the transform, the library's record holds its factors `rowQ` and
# `rowC`. The second lists the later rows that were added to a pivot row, so it
# depends on the steps, unless no entry lies below a pivot.
InstallMethod(HermiteNormalFormIntegerMatTransform,
  "EDIM: for independent integer rows in echelon form", [EDIM_IsRows],
function(A)
  local found, result;
  if not EDIM_IsEchelonOfFullRank(A) or EDIM_IsNearlyEchelon(A, 1) then
    TryNextMethod();
  fi;
  found := EDIM_RunForLibrary("HermiteFormWithTransform", A);
  if found = false then
    TryNextMethod();
  fi;
  result := rec(normal := found[1], rank := Length(A), rowtrans := found[2],
                rowC := IdentityMat(Length(A)), rowQ := StructuralCopy(found[2]));
  if Length(A) = Length(A[1]) then
    result.signdet := Product(DiagonalOfMat(A), SignInt);
  fi;
  return result;
end);

InstallMethod(BaseIntMat, "EDIM: for a list of integer rows", [EDIM_IsRows],
function(A)
  local form;
  form := EDIM_HermiteForLibrary(A);
  if form = false then
    TryNextMethod();
  fi;
  return MakeImmutable(Filtered(form, row -> not IsZero(row)));
end);

InstallMethod(NullspaceIntMat, "EDIM: for a list of integer rows", [EDIM_IsRows],
function(A)
  local kernel;
  kernel := EDIM_RunForLibrary("Kernel", A);
  if kernel = false then
    TryNextMethod();
  fi;
  return MakeImmutable(kernel);
end);

# Zassenhaus's algorithm takes the vectors (0, x) in the span of all (a, a) and (b, 0).
InstallMethod(BaseIntersectionIntMats, "EDIM: for two lists of integer rows",
  [EDIM_IsRows, EDIM_IsRows],
function(A, B)
  local cols, form;
  if not (EDIM_MayServeLibrary() and EDIM_IsIntegral(Concatenation(A, B)))
      or EDIM_IsNearlyEchelon(A, 1) or EDIM_IsNearlyEchelon(B, 1) then
    TryNextMethod();
  fi;
  cols := Length(A[1]);
  form := EDIM_RunOrDecline("HermiteForm", Concatenation(
    List(A, a -> Concatenation(a, a)), List(B, b -> Concatenation(b, 0 * b))));
  if form = false then
    TryNextMethod();
  fi;
  form := Filtered(form, row -> PositionNonZero(row) in [cols + 1 .. 2 * cols]);
  return MakeImmutable(List(form, row -> row{[cols + 1 .. 2 * cols]}));
end);

# Full rank modulo a prime is a proof. A lower rank needs no proof, which would
# cost as much as the library's whole answer.
BindGlobal("EDIM_ShowsIndependentRows", function(A)
  local ranks;
  if Length(A) > Length(A[1]) or IsZero(A[1]) or not EDIM_MayServeLibrary() then
    return false;
  fi;
  ranks := EDIM_RunOrDecline("RankMod", A, 8191);
  return ranks <> false and ranks[1][2] = Length(A);
end);

# Among several solutions the library's depends on its steps, so the rows must
# be independent.
InstallMethod(SolutionIntMat, "EDIM: for independent integer rows",
  [EDIM_IsRows, EDIM_IsVector],
function(A, v)
  local solutions;
  if not (Length(v) = Length(A[1]) and EDIM_ShowsIndependentRows(A)
          and ForAll(v, IsInt)) then
    TryNextMethod();
  fi;
  solutions := EDIM_RunOrDecline("SolveAny", A, [v]);
  if solutions = false then
    TryNextMethod();
  fi;
  return First(solutions, x -> x <> fail and ForAll(x, IsInt));
end);

# The library is quicker below four rows. It refuses immutable rows, and modulo a
# composite it may stop at a zero divisor.
InstallMethod(InverseMatMod, "EDIM: for a list of integer rows and a prime",
  [EDIM_IsRows, IsPosInt],
function(A, p)
  local inverse;
  if (Length(A) < 4 and EDIM_HasCrossovers)
      or not (EDIM_Accelerates() and Length(A) = Length(A[1])
              and ForAll(A, IsMutable) and EDIM_IsPrime(p)) then
    TryNextMethod();
  fi;
  inverse := EDIM_RunOrDecline("InverseMod", A, p);
  if inverse = false then
    TryNextMethod();
  elif inverse = fail then
    return fail;
  fi;
  return inverse mod p;
end);
