InstallGlobalFunction(HermiteIntMat, function(A)
  local form;
  form := EDIM_TinyHermite(A);
  if IsIdenticalObj(form, fail) then
    return EDIM_Run("HermiteForm", EDIM_Source(A));
  fi;
  return form;
end);

InstallGlobalFunction(HermiteIntMatTrans,
  A -> EDIM_Run("HermiteFormWithTransform", EDIM_Source(A)));

InstallGlobalFunction(SmithIntMatTrans,
  A -> EDIM_Run("SmithFormWithTransforms", EDIM_Source(A)));

InstallGlobalFunction(DetIntMat, A -> EDIM_Run("Determinant", EDIM_Source(A)));

InstallGlobalFunction(IntegralNullspaceIntMat,
  A -> EDIM_Run("Kernel", EDIM_Source(A)));

InstallGlobalFunction(NullspaceIntMatMod, function(A, m)
  EDIM_RequireAtLeast("m", m, 1);
  return EDIM_Run("KernelMod", EDIM_Source(A), m);
end);

InstallGlobalFunction(IntegralSolutionsIntMat,
  {A, B} -> EDIM_RunOnTwo("SolveIntegral", A, B));

InstallGlobalFunction(SaturationIntMat,
  A -> EDIM_Run("Saturation", EDIM_Source(A)));

InstallGlobalFunction(CokernelIntMat, function(A)
  local parts, projection;
  parts := EDIM_Run("Cokernel", EDIM_Source(A));
  projection := EDIM_Stored(parts[2]);
  if Length(parts) > 3 and Length(parts[5]) > 0 then
    projection := EDIM_NewSparse(projection![1], projection![2], rec(
      start := projection, steps := EDIM_Stored(parts[4]), pivots := parts[5]));
  fi;
  return rec(invariants := parts[1], projection := projection,
             generators := EDIM_Stored(parts[3]));
end);

InstallGlobalFunction(ProductIntMat, function(A, B)
  local product;
  product := EDIM_RunOnTwo("Product", A, B);
  if IsRecord(product) then
    return Unpack(EDIM_Stored(product));
  fi;
  return product;
end);
