# Runs an operation on <A> modulo <m>, where <A> may hold fractions.
BindGlobal("EDIM_RunModulo", function(operation, A, m)
  local result;
  result := EDIM_RunIfIntegral(operation, A, m);
  if IsIdenticalObj(result, false) then
    EDIM_RequireEntries("A", A,
      x -> IsRat(x) and GcdInt(DenominatorRat(x), m) = 1,
      "an integer, or a fraction that is defined for this modulus,");
    result := EDIM_Run(operation, List(A, row -> row mod m), m);
  fi;
  return result;
end);

InstallGlobalFunction(RankMod, function(A, m)
  local ranks;
  if IsInt(m) and m >= 2 and EDIM_TinyIsIntegral(A) then
    ranks := EDIM_Run("RankMod", A, m);
  else
    EDIM_RequireAtLeast("m", m, 2);
    ranks := EDIM_RunModulo("RankMod", EDIM_Source(A), m);
  fi;
  if ranks[1][1] = m then
    return ranks[1][2];
  fi;
  return ranks;
end);

InstallGlobalFunction(InverseIntMatMod, function(A, p)
  EDIM_RequireAtLeast("p", p, 2);
  return EDIM_RunModulo("InverseMod", EDIM_SquareRows("A", A), p);
end);
