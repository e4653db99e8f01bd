# Cheap checks of answers about the global matrix A: planted divisors, identities on a combination
# of the rows, and the library's eliminations over small fields, for which EDIM has no method.

CheckPrimes := [251, 241, 239, 233, 229, 227];
OverField := {mat, p} -> ImmutableMatrix(p, (mat mod p) * Z(p) ^ 0);

# A fixed pseudorandom combination of the rows, which stands for a dense or sparse matrix.
RowCombination := mat -> List([1 .. NrRows(mat)], i -> PowerModInt(i + 1, 65537, 1000003)) * mat;

SeemsUnimodular := mat -> DeterminantMat(OverField(mat, 251)) ^ 2 = Z(251) ^ 0;

# Whether <parts> is [form, L] or [form, L, R] with form = L * mat * R.
AreTransforms := function(parts, mat)
  local image;
  image := RowCombination(parts[2]) * mat;
  if Length(parts) = 3 then
    image := image * parts[3];
  fi;
  return image = RowCombination(parts[1]) and ForAll(parts{[2 .. Length(parts)]}, SeemsUnimodular);
end;

# Whether the projection kills the rows of <mat> and takes the generators to the unit vectors.
IsCokernel := function(cokernel, mat)
  local Vanishes, weights;
  Vanishes := v -> ForAll(ListN(v, cokernel.invariants, GcdInt) - cokernel.invariants, IsZero);
  weights := RowCombination(IdentityMat(Length(cokernel.invariants)));
  return Vanishes(RowCombination(mat) * cokernel.projection)
    and Vanishes(RowCombination(cokernel.generators) * cokernel.projection - weights);
end;

AreCycles := {homology, maps} ->
  homology.orders = [] or IsZero(RowCombination(homology.cycles) * maps[1]);

# Many operations are checked on one matrix, so what is known of it is kept.
facts := rec(matrix := fail);
Fact := function(name, compute)
  if not IsIdenticalObj(facts.matrix, A) then
    facts := rec(matrix := A);
  fi;
  if not IsBound(facts.(name)) then
    facts.(name) := compute();
  fi;
  return facts.(name);
end;

# Each of the <divisors> divides the next.
Plant := function(rows, cols, divisors)
  facts := rec(matrix := Families.Planted(rows, cols, divisors, 1), planted := divisors);
  return facts.matrix;
end;
Planted := {} -> Fact("planted", ReturnFail);

HasRankAtLeast := {mat, rank} ->
  rank = 0 or ForAny(CheckPrimes, p -> RankMat(OverField(mat, p)) >= rank);

DeterminantModulo := p ->
  Fact(Concatenation("det ", String(p)), {} -> DeterminantMat(OverField(A, p)));
IsDeterminant := det -> ForAll(CheckPrimes{[1, 2]}, p -> det * Z(p) ^ 0 = DeterminantModulo(p));

# Unless the divisors are planted, <m> is a prime. A large one is taken to divide none of them.
RankModulo := function(m)
  if Planted() <> fail then
    return Number(Planted(), d -> GcdInt(d, m) = 1);
  elif m < 256 then
    return Fact(Concatenation("rank ", String(m)), {} -> RankMat(OverField(A, m)));
  elif NrRows(A) = NrCols(A) and not IsDeterminant(0) then
    return NrRows(A);
  fi;
  return Maximum(List(CheckPrimes, RankModulo));
end;
TrueRank := {} -> RankModulo(DigestPrime);

IsVolume := function(volume)
  if Planted() <> fail then
    return volume = Product(Planted());
  fi;
  return IsDeterminant(volume) or IsDeterminant(-volume);
end;

FitRanks := divisors -> Length(divisors) = TrueRank()
  and ForAll([2 .. Length(divisors)], i -> divisors[i] mod divisors[i - 1] = 0)
  and ForAll([2, 3, 5], p -> Number(divisors, d -> d mod p <> 0) = RankModulo(p));

AreDivisors := function(divisors)
  divisors := Filtered(divisors, d -> d <> 0);
  if Planted() <> fail then
    return divisors = Planted();
  fi;
  return ForAll(divisors, IsPosInt) and FitRanks(divisors)
    and (DimensionsMat(A) <> [1, 1] * Length(divisors) or IsVolume(Product(divisors)));
end;

