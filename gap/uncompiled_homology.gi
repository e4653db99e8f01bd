# Here the operations of gap/uncompiled.gi do those of the kernel module on chain
# complexes, and its sums of entries.

# Returns the maps as sparse matrices, or what the engine would say against them.
BindGlobal("EDIM_CheckedComplex", function(boundaries, modulus, flags)
  local maps, A, k, rows;
  if modulus <> 0 or flags <> 0 then
    return "these options need EDIM to be compiled";
  fi;
  maps := [];
  for A in boundaries do
    k := Length(maps);
    if IsStringRep(A) then
      return "reading files needs EDIM to be compiled";
    elif IsList(A) and not EDIM_IsIntegral(A) then
      return false;
    elif k > 0 and IsList(A) and Length(A) = 0 then
      A := SparseIntMat(0, NrRows(maps[k]), []);
    fi;
    Add(maps, SparseIntMat(A));
    if k > 0 and NrCols(maps[k + 1]) <> NrRows(maps[k]) then
      return StringFormatted(Concatenation("<boundaries> must fit together, ",
        "but map {} has {} rows and map {} has {} columns"),
        k, NrRows(maps[k]), k + 1, NrCols(maps[k + 1]));
    fi;
  od;
  for k in [2 .. Length(maps)] do
    A := maps[k] * maps[k - 1];
    rows := A![3][1];
    if Length(rows) > 0 then
      return StringFormatted(Concatenation("<boundaries> must form a complex, ",
        "but row {} of map {} times map {} is not zero"), rows[1], k, k - 1);
    fi;
  od;
  return maps;
end);

EDIM_UncompiledOnComplexes.Homology := function(boundaries, modulus, flags)
  local maps, ranks, torsion, divisors, k;
  maps := EDIM_CheckedComplex(boundaries, modulus, flags);
  if not IsPlistRep(maps) then
    return maps;
  fi;
  ranks := Concatenation([NrCols(maps[1])], List(maps, NrRows));
  torsion := [[], []];
  for k in [1 .. Length(maps)] do
    divisors := EDIM_Run("Divisors", maps[k]);
    ranks{[k, k + 1]} := ranks{[k, k + 1]} - Length(divisors);
    divisors := Filtered(divisors, d -> d > 1);
    Append(torsion[1], List(divisors, d -> k - 1));
    Append(torsion[2], divisors);
  od;
  return [ranks, torsion];
end;

# The homology is the cokernel of the boundaries, written in a basis of the cycles.
EDIM_UncompiledOnComplexes.HomologyGenerators := function(boundaries, k, modulus, flags)
  local maps, cells, cycles, relations, group;
  maps := EDIM_CheckedComplex(boundaries, modulus, flags);
  if not IsPlistRep(maps) then
    return maps;
  elif k > Length(maps) then
    return StringFormatted("<k> must be at most {}", Length(maps));
  fi;
  maps := Concatenation([SparseIntMat(NrCols(maps[1]), 0, [])], maps,
                        [SparseIntMat(0, NrRows(Last(maps)), [])]);
  cells := NrRows(maps[k + 1]);
  cycles := IntegralNullspaceIntMat(maps[k + 1]);
  if Length(cycles) = 0 then
    return [[], EDIM_AsResult([], cells, true)];
  fi;
  relations := IntegralSolutionsIntMat(cycles, maps[k + 2]);
  group := CokernelIntMat(Concatenation([0 * [1 .. Length(cycles)]], relations));
  return [group.invariants, EDIM_AsResult(
    List(group.generators, row -> row * cycles), cells, true)];
end;

EDIM_UncompiledOnComplexes.SimplicialBoundaries := {facets, count} ->
  "simplicial complexes need EDIM to be compiled";

# The first entry at each position gets the sum, and the others are dropped.
EDIM_UncompiledOnComplexes.Sum := function(entries, rows, cols)
  local places, values, firsts, k, first;
  places := ListN(entries[1], entries[2], {i, j} -> [i, j]);
  values := ShallowCopy(entries[3]);
  firsts := [];
  for k in [1 .. Length(places)] do
    first := Position(places, places[k]);
    if first = k then
      Add(firsts, k);
    else
      values[first] := values[first] + values[k];
    fi;
  od;
  return EDIM_Uncompiled.Load(EDIM_NewSparse(rows, cols,
    [entries[1]{firsts}, entries[2]{firsts}, values{firsts}]));
end;
