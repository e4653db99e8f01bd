# The methods in library_fields.gi, library_products.gi and library_polynomials.gi
# serve several rings. Each file over_*.gi makes a record of these functions for
# one of them. Any of them returns false if it cannot do the work.
#
#   In(A), Out(A)      a matrix to and from the form that the others work on
#   Product(A, B), Rank(A), Determinant(A)
#   Inverse(A)         or fail
#   Echelon(A)         the nonzero `rows` of the reduced form, and their `pivots`
#   Dependencies(A)    the `independent` rows, which depend on no earlier ones, and
#                      for each other row its `weights` on those
#   SemiEchelon(A, weighted)
#                      each row's `pivots` column or 0, and the `vectors`. If
#                      weighted, also the `weights` on the independent rows that
#                      make each row's vector, besides a dependent row itself
#   Polynomial(name, A)
#                      the coefficients of the "CharPoly" or the "MinPoly"
#   KrylovRank(A)      a function that gives the dimension of the smallest
#                      invariant subspace with some vectors of zeros and ones
#
# This file has what they share.

# Applies <func> unless there is no result.
BindGlobal("EDIM_Then", function(result, func)
  if IsIdenticalObj(result, false) then
    return false;
  fi;
  return func(result);
end);

BindGlobal("EDIM_ColumnDenominators",
  A -> List([1 .. Length(A[1])],
            j -> EDIM_CommonDenominator(A{[1 .. Length(A)]}[j])));

# Returns the coefficients over the conductor <n> of the rows times their <scales>.
BindGlobal("EDIM_Cleared", {A, n, scales} -> ListN(A, scales, function(row, scale)
  if n = 1 and scale = 1 then
    return row;
  fi;
  return EDIM_Numerators(row, n, scale);
end));

BindGlobal("EDIM_Times", {A, n, scale} -> EDIM_Cleared(A, n, List(A, row -> scale)));

BindGlobal("EDIM_Denominator", A -> Lcm(Set(A, EDIM_CommonDenominator)));

BindGlobal("EDIM_DependenciesByEchelon", {Echelon, A} ->
  EDIM_Then(Echelon(EDIM_Transposed(A, Length(A[1]))), echelon -> rec(
    independent := echelon.pivots,
    weights := List(Difference([1 .. Length(A)], echelon.pivots),
                    i -> echelon.rows{[1 .. Length(echelon.rows)]}[i]))));

BindGlobal("EDIM_EchelonByDependencies", {Dependencies, A} ->
  EDIM_Then(Dependencies(EDIM_Transposed(A, Length(A[1]))), function(found)
    local rank, columns;
    rank := Length(found.independent);
    columns := [];
    columns{found.independent} := IdentityMat(rank);
    columns{Difference([1 .. Length(A[1])], found.independent)} := found.weights;
    return rec(rows := EDIM_Transposed(columns, rank), pivots := found.independent);
  end));

BindGlobal("EDIM_IndependentRows",
  pivots -> PositionsProperty(pivots, j -> j <> 0));

# The engine has found weights for rows times <scales>, over the conductor <n>.
# This returns those for the rows themselves, with the given `denominator`.
BindGlobal("EDIM_UnscaledWeights", function(n, numerators, scales, denominator)
  if ForAny(scales, scale -> scale <> 1) then
    numerators := EDIM_Numerators(numerators, 1, Concatenation(
      List(scales, scale -> ListWithIdenticalEntries(n, scale))));
  fi;
  return EDIM_Quotients(numerators, n, denominator, 1);
end);

BindGlobal("EDIM_SemiEchelonOver", function(n, A, weighted)
  local scales;
  scales := List(A, EDIM_CommonDenominator);
  return EDIM_Then(EDIM_RunOrDecline("SemiEchelon", EDIM_Cleared(A, n, scales), n,
                                     Number([weighted], IdFunc)), function(parts)
    local form, independent, left, Vector, Weights;
    form := rec(pivots := parts[1]);
    independent := EDIM_IndependentRows(form.pivots);
    left := n * Length(A[1]);
    Vector := k -> EDIM_Quotients(parts[2][k]{[1 .. left]}, n, parts[3][k], 1);
    Weights := i -> EDIM_UnscaledWeights(n,
      parts[2][i]{[left + 1 .. Length(parts[2][i])]}, scales{independent},
      parts[3][i] * scales[i] ^ Number([form.pivots[i]], IsZero));
    if weighted then
      form.vectors := List(independent, Vector);
      form.weights := List([1 .. Length(A)], Weights);
    else
      form.vectors := List([1 .. Length(independent)], Vector);
    fi;
    return form;
  end);
end);

BindGlobal("EDIM_PolynomialOver", function(n, name, A)
  local scale, found;
  scale := EDIM_Denominator(A);
  A := EDIM_Times(A, n, scale);
  if n = 1 then
    found := EDIM_RunOrDecline(name, A);
  else
    found := EDIM_Then(EDIM_RunOrDecline(Concatenation("Field", name), A, n),
                       row -> EDIM_Quotients(row, n, 1, 1));
  fi;
  return EDIM_Then(found, f -> EDIM_WithRootsDivided(f, scale));
end);

BindGlobal("EDIM_KrylovRankOver", function(n, A)
  local scale;
  scale := EDIM_Denominator(A);
  A := EDIM_Times(A, n, scale);
  return vectors -> EDIM_RunOrDecline("KrylovRank", A, vectors, n, 0);
end);
