# Whole jobs that call GAP's own lattice functions. Each returns a value that every valid answer of
# those gives. Needs tst/families.g.

LatticeJobs := rec();

# The Schreier graph of SL(2,Z) on the projective line over GF(p).
LatticeJobs.Schreier := function(p)
  local A, x, Edge;
  A := NullMat(p + 1, p + 1);
  Edge := function(i, j)
    A[i + 1][j + 1] := A[i + 1][j + 1] + 1;
  end;
  for x in [0 .. p - 1] do
    Edge(x, (x + 1) mod p);
    Edge(x, (x - 1) mod p);
    if x = 0 then
      Edge(0, p);
    else
      Edge(x, (-1 / x) mod p);
    fi;
  od;
  Edge(p, 0);
  Edge(p, p);
  Edge(p, p);
  return A;
end;

# The minimal polynomial of 2^(1/5) + 3^(1/6), from its digits.
LatticeJobs.AlgDep := function()
  local D, x, B;
  D := 10 ^ 250;
  x := (RootInt(2 * D ^ 10, 5) + RootInt(3 * D ^ 12, 6)) / D ^ 2;
  B := List([0 .. 30], i -> Concatenation(IdentityMat(31)[i + 1], [Int(D * x ^ i)]));
  B := LLLReducedBasis(B).basis[1];
  return B{[1 .. 31]} * SignInt(B[31]);
end;

# LLL on characters of Fi23.
LatticeJobs.CharacterLLL := function()
  local t, chars, r;
  t := CharacterTable("Fi23");
  chars := Concatenation(InducedCyclic(t, "all"), Tensored(Irr(t){[2 .. 5]}, Irr(t){[2 .. 5]}));
  r := LLL(t, ReducedClassFunctions(t, Irr(t){[1 .. 5]}, chars).remainders);
  return Length(r.irreducibles) + Length(r.remainders);
end;

# LLL on a random sublattice of Z^100.
LatticeJobs.LatticeLLL := function()
  local B, G;
  B := Families.Random(100, 100, 50, 12);
  G := LLLReducedGramMat(B * TransposedMat(B), 99 / 100).remainder;
  return Int(DeterminantMat(G * Z(251)));
end;

# The short vectors of Craig's lattice A_28^(3).
LatticeJobs.ThetaSeries := function()
  local p, B, G;
  p := 29;
  B := List([0 .. p - 2],
    i -> List([0 .. p - 1], j -> (-1) ^ ((j - i) mod p) * Binomial(3, (j - i) mod p)));
  G := LLLReducedGramMat(B * TransposedMat(B)).remainder;
  return Collected(ShortestVectors(G, 6).norms);
end;

# The Smith form of a Laplacian, with transforms.
LatticeJobs.SmithTransforms := function()
  local A, s;
  A := LatticeJobs.Schreier(269);
  A := 3 * A ^ 0 - A;
  s := SmithNormalFormIntegerMatTransforms(A);
  return DiagonalOfMat(s.normal);
end;

# Integer solutions, one at a time.
LatticeJobs.LatticeMembership := function()
  local A, B;
  A := Families.Random(100, 90, 9, 7);
  B := Families.Random(24, 90, 9, 8);
  return List(B, b -> SolutionIntMat(A, b) * A = b);
end;

# H^2 of a lattice for a finite soluble group.
LatticeJobs.PolycyclicH2 := function()
  local P, iso, G, mats, C;
  P := SymmetricGroup(4);
  iso := ValueGlobal("IsomorphismPcpGroup")(P);
  G := Image(iso);
  mats := List(ValueGlobal("Igs")(G), g -> PermutationMat(PreImagesRepresentative(iso, g), 4));
  mats := List(mats, m -> DirectSumMat(KroneckerProduct(m, m),
    KroneckerProduct(m, m) * DeterminantMat(m), m, m * DeterminantMat(m)));
  C := ValueGlobal("CRRecordByMats")(G, mats);
  return AbelianInvariantsOfList(ValueGlobal("TwoCohomologyCR")(C).factor.rels);
end;

# Returns the job, after the replacements are switched on if EDIM is loaded.
LatticeJobs.Prepared := function(name)
  if IsBoundGlobal("EDIM") then
    ValueGlobal("EDIM").ReplaceFunctions(true);
  fi;
  return LatticeJobs.(name);
end;
