# What ../walk.py asks about a result. It is read after worker.g and EDIM.

Read("bench/drivers/quick.g");

# The size of nested lists and records of rationals, with a bit for each sign or zero.
Bits := function(value)
  if IsInt(value) then
    return Log2Int(value) + 2;
  elif IsRat(value) then
    return Bits(NumeratorRat(value)) + Bits(DenominatorRat(value));
  elif IsRecord(value) then
    return Sum(RecNames(value), name -> Bits(value.(name)));
  elif IsSparseIntMat(value) then
    return Bits(Unpack(value));
  elif IsString(value) or IsBool(value) then
    return 0;
  elif ForAll(value, IsInt) then
    return Sum(List(value, Log2Int)) + 2 * Length(value);
  fi;
  return Sum(value, Bits);
end;

InputBits := {} -> Fact("bits", {} -> Bits(A));

# By the check of the first of the <names> that has one, or else fail.
IsRight := function(names)
  names := Filtered(names, name -> IsBound(Checks.(name)));
  if names = [] then
    return fail;
  fi;
  return CallFuncList(Checks.(names[1]), Concatenation([result], call.arguments));
end;

# The prime <p> divides so many <percent> of n divisors, and its fifth power a tenth of those.
Share := function(n, p, percent)
  local count;
  count := QuoInt(percent * n, 100);
  return Concatenation(ListN([n - count, count - QuoInt(count, 10), QuoInt(count, 10)],
                             [1, p, p ^ 5], ListWithIdenticalEntries));
end;
