EDIM_OptionChecks.format := function(format)
  if not IsString(format) or '\000' in format then
    EDIM_Refuse("format", "be a string");
  fi;
  return CopyToStringRep(format);
end;

# The kernel module calls this once it has read a file that gets a note.
BindGlobal("EDIM_ShowNote", function(note)
  Info(InfoWarning, 1, note);
end);

InstallGlobalFunction(ReadIntMat, function(file, options...)
  local Is;
  file := EDIM_FileName("file", file);
  options := EDIM_Options(options,
    rec(format := fail, sumRepeats := false, zeroBased := false,
        rowNames := fail, headings := fail, strict := false));
  Is := {name, value} -> Number([options.(name)], given -> given = value);
  return EDIM_Stored(EDIM_Run("Read", file, options.format,
    Is("sumRepeats", true), Is("zeroBased", true),
    Is("rowNames", true), Is("rowNames", false),
    Is("headings", true), Is("headings", false), Is("strict", true)));
end);

InstallGlobalFunction(WriteIntMat, function(file, A, options...)
  file := EDIM_FileName("file", file);
  options := EDIM_Options(options, rec(format := fail));
  EDIM_Run("Write", EDIM_Source(A), file, options.format);
end);
