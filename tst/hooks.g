# Holds EDIM's methods for the library's operations against the library.

ReadPackage("edim", "tst/helpers.g");

Hooks := rec();

# On either side of the crossovers.
Hooks.Size := {} -> Tests.OneOf([Tests.Between(1, 14), Tests.Between(10, 14)]);

# Some rows repeat others, and some do so only modulo the engine's first primes.
Hooks.Entries := function(rows, cols)
  local A, i;
  A := Tests.OneOf([Tests.Matrix, {m, n} -> Tests.Random(m, n, 3)])(rows, cols);
  if rows * cols > 50 then
    A := List(A, row -> List(row, x -> RemInt(x, 2 ^ 66)));
  fi;
  for i in [1 .. Tests.OneOf([0, 0, 1, 3])] do
    A[Tests.Between(1, rows)] := Tests.Between(-2, 2) * Tests.OneOf(A)
      + Tests.OneOf([0, 251 * 241 * 239]) * Tests.Random(1, cols, 1)[1];
  od;
  return A;
end;

# Mostly as it is. Otherwise something is immutable, a range, or there twice.
Hooks.Disguised := function(A)
  local i, kind;
  i := Tests.OneOf([1, Tests.Between(1, Length(A))]);
  kind := Tests.Between(1, 16);
  if kind = 1 then
    MakeImmutable(A);
  elif kind = 2 then
    Perform(A, MakeImmutable);
  elif kind = 3 then
    MakeImmutable(A[i]);
  elif kind = 4 then
    A[i] := [1 .. Length(A[i])];
  elif kind = 5 then
    A[i] := Last(A);
  fi;
  return A;
end;

Hooks.Integral := {rows, cols} -> Hooks.Disguised(Hooks.Entries(rows, cols));

# Mostly in echelon form. Otherwise a row is zero, or starts too early.
Hooks.NearEchelon := function(rows, extra)
  local A, start, row;
  A := Tests.Random(rows, rows + QuoInt(extra, 12) * extra, Tests.OneOf([1, 4, 70]));
  start := 0;
  for row in A do
    start := start + Tests.OneOf([1, Tests.OneOf([1, 1 + QuoInt(extra, 12)])]);
    row{[1 .. Minimum(start - 1, Length(row))]} := 0 * [1 .. Minimum(start - 1, Length(row))];
    if start <= Length(row) and row[start] = 0 then
      row[start] := Tests.OneOf([-3, -1, 0, 1, 2]);
    fi;
  od;
  if Tests.Between(1, 8) = 1 then
    Last(A)[Tests.Between(1, rows)] := 1;
  fi;
  return Hooks.Disguised(A);
end;

# The denominators go with the rows, with the columns, or with neither.
Hooks.Rational := function(rows, cols)
  local A, denominators, Denominator;
  A := Hooks.Entries(rows, cols);
  denominators := List([1 .. rows + cols], i -> Tests.Between(1, 30));
  Denominator := Tests.OneOf([{i, j} -> 1, {i, j} -> denominators[i],
    {i, j} -> denominators[j], {i, j} -> Tests.Between(1, 3)]);
  return Hooks.Disguised(
    List([1 .. rows], i -> List([1 .. cols], j -> A[i][j] / Denominator(i, j))));
end;

Hooks.Square := Matrix -> CallFuncList(n -> Matrix(n, n), [Hooks.Size()]);

# A matrix, and a vector in its lattice, in its span, or anywhere.
Hooks.System := function(Matrix)
  local A, v;
  A := Matrix(Hooks.Size(), Hooks.Size());
  v := Tests.Random(1, Length(A), Tests.OneOf([0, 2, 70]))[1] * A;
  return [A, Tests.OneOf([v, Immutable(v), 0 * v, [1 .. Length(v)],
                          v / Maximum(1, Gcd(List(v, NumeratorRat)))])];
end;

Hooks.OnCopy := operation -> {arguments...} ->
  CallFuncListWrap(operation, StructuralCopy(arguments));

# The mutability of all lists and records inside <value>, and which of them are one object.
Hooks.Anatomy := function(value)
  local seen, Describe;
  seen := [];
  Describe := function(x)
    if not (IsList(x) or IsRecord(x)) then
      return fail;
    elif not IsMutable(x) then
      return "immutable";
    fi;
    Add(seen, HANDLE_OBJ(x));
    if IsRecord(x) then
      return List(Set(RecNames(x)), name -> Describe(x.(name)));
    fi;
    return Filtered(List(x, Describe), part -> part <> fail);
  end;
  return [Describe(value), List(seen, handle -> Position(seen, handle))];
end;

# All that can be seen of a call: its result or error, and its arguments after it.
Hooks.Outcome := function(operation, arguments)
  local result, error;
  arguments := StructuralCopy(arguments);
  result := fail;
  error := Tests.ErrorOf(function()
    result := CallFuncListWrap(operation, arguments);
  end);
  return rec(result := result, error := error, arguments := arguments,
             anatomy := Hooks.Anatomy([result, arguments]));
end;

Hooks.AtZeroCrossovers := function(func, arguments...)
  local result;
  EDIM_HasCrossovers := false;
  result := CallFuncList(func, arguments);
  EDIM_HasCrossovers := true;
  return result;
end;

Hooks.Agrees := {operation, arguments} -> ForAll(
  [Hooks.Outcome(operation, arguments),
   Hooks.AtZeroCrossovers(Hooks.Outcome, operation, arguments)],
  ours -> ours = Tests.Library(Hooks.Outcome, operation, arguments));

