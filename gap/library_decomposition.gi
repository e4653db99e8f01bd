# This file installs the method for Decomposition.

# Returns the depth that the library derives from the first columns for
# "nonnegative", or fail where they are not the positive degrees that it expects.
BindGlobal("EDIM_NonnegativeDepth", function(A, B)
  local degrees, sums;
  degrees := List(A, row -> row[1]);
  sums := List(B, row -> row[1]);
  if not (ForAll(degrees, IsPosInt) and ForAll(sums, IsInt))
      or Maximum(sums) < Minimum(degrees) then
    return fail;
  fi;
  return LogInt(2 * QuoInt(Maximum(sums), Minimum(degrees)), 83) + 2;
end);

# Returns x * A = B over the cyclotomics as an integer system, or fail. That system
# lacks the columns <unseen>, which in <A> are conjugates of others.
BindGlobal("EDIM_IntegerSystem", function(A, B)
  local left, right, columns;
  if EDIM_IsIntegral(A) and EDIM_IsIntegral(B) then
    return rec(A := A, B := B, unseen := []);
  fi;
  left := IntegralizedMat(A);
  right := IntegralizedMat(B, left.inforec).mat;
  if not (EDIM_IsIntegral(left.mat)
          and EDIM_IsIntegral(Filtered(right, b -> b <> fail))) then
    return fail;
  fi;
  columns := Union(left.inforec.intcols, left.inforec.irratcols);
  return rec(A := left.mat, B := right,
             unseen := Difference([1 .. Length(A[1])], columns));
end);

# The engine splits every entry into digits, while the library needs only a few
# products with the matrix. Below four rows, passing the call on costs more.
BindGlobal("EDIM_HasLongEntries", function(A)
  local entries, bits, x;
  if not EDIM_HasCrossovers then
    return false;
  elif Length(A) < 4 then
    entries := A[1];
    bits := 256;
  else
    entries := Sum(A);
    bits := 32 + Length(A);
  fi;
  for x in entries do
    if IsInt(x) and Log2Int(x) > bits then
      return true;
    fi;
  od;
  return false;
end);

InstallMethod(Decomposition, "EDIM: for matrices of cyclotomics",
  [IsMatrix and IsCyclotomicCollColl, IsMatrix and IsCyclotomicCollColl,
   IsObject],
function(A, B, limit)
  local Fits, depth, system, p, solutions, unseen, i;
  # The library is quicker for a single equation in a single unknown.
  if Length(A[1]) = 1 and Length(B) = 1 and A[1][1] <> 0 and EDIM_HasCrossovers then
    TryNextMethod();
  fi;
  if EDIM_Accelerates() and EDIM_HasLongEntries(A)
      and (EDIM_TinyPPart(A, 2, Length(A), fail) <> false
           or EDIM_RunOrDecline("Rank", A) = Length(A)) then
    TryNextMethod();
  fi;
  # Fields of irrational values are set up with the library's matrix functions.
  if InfoLevel(InfoZLattice) > 0 or InfoLevel(InfoMatrix) > 0 then
    TryNextMethod();
  fi;
  Fits := row -> Length(row) = Length(A[1]);
  if not (EDIM_Accelerates() and ForAll(A, Fits) and ForAll(B, Fits)) then
    TryNextMethod();
  fi;
  A := List(A, EDIM_AsPlainList);
  B := List(B, EDIM_AsPlainList);
  depth := limit;
  if limit = "nonnegative" then
    depth := EDIM_NonnegativeDepth(A, B);
  fi;
  if not IsInt(depth) or depth < 0 then
    TryNextMethod();
  fi;
  system := EDIM_IntegerSystem(A, B);
  if system = fail then
    TryNextMethod();
  fi;
  p := EDIM_DecompositionPrime(EDIM_RunOrDecline, system.A);
  if p = fail and Length(A) = Length(system.A[1]) then
    # The library would try one prime after another for ever.
    EDIM_Refuse("A", "have independent rows");
  elif not IsInt(p) or EDIM_HasLongEntries(system.A) then
    TryNextMethod();
  fi;
  solutions := EDIM_Decompose(EDIM_RunOrDecline, system.A, system.B, p, depth);
  if solutions = false then
    TryNextMethod();
  fi;
  unseen := A{[1 .. Length(A)]}{system.unseen};
  for i in PositionsProperty(solutions, x -> x <> fail) do
    if (limit = "nonnegative" and Minimum(solutions[i]) < 0)
        or (system.unseen <> []
            and solutions[i] * unseen <> B[i]{system.unseen}) then
      solutions[i] := fail;
    fi;
  od;
  return solutions;
end);
