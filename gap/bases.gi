# Runs an operation whose results are matrices, with the <options> of the caller.
BindGlobal("EDIM_RunForBases", function(operation, options, arguments...)
  local result, flags;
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
  options := EDIM_Options(options, EDIM_BasisDefaults);
  return EDIM_RunForBases("HermiteFormWithTransform", options, EDIM_Source(A));
end);

InstallGlobalFunction(SmithIntMatTrans, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("SmithFormWithTransforms", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_BasisDefaults);
  return EDIM_RunForBases("SmithFormWithTransforms", options, EDIM_Source(A));
end);

InstallGlobalFunction(DetIntMat, A -> EDIM_Run("Determinant", EDIM_Source(A)));

InstallGlobalFunction(IntegralNullspaceIntMat, function(A, options...)
  if Length(options) = 0 then
    return EDIM_Run("Kernel", EDIM_Source(A));
  fi;
  options := EDIM_Options(options, EDIM_KernelDefaults);
  return EDIM_RunForBases("Kernel", options, EDIM_Source(A));
end);

InstallGlobalFunction(NullspaceIntMatMod, function(A, m, options...)
  EDIM_RequireAtLeast("m", m, 1);
  if Length(options) = 0 then
    return EDIM_Run("KernelMod", EDIM_Source(A), m);
  fi;
  options := EDIM_Options(options, EDIM_KernelDefaults);
  return EDIM_RunForBases("KernelMod", options, EDIM_Source(A), m);
end);

InstallGlobalFunction(IntegralSolutionsIntMat, function(A, B, options...)
  if Length(options) > 0 then
    options := EDIM_Options(options, EDIM_BasisDefaults);
    if options.sparse then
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

InstallGlobalFunction(ProductIntMat, function(A, B, options...)
  local product, sparse;
  sparse := Length(options) > 0 and EDIM_Options(options, EDIM_BasisDefaults).sparse;
  product := EDIM_Stored(EDIM_RunOnTwo("Product", A, B));
  if IsPlistRep(product) and sparse then
    return SparseIntMat(product);
  elif IsPlistRep(product) or sparse then
    return product;
  fi;
  return Unpack(product);
end);
