InstallGlobalFunction(GcdexIntLLL, function(numbers...)
  if Length(numbers) = 1 and IsInt(numbers[1]) and numbers[1] > 0 then
    return [numbers[1], [1]];
  elif Length(numbers) = 1 and not IsInt(numbers[1]) then
    numbers := numbers[1];
  fi;
  numbers := EDIM_CheckedVector("numbers", numbers, IsInt, "an integer");
  if Length(numbers) = 0 then
    return [0, []];
  fi;
  return EDIM_Run("ExtendedGcd", [numbers]);
end);

InstallGlobalFunction(HermiteIntMatLLL,
  A -> EDIM_Run("Hermite", EDIM_Rows("A", A)));

InstallGlobalFunction(HermiteIntMatLLLTrans,
  A -> EDIM_Run("HermiteWithTransform", EDIM_Rows("A", A)));

BindGlobal("EDIM_SmithForm", function(A, divisors)
  local form, i;
  form := List(A, row -> ListWithIdenticalEntries(Length(row), 0));
  for i in [1 .. Length(divisors)] do
    form[i][i] := divisors[i];
  od;
  return form;
end);

InstallGlobalFunction(SmithIntMatLLL, function(A)
  A := EDIM_Rows("A", A);
  return EDIM_SmithForm(A, EDIM_Run("Divisors", A));
end);

InstallGlobalFunction(SmithIntMatLLLTrans,
  A -> EDIM_Run("SmithWithTransforms", EDIM_Rows("A", A)));
