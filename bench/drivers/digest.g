# A hash by which long answers are compared between processes.

DigestPrime := 2 ^ 60 - 93;
DigestWeights := [];

# For nested lists and records of rationals and booleans.
Digest := function(value)
  if IsRat(value) then
    return value mod DigestPrime;
  elif IsBool(value) then
    return 10 ^ 17 + Position([true, false, fail], value);
  elif IsRecord(value) then
    return Digest(List(Set(RecNames(value)), name -> value.(name)));
  elif IsEmpty(value) then
    return 10 ^ 16;
  elif IsCyclotomicCollection(value) then
    value := value mod DigestPrime;
  else
    value := List(value, Digest);
  fi;
  while Length(DigestWeights) < Length(value) do
    Add(DigestWeights, PowerModInt(Length(DigestWeights) + 2, 65537, DigestPrime));
  od;
  return (value * DigestWeights + Length(value)) ^ 3 mod DigestPrime;
end;
