SetInfoHandler(InfoEDIM, PlainInfoHandler);
SetInfoOutput(InfoEDIM, "*errout*");

InstallGlobalFunction(InfoInfoEDIM, function(items...)
  if InfoLevel(InfoEDIM) > 0 then
    CallFuncList(Print, items);
  fi;
end);

# UserPreference takes as long as a whole call on a small matrix.
BindGlobal("EDIM_Preferences", {} -> GAPInfo.UserPreferences.edim);

# The result of an operation of the engine, or false if a matrix is not a plain
# list of equally long plain lists of integers.
BindGlobal("EDIM_Attempt", function(operation, arguments, verbose)
  local threads, result;
  threads := EDIM_Preferences().Threads;
  if not IsSmallIntRep(threads) or threads < 0 then
    ErrorNoReturn("EDIM's user preference <Threads> must be a number of ",
                  "threads, or 0");
  fi;
  # After Ctrl-C the engine returns true, and GAP breaks at the next statement.
  # So 'return;' starts the operation again.
  repeat
    result := EDIM_Engine(operation, arguments, threads, verbose);
  until not IsIdenticalObj(result, true);
  if IsStringRep(result) then
    ErrorNoReturn(result);
  fi;
  return result;
end);

BindGlobal("EDIM_Try", {operation, arguments...} ->
  EDIM_Attempt(operation, arguments, InfoLevel(InfoEDIM) > 0));

# The entries of <A>, the first argument, are left to the engine to check, which
# spares a pass over the matrix. All other arguments have been checked.
BindGlobal("EDIM_RunWith", function(operation, arguments, verbose)
  local result;
  result := EDIM_Attempt(operation, arguments, verbose);
  if IsIdenticalObj(result, false) then
    EDIM_RequireEntries("A", arguments[1], IsInt, "an integer");
    ErrorNoReturn("EDIM: the engine refused the arguments of ", operation);
  fi;
  return result;
end);

BindGlobal("EDIM_Run", {operation, arguments...} ->
  EDIM_RunWith(operation, arguments, InfoLevel(InfoEDIM) > 0));
