# Writes the value of the expression VALUE, from the environment, to the file
# OUTPUT: a line with the shape, then one with each row or nonzero entry.

Read("tst/families.g");
Read("bench/structured.g");
environment := GAPInfo.SystemEnvironment;

OriginalMatrix := function(name)
  Read(Concatenation(environment.ORIGINAL, "/tst/", name));
  return ValueGlobal(name);
end;

value := EvalString(environment.VALUE);
if IsRecord(value) then
  lines := Concatenation([[value.rows, value.cols]], SortedList(value.entries));
else
  lines := Concatenation([[Length(value), Length(value[1])]], value);
fi;

file := OutputTextFile(environment.OUTPUT, false);
SetPrintFormattingStatus(file, false);
for line in lines do
  AppendTo(file, line, "\n");
od;
CloseStream(file);
QuitGap(0);
