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

InstallGlobalFunction(ReadIntMat, function(file, options...)
  local Flag;
  Flag := value -> Position([false, true], value) - 1;
  file := EDIM_FileName("file", file);
  options := EDIM_FileOptions(options,
    rec(format := fail, sumRepeats := false, zeroBased := false));
  return EDIM_Stored(EDIM_Run("Read", file, options.format,
                              Flag(options.sumRepeats), Flag(options.zeroBased)));
end);

InstallGlobalFunction(WriteIntMat, function(file, A, options...)
  file := EDIM_FileName("file", file);
  options := EDIM_FileOptions(options, rec(format := fail));
  EDIM_Run("Write", EDIM_Source(A), file, options.format);
end);
