# This method is for Homology of HAP's sparse chain complexes, which HAP
# itself makes dense. GAP 4.13 and later read this file once HAP is loaded.

InstallMethod(Homology, "for a sparse chain complex over the integers, by EDIM",
  [IsHapSparseChainComplex and IsHapChain, IsInt], 1,
function(C, n)
  local maps, parts, group;
  if not EDIM_IsCompiled or not EDIM_MayServeLibrary() or n < 0 or n >= Length(C)
      or EvaluateProperty(C, "characteristic") <> 0 or C!.dimension(n) = 0 then
    TryNextMethod();
  fi;
  maps := List([Maximum(n, 1) .. n + 1],
               k -> EDIM_NamedSource("C", SparseBoundaryMatrix(C, k)));
  parts := EDIM_RunOrDecline("Homology", maps, 0, 0);
  if parts = false then
    TryNextMethod();
  fi;
  group := EDIM_HomologyGroups(parts)[Length(maps)];
  return Concatenation(group.torsion, ListWithIdenticalEntries(group.rank, 0));
end);
