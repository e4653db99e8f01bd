gap> START_TEST("lattices.tst");
gap> ReadPackage("edim", "tst/families.g");;

# Exact Gram-Schmidt, in fractions.
gap> GramSchmidt := function(G)
>   local mue, B, products, i, j;
>   mue := List(G, row -> []);
>   B := [];
>   for i in [1 .. Length(G)] do
>     products := [];
>     for j in [1 .. i] do
>       products[j] := G[i][j] - Sum([1 .. j - 1], k -> products[k] * mue[j][k]);
>       if j < i then mue[i][j] := products[j] / B[j]; fi;
>     od;
>     B[i] := products[i];
>   od;
>   return rec(mue := mue, B := B);
> end;;
gap> IsReducedGram := function(G, delta, eta)
>   local data;
>   data := GramSchmidt(G);
>   return ForAll(data.B, IsPosRat) and ForAll(Flat(data.mue), x -> AbsoluteValue(x) <= eta)
>     and ForAll([2 .. Length(G)], i -> data.B[i] >= (delta - data.mue[i][i - 1] ^ 2) * data.B[i - 1]);
> end;;
gap> GramOf := A -> List(A, v -> List(A, w -> v * w));;
gap> IsReducedBasis := {A, delta} -> IsReducedGram(GramOf(A), delta, 51 / 100);;
gap> IsSound := function(A, delta)
>   local basis, rank, found;
>   basis := LLLIntMat(A, delta);
>   rank := Length(basis);
>   found := LLLIntMatTrans(A, delta);
>   return IsReducedBasis(basis, delta) and BaseIntMat(basis) = BaseIntMat(A)
>     and found[2] * A = found[1] and AbsInt(DeterminantMat(found[2])) = 1
>     and IsReducedBasis(found[1]{[1 .. rank]}, delta) and IsZero(found[1]{[rank + 1 .. Length(A)]})
>     and IsReducedBasis(found[2]{[rank + 1 .. Length(A)]}, delta);
> end;;
gap> Filtered([[[0, 0, 0], [4, 0, 0], [6, 0, 0]], [[12 * 10 ^ 404, 1], [10 ^ 405, 0]],
>   Families.Random(9, 6, 2, 1), Families.Vandermonde(12), Families.LongColumn(8, 700),
>   Families.Planted(14, 10, [1, 1, 2, 2, 6, 6], 1), NullMat(2, 3)],
>   A -> not IsSound(A, 99 / 100) or not IsSound(A, 1 / 3));
[  ]
gap> Set(LLLIntMat([[12 * 10 ^ 404, 1], [10 ^ 405, 0]])[1], AbsInt);
[ 0, 5 ]
gap> [LLLIntMat([]), LLLIntMat([[]]), LLLIntMatTrans([]), LLLIntMatTrans([[]]), LLLGramIntMat([])];
[ [  ], [  ], [ [  ], [  ] ], [ [ [  ] ], [ [ 1 ] ] ], [ [  ], [  ] ] ]

# A semidefinite Gram matrix.
gap> G := GramOf(Families.Random(5, 3, 100, 1));;
gap> found := LLLGramIntMat(G);;
gap> found[2] * G * TransposedMat(found[2]) = found[1] and IsZero(found[1]{[4, 5]});
true
gap> IsReducedGram(found[1]{[1 .. 3]}{[1 .. 3]}, 99 / 100, 51 / 100);
true

# The option for small transforms, kernels and solutions.
gap> A := Families.Random(24, 12, 100, 1);;
gap> small := rec(small := true);;
gap> IsShort := M -> ForAll(Flat(M), x -> AbsInt(x) < 2000);;
gap> found := HermiteIntMatTrans(A, small);;
gap> found[1] = HermiteIntMat(A) and found[2] * A = found[1] and IsShort(found[2]);
true
gap> found := SmithIntMatTrans(A, small);;
gap> found[2] * A * found[3] = found[1] and IsShort(found{[2, 3]});
true
gap> found := IntegralNullspaceIntMat(A, small);;
gap> IsReducedBasis(found, 99 / 100) and BaseIntMat(found) = NullspaceIntMat(A);
true
gap> found := IntegralSolutionsIntMat(2 * A, [2 * A[1] + 2, 2 * A[1] + 1], small);;
gap> found[1] * A = A[1] + 1 and IsShort(found[1]) and found[2] = fail;
true

