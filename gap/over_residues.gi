# Linear algebra over GF(p) and Z/n. It works on the integers that stand for the
# residues. Over Z/n only products, inverses and determinants are asked for.

BindGlobal("EDIM_ModularEchelon", {A, p} ->
  EDIM_Then(EDIM_RunOrDecline("EchelonMod", A, p),
            rows -> rec(rows := rows, pivots := List(rows, PositionNonZero))));

BindGlobal("EDIM_ModularSemiEchelon", {A, p, weighted} ->
  EDIM_Then(EDIM_RunOrDecline("SemiEchelonMod", A, p, Number([weighted], IdFunc)),
    function(parts)
      local rows, cols;
      rows := parts[2];
      cols := Length(A[1]);
      if not weighted then
        return rec(pivots := parts[1], vectors := rows);
      fi;
      return rec(pivots := parts[1],
        vectors := rows{EDIM_IndependentRows(parts[1])}{[1 .. cols]},
        weights := List(rows, row -> row{[cols + 1 .. Length(row)]}));
    end));

# Returns the record for the ring of <entry>, or false.
BindGlobal("EDIM_OverResidues", function(entry)
  local m, one;
  one := EDIM_OneOfResidues(entry);
  if one = fail then
    return false;
  fi;
  m := Characteristic(one);
  return rec(
    In := function(A)
      A := List(A, row -> EDIM_Residues(row, one));
      return EDIM_Then(ForAll(A, IsPlistRep), _ -> A);
    end,
    Out := A -> List(A, row -> EDIM_Elements(row, one, m)),
    Product := {A, B} -> EDIM_RunOrDecline("ProductMod", A, B, m),
    Inverse := A -> EDIM_RunOrDecline("InverseMod", A, m),
    Rank := A -> EDIM_Then(EDIM_RunOrDecline("RankMod", A, m), ranks -> ranks[1][2]),
    Determinant := A -> EDIM_RunOrDecline("DeterminantMod", A, m),
    Echelon := A -> EDIM_ModularEchelon(A, m),
    Dependencies := A -> EDIM_DependenciesByEchelon(B -> EDIM_ModularEchelon(B, m), A),
    SemiEchelon := {A, weighted} -> EDIM_ModularSemiEchelon(A, m, weighted),
    Polynomial := {name, A} -> EDIM_RunOrDecline(Concatenation(name, "Mod"), A, m),
    KrylovRank := A -> vectors -> EDIM_RunOrDecline("KrylovRank", A, vectors, 1, m));
end);
