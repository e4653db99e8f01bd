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

EDIM_OptionChecks.modulus := function(modulus)
  if not IsIdenticalObj(modulus, 0) then
    EDIM_RequirePrime("modulus", modulus);
  fi;
  return modulus;
end;

# Returns the modulus, and the flags of include/edim.h.
BindGlobal("EDIM_HomologyTheory", function(options)
  options := EDIM_Options(options, rec(modulus := 0, cohomology := false));
  return [options.modulus, 4 * Number([options.cohomology], IdFunc)];
end);

InstallGlobalFunction(HomologyIntMats, function(boundaries, options...)
  options := EDIM_HomologyTheory(options);
  return EDIM_HomologyGroups(
    EDIM_RunOnComplex("Homology", boundaries, options[1], options[2]));
end);

InstallGlobalFunction(HomologyGeneratorsIntMats, function(boundaries, k, options...)
  local parts;
  options := EDIM_HomologyTheory(options);
  parts := EDIM_RunOnComplex("HomologyGenerators", boundaries,
                             EDIM_CheckedCount("k", k), options[1], options[2]);
  return rec(orders := parts[1], cycles := EDIM_Stored(parts[2]));
end);

# The engine gets a matrix with a row for each facet and a column for each vertex.
InstallGlobalFunction(SimplicialBoundariesIntMat, function(facets)
  local sizes, vertices, all, rows, i;
  facets := EDIM_CheckedVector("facets", facets, IsDenseList, "a list of vertices");
  i := PositionProperty(facets,
    facet -> not IsSSortedList(facet) and not IsDuplicateFreeList(facet));
  if i <> fail then
    EDIM_Refuse("facets", "not have a vertex twice in position ", i);
  fi;
  sizes := List(facets, Length);
  all := EDIM_AsPlainList(Concatenation(facets));
  vertices := Set(all);
  if vertices <> [1 .. Length(vertices)] then
    all := List(all, vertex -> PositionSorted(vertices, vertex));
  fi;
  rows := Concatenation(ListN(sizes, [1 .. Length(sizes)], ListWithIdenticalEntries));
  return List(EDIM_Run("SimplicialBoundaries",
    EDIM_NewSparse(Length(sizes), Length(vertices),
                   [rows, all, ListWithIdenticalEntries(Length(all), 1)]),
    MaximumList(Concatenation([2], sizes)) - 1), EDIM_Stored);
end);
