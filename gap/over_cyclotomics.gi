# Linear algebra in one cyclotomic field that holds all entries.

# The engine's tables for one prime take the square of the conductor.
BindConstant("EDIM_LargestConductor", 2000);

BindGlobal("EDIM_Conductor", A -> Lcm(Set(A, Conductor)));

# Returns <func> of the conductor and <A>, unless that field is too large.
BindGlobal("EDIM_InCommonField", function(func, A)
  local n;
  n := EDIM_Conductor(A);
  if n > EDIM_LargestConductor then
    return false;
  fi;
  return func(n, A);
end);

BindGlobal("EDIM_CommonFieldProduct", function(n, A, B)
  local scales, scale;
  scales := List(A, EDIM_CommonDenominator);
  scale := EDIM_Denominator(B);
  return EDIM_Then(EDIM_RunOrDecline("FieldProduct", EDIM_Cleared(A, n, scales),
                     EDIM_Times(B, n, scale), n),
    rows -> ListN(rows, scales, {row, d} -> EDIM_Quotients(row, n, d * scale, 1)));
end);

BindGlobal("EDIM_CommonFieldDeterminant", function(n, A)
  local scales;
  scales := List(A, EDIM_CommonDenominator);
  return EDIM_Then(EDIM_RunOrDecline("FieldDeterminant", EDIM_Cleared(A, n, scales), n),
                   row -> EDIM_Quotients(row, n, Product(scales), 1)[1]);
end);

BindGlobal("EDIM_CommonFieldDependencies", function(n, A)
  local scales;
  scales := List(A, EDIM_CommonDenominator);
  return EDIM_Then(EDIM_RunOrDecline("Relations", EDIM_Cleared(A, n, scales), n),
    function(parts)
      local independent;
      independent := EDIM_IndependentRows(parts[1]);
      return rec(independent := independent,
        weights := ListN(parts[2], parts[3], scales{Positions(parts[1], 0)},
          {row, d, scale} -> EDIM_UnscaledWeights(n, row, scales{independent}, d * scale)));
    end);
end);

# The rows of the inverse are the weights of the unit vectors. A singular matrix
# has far fewer to find by itself.
BindGlobal("EDIM_CommonFieldInverse", {n, A} ->
  EDIM_Then(EDIM_CommonFieldDependencies(n, A), function(found)
    if found.weights <> [] then
      return fail;
    fi;
    return EDIM_Then(
      EDIM_CommonFieldDependencies(n, Concatenation(A, IdentityMat(Length(A)))),
      stacked -> stacked.weights);
  end));
