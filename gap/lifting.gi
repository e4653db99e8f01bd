# The optional prime of these functions is a hint, which the engine does not need.
BindGlobal("EDIM_CheckHints", function(hints, most, usage)
  if Length(hints) > 0 then
    EDIM_RequireAtMost(hints, most, usage);
    EDIM_RequireAtLeast("p", hints[1], 2);
  fi;
end);

# Returns the rows times their denominators. An integer matrix has the scales fail.
BindGlobal("EDIM_IntegerScaling", function(name, rows)
  local scales;
  if EDIM_IsIntegral(rows) then
    return rec(rows := rows, scales := fail);
  fi;
  scales := EDIM_RowDenominators(name, rows);
  return rec(rows := ListN(rows, scales, \*), scales := scales);
end);

# Turns solutions for the scaled <A> and <B> into those for the given ones.
BindGlobal("EDIM_Rescale", function(solutions, A, B)
  local i;
  for i in [1 .. Length(solutions)] do
    if solutions[i] <> fail and A.scales <> fail then
      solutions[i] := ListN(solutions[i], A.scales, \*);
    fi;
    if solutions[i] <> fail and B.scales <> fail then
      solutions[i] := solutions[i] / B.scales[i];
    fi;
  od;
end);

InstallGlobalFunction(InverseRatMat, function(A, hints...)
  local inverse;
  EDIM_CheckHints(hints, 1, "InverseRatMat(<A>[, <p>])");
  A := EDIM_IntegerScaling("A", EDIM_SquareRows("A", A));
  inverse := EDIM_Run("Inverse", A.rows);
  if inverse <> fail and A.scales <> fail then
    EDIM_Rescale(inverse, A, rec(scales := fail));
  fi;
  return inverse;
end);

InstallGlobalFunction(RationalSolutionIntMat, function(A, v, hints...)
  local size, result;
  EDIM_CheckHints(hints, 2,
                  "RationalSolutionIntMat(<A>, <v>[, <p>[, <invA>]])");
  if IsSparseIntMat(A) and NrRows(A) = NrCols(A) then
    size := NrRows(A);
    A := rec(rows := EDIM_Unfactored(A), scales := fail);
  else
    A := EDIM_IntegerScaling("A", EDIM_SquareRows("A", A));
    size := Length(A.rows);
  fi;
  v := EDIM_CheckedVector("v", v, IsRat, "a rational");
  EDIM_RequireLength("v", v, size);
  v := EDIM_IntegerScaling("v", [v]);
  result := EDIM_Run("Solve", A.rows, v.rows);
  if result = fail then
    return fail;
  elif A.scales <> fail or v.scales <> fail then
    EDIM_Rescale(result[1], A, v);
    result[2] := EDIM_LcmOfDenominators(result[1][1]);
  fi;
  return [result[1][1], result[2]];
end);

InstallGlobalFunction(RationalSolutionsIntMat, function(A, B)
  local shape, solutions;
  if IsSparseIntMat(A) then
    shape := DimensionsMat(A);
    A := rec(rows := EDIM_Unfactored(A), scales := fail);
  else
    A := EDIM_IntegerScaling("A", EDIM_Rows("A", A));
    shape := [Length(A.rows), EDIM_NrCols(A.rows)];
  fi;
  B := EDIM_IntegerScaling("B", EDIM_Rows("B", B));
  if shape[1] = 0 or Length(B.rows) = 0 then
    # A list without rows has any number of columns, and spans zero.
    return List(B.rows, b -> First([[]], x -> ForAll(b, IsZero)));
  elif EDIM_NrCols(B.rows) <> shape[2] then
    EDIM_Refuse("B", "have ", shape[2], " columns, not ",
                EDIM_NrCols(B.rows));
  fi;
  solutions := EDIM_Run("SolveAny", A.rows, B.rows);
  EDIM_Rescale(solutions, A, B);
  return solutions;
end);

# Runs an operation that depends only on the relations between the rows of <A>.
# Fractions are cleared column by column, which keeps those.
BindGlobal("EDIM_RunOnRelations", function(operation, A)
  local result, scales;
  result := EDIM_RunIfIntegral(operation, A);
  if IsIdenticalObj(result, false) then
    EDIM_RequireEntries("A", A, IsRat, "a rational");
    scales := List(EDIM_Transposed(A, EDIM_NrCols(A)), EDIM_LcmOfDenominators);
    result := EDIM_Run(operation, List(A, row -> ListN(row, scales, \*)));
  fi;
  return result;
end);

InstallGlobalFunction(RationalNullspaceIntMat,
  A -> EDIM_RunOnRelations("Nullspace", EDIM_Rows("A", A)));

InstallGlobalFunction(RankIntMat,
  A -> EDIM_RunOnRelations("Rank", EDIM_Source(A)));

InstallGlobalFunction(ExponentSquareIntMatFullRank, function(A, hints...)
  local nr;
  EDIM_CheckHints(hints, 2, "ExponentSquareIntMatFullRank(<A>[, <p>[, <nr>]])");
  A := EDIM_SquareRows("A", A);
  nr := fail;
  if Length(hints) = 2 then
    nr := Minimum(EDIM_CheckedCount("nr", hints[2]), Length(A));
  fi;
  return EDIM_Run("Exponent", A, nr);
end);

InstallGlobalFunction(RatNumberFromModular, function(n, k, l, x)
  if not (IsInt(n) and IsInt(k) and IsInt(l) and IsInt(x)
          and n > 0 and k > 0 and l > 0) then
    EDIM_RequireAtLeast("n", n, 1);
    EDIM_RequireAtLeast("k", k, 1);
    EDIM_RequireAtLeast("l", l, 1);
    EDIM_RequireInteger("x", x);
  fi;
  return EDIM_Run("RationalFromResidue", n, k, l, x);
end);