# Where none are planted, EDIM's own serve once they have passed their check.
Divisors := {} -> Fact("divisors", function()
  if Planted() <> fail then
    return Planted();
  fi;
  return First([ValueGlobal("ElementaryDivisorsIntMat")(A)], AreDivisors);
end);

# Whether <torsion> holds the elementary divisors above 1.
IsTorsion := torsion -> Length(torsion) <= TrueRank() and AreDivisors(
  Concatenation(ListWithIdenticalEntries(TrueRank() - Length(torsion), 1), torsion));

NonzeroRows := mat -> Filtered(mat, row -> not IsZero(row));
Pivots := echelon -> List(echelon, row -> row[PositionNonZero(row)]);

# Whether <mat> is in echelon form, and Fits(<entries above a pivot>, <pivot>) always holds.
IsEchelon := function(mat, Fits)
  local leads;
  leads := List(NonzeroRows(mat), PositionNonZero);
  return IsSSortedList(leads) and ForAll([1 .. Length(leads)],
    i -> mat[i][leads[i]] > 0 and Fits(Set(mat{[1 .. i - 1]}[leads[i]]), mat[i][leads[i]]));
end;
IsHermite := mat -> IsEchelon(mat, {above, pivot} -> ForAll(above, x -> 0 <= x and x < pivot));
IsCentred := mat -> IsEchelon(mat, {above, pivot} -> ForAll(above, x -> 2 * AbsInt(x) <= pivot));
IsSmith := mat -> IsDiagonalMat(mat) and AreDivisors(DiagonalOfMat(mat));

IsInLattice := function(vector, echelon)
  local row, j;
  for row in NonzeroRows(echelon) do
    j := PositionNonZero(row);
    vector := vector - QuoInt(vector[j], row[j]) * row;
  od;
  return IsZero(vector);
end;

# The lattice of <echelon> holds that of A, and is no larger.
SpansRows := function(echelon)
  echelon := NonzeroRows(echelon);
  if Length(echelon) <> TrueRank() or not IsInLattice(RowCombination(A), echelon) then
    return false;
  elif Length(echelon) < NrCols(A) then
    return ForAll([2, 3, 5], p -> RankMat(OverField(echelon, p)) = RankModulo(p));
  elif Length(echelon) = Length(A) then
    return IsVolume(Product(Pivots(echelon)));
  fi;
  return Product(Pivots(echelon)) = Product(Divisors());
end;

SeemsSaturated := basis ->
  basis = [] or ForAll([2, 3, 5], p -> RankMat(OverField(basis, p)) = Length(basis));

IsKernel := basis -> Length(basis) = Length(A) - TrueRank()
  and HasRankAtLeast(basis, Length(basis)) and (basis = [] or IsZero(RowCombination(basis) * A));

# Whether <left> * A = B modulo <m>.
Solves := {left, B, m} -> Length(left) = Length(B)
  and IsZero((RowCombination(left mod m) * A - RowCombination(B)) mod m);

# Each takes the result of the function of its name, and then that function's arguments.
Checks := rec();

Checks.ElementaryDivisorsPPartRk := function(counts, mat, p)
  if Planted() <> fail then
    return counts = Families.PPart(Planted(), p);
  fi;
  return counts[1] = TrueRank() - RankModulo(p) and IsSortedList(-counts) and Last(counts) = 0;
end;
Checks.ElementaryDivisorsIntMat := {divisors, mat} -> AreDivisors(divisors);
Checks.ElementaryDivisorsMat := Checks.ElementaryDivisorsIntMat;
Checks.ElementaryDivisorsSquareIntMatFullRank := Checks.ElementaryDivisorsIntMat;
Checks.ElementaryDivisorsIntMatDeterminant := {parts, mat, det, rank} -> FitRanks(parts)
  and (Planted() = fail or parts = List(Planted(), d -> GcdInt(d, det ^ Log2Int(d))));
Checks.ExponentSquareIntMatFullRank := {exponent, mat} -> exponent = Last(Divisors());
Checks.RankIntMat := {rank, mat} -> rank = TrueRank();
Checks.RankMod := {rank, mat, m} -> rank = RankModulo(m) or (IsList(rank)
  and Product(rank, First) = m and ForAll(rank, pair -> pair[2] = RankModulo(pair[1])));
Checks.DetIntMat := {det, mat} -> IsDeterminant(det) and (det = 0 or IsVolume(AbsInt(det)));

