# EDIM, old or new, and GAP's library. The environment gives INPUT (a file, or
# nothing), the statements SETUP, and the expressions FRESH, CALL and ANSWER.

Read("tst/families.g");
Read("bench/structured.g");
Read("bench/drivers/digest.g");
SetPrintFormattingStatus("*stdout*", false);
environment := GAPInfo.SystemEnvironment;

# The lines of an input file: its shape, then its rows or its nonzero entries.
ReadLists := function(path)
  local file, lists;
  file := InputTextFile(path);
  lists := [];
  while not IsEndOfStream(file) do
    Add(lists, ReadLine(file));
    if Last(lists) = fail then
      Remove(lists);
    else
      lists[Length(lists)] := EvalString(Last(lists));
      ShrinkAllocationPlist(Last(lists));
    fi;
  od;
  CloseStream(file);
  return lists;
end;

WithDenominator := function(vector)
  local denominator;
  denominator := Lcm(List(vector, DenominatorRat));
  return [denominator * vector, denominator];
end;

# A square matrix of each of a few small sizes, invertible modulo 83.
SmallMatrices := {} -> List([2, 3, 4, 6, 10], n -> Families.Gram(n));

# Calls the function a thousand times on each of the arguments.
Repeated := {arguments, f} -> List(arguments, x -> Last(List([1 .. 1000], i -> f(x))));

Times := function(count, f)
  local i;
  for i in [2 .. count] do
    f();
  od;
  return f();
end;

Components := {record, names} -> List(names, name -> record.(name));

# A sparse matrix is handed over as its text.
Written := function(mat)
  if IsList(mat) then
    return mat;
  fi;
  return String(mat);
end;

# The entries of two sparse matrices, the second below the first.
Stacked := {A, B} -> TransposedMat(
  ListN(A![3], [B![3][1] + NrRows(A), B![3][2], B![3][3]], Concatenation));

Compile := text -> EvalString(Concatenation("{} -> ", text));

A := fail;
result := fail;
Read("bench/drivers/checks.g");
shape := fail;
fresh := fail;
Fresh := fail;
Call := fail;

Load := function(path)
  result := fail;
  if path <> "" then
    A := ReadLists(path);
    shape := Remove(A, 1);
  fi;
  Read(InputTextString(environment.SETUP));
  Fresh := Compile(environment.FRESH);
  Call := Compile(environment.CALL);
  CollectGarbage(true);
  Print("@ GAP ", GAPInfo.Version, "\n");
end;

Run := function()
  local start;
  fresh := Fresh();
  start := NanosecondsSinceEpoch();
  result := Call();
  Print("@ ", NanosecondsSinceEpoch() - start, "\n");
end;

Answer := function()
  Print("@ ", Compile(environment.ANSWER)(), "\n");
end;

Load(environment.INPUT);
