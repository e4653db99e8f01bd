SetInfoHandler(InfoEDIM, PlainInfoHandler);
SetInfoOutput(InfoEDIM, "*errout*");

InstallGlobalFunction(InfoInfoEDIM, function(items...)
  if InfoLevel(InfoEDIM) > 0 then
    CallFuncList(Print, items);
  fi;
end);

BindGlobal("EDIM_UnfitPreferences", []);

# The default takes the place of an unfit preference. An error would break code
# that only reaches us through the library.
BindGlobal("EDIM_DefaultAfterWarning", function(name, demand, default)
  if not name in EDIM_UnfitPreferences then
    Add(EDIM_UnfitPreferences, name);
    PrintTo("*errout*", "#W  EDIM: <", name, "> must be ", demand,
            "; using the default\n");
  fi;
  return default;
end);

# UserPreference takes as long as a whole call on a small matrix, so this
# function and the next read GAP's record.
BindGlobal("EDIM_Accelerates", function()
  local wanted;
  wanted := GAPInfo.UserPreferences.edim.AccelerateLibrary;
  if IsIdenticalObj(wanted, true) or IsIdenticalObj(wanted, false) then
    return wanted;
  fi;
  return EDIM_DefaultAfterWarning("AccelerateLibrary", "true or false", true);
end);

# With these info classes raised, the library may print, so it keeps its work.
BindGlobal("EDIM_MayServeLibrary", {} ->
  InfoLevel(InfoMatrix) = 0 and InfoLevel(InfoMatInt) = 0 and EDIM_Accelerates());

# Returns the result of an operation of the engine, or the message of its error,
# or false if a matrix is not a plain list of equally long plain lists of integers.
BindGlobal("EDIM_ResultOrMessage", function(operation, arguments, verbose)
  local threads, result;
  threads := GAPInfo.UserPreferences.edim.Threads;
  if not IsSmallIntRep(threads) or threads < 0 then
    threads := EDIM_DefaultAfterWarning("Threads", "a number of threads", 0);
  fi;
  # After Ctrl-C the engine returns true, and GAP breaks at the next statement.
  # So 'return;' starts the operation again.
  repeat
    result := EDIM_Engine(operation, arguments, threads, verbose);
  until not IsIdenticalObj(result, true);
  return result;
end);

# This is EDIM_ResultOrMessage, but it raises the error.
BindGlobal("EDIM_ResultIfIntegral", function(operation, arguments, verbose)
  local result;
  result := EDIM_ResultOrMessage(operation, arguments, verbose);
  if IsStringRep(result) then
    ErrorNoReturn(result);
  fi;
  return result;
end);

BindGlobal("EDIM_RunIfIntegral", {operation, arguments...} ->
  EDIM_ResultIfIntegral(operation, arguments, InfoLevel(InfoEDIM) > 0));

# This returns false for an error too. It is for callers that have another way to
# the answer, above all the methods for the library's operations.
BindGlobal("EDIM_RunOrDecline", function(operation, arguments...)
  local result;
  result := EDIM_ResultOrMessage(operation, arguments, InfoLevel(InfoEDIM) > 0);
  if IsStringRep(result) then
    Info(InfoEDIM, 1, "#I  EDIM: left to GAP: ", result, "\n");
    return false;
  fi;
  return result;
end);

# The entries of <A>, the first argument, are left to the engine to check, which
# spares a pass over the matrix. All other arguments have been checked.
BindGlobal("EDIM_RefuseEntries", function(operation, A)
  EDIM_RequireEntries("A", A, IsInt, "an integer");
  ErrorNoReturn("EDIM: the engine refused the arguments of ", operation);
end);

BindGlobal("EDIM_Run", function(operation, arguments...)
  local result;
  # The first try goes without the checks, which a tiny call would feel.
  result := EDIM_Engine(operation, arguments,
    GAPInfo.UserPreferences.edim.Threads, InfoLevel(InfoEDIM) > 0);
  if IsStringRep(result) then
    ErrorNoReturn(result);
  elif IsBool(result) and result <> fail then
    result := EDIM_ResultIfIntegral(operation, arguments, InfoLevel(InfoEDIM) > 0);
    if IsIdenticalObj(result, false) then
      EDIM_RefuseEntries(operation, arguments[1]);
    fi;
  fi;
  return result;
end);
