# Returns 1 in GF(p) or Z/n, if <entry> lies there and is stored as GAP stores the
# elements of that ring. Otherwise it returns fail.
BindGlobal("EDIM_OneOfResidues", function(entry)
  if IsFFE(entry) and IsInternalRep(entry) then
    return One(entry);
  elif IsZmodpZObjLarge(entry) or IsZmodnZObjNonprime(entry) then
    return ZmodnZObj(FamilyObj(entry), 1);
  fi;
  return fail;
end);

# Whether <x> is defined modulo <m>.
BindGlobal("EDIM_IsResidue", function(x, m)
  if IsRat(x) then
    return GcdInt(DenominatorRat(x), m) = 1;
  fi;
  return (IsZmodnZObj(x) or IsFFE(x) and DegreeFFE(x) = 1) and Characteristic(x) mod m = 0;
end);

# Returns a matrix that the engine takes, and that is <A> modulo <m>.
BindGlobal("EDIM_Modulo", function(name, A, m)
  local one, rows;
  if not IsPlistRep(A) or EDIM_IsIntegral(A) then
    return A;
  fi;
  one := IsBound(A[1][1]) and EDIM_IsCompiled and EDIM_IsResidue(A[1][1], m);
  if one then
    one := EDIM_OneOfResidues(A[1][1]);
    rows := List(A, row -> ValueGlobal("EDIM_Residues")(row, one));
    if not fail in rows then
      return rows;
    fi;
  fi;
  EDIM_RequireEntries(name, A, x -> EDIM_IsResidue(x, m),
    "an integer, or a fraction that is defined for this modulus,");
  return List(A, row -> List(row, function(x)
    if IsRat(x) then
      return x mod m;
    fi;
    return Int(x);
  end));
end);

# Runs an operation on <A> modulo <m>, where <A> may hold fractions or residues.
BindGlobal("EDIM_RunModulo", function(operation, A, m)
  local result;
  result := EDIM_RunIfIntegral(operation, A, m);
  if IsIdenticalObj(result, false) then
    result := EDIM_Run(operation, EDIM_Modulo("A", A, m), m);
  fi;
  return result;
end);

# This is EDIM_RunModulo for two matrices.
BindGlobal("EDIM_RunModuloOnTwo", function(operation, A, B, m)
  EDIM_RequireAtLeast("m", m, 1);
  return EDIM_Run(operation, EDIM_Modulo("A", EDIM_Source(A), m),
                  EDIM_Modulo("B", EDIM_NamedSource("B", B), m), m);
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

InstallGlobalFunction(SolutionsIntMatMod,
  {A, B, m} -> EDIM_RunModuloOnTwo("SolveMod", A, B, m));

InstallGlobalFunction(EchelonIntMatMod, function(A, p)
  EDIM_RequirePrime("p", p);
  return EDIM_RunModulo("EchelonMod", EDIM_Source(A), p);
end);
