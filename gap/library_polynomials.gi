# These methods are for the characteristic and the minimal polynomial, and for the
# determinant of a matrix of polynomials.

# Returns the record of over_fields.gi if <A> is square with at least so many rows.
BindGlobal("EDIM_FieldForPolynomial", function(A, least)
  if EDIM_HasCrossovers and Length(A) < least or EDIM_IsLeftAlone(A)
      or Length(A) <> Length(A[1]) then
    return false;
  fi;
  return EDIM_FieldIfEchelonPays(A, EDIM_Crossovers.determinant);
end);

BindGlobal("EDIM_AsPolynomial", {field, A, coefficients, number} ->
  UnivariatePolynomialByCoefficients(FamilyObj(A[1][1]),
                                     field.Out([coefficients])[1], number));

# The library draws vectors until their Krylov spaces span everything. A seeded
# program must go on as before, so this draws as many. It returns false, and has drawn
# nothing, if <Rank> does. No vector adds more than <degree> dimensions.
BindGlobal("EDIM_DrawsAsTheLibrary", function(n, degree, Rank)
  local states, vectors, Spans, low, high, middle, spans;
  states := [State(GlobalMersenneTwister)];
  vectors := [];
  Spans := function(count)
    local v;
    while Length(vectors) < count do
      v := List([1 .. n], i -> Random([1, 0]));
      v[Random(1, n)] := 1;
      Add(vectors, v);
      Add(states, State(GlobalMersenneTwister));
    od;
    return EDIM_Then(Rank(vectors{[1 .. count]}), rank -> rec(missing := n - rank));
  end;
  # Fewer than `low` vectors are too few, and `high` are enough.
  low := QuoInt(n - 1, degree) + 1;
  high := infinity;
  middle := low;
  while low < high do
    spans := Spans(middle);
    if spans = false then
      Reset(GlobalMersenneTwister, states[1]);
      return false;
    elif spans.missing = 0 then
      high := middle;
    else
      low := middle + QuoInt(spans.missing - 1, degree) + 1;
    fi;
    # Random vectors are seldom wasted, so the search steps back from the top by growing strides.
    if high = infinity then
      middle := middle + spans.missing;
    else
      middle := Maximum(high - 1 - (Length(vectors) - high), QuoInt(low + high, 2));
    fi;
  od;
  Reset(GlobalMersenneTwister, states[high + 1]);
  return true;
end);

Perform([EDIM_IsRows, EDIM_IsFiniteFieldRows], function(rows)
  InstallMethod(CharacteristicPolynomialMatrixNC, "EDIM: for a list of rows",
    IsElmsCollsX, [IsField, rows and IsOrdinaryMatrix, IsPosInt],
  function(_, A, number)
    local field;
    field := EDIM_FieldForPolynomial(A, 4);
    return EDIM_OrNextMethod(EDIM_Then(field, _ -> EDIM_Then(field.In(A),
      rows -> EDIM_Then(field.Polynomial("CharPoly", rows),
                        f -> EDIM_AsPolynomial(field, A, f, number)))));
  end);

  InstallMethod(MinimalPolynomialMatrixNC, "EDIM: for a list of rows",
    IsElmsCollsX, [IsField, rows and IsOrdinaryMatrix, IsPosInt],
  function(_, A, number)
    local field, rows, f, Rank;
    field := EDIM_FieldForPolynomial(A, 7);
    rows := EDIM_Then(field, _ -> field.In(A));
    f := EDIM_Then(rows, _ -> field.Polynomial("MinPoly", rows));
    Rank := EDIM_Then(f, _ -> field.KrylovRank(rows));
    if Rank = false or not EDIM_DrawsAsTheLibrary(Length(A), Length(f) - 1, Rank) then
      TryNextMethod();
    fi;
    return EDIM_AsPolynomial(field, A, f, number);
  end);
end);

# Returns the integer with these <digits> to the base 2^<bits>.
DeclareGlobalName("EDIM_FromDigits");
BindGlobal("EDIM_FromDigits", function(digits, bits)
  local half;
  half := QuoInt(Length(digits), 2);
  if half < 8 then
    return ValuePol(digits, 2 ^ bits);
  fi;
  return EDIM_FromDigits(digits{[1 .. half]}, bits) + 2 ^ (bits * half)
    * EDIM_FromDigits(digits{[half + 1 .. Length(digits)]}, bits);
end);

