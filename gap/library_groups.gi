# This method is for AbelianInvariants of subgroups of finitely presented groups. A
# whole group needs none, since the library hands its relators to DiagonalizeMat.

# The library first shrinks the relation matrix, which blows its entries up. With
# the library's filter, this method comes just before the library's.
InstallMethod(AbelianInvariants, "EDIM: for a subgroup of a finitely presented group",
  [IsSubgroupFpGroup],
function(H)
  local relations, divisors, invariants;
  # A user may bind this variable to another strategy.
  if IsGroupOfFamily(H) or InfoLevel(InfoFpGroup) > 0 or not EDIM_MayServeLibrary()
      or AbelianInvariantsSubgroupFpGroup <> AbelianInvariantsSubgroupFpGroupRrs then
    TryNextMethod();
  fi;
  relations := RelatorMatrixAbelianizedSubgroupRrs(FamilyObj(H)!.wholeGroup, H);
  if relations = fail then
    # An exponent has overflowed, for which the library has another way.
    TryNextMethod();
  fi;
  invariants := [];
  if relations <> [] then
    divisors := EDIM_PaddedDivisors(List(relations, EDIM_AsPlainList));
    if divisors = false then
      TryNextMethod();
    fi;
    invariants := AbelianInvariantsOfList(divisors);
  fi;
  if 0 in invariants then
    SetSize(H, infinity);
  elif HasIsAbelian(H) and IsAbelian(H) then
    SetSize(H, Product(invariants));
  fi;
  return invariants;
end);
