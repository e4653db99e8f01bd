# Runs an operation whose results are matrices, with the <options> of the caller.
BindGlobal("EDIM_RunForBases", function(operation, options, arguments...)
  local result, flags;
  if IsBound(options.small) and options.small then
    if options.sparse then
      EDIM_Refuse("options", "not ask for both small and sparse");
    fi;
    return CallFuncList(EDIM_RunSmall, Concatenation([operation], arguments));
  fi;
  # These are the flags of include/edim.h.
  flags := Number([options.sparse], IdFunc);
  if IsBound(options.anyBasis) and options.anyBasis then
    flags := flags + 2;
  fi;
  if not EDIM_IsCompiled and options.sparse then
    ErrorNoReturn("sparse results need EDIM to be compiled");
  elif EDIM_IsCompiled and flags > 0 then
    operation := Concatenation(operation, "As");
    Add(arguments, flags);
  fi;
  result := CallFuncList(EDIM_Run, Concatenation([operation], arguments));
  if options.sparse and IsList(result) then
    return List(result, EDIM_Stored);
  fi;
  return EDIM_Stored(result);
end);

BindGlobal("EDIM_BasisDefaults", Immutable(rec(sparse := false)));
BindGlobal("EDIM_KernelDefaults", Immutable(rec(sparse := false, anyBasis := false)));
BindGlobal("EDIM_SmallDefaults", Immutable(rec(sparse := false, small := false)));
BindGlobal("EDIM_SmallKernelDefaults",
  Immutable(rec(sparse := false, anyBasis := false, small := false)));

# A call without options goes straight to the engine, since a tiny one would feel more.

InstallGlobalFunction(HermiteIntMat, function(A, options...)
  local form;
  if Length(options) > 0 then
    return EDIM_RunForBases("HermiteForm", EDIM_Options(options, EDIM_BasisDefaults),
                            EDIM_Source(A));
  fi;
  form := EDIM_TinyHermite(A);
  if IsIdenticalObj(form, fail) then
    return EDIM_Run("HermiteForm", EDIM_Source(A));
  fi;
  return form;
end);

InstallGlobalFunction(HermiteIntMatTrans, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("HermiteFormWithTransform", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_SmallDefaults);
  return EDIM_RunForBases("HermiteFormWithTransform", options, EDIM_Source(A));
end);

InstallGlobalFunction(SmithIntMatTrans, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("SmithFormWithTransforms", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_SmallDefaults);
  return EDIM_RunForBases("SmithFormWithTransforms", options, EDIM_Source(A));
end);

InstallGlobalFunction(DetIntMat, function(A, m...)
  local determinant, scales;
  A := EDIM_Source(A);
  if Length(m) > 0 then
    EDIM_RequireAtMost(m, 1, "DetIntMat(<A>[, <m>])");
    EDIM_RequireAtLeast("m", m[1], 1);
    return EDIM_RunModulo("DeterminantMod", A, m[1]);
  fi;
  determinant := EDIM_RunIfIntegral("Determinant", A);
  if IsIdenticalObj(determinant, false) then
    scales := EDIM_RowDenominators("A", A);
    determinant := EDIM_Run("Determinant", ListN(A, scales, \*)) / Product(scales);
  fi;
  return determinant;
end);

InstallGlobalFunction(IntegralNullspaceIntMat, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("Kernel", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_SmallKernelDefaults);
  return EDIM_RunForBases("Kernel", options, EDIM_Source(A));
end);

InstallGlobalFunction(NullspaceIntMatMod, function(A, m, options...)
  EDIM_RequireAtLeast("m", m, 1);
  if Length(options) = 0 then
    return EDIM_RunModulo("KernelMod", EDIM_Source(A), m);
  fi;
  options := EDIM_Options(options, EDIM_KernelDefaults);
  return EDIM_RunForBases("KernelMod", options,
                          EDIM_Modulo("A", EDIM_Source(A), m), m);
end);

InstallGlobalFunction(IntegralSolutionsIntMat, function(A, B, options...)
  if Length(options) > 0 then
    options := EDIM_Options(options, EDIM_SmallDefaults);
    if options.sparse or options.small then
      B := EDIM_NamedSource("B", B);
      if IsPlistRep(B) then
        B := EDIM_IntegerRows("B", B);
      fi;
      return EDIM_RunForBases("SolveIntegral", options, EDIM_Source(A), B);
    fi;
  fi;
  return EDIM_RunOnTwo("SolveIntegral", A, B);
end);

InstallGlobalFunction(SaturationIntMat, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("Saturation", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_BasisDefaults);
  return EDIM_RunForBases("Saturation", options, EDIM_Source(A));
end);

InstallGlobalFunction(CokernelIntMat, function(A, options...)
  local sparse, parts, projection, generators;
  sparse := Length(options) > 0 and EDIM_Options(options, EDIM_BasisDefaults).sparse;
  parts := EDIM_Run("Cokernel", EDIM_Source(A));
  projection := EDIM_Stored(parts[2]);
  generators := EDIM_Stored(parts[3]);
  if sparse and IsPlistRep(projection) then
    generators := EDIM_SparseOfWidth(generators, Length(projection));
    projection := EDIM_SparseOfWidth(projection, Length(parts[1]));
  fi;
  if Length(parts) > 3 and Length(parts[5]) > 0 then
    projection := EDIM_NewSparse(projection![1], projection![2], rec(
      start := projection, steps := EDIM_Stored(parts[4]), pivots := parts[5]));
  fi;
  return rec(invariants := parts[1], projection := projection,
             generators := generators);
end);

# Returns the product of two sources, of which a list may hold fractions.
BindGlobal("EDIM_ProductOfSources", function(A, B)
  local product, Scale, left, right;
  product := EDIM_RunIfIntegral("Product", A, B);
  if not IsIdenticalObj(product, false) then
    return EDIM_Stored(product);
  fi;
  Scale := function(name, source)
    local scale;
    if not IsPlistRep(source) then
      return rec(scale := 1, source := source);
    fi;
    scale := Lcm(Concatenation([1], EDIM_RowDenominators(name, source)));
    return rec(scale := scale, source := List(source, row -> scale * row));
  end;
  left := Scale("A", A);
  right := Scale("B", B);
  return List(EDIM_Run("Product", left.source, right.source),
              row -> row / (left.scale * right.scale));
end);

InstallGlobalFunction(ProductIntMat, function(A, B, options...)
  local product, sparse;
  if Length(options) = 1 and not IsRecord(options[1]) then
    return EDIM_RunModuloOnTwo("ProductMod", A, B, options[1]);
  fi;
  sparse := Length(options) > 0 and EDIM_Options(options, EDIM_BasisDefaults).sparse;
  product := EDIM_ProductOfSources(EDIM_Source(A), EDIM_NamedSource("B", B));
  if IsPlistRep(product) and sparse then
    return SparseIntMat(product);
  elif IsPlistRep(product) or sparse then
    return product;
  fi;
  return Unpack(product);
end);