# Unfit arguments.
gap> LLLIntMat([[1]], 1);
Error, <delta> must be a fraction above 1/4 and below 1
gap> LLLIntMatTrans([[1]], 0.75);
Error, <delta> must be a fraction above 1/4 and below 1
gap> LLLGramIntMat(-[[10, 23, 7], [23, 54, 19], [7, 19, 15]]);
Error, <G> must be positive semidefinite
gap> LLLGramIntMat([[2, 1], [0, 2]]);
Error, <G> must be symmetric, but differs from its transpose in row 2, column 1
gap> LLLGramIntMat([[1 / 2]]);
Error, <G> must have an integer in row 1, column 1
gap> ShortVectorsIntMat([[1, 1], [1, 1]], 2);
Error, <G> must be positive definite
gap> ShortVectorsIntMat([[1]], 1 / 2);
Error, <bound> must be an integer
gap> ShortVectorsIntMat([[3]], 2) = rec(vectors := [], norms := []);
true

# The theta series of E8 and of the lattices of Barnes and Wall and of Leech.
gap> Theta := function(generators, scale, bound)
>   local basis;
>   basis := BaseIntMat(generators);
>   return List(Collected(ShortVectorsIntMat(GramOf(basis) / scale, bound).norms), x -> [x[1], 2 * x[2]]);
> end;;
gap> ReedMuller := m -> Concatenation([List([1 .. 2 ^ m], x -> 1)],
>   List([1 .. m], k -> List([0 .. 2 ^ m - 1], x -> QuoInt(x, 2 ^ (k - 1)) mod 2)));;
gap> Checkerboard := n -> List(IdentityMat(n), v -> v + IdentityMat(n)[1]);;
gap> Theta(Concatenation(ReedMuller(3), 2 * IdentityMat(8)), 2, 6);
[ [ 2, 240 ], [ 4, 2160 ], [ 6, 6720 ] ]
gap> Theta(Concatenation(ReedMuller(4), 2 * Checkerboard(16)), 2, 6);
[ [ 4, 4320 ], [ 6, 61440 ] ]
gap> golay := List([0 .. 11], i -> Concatenation(0 * [1 .. i],
>   [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 0 * [1 .. 11 - i], [1]));;
gap> Theta(Concatenation(2 * golay, 4 * Checkerboard(24), [1 - 4 * IdentityMat(24)[1]]), 8, 4);
[ [ 4, 196560 ] ]

# The replacements are off until they are asked for, and can be taken back.
gap> Current := {} -> List(["LLLReducedBasis", "LLLReducedGramMat", "ShortestVectors",
>   "NormalFormIntMat"], ValueGlobal);;
gap> originals := Current();;
gap> ForAll(originals, f -> PositionSublist(FilenameFunc(f), "replacements") = fail);
true
gap> EDIM.ReplaceFunctions(true);
gap> EDIM.ReplaceFunctions(true);
gap> ListN(Current(), originals, IsIdenticalObj);
[ false, false, false, false ]

# LLL's records, for integers, fractions, a triangle and characters.
gap> HasData := {r, G, y} -> IsReducedGram(G, y, 1 / 2) and GramSchmidt(G) = rec(mue := r.mue, B := r.B);;
gap> IsChange := r -> AbsInt(DeterminantMat(Concatenation(r.transformation, r.relations))) = 1;;
gap> A := Families.Random(9, 6, 30, 2);;
gap> ForAll(Cartesian([A, A / 6, A{[1 .. 4]}], [1 / 2, 1]), function(pair)
>   local A, y, r, s, t;
>   A := pair[1];
>   y := pair[2];
>   r := LLLReducedBasis(A, y, "linearcomb");
>   s := LLLReducedBasis(A, y);
>   t := LLLReducedGramMat(GramOf(A), y);
>   return HasData(r, GramOf(r.basis), y) and IsChange(r) and r.transformation * A = r.basis
>     and ForAll(r.relations, x -> IsZero(x * A)) and Set(RecNames(s)) = ["B", "basis", "mue"]
>     and HasData(s, GramOf(s.basis), y) and BaseIntMat(6 * s.basis) = BaseIntMat(6 * A)
>     and HasData(t, t.remainder, y) and IsChange(t) and GramOf(t.transformation * A) = t.remainder;
> end);
true
gap> r := LLLReducedBasis(A{[1 .. 3]});;
gap> r := LLLReducedBasis(Concatenation(r.basis, A{[4 .. 9]}), r);;
gap> HasData(r, GramOf(r.basis), 3 / 4) and BaseIntMat(r.basis) = BaseIntMat(A);
true
gap> List(LLLReducedGramMat([[4], [6, 13], [5, 7, 11]]).remainder, Length);
[ 1, 2, 3 ]
gap> r := LLLReducedGramMat(NullMat(2, 2));;
gap> [r.remainder, r.transformation, r.relations, r.B, r.mue, LLLReducedBasis(NullMat(3, 2)).basis];
[ [  ], [  ], [ [ 1, 0 ], [ 0, 1 ] ], [  ], [  ], [  ] ]
gap> table := CharacterTable(SL(2, 3));;
gap> Set(LLL(table, Families.Random(12, 7, 5, 1) * Irr(table)).irreducibles) = Set(Irr(table));
true

# Short vectors are the library's, up to sign and order.
gap> Pairs := r -> Set(ListN(r.vectors, r.norms, {v, norm} -> [norm, Maximum(v, -v)]));;
gap> G := [[2, 1, 1], [1, 2, 1], [1, 1, 2]];;
gap> ForAll([[G, 4], [G / 3, 2], [G, 0]],
>   x -> Pairs(CallFuncList(ShortestVectors, x)) = Pairs(CallFuncList(originals[3], x)));
true
gap> Set(ShortestVectors(G, 6, "positive").vectors);
[ [ 0, 0, 1 ], [ 0, 1, 0 ], [ 0, 1, 1 ], [ 1, 0, 0 ], [ 1, 0, 1 ], [ 1, 1, 0 ] ]

# Normal forms have the library's components, and its values where those are unique.
gap> Agrees := function(A, options)
>   local ours, theirs, image;
>   ours := NormalFormIntMat(StructuralCopy(A), options);
>   theirs := originals[4](StructuralCopy(A), options);
>   image := ours.normal;
>   if IsBound(ours.rowtrans) and IsBound(ours.coltrans) then
>     image := ours.rowQ * ours.rowC * A * ours.colC * ours.colQ;
>   elif IsBound(ours.rowtrans) and IsEvenInt(options) then
>     image := ours.rowtrans * A;
>   fi;
>   return Set(RecNames(ours)) = Set(RecNames(theirs)) and image = ours.normal
>     and ForAll(Intersection(RecNames(ours), ["rank", "signdet"]), x -> ours.(x) = theirs.(x))
>     and (options mod 4 = 0 or ours.normal = theirs.normal);
> end;;
gap> ForAll([A, TransposedMatMutable(A), A{[1 .. 6]}, A{[2, 1, 3, 4, 5, 6]}, GramOf(A), NullMat(2, 2)],
>   A -> ForAll([0 .. 31], options -> Agrees(A, options)));
true
gap> ForAll(Families.Random(20, 9, 9, 3) * A, v -> SolutionIntMat(A, v) * A = v);
true
gap> SolutionIntMat(2 * A, A[1] * 2 + 1);
fail
gap> EDIM.ReplaceFunctions(false);
gap> ListN(Current(), originals, IsIdenticalObj);
[ true, true, true, true ]
gap> EDIM.ReplaceFunctions(1);
Error, <wanted> must be true or false

#
gap> STOP_TEST("lattices.tst");
