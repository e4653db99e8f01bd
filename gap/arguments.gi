# This file checks arguments. Every error names the argument at fault.

BindGlobal("EDIM_Refuse", function(name, demand...)
  ErrorNoReturn("<", name, "> must ", Concatenation(List(demand, String)));
end);

BindGlobal("EDIM_RequireInteger", function(name, value)
  if not IsInt(value) then
    EDIM_Refuse(name, "be an integer");
  fi;
end);

BindGlobal("EDIM_RequireAtLeast", function(name, value, least)
  if not IsInt(value) or value < least then
    EDIM_Refuse(name, "be an integer of at least ", least);
  fi;
end);

# IsPrimeInt would look for a proof, which can take very long.
BindGlobal("EDIM_IsPrime", p -> IsPosInt(p) and IsProbablyPrimeInt(p));

BindGlobal("EDIM_RequirePrime", function(name, value)
  if not (IsSmallIntRep(value) and value in Primes or EDIM_IsPrime(value)) then
    EDIM_Refuse(name, "be a prime");
  fi;
end);

# A count is a rank, an exponent or a number of steps, as a small integer. Nothing
# that fits in memory can tell a larger one from 2^59.
BindConstant("EDIM_LargestCount", 2 ^ 59);

BindGlobal("EDIM_CheckedCount", function(name, value)
  if IsSmallIntRep(value) and 0 <= value and value <= EDIM_LargestCount then
    return value;
  fi;
  EDIM_RequireAtLeast(name, value, 0);
  return EDIM_LargestCount;
end);

BindGlobal("EDIM_RequireAtMost", function(optional, most, usage)
  if Length(optional) > most then
    ErrorNoReturn("usage: ", usage);
  fi;
end);

# Returns the position of the first hole or entry that fails <test>, or fail.
BindGlobal("EDIM_PositionUnfit", function(list, test)
  if IsDenseList(list) and ForAll(list, test) then
    return fail;
  fi;
  return First([1 .. Length(list)],
               i -> not IsBound(list[i]) or not test(list[i]));
end);

BindGlobal("EDIM_RequireEntries", function(name, rows, test, kind)
  local i, j;
  for i in [1 .. Length(rows)] do
    j := EDIM_PositionUnfit(rows[i], test);
    if j <> fail then
      EDIM_Refuse(name, "have ", kind, " in row ", i, ", column ", j);
    fi;
  od;
end);

BindGlobal("EDIM_LcmOfDenominators", vector ->
  Iterated(Concatenation([1], Set(vector, DenominatorRat)), LcmInt));

# Returns the least common denominator of each row.
BindGlobal("EDIM_RowDenominators", function(name, rows)
  EDIM_RequireEntries(name, rows, IsRat, "a rational");
  return List(rows, EDIM_LcmOfDenominators);
end);

# Returns a list or a vector object as a plain list, and anything else as fail.
BindGlobal("EDIM_AsPlainList", function(list)
  if IsPlistRep(list) then
    return list;
  elif IsList(list) and IsInt(Length(list)) then
    return PlainListCopy(list);
  elif IsVectorObj(list) then
    return PlainListCopy(Unpack(list));
  fi;
  return fail;
end);

BindGlobal("EDIM_CheckedVector", function(name, vector, test, kind)
  local position;
  vector := EDIM_AsPlainList(vector);
  if vector = fail then
    EDIM_Refuse(name, "be a list");
  fi;
  position := EDIM_PositionUnfit(vector, test);
  if position <> fail then
    EDIM_Refuse(name, "have ", kind, " in position ", position);
  fi;
  return vector;
end);

BindGlobal("EDIM_NrCols", function(rows)
  if Length(rows) = 0 then
    return 0;
  fi;
  return Length(rows[1]);
end);

BindGlobal("EDIM_RequireLength", function(name, vector, length)
  if Length(vector) <> length then
    EDIM_Refuse(name, "have ", length, " entries, not ", Length(vector));
  fi;
end);

# Returns a file name in the form that the engine takes.
BindGlobal("EDIM_FileName", function(name, file)
  if not IsString(file) or Length(file) = 0 or '\000' in file then
    EDIM_Refuse(name, "be a file name");
  fi;
  return CopyToStringRep(UserHomeExpand(file));
end);