# Returns so many digits of <x> to the base 2^<bits>, each below half of that in size.
DeclareGlobalName("EDIM_BalancedDigits");
BindGlobal("EDIM_BalancedDigits", function(x, bits, count)
  local half, base, low;
  if count = 1 then
    return [x];
  fi;
  half := QuoInt(count, 2);
  base := 2 ^ (bits * half);
  low := (x + base / 2) mod base - base / 2;
  return Concatenation(EDIM_BalancedDigits(low, bits, half),
                       EDIM_BalancedDigits((x - low) / base, bits, count - half));
end);

# Kronecker's substitution: at a power of two that exceeds all coefficients of the
# determinant, those are the digits of one integer. An entry is given as its
# coefficients and its valuation.
BindGlobal("EDIM_PolynomialDeterminant", function(A)
  local scales, valuations, degree, bound, row, nonzero, bits, size;
  scales := [];
  valuations := [];
  degree := 0;
  bound := 1;
  for row in A do
    nonzero := Filtered(row, f -> f[1] <> []);
    if nonzero = [] then
      return [[], 0];
    fi;
    Add(scales, Lcm(List(nonzero, f -> EDIM_CommonDenominator(f[1]))));
    Add(valuations, Minimum(List(nonzero, f -> f[2])));
    degree := degree + Maximum(List(nonzero, f -> Length(f[1]) - 1 + f[2])) - Last(valuations);
    # By Hadamard's bound on the unit circle.
    bound := bound * Last(scales) ^ 2 * Sum(nonzero, f -> Sum(f[1], AbsoluteValue) ^ 2);
  od;
  bits := QuoInt(Log2Int(bound), 2) + 2;
  # A few terms of a high degree, or one long coefficient, would make all digits long.
  size := Sum(A, row -> Sum(row, f -> Sum(Filtered(f[1], c -> c <> 0),
                                          c -> 8 + Log2Int(NumeratorRat(c)))));
  if EDIM_HasCrossovers and (degree + 1) * bits > 50 * size + 10000 then
    return false;
  fi;
  A := ListN(A, scales, valuations, {row, scale, valuation} -> List(row, f ->
    EDIM_FromDigits(scale * f[1], bits) * 2 ^ (bits * Maximum(0, f[2] - valuation))));
  return EDIM_Then(EDIM_RunOrDecline("Determinant", A), determinant ->
    [EDIM_BalancedDigits(determinant, bits, degree + 1) / Product(scales), Sum(valuations)]);
end);

InstallOtherMethod(DeterminantMatDestructive, "EDIM: for polynomials in one variable",
  [IsOrdinaryMatrix and IsPlistRep and IsMutable],
function(A)
  local number, IsFit, found;
  if EDIM_HasCrossovers and Length(A) < 5 or not IsRationalFunction(A[1][1])
      or not IsIdenticalObj(CoefficientsFamily(FamilyObj(A[1][1])), CyclotomicsFamily)
      or not (EDIM_IsPlainRows(A) and Length(A) = Length(A[1]) and EDIM_HasOwnRows(A)
              and EDIM_MayServeLibrary() and IsLaurentPolynomial(A[1][1])) then
    TryNextMethod();
  fi;
  number := IndeterminateNumberOfLaurentPolynomial(A[1][1]);
  IsFit := f -> IsLaurentPolynomial(f) and IndeterminateNumberOfLaurentPolynomial(f) = number
    and ForAll(CoefficientsOfLaurentPolynomial(f)[1], IsRat);
  if not ForAll(A, row -> ForAll(row, IsFit)) then
    TryNextMethod();
  fi;
  found := EDIM_PolynomialDeterminant(List(A, row -> List(row, CoefficientsOfLaurentPolynomial)));
  return EDIM_OrNextMethod(EDIM_Then(found,
    _ -> LaurentPolynomialByCoefficients(CyclotomicsFamily, found[1], found[2], number)));
end);
