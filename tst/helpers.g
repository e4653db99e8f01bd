# Seeded inputs and independent answers for the tests.

ReadPackage("edim", "tst/families.g");

Tests := rec(source := fail);

Tests.Between := {low, high} -> Random(Tests.source, low, high);

Tests.OneOf := list -> list[Tests.Between(1, Length(list))];

# The seeds for which the property does not hold.
Tests.Failures := {count, property} -> Filtered([1 .. count], function(seed)
  Tests.source := RandomSource(IsMersenneTwister, seed);
  return property() <> true;
end);

Tests.With := function(preference, value, func, arguments)
  local before, result;
  before := UserPreference("EDIM", preference);
  SetUserPreference("EDIM", preference, value);
  result := CallFuncList(func, arguments);
  SetUserPreference("EDIM", preference, before);
  return result;
end;

# With our methods on, the library would be no independent oracle.
Tests.Library := {func, arguments...} ->
  Tests.With("AccelerateLibrary", false, func, arguments);

# The text of the error that a call raises, or "" if it raises none.
Tests.ErrorOf := function(func, arguments...)
  local breaks, output, text;
  breaks := BreakOnError;
  output := ERROR_OUTPUT;
  text := "";
  BreakOnError := false;
  MakeReadWriteGlobal("ERROR_OUTPUT");
  ERROR_OUTPUT := OutputTextString(text, false);
  SetPrintFormattingStatus(ERROR_OUTPUT, false);
  CALL_WITH_CATCH(func, arguments);
  CloseStream(ERROR_OUTPUT);
  ERROR_OUTPUT := output;
  MakeReadOnlyGlobal("ERROR_OUTPUT");
  BreakOnError := breaks;
  return text;
end;

# The result of a call and what it prints, with an info class at that level.
Tests.Transcript := function(class, level, func, arguments)
  local before, text, stream, result;
  before := InfoLevel(class);
  text := "";
  stream := OutputTextString(text, false);
  SetInfoOutput(class, stream);
  SetInfoLevel(class, level);
  result := CallFuncList(func, arguments);
  SetInfoLevel(class, before);
  UnbindInfoOutput(class);
  CloseStream(stream);
  return rec(result := result, text := text);
end;

# Returns how often a call enters the engine. The entries with these <numbers> fail.
Tests.WithFailingEngine := function(numbers, func, arguments...)
  local engine, count;
  engine := EDIM_Engine;
  count := 0;
  MakeReadWriteGlobal("EDIM_Engine");
  EDIM_Engine := function(request...)
    count := count + 1;
    if count in numbers then
      return "not enough memory";
    fi;
    return CallFuncList(engine, request);
  end;
  CallFuncList(func, arguments);
  EDIM_Engine := engine;
  MakeReadOnlyGlobal("EDIM_Engine");
  return count;
end;

Tests.EngineCalls := {call...} -> CallFuncList(Tests.WithFailingEngine, Concatenation([[]], call));

Tests.Divisors := function(A)
  if Length(A) = 0 or Length(A[1]) = 0 then
    return [];
  fi;
  return Filtered(Tests.Library(ElementaryDivisorsMat, A), d -> d <> 0);
end;

Tests.PPart := function(divisors, p)
  if divisors = [] then
    return [];
  fi;
  return Families.PPart(divisors, p);
end;

# Entries lie on either side of the limits of small integers and of words.
Tests.Entry := function(bits)
  return Tests.OneOf([-1, 1]) * Tests.OneOf(
    [Tests.Between(0, 2 ^ bits), 2 ^ bits + Tests.Between(-1, 1)]);
end;

Tests.Random := {rows, cols, bits} ->
  List([1 .. rows], i -> List([1 .. cols], j -> Tests.Entry(bits)));

Tests.Chain := function(length, factors)
  local divisors, d;
  d := 1;
  divisors := [];
  while Length(divisors) < length do
    d := d * Tests.OneOf(factors);
    Add(divisors, d);
  od;
  return divisors;
end;

Tests.Planted := {rows, cols, divisors} ->
  Families.Planted(rows, cols, divisors, Tests.Between(1, 10 ^ 6));

# A matrix of any rank: random, with planted torsion, or mostly zero.
Tests.Matrix := function(rows, cols)
  local kind;
  kind := Tests.Between(1, 3);
  if kind = 1 or rows * cols = 0 then
    return Tests.Random(rows, cols, Tests.OneOf([1, 7, 31, 60, 63, 64, 130]));
  elif kind = 2 then
    return Tests.Planted(rows, cols, Tests.Chain(
      Minimum(rows, cols, Tests.Between(0, 2 * rows)),
      [1, 1, 1, 2, 2, 3, 5, 83, 251, 2 ^ 61 - 1]));
  fi;
  return List([1 .. rows], i -> List([1 .. cols],
    j -> Tests.OneOf([0, 0, 0, 0, 0, 1, -1, 2, 6])));
end;

Tests.AnyShape := {} -> Tests.Matrix(Tests.Between(0, 8), Tests.Between(0, 8));

Tests.Nonempty := {} -> Tests.Matrix(Tests.Between(1, 8), Tests.Between(1, 8));

Tests.Square := function()
  local n;
  n := Tests.Between(1, 8);
  return Tests.Matrix(n, n);
end;

Tests.Sparse := function(A)
  local cols;
  cols := Maximum(Concatenation([0], List(A, Length)));
  return SparseIntMat(Length(A), cols, Reversed(List(
    Cartesian([1 .. Length(A)], [1 .. cols]),
    at -> [at[1], at[2], A[at[1]][at[2]]])));
end;

Tests.IsFresh := x -> not IsList(x)
  or (IsPlistRep(x) and IsMutable(x) and ForAll(x, Tests.IsFresh));

Tests.Mutability := function(x)
  if not IsList(x) then
    return fail;
  fi;
  return [IsMutable(x), List(x, Tests.Mutability)];
end;

Tests.AgreesWithLibrary := function(ours, theirs, arguments...)
  local copy, got, wanted;
  copy := StructuralCopy(arguments);
  got := Tests.With("AccelerateLibrary", true, ours, arguments);
  wanted := Tests.With("AccelerateLibrary", false, theirs, arguments);
  return got = wanted and arguments = copy
    and Tests.Mutability(got) = Tests.Mutability(wanted);
end;

# A system x * A = B for Decomposition. Its solutions lie around the most that a
# depth allows, and the library's prime is not always the first.
Tests.System := function(depth)
  local n, A, edge, Row;
  n := Tests.Between(1, 5);
  A := Tests.Planted(n, n + Tests.OneOf([0, 0, 1, 3]),
                     Tests.Chain(n, [1, 1, 2, 83, 83 * 89]));
  edge := {} -> (Tests.OneOf([83, 89, 97]) ^ (depth + 1) - 1) / 2;
  Row := function()
    local x;
    x := Tests.Random(1, n, 2)[1];
    x[Tests.Between(1, n)] :=
      Tests.OneOf([-1, 0, 1]) * (edge() + Tests.Between(0, 1));
    return x * A + Tests.OneOf([0, 0, 0, 1]) * Tests.Random(1, NrCols(A), 1)[1];
  end;
  return rec(A := A, B := List([1 .. 8], i -> Row()));
end;
