# A GAP that times many calls, one after another. bench/worker.py sends it the expressions.

Read("tst/families.g");
Read("bench/structured.g");
Read("bench/drivers/digest.g");
SetPrintFormattingStatus("*stdout*", false);

A := fail;
call := fail;
result := fail;

Reply := function(value)
  Print("\n@ =", value, "\n");
end;

# An interrupt that came too late for its call strikes here.
TakeLateInterrupt := {} -> true;

Load := function(matrix)
  A := matrix;
  return true;
end;

# Collects the garbage, so that a short first call does not have to.
Prepare := function(f, arguments)
  result := fail;
  call := rec(f := f, arguments := arguments, first := [StructuralCopy(arguments)]);
  CollectGarbage(false);
  return true;
end;

# Every call has its own copy of the arguments: it may change them, or store something in them.
Nanoseconds := function(copies)
  local f, start, arguments;
  f := call.f;
  start := NanosecondsSinceEpoch();
  for arguments in copies do
    result := CallFuncList(f, arguments);
  od;
  return NanosecondsSinceEpoch() - start;
end;

FirstCall := {} -> Nanoseconds(call.first);

# The least time of one call in so many batches, each of about a millisecond with its copying.
# Shorter batches only find the count: GAP's clock may tick in microseconds.
BestOf := function(batches)
  local count, times, start, inCalls, inAll;
  count := 1;
  times := [];
  while Length(times) < batches do
    start := NanosecondsSinceEpoch();
    inCalls := Nanoseconds(List([1 .. count], i -> StructuralCopy(call.arguments)));
    inAll := NanosecondsSinceEpoch() - start;
    if inAll > 300000 then
      Add(times, QuoInt(inCalls, count));
    fi;
    count := 1 + QuoInt(10 ^ 6 * count, inAll + 1000);
  od;
  return Minimum(times);
end;

# Procedures leave their answer in an argument.
Diagonalized := function(mat)
  DiagonalizeMat(Integers, mat);
  return mat;
end;

IsHooked := function(name)
  local IsOurs;
  IsOurs := method -> PositionSublist(method.info, "EDIM") <> fail
    or PositionSublist(String(FilenameFunc(method.func)), "/pkg/edim/") <> fail;
  return IsOperation(ValueGlobal(name))
    and ForAny([1 .. 3], count -> ForAny(MethodsOperation(ValueGlobal(name), count), IsOurs));
end;

# For the arguments and conditions that depend on the matrix.
Ramp := n -> List([1 .. n]);
InRowLattice := mat -> Ramp(Length(mat)) * mat;
WithoutSmallPrimes := n -> n / GcdInt(n, PowerModInt(Product(Primes), Log2Int(n) + 1, n));
Corner := mat -> AbsInt(Last(Last(mat))) + 2;
CornerModulus := mat -> (2 ^ 31 - 1) ^ (2 + QuoInt(Log2Int(Corner(mat)), 15));

# PrevPrimeInt would try to prove it.
PrimeBelow := function(n)
  repeat
    n := n - 1;
  until IsProbablyPrimeInt(n);
  return n;
end;

Print("@ GAP ", GAPInfo.Version, "\n");
