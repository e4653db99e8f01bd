EDIM.IntegralizedMat := IntegralizedMat;

EDIM.LinearIndependentColumns := A ->
  EDIM_Run("IndependentColumns", EDIM_IntegerScaling("A", EDIM_Rows("A", A)).rows);

EDIM.InverseMatMod := function(A, p)
  local inverse;
  inverse := InverseIntMatMod(A, p);
  if inverse = fail then
    return fail;
  fi;
  return List(inverse, row -> row mod p);
end;

EDIM.PadicCoefficients := function(A, Amodpinv, b, p, depth)
  EDIM_RequireAtLeast("p", p, 2);
  b := EDIM_CheckedVector("b", b, IsInt, "an integer");
  # The library's digits lie in [-p/2, p/2[, the engine's in ]-p/2, p/2].
  return List(EDIM_PAdicDigits(A, Amodpinv, p, EDIM_CheckedCount("depth", depth), -b,
                               ["Amodpinv", "b"]),
              AdditiveInverseMutable);
end;

# The next two functions call the engine through <Run>, and pass on its false.

# Returns the prime whose digits the library counts: the first from 83 on for which
# the first independent columns of <A> are invertible. Dependent rows give fail.
BindGlobal("EDIM_DecompositionPrime", function(Run, A)
  local columns, p, ranks;
  if Length(A) = EDIM_NrCols(A) and Run("RankMod", A, 83) = [[83, Length(A)]] then
    return 83;
  fi;
  columns := Run("IndependentColumns", A);
  if columns = false then
    return false;
  elif Length(columns) < Length(A) then
    return fail;
  fi;
  A := A{[1 .. Length(A)]}{columns};
  p := 82;
  repeat
    p := NextPrimeInt(p);
    ranks := Run("RankMod", A, p);
    if ranks = false then
      return false;
    fi;
  until ranks[1][2] = Length(A);
  return p;
end);

# Returns for each row of <B>, which may be fail, the integral solution that has at
# most <depth> + 1 symmetric digits to the base <p>, or fail.
BindGlobal("EDIM_Decompose", function(Run, A, B, p, depth)
  local posed, rows, bound, found, solutions;
  posed := PositionsProperty(B, b -> b <> fail);
  solutions := ListWithIdenticalEntries(Length(B), fail);
  if Length(posed) = 0 then
    return solutions;
  fi;
  rows := B{posed};
  if depth > 1000 then
    # Such a depth stands for no limit, and Cramer's rule gives a smaller one.
    bound := Run("HadamardBound", A);
    if bound = false then
      return false;
    fi;
    bound := (bound + 1) * Maximum(List(rows, b -> b * b + 1));
    depth := Minimum(depth, LogInt(bound, p) + 1);
  fi;
  found := Run("IntegralSolutions", A, rows, (p ^ (depth + 1) - 1) / 2);
  if found = false then
    return false;
  fi;
  solutions{posed} := found;
  return solutions;
end);

EDIM.DecompositionInt := function(A, B, depth)
  local zero, filled, p, i;
  A := EDIM_Rows("A", A);
  EDIM_RequireAtLeast("depth", depth, 0);
  if Length(A) = 0 then
    EDIM_Refuse("A", "have a row");
  elif IsDenseList(B) and fail in B then
    # Zero rows stand in for fail, so that errors count the rows as given.
    zero := ListWithIdenticalEntries(EDIM_NrCols(A), 0);
    filled := List(B, b -> First([b, zero], row -> row <> fail));
    filled := EDIM_IntegerRows("B", filled);
    for i in Positions(B, fail) do
      filled[i] := fail;
    od;
    B := filled;
  else
    B := EDIM_IntegerRows("B", B);
  fi;
  if ForAny(B, b -> b <> fail and Length(b) <> EDIM_NrCols(A)) then
    EDIM_Refuse("B", "have as many columns as <A>");
  fi;
  p := EDIM_DecompositionPrime(EDIM_Run, A);
  if p = fail then
    EDIM_Refuse("A", "have independent rows");
  fi;
  return EDIM_Decompose(EDIM_Run, A, B, p, depth);
end;

MakeImmutable(EDIM);