Checks.InverseIntMatMod := {inverse, mat, m} -> Solves(inverse, One(mat), m);
Checks.InverseRatMat := {inverse, mat} -> Solves(inverse, One(mat), DigestPrime);
Checks.RationalSolutionIntMat := {pair, mat, v} ->
  Solves([pair[1]], [v], DigestPrime) and pair[2] = Lcm(Set(pair[1], DenominatorRat));
Checks.RationalSolutionsIntMat := {solutions, mat, B} -> Solves(solutions, B, DigestPrime);
Checks.IntegralSolutionsIntMat := {solutions, mat, B, depth...} ->
  ForAll(Concatenation(solutions), IsInt) and Solves(solutions, B, DigestPrime);
Checks.("EDIM.DecompositionInt") := Checks.IntegralSolutionsIntMat;
Checks.PAdicLinComb := {state, mat, inverse, p, r, v} -> state[1] * mat = v + p ^ r * state[6];

Checks.RationalNullspaceIntMat := {basis, mat} -> IsKernel(basis);
Checks.IntegralNullspaceIntMat := {basis, mat} ->
  IsKernel(basis) and IsHermite(basis) and SeemsSaturated(basis);
# The rows are solutions, and span as many as the elementary divisors allow.
Checks.NullspaceIntMatMod := {basis, mat, m} -> IsHermite(basis)
  and ForAll(basis, row -> IsZero(row * mat mod m))
  and Product(Pivots(basis)) * Product(Divisors(), d -> GcdInt(d, m))
    = m ^ (Length(basis) + TrueRank() - Length(mat));

Checks.HermiteIntMat := {form, mat} -> IsHermite(form) and SpansRows(form);
Checks.HermiteIntMatLLL := {form, mat} -> IsCentred(form) and SpansRows(form);
Checks.HermiteIntMatTrans := {parts, mat} -> IsHermite(parts[1]) and AreTransforms(parts, mat);
Checks.HermiteIntMatLLLTrans := {parts, mat} -> IsCentred(parts[1]) and AreTransforms(parts, mat);
Checks.LLLIntMat := {basis, mat} -> Length(basis) = TrueRank() and SpansRows(HermiteIntMat(basis));
Checks.LLLIntMatTrans := AreTransforms;
Checks.LLLGramIntMat := {parts, gram} ->
  AreTransforms(Concatenation(parts, [TransposedMat(parts[2])]), gram);
Checks.ShortVectorsIntMat := {found, gram, bound} ->
  List(found.vectors, v -> v * gram * v) = found.norms
  and ForAll(found.norms, norm -> norm <= bound);
Checks.SmithIntMatLLL := {form, mat} -> IsSmith(form);
Checks.SmithIntMatTrans := {parts, mat} -> IsSmith(parts[1]) and AreTransforms(parts, mat);
Checks.SmithIntMatLLLTrans := Checks.SmithIntMatTrans;
Checks.SaturationIntMat := {basis, mat} -> Length(basis) = TrueRank() and IsHermite(basis)
  and IsInLattice(RowCombination(mat), basis) and SeemsSaturated(basis);
Checks.CokernelIntMat := {cokernel, mat} ->
  Number(cokernel.invariants, IsZero) = NrCols(mat) - TrueRank()
  and IsTorsion(Filtered(cokernel.invariants, IsPosInt))
  and (cokernel.invariants = [] or IsCokernel(cokernel, mat));

# The sum and the intersection of two lattices have as much rank as the two together.
Checks.BaseIntersectionIntMats := function(basis, left, right)
  local forms;
  forms := List([left, right, Concatenation(left, right)], BaseIntMat);
  return IsHermite(basis) and Length(basis) = [1, 1, -1] * List(forms, Length)
    and (basis = [] or ForAll([1, 2], i -> IsInLattice(RowCombination(basis), forms[i])));
end;

Checks.TriangulizeMat := function(form, mat)
  local rows, v;
  rows := NonzeroRows(form);
  v := RowCombination(mat);
  return Length(rows) = TrueRank()
    and IsEchelon(form, {above, pivot} -> pivot = 1 and IsSubset([0], above))
    and IsZero((v{List(rows, PositionNonZero)} * (rows mod DigestPrime) - v) mod DigestPrime);
end;
Checks.("EDIM.LinearIndependentColumns") := {columns, mat} -> Length(columns) = TrueRank()
  and HasRankAtLeast(List(mat, row -> row{columns}), TrueRank());