InstallGlobalFunction(HadamardBoundIntMat, function(A)
  local square, row;
  if not EDIM_TinyIsIntegral(A) then
    A := EDIM_Rows("A", A);
    # GAP squares long integers faster than the engine can take them over.
    if not (IsBound(A[1]) and IsBound(A[1][1]) and IsInt(A[1][1])
            and Log2Int(A[1][1]) > 500 and EDIM_IsIntegral(A)) then
      return EDIM_Run("HadamardBound", A);
    fi;
  fi;
  square := 1;
  for row in A do
    row := row * row;
    if row > 0 then
      square := square * row;
    fi;
  od;
  return RootInt(square);
end);

# Returns up to <steps> symmetric <p>-adic digits of the solution of x * A = v, and
# then what is left of <v>. The names are those of the inverse and of <v>.
BindGlobal("EDIM_PAdicDigits", function(A, inverse, p, steps, v, names)
  local cols, digits;
  A := EDIM_Rows("A", A);
  inverse := EDIM_Rows(names[1], inverse);
  cols := EDIM_NrCols(A);
  if Length(inverse) <> cols or EDIM_NrCols(inverse) <> Length(A) then
    EDIM_Refuse(names[1], "be ", cols, " x ", Length(A));
  fi;
  EDIM_RequireLength(names[2], v, cols);
  digits := EDIM_RunIfIntegral("Digits", A, inverse, p, steps, [v]);
  if IsIdenticalObj(digits, false) then
    EDIM_RequireEntries(names[1], inverse, IsInt, "an integer");
    EDIM_RefuseEntries("Digits", A);
  elif digits = fail then
    EDIM_Refuse(names[1], "be the inverse of <A> modulo <p>");
  fi;
  return digits;
end);

# Takes a state [y, A, invA, p, steps, w] with y * A = v + p^steps * w on to <r>
# steps.
BindGlobal("EDIM_LiftFurther", function(state, r)
  local y, A, p, done, w, integral, digits, rest, weight, digit;
  y := state[1];
  A := EDIM_SquareRows("A", state[2]);
  p := state[4];
  done := state[5];
  w := state[6];
  if r < done then
    w := p ^ done * w - y * A;
    y := 0 * y;
    done := 0;
  fi;
  integral := w;
  if not ForAll(w, IsInt) then
    integral := w mod p ^ (r - done);
  fi;
  digits := EDIM_PAdicDigits(A, state[3], p, r - done, -integral, ["invA", "v"]);
  rest := -Remove(digits);
  y := ShallowCopy(y);
  weight := p ^ done;
  for digit in digits do
    y := y + weight * digit;
    weight := weight * p;
  od;
  if integral <> w then
    rest := (p ^ Length(digits) * rest + w - integral) / p ^ (r - done);
  elif done + Length(digits) < r then
    r := done + Length(digits) + 1;
  fi;
  return [y, state[2], state[3], p, r, ShallowCopy(rest)];
end);

# This serves the usual call without the checks, which on a small matrix take longer
# than the work. It returns fail for any other call.
BindGlobal("EDIM_QuickLinComb", function(A, invA, p, r, v)
  local digits, w, y, i;
  if not (EDIM_IsCompiled and IsPlistRep(A) and IsPlistRep(invA)
          and IsSmallIntRep(r) and r < 100 and Length(A) = Length(invA)
          and InfoLevel(InfoEDIM) = 0) then
    return fail;
  elif IsRangeRep(v) then
    v := PlainListCopy(v);
  fi;
  digits := EDIM_Engine("Digits", [A, invA, p, r, [v]],
                        GAPInfo.UserPreferences.edim.Threads, false);
  if not IsPlistRep(digits) or Length(digits) = 1 then
    return fail;
  fi;
  w := -Remove(digits);
  i := Length(digits);
  if i < r then
    r := i + 1;
  fi;
  y := digits[i];
  while i > 1 do
    i := i - 1;
    y := p * y + digits[i];
  od;
  return [y, A, invA, p, r, w];
end);

InstallGlobalFunction(PAdicLinComb, function(arguments...)
  local state, Defined, v;
  if Length(arguments) = 5 then
    state := CallFuncList(EDIM_QuickLinComb, arguments);
    if not IsIdenticalObj(state, fail) then
      return state;
    fi;
  fi;
  Defined := p -> x ->
    IsInt(x) or (IsRat(x) and GcdInt(DenominatorRat(x), p) = 1);
  if Length(arguments) = 5 then
    EDIM_RequireAtLeast("p", arguments[3], 2);
    v := EDIM_CheckedVector("v", arguments[5], Defined(arguments[3]),
                            "a rational that is defined modulo <p>");
    state := [0 * v, arguments[1], arguments[2], arguments[3], 0, -v];
    return EDIM_LiftFurther(state, EDIM_CheckedCount("r", arguments[4]));
  elif Length(arguments) <> 2 then
    ErrorNoReturn("usage: PAdicLinComb(<A>, <invA>, <p>, <r>, <v>) or ",
                  "PAdicLinComb(<state>, <r>)");
  fi;
  state := arguments[1];
  if not (IsDenseList(state) and Length(state) = 6
          and IsPosInt(state[4]) and state[4] > 1
          and IsInt(state[5]) and state[5] >= 0
          and ForAll(state{[1, 6]}, vector -> IsDenseList(vector)
                     and Length(vector) = Length(state[1])
                     and ForAll(vector, Defined(state[4])))) then
    EDIM_Refuse("state", "be a result of PAdicLinComb");
  fi;
  return EDIM_LiftFurther(state, EDIM_CheckedCount("r", arguments[2]));
end);
