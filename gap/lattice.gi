# The engine calls its first argument <A>, so a Gram matrix is checked here.
BindGlobal("EDIM_RunOnGram", function(operation, G, arguments)
  local result;
  G := EDIM_Rows("G", G);
  result := EDIM_ResultIfIntegral(operation, Concatenation([G], arguments),
                                  InfoLevel(InfoEDIM) > 0);
  if IsIdenticalObj(result, false) then
    EDIM_RequireEntries("G", G, IsInt, "an integer");
    EDIM_RefuseEntries(operation, G);
  fi;
  return result;
end);

# Returns the numerator and denominator of the optional argument <delta>.
BindGlobal("EDIM_Delta", function(optional, usage)
  if Length(optional) = 0 then
    return [99, 100];
  fi;
  EDIM_RequireAtMost(optional, 1, usage);
  if not IsRat(optional[1]) or optional[1] <= 1 / 4 or optional[1] >= 1 then
    EDIM_Refuse("delta", "be a fraction above 1/4 and below 1");
  fi;
  return [NumeratorRat(optional[1]), DenominatorRat(optional[1])];
end);

InstallGlobalFunction(LLLIntMat, function(A, delta...)
  if Length(delta) = 0 and EDIM_IsPlainRows(A) then
    # A tiny call would feel the checks.
    return EDIM_Run("ReducedBasis", A, 99, 100);
  fi;
  delta := EDIM_Delta(delta, "LLLIntMat(A[, delta])");
  return EDIM_Run("ReducedBasis", EDIM_Rows("A", A), delta[1], delta[2]);
end);

InstallGlobalFunction(LLLIntMatTrans, function(A, delta...)
  delta := EDIM_Delta(delta, "LLLIntMatTrans(A[, delta])");
  return EDIM_Run("ReducedBasisWithTransform", EDIM_Rows("A", A), delta[1],
                  delta[2]);
end);

InstallGlobalFunction(LLLGramIntMat, {G, delta...} -> EDIM_RunOnGram(
  "ReducedGram", G, EDIM_Delta(delta, "LLLGramIntMat(G[, delta])")));

InstallGlobalFunction(ShortVectorsIntMat, function(G, bound)
  local found;
  EDIM_RequireInteger("bound", bound);
  found := EDIM_RunOnGram("ShortVectors", G, [bound]);
  return rec(vectors := found[1], norms := found[2]);
end);

# Runs an operation of gap/bases.gi with the option <small>. Only solving has a
# second matrix.
BindGlobal("EDIM_RunSmall", function(operation, A, B...)
  operation := Concatenation("Small", operation);
  if Length(B) = 0 then
    return EDIM_Run(operation, A);
  fi;
  return EDIM_RunOnTwo(operation, A, B[1]);
end);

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
