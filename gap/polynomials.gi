# Returns the monic polynomial whose roots are those of <f> over <scale>.
BindGlobal("EDIM_WithRootsDivided", function(f, scale)
  if scale = 1 then
    return f;
  fi;
  return List([1 .. Length(f)], i -> f[i] / scale ^ (Length(f) - i));
end);

BindGlobal("EDIM_PolynomialOf", function(name, A, optional)
  local f, scale;
  A := EDIM_Source(A);
  if Length(optional) > 0 then
    EDIM_RequireAtMost(optional, 1, Concatenation(name, "IntMat(<A>[, <p>])"));
    EDIM_RequirePrime("p", optional[1]);
    return EDIM_RunModulo(Concatenation(name, "Mod"), A, optional[1]);
  fi;
  f := EDIM_RunIfIntegral(name, A);
  if IsIdenticalObj(f, false) then
    scale := Lcm(EDIM_RowDenominators("A", A));
    f := EDIM_WithRootsDivided(EDIM_Run(name, scale * A), scale);
  fi;
  return f;
end);

InstallGlobalFunction(CharPolyIntMat, {A, p...} -> EDIM_PolynomialOf("CharPoly", A, p));

InstallGlobalFunction(MinPolyIntMat, {A, p...} -> EDIM_PolynomialOf("MinPoly", A, p));
