# This is EDIM_Run for a list of maps, whose entries the engine checks.
BindGlobal("EDIM_RunOnComplex", function(operation, boundaries, more...)
  local Name, maps, result, k;
  Name := k -> Concatenation("boundaries[", String(k), "]");
  if not IsDenseList(boundaries) or IsStringRep(boundaries) then
    EDIM_Refuse("boundaries", "be a list of matrices");
  elif Length(boundaries) = 0 then
    EDIM_Refuse("boundaries", "hold at least one map");
  fi;
  maps := List([1 .. Length(boundaries)],
               k -> EDIM_NamedSource(Name(k), boundaries[k]));
  result := CallFuncList(EDIM_RunIfIntegral, Concatenation([operation, maps], more));
  if IsIdenticalObj(result, false) then
    for k in PositionsProperty(maps, IsPlistRep) do
      EDIM_RequireEntries(Name(k), maps[k], IsInt, "an integer");
    od;
    EDIM_RefuseEntries(operation, []);
  fi;
  return result;
end);

# The engine gives the ranks, and then the degree and order of each torsion factor.
BindGlobal("EDIM_HomologyGroups", function(parts)
  local groups, i;
  groups := List(parts[1], rank -> rec(rank := rank, torsion := []));
  for i in [1 .. Length(parts[2][1])] do
    Add(groups[parts[2][1][i] + 1].torsion, parts[2][2][i]);
  od;
  return groups;
end);

InstallGlobalFunction(HomologyIntMats,
  boundaries -> EDIM_HomologyGroups(EDIM_RunOnComplex("Homology", boundaries)));

InstallGlobalFunction(HomologyGeneratorsIntMats, function(boundaries, k)
  local parts;
  parts := EDIM_RunOnComplex("HomologyGenerators", boundaries,
                             EDIM_CheckedCount("k", k));
  return rec(orders := parts[1], cycles := EDIM_Stored(parts[2]));
end);
