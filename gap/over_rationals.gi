# Linear algebra over the rationals, as library_fields.gi asks for it.

# Scales the rows of <A>, or if `byColumns` its columns, by `scales` to integer `rows`.
# A stochastic matrix has short denominators in only one of the two directions.
BindGlobal("EDIM_ShortestScaling", function(A)
  local Bits, ofRows, ofColumns;
  if EDIM_IsIntegral(A) then
    return rec(rows := A, scales := [], byColumns := false);
  fi;
  Bits := scales -> Sum(scales, Log2Int) / Length(scales);
  ofRows := List(A, EDIM_CommonDenominator);
  ofColumns := EDIM_ColumnDenominators(A);
  if Bits(ofRows) <= Bits(ofColumns) then
    return rec(rows := EDIM_Cleared(A, 1, ofRows), scales := ofRows, byColumns := false);
  fi;
  return rec(rows := List(A, row -> EDIM_Numerators(row, 1, ofColumns)),
             scales := ofColumns, byColumns := true);
end);

# Returns the nonzero `rows` of the reduced echelon form, and their `pivots`.
BindGlobal("EDIM_RationalEchelon", function(A)
  local rows, pivots, all, j;
  A := EDIM_ShortestScaling(A);
  rows := EDIM_RunOrDecline("Echelon", A.rows);
  if rows = false then
    return false;
  fi;
  pivots := List(rows{[1 .. Minimum(Length(rows), Length(rows[1]))]}, PositionNonZero);
  pivots := Filtered(pivots, j -> j <= Length(rows[1]));
  all := [1 .. Length(pivots)];
  rows := rows{all};
  if A.byColumns then
    for j in Difference([1 .. Length(A.scales)], pivots) do
      rows{all}[j] := ListN(rows{all}[j], A.scales{pivots} / A.scales[j], \*);
    od;
  fi;
  return rec(rows := rows, pivots := pivots);
end);

BindGlobal("EDIM_RationalInverse", function(A)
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

# The integer kernel stays sparse on the way. Taken from the last row to the first,
# the relations are its echelon form.
BindGlobal("EDIM_SparseDependencies", function(A)
  local scales, kernel, echelon, dependent, independent;
  scales := List(A, EDIM_CommonDenominator);
  kernel := EDIM_RunOrDecline("Kernel", EDIM_Cleared(A, 1, scales));
  if kernel = false then
    return false;
  elif kernel = [] then
    return rec(independent := [1 .. Length(A)], weights := []);
  fi;
  echelon := EDIM_RationalEchelon(
    List(kernel, x -> Reversed(EDIM_Numerators(x, 1, scales))));
  if echelon = false then
    return false;
  fi;
  dependent := Length(A) + 1 - echelon.pivots;
  independent := Difference([1 .. Length(A)], dependent);
  return rec(independent := independent, weights := List(Reversed(echelon.rows),
    x -> -x{Length(A) + 1 - independent}));
end);

# Scales the rows of <A> and the columns of <B> to integers, unless one number does
# as well. Then the engine cancels it, which leaves little to do if the product is integral.
BindGlobal("EDIM_RationalProduct", function(A, B)
  local product, ofRows, ofColumns, Common, left, right;
  product := EDIM_RunOrDecline("Product", A, B);
  if product <> false then
    return product;
  fi;
  Common := function(scales)
    local largest;
    largest := Maximum(scales);
    if Log2Int(largest) < 60 and Log2Int(Lcm(Set(scales))) < 60 then
      return Lcm(Set(scales));
    fi;
    return EDIM_Then(ForAll(scales, scale -> largest mod scale = 0), _ -> largest);
  end;
  ofRows := List(A, EDIM_CommonDenominator);
  ofColumns := EDIM_ColumnDenominators(B);
  left := Common(ofRows);
  right := Common(ofColumns);
  if left <> false and right <> false then
    return EDIM_Then(EDIM_RunOrDecline("ScaledProduct", EDIM_Times(A, 1, left),
                                       EDIM_Times(B, 1, right), left * right),
      function(parts)
        if parts[2] = 1 then
          return parts[1];
        fi;
        return List(parts[1], row -> EDIM_Quotients(row, 1, parts[2], 1));
      end);
  fi;
  return EDIM_Then(EDIM_RunOrDecline("Product", EDIM_Cleared(A, 1, ofRows),
                     List(B, row -> EDIM_Numerators(row, 1, ofColumns))),
    rows -> ListN(rows, ofRows, {row, d} -> EDIM_Quotients(row, 1, d, ofColumns)));
end);

BindGlobal("EDIM_OverRationals", rec(
  In := IdFunc, Out := IdFunc,
  Product := EDIM_RationalProduct,
  Inverse := EDIM_RationalInverse,
  Echelon := EDIM_RationalEchelon,
  Rank := A -> EDIM_RunOrDecline("Rank", EDIM_ShortestScaling(A).rows),
  Determinant := function(A)
    A := EDIM_ShortestScaling(A);
    return EDIM_Then(EDIM_RunOrDecline("Determinant", A.rows),
                     determinant -> determinant / Product(A.scales));
  end,
  Dependencies := function(A)
    if EDIM_IsMostlyZero(A) then
      return EDIM_SparseDependencies(A);
    fi;
    return EDIM_DependenciesByEchelon(EDIM_RationalEchelon, A);
  end,
  SemiEchelon := {A, weighted} -> EDIM_SemiEchelonOver(1, A, weighted),
  Polynomial := {name, A} -> EDIM_PolynomialOver(1, name, A),
  KrylovRank := A -> EDIM_KrylovRankOver(1, A)));
