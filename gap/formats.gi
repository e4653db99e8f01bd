# The optional last argument as a record, with the <defaults> of its other fields.
BindGlobal("EDIM_FileOptions", function(rest, defaults)
  local options, name;
  options := ShallowCopy(defaults);
  if IsEmpty(rest) then
    return options;
  elif Length(rest) > 1 or not IsRecord(rest[1]) then
    EDIM_Refuse("options", "be one record");
  fi;
  for name in RecNames(rest[1]) do
    options.(name) := rest[1].(name);
    if not IsBound(defaults.(name)) then
      EDIM_Refuse("options", "have no field but ",
                  JoinStringsWithSeparator(Set(RecNames(defaults)), ", "));
    elif name <> "format" then
      if not options.(name) in [true, false] then
        EDIM_Refuse(name, "be true or false");
      fi;
    elif IsString(options.format) and not '\000' in options.format then
      options.format := CopyToStringRep(options.format);
    else
      EDIM_Refuse(name, "be a string");
    fi;
  od;
  return options;
end);

# The kernel module calls this once it has read a file that gets a note.
BindGlobal("EDIM_ShowNote", function(note)
  Info(InfoWarning, 1, note);
end);

InstallGlobalFunction(ReadIntMat, function(file, options...)
  local Is;
  file := EDIM_FileName("file", file);
  options := EDIM_FileOptions(options,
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
  options := EDIM_FileOptions(options, rec(format := fail));
  EDIM_Run("Write", EDIM_Source(A), file, options.format);
end);