# Whether the outcome is the library's, whichever call of the engine fails, and
# whether or not the later ones fail too.
Hooks.SurvivesFailures := function(operation, arguments)
  local wanted, count, Failing;
  wanted := Tests.Library(Hooks.Outcome, operation, arguments);
  count := Tests.EngineCalls(Hooks.Outcome, operation, arguments);
  Failing := function(numbers)
    local outcome;
    Tests.WithFailingEngine(numbers, function()
      outcome := Hooks.Outcome(operation, arguments);
    end);
    return outcome;
  end;
  return count > 0 and wanted.error = "" and ForAll([1 .. count],
    k -> Failing([k]) = wanted and Failing([k .. 10 ^ 6]) = wanted);
end;

# Prints the seeds on which we differ, with the crossovers or without, and a
# complaint if we left most to the library.
Hooks.Compare := function(operation, count, Arguments)
  local served, failures;
  served := [0, 0];
  failures := Tests.Failures(count, function()
    local arguments, Ours;
    arguments := Arguments();
    Ours := function(pass)
      local ours;
      if Tests.EngineCalls(function() ours := Hooks.Outcome(operation, arguments); end) > 0
          and ours.error = "" then
        served[pass] := served[pass] + 1;
      fi;
      return ours;
    end;
    return [Ours(1), Hooks.AtZeroCrossovers(Ours, 2)]
      = ListWithIdenticalEntries(2, Tests.Library(Hooks.Outcome, operation, arguments));
  end);
  if failures <> [] or Minimum(served) < count / 4 then
    Print(NameFunction(operation), ": ", served, " of ", count, " served, differs on ",
          failures, "\n");
  fi;
end;

# A matrix over a ring other than the rationals, of any rank.
Hooks.Over := Entry -> function(rows, cols)
  local A, sparsely, i;
  sparsely := Tests.OneOf([1, 1, 1, 3]);
  A := List([1 .. rows], i -> List([1 .. cols],
    j -> Entry(j) * QuoInt(Tests.Between(1, sparsely), sparsely)));
  for i in [1 .. Tests.OneOf([0, 0, 1, 3])] do
    A[Tests.Between(1, rows)] := Entry(1) * Tests.OneOf(A) + Tests.OneOf([0, 1]) * A[1];
  od;
  i := Tests.Between(1, 12);
  if i = 1 then
    MakeImmutable(A);
  elif i <= 3 then
    MakeImmutable(A[Tests.Between(1, i - 1) mod rows + 1]);
  fi;
  return A;
end;

Hooks.Residues := function(moduli)
  local m, one;
  m := Tests.OneOf(moduli);
  one := One(ZmodnZ(m));
  return Hooks.Over(j -> Tests.OneOf([Tests.Between(0, m), Tests.Between(0, 3)]) * one);
end;

Hooks.PrimeField := {} ->
  Hooks.Residues([257, 32003, 65521, 65537, 2 ^ 31 - 1, 2 ^ 61 - 1, 2 ^ 89 - 1]);

# All columns have one conductor, or each has one of a few.
Hooks.Cyclotomics := function()
  local conductors, denominator;
  conductors := Tests.OneOf([[3], [4], [5], [7], [8], [9], [12], [15], [1, 3, 4], [1, 1, 1, 5]]);
  denominator := Tests.OneOf([1, 1, 6]);
  return Hooks.Over(j -> Sum([1, 2], k -> Tests.Between(-2, 2) / Tests.Between(1, denominator)
    * E(conductors[j mod Length(conductors) + 1]) ^ Tests.Between(0, 14)));
end;

# The columns come in Galois orbits, as those of a character table do.
Hooks.Table := function(rows)
  local columns, root, column, k;
  columns := Tests.Random(Tests.Between(6, 7), rows, 1);
  for root in [Sqrt(5), Sqrt(-7), EC(13), Sqrt(-23)]{[Tests.Between(1, 3) .. 4]} do
    column := [1, root, root ^ 2] * Tests.Random(3, rows, 1);
    Append(columns, Set(PrimeResidues(Conductor(root)), k -> GaloisCyc(column, k)));
  od;
  return TransposedMatMutable(columns);
end;

# The value, and the next random number after it.
Hooks.WithDraws := operation -> function(A)
  Reset(GlobalMersenneTwister, Length(A));
  return [operation(A), Random(1, 10 ^ 9)];
end;

# A square matrix with a repeated block.
Hooks.Derogatory := function(Matrix)
  local n, A, S;
  n := Tests.Between(1, 3);
  A := Matrix(n, n);
  A := DirectSumMat(List([1 .. Tests.Between(3, 4)], i -> A));
  S := Families.Planted(Length(A), Length(A), List(A, row -> 1), n);
  return Tests.Library({} -> S * A * S ^ -1);
end;

# This is Hooks.Compare without the crossovers, for operations on which the library is
# too slow to reach them.
Hooks.CompareAtZero := function(operation, count, Arguments)
  local served, failures;
  served := 0;
  failures := Tests.Failures(count, function()
    local arguments, ours, calls;
    arguments := Arguments();
    calls := Tests.EngineCalls(function()
      ours := Hooks.AtZeroCrossovers(Hooks.Outcome, operation, arguments);
    end);
    if calls > 0 and ours.error = "" then
      served := served + 1;
    fi;
    return ours = Tests.Library(Hooks.Outcome, operation, arguments);
  end);
  if failures <> [] or served < count / 2 then
    Print(NameFunction(operation), ": ", served, " of ", count, " served, differs on ",
          failures, "\n");
  fi;
end;
