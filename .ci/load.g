# Loads EDIM, which must come from the GAP root that the environment gives as ROOT.

Require := function(holds, what)
  if holds <> true then
    Error("expected that ", what);
  fi;
end;

Require(LoadPackage("edim", false), "EDIM loads");
folder := GAPInfo.PackagesLoaded.edim[1];
Require(StartsWith(folder, GAPInfo.SystemEnvironment.ROOT), "ours is the one loaded");