# A is the only map of these complexes.
Checks.HomologyIntMats := {groups, maps} -> IsTorsion(groups[1].torsion)
  and List(groups, group -> group.rank) = Reversed(DimensionsMat(A)) - TrueRank();
Checks.("HomologyIntMats mod 2") := {groups, maps, options} ->
  List(groups, group -> group.rank) = Reversed(DimensionsMat(A)) - RankMat(OverField(A, 2));
Checks.HomologyGeneratorsIntMats := {homology, maps, k} ->
  IsKernel(Unpack(homology.cycles)) and SeemsSaturated(Unpack(homology.cycles));

Checks.CheapFactorsInt := {factors, n, steps} -> Product(factors) = n;
Checks.RatNumberFromModular := {fraction, n, k, l, x} -> fraction mod n = x
  and AbsInt(NumeratorRat(fraction)) < k and DenominatorRat(fraction) <= l;
Checks.GcdexIntLLL := {pair, numbers} -> pair[1] = Gcd(numbers) and pair[2] * numbers = pair[1];
Checks.HadamardBoundIntMat := function(bound, mat)
  local excess;
  excess := Product(NonzeroRows(mat), row -> row * row) - bound ^ 2;
  return 0 <= excess and excess <= 2 * bound;
end;

Checks.ProductIntMat := {product, left, right} -> RowCombination(product) = RowCombination(A) * A;
Checks.("\\* of sparse matrices") := Checks.ProductIntMat;
Checks.("\\* of a vector") := {product, v, mat} -> product = v * A;
Checks.("\\[\\]") := {row, mat, i} -> row = A[i];
Checks.("\\{\\}") := {rows, mat, chosen} -> RowCombination(rows) = RowCombination(A{chosen});
Checks.MatElm := {entry, mat, i, j} -> entry = A[i][j];
Checks.TransposedMat := {cols, mat} -> RowCombination(cols) = RowCombination(TransposedMat(A));
Checks.("\\+") := {sum, left, right} -> RowCombination(sum) = 2 * RowCombination(A);
Checks.("\\^") := {square, mat, two} -> RowCombination(square) = RowCombination(A) * A;
Checks.SimplicialBoundariesIntMat := {maps, facets} ->
  ForAll([2 .. Length(maps)], k -> IsZero(RowCombination(maps[k]) * maps[k - 1]));
Checks.Unpack := {copy, source} -> RowCombination(copy) = RowCombination(A);
Checks.SparseIntMat := Checks.Unpack;
Checks.ReadIntMat := Checks.Unpack;
Checks.WriteIntMat := {file, mat} -> Checks.Unpack(ValueGlobal("ReadIntMat")(file), mat);

Flag := holds -> Number([holds], IdFunc);

# Modulo 11, a fifth root of unity is 3.
IsDeterminantOverE5 := function(det)
  local Image;
  Image := x -> ValuePol(CoeffsCyc(x, 5), 3);
  return Image(det) * Z(11) ^ 0 = DeterminantMat(OverField(List(A, row -> List(row, Image)), 11));
end;

Checks.CharPolyIntMat := {f, mat} ->
  ValuePol(f mod 251, 7) * Z(251) ^ 0 = DeterminantMat(OverField(7 * One(mat) - mat, 251));
Checks.MinPolyIntMat := function(f, mat)
  local v, value, c;
  mat := OverField(mat, 251);
  v := Sum(mat);
  value := 0 * v;
  for c in Reversed(f mod 251) do
    value := value * mat + c * v;
  od;
  return IsZero(value) and Last(f) = 1;
end;
Checks.SolutionsIntMatMod := {solutions, mat, B, m} -> Solves(solutions, B, m);
Checks.EchelonIntMatMod := {rows, mat, p} ->
  rows = [] or OverField(rows, p) = NonzeroRows(TriangulizedMat(OverField(mat, p)));
Checks.SemiEchelonMatDestructive := {form, mat} -> Length(form.vectors) = TrueRank()
  and List(form.vectors, v -> form.heads[PositionNonZero(v)]) = [1 .. TrueRank()];
Checks.SemiEchelonMatTransformationDestructive := {form, mat} ->
  Last(form.coeffs) * A = Last(form.vectors)
  and IsKernel(List(form.relations, x -> x * Lcm(List(x, DenominatorRat))));
