# Replays the recorded answers of EDIM 1.3.8 and the public matrix files in the
# folder that the environment gives as SHARED.

LoadPackage("edim", false);
Shared := name -> Concatenation(GAPInfo.SystemEnvironment.SHARED, "/", name);
Read(Shared("conformance/check.g"));

# A line of answers.tsv: the file, its shape, and "value^count ..." or "refused: ...".
MatrixCheck := function(line)
  local fields, Run, Holds;
  fields := SplitString(line, "\t");
  Run := function()
    local matrix;
    matrix := ReadIntMat(Shared(Concatenation("matrices/", fields[1])));
    return Collected(ElementaryDivisorsIntMat(matrix));
  end;
  Holds := function(outcome)
    if StartsWith(fields[4], "refused") then
      return outcome[1] = false;
    fi;
    return outcome = [true, List(SplitString(fields[4], " "),
                                 power -> List(SplitString(power, "^"), Int))];
  end;
  return rec(label := fields[1], run := Run, holds := Holds);
end;

lines := SplitString(StringFile(Shared("matrices/answers.tsv")), "\n");
failures := CheckRecorded(Shared("conformance/cases.g"))
            + CheckEdges(Shared("conformance/edges.g"))
            + ConformanceRun(List(lines{[2 .. Length(lines)]}, MatrixCheck));
QuitGap(failures = 0);
