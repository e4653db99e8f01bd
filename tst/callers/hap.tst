gap> START_TEST("hap.tst");
gap> ReadPackage("edim", "tst/hooks.g");;
gap> [InstalledPackageVersion("edim"), EDIM_IsCompiled];
[ "2.0.0", true ]
gap> groups := [SymmetricGroup(4), AlternatingGroup(5),
>   DihedralGroup(IsPermGroup, 16), Group((1, 2, 3, 4, 5, 6, 7, 8, 9), (10, 11, 12)),
>   Group((1, 2, 3, 4)(5, 6, 7, 8), (1, 5, 3, 7)(2, 8, 4, 6))];;
gap> resolutions := List(groups, G -> ResolutionFiniteGroup(G, 5));;
gap> plane := SimplicialComplex([[1, 2, 3], [1, 3, 4], [1, 4, 5], [1, 5, 6], [1, 2, 6],
>   [2, 3, 5], [3, 4, 6], [2, 4, 5], [3, 5, 6], [2, 4, 6]]);;

# HAP calls EDIM by name. These are the answers that it gives with EDIM 1.3.8.
gap> Parts := {func, C} ->
>   List([1 .. 4], n -> Concatenation(List([2, 3, 5], p -> func(C, n, p))));;
gap> List(resolutions, R -> Parts(HomologyPrimePart, TensorWithIntegers(R)));
[ [ [ 2 ], [ 2 ], [ 2, 4, 3 ], [ 2 ] ],
  [ [  ], [ 2 ], [ 2, 3, 5 ], [  ] ],
  [ [ 2, 2 ], [ 2 ], [ 2, 2, 8 ], [ 2, 2 ] ],
  [ [ 3, 9 ], [ 3 ], [ 3, 3, 9 ], [ 3, 3 ] ],
  [ [ 2, 2 ], [  ], [ 8 ], [  ] ] ]
gap> List(resolutions, R -> Parts(CohomologyPrimePart, HomToIntegers(R)));
[ [ [  ], [ 2 ], [ 2 ], [ 2, 4, 3 ] ],
  [ [  ], [  ], [ 2 ], [ 2, 3, 5 ] ],
  [ [  ], [ 2, 2 ], [ 2 ], [ 2, 2, 8 ] ],
  [ [  ], [ 3, 9 ], [ 3 ], [ 3, 3, 9 ] ],
  [ [  ], [ 2, 2 ], [  ], [ 8 ] ] ]
gap> List([0, 1], n -> HomologyPrimePart(ChainComplex(plane), n, 2));
[ [  ], [ 2 ] ]

# HAP calls the library's operations
gap> ForAll(Cartesian(resolutions, [0 .. 4]), pair -> Tests.AgreesWithLibrary(
>   {} -> Homology(TensorWithIntegers(pair[1]), pair[2]),
>   {} -> Homology(TensorWithIntegers(pair[1]), pair[2])));
true
gap> ForAll(Cartesian(groups, [2, 3]), pair -> GroupHomology(pair[1], pair[2])
>   = Tests.Library(GroupHomology, Group(GeneratorsOfGroup(pair[1])), pair[2]));
true
gap> List([0 .. 2], n -> Homology(ChainComplex(plane), n));
[ [ 0 ], [ 2 ], [  ] ]

# Sparse chain complexes: the plane, its product with a torus, a surface and a group
gap> cells := RegularCWComplex(plane);;
gap> complexes := List([cells, DirectProduct(cells, RegularCWComplex(ClosedSurface(1))),
>   SimplifiedComplex(RegularCWComplex(ClosedSurface(-3)))], SparseChainComplex);;
gap> Add(complexes, ChainComplexToSparseChainComplex(TensorWithIntegers(resolutions[4])));
gap> Groups := C -> List(HomologyIntMats(List([1 .. Length(C)], k -> SparseBoundaryMatrix(C, k))),
>   group -> Concatenation(group.torsion, 0 * [1 .. group.rank]));;
gap> Groups(complexes[2]);
[ [ 0 ], [ 2, 0, 0 ], [ 2, 2, 0 ], [ 2 ], [  ] ]
gap> ForAll(complexes{[1, 3, 4]}, C -> ForAll([0 .. Length(C) - 1], n ->
>   Homology(C, n) = Groups(C)[n + 1] and Tests.AgreesWithLibrary(Homology, Homology, C, n)));
true
gap> List([0 .. 3], n -> Homology(complexes[2], n)) = Groups(complexes[2]){[1 .. 4]};
true
gap> Tests.EngineCalls(Homology, complexes[2], 2) in [1 .. 4];
true
gap> Hooks.SurvivesFailures(n -> Homology(complexes[1], n), [1]);
true

# Sparse matrices of HAP and Gauss
gap> Tests.Failures(100, function()
>   local A, divisors;
>   A := Tests.Nonempty();
>   divisors := Tests.Divisors(A);
>   return ForAll([SparseMat(A), SparseMatrix(A, Integers)], S ->
>     ElementaryDivisorsIntMat(S) = divisors and RankIntMat(S) = Length(divisors)
>     and RankMod(S, 3) = Number(divisors, d -> d mod 3 <> 0)
>     and ElementaryDivisorsPPartRk(S, 2) = Tests.PPart(divisors, 2));
> end);
[  ]
gap> S := SparseBoundaryMatrix(SparseChainComplex(RegularCWComplex(plane)), 2);;
gap> Filtered(ElementaryDivisorsIntMat(S), d -> d > 1);
[ 2 ]
gap> S := SparseMat([[1, 0], [0, 1], [0, 0]]);;
gap> Add(S!.mat[2], [2, 4]);
gap> Unbind(S!.mat[3]);
gap> [SparseMattoMat(S), ElementaryDivisorsIntMat(S)];
[ [ [ 1, 0 ], [ 0, 5 ], [ 0, 0 ] ], [ 1, 5 ] ]
gap> RankIntMat(SparseMat([[0, 1], [1 / 2, 0]]));
Error, <A> must have an integer in row 2, column 1
gap> RankIntMat(SparseMat([[Z(3)]]));
Error, <A> must be a matrix over the integers
gap> RankIntMat(SparseMatrix([[Z(2)]], GF(2)));
Error, <A> must be a matrix over the integers

# MatricesForHomalg
gap> Display(BasisOfRows(HomalgMatrix([[2, 4], [6, 20]], 2, 2, HomalgRingOfIntegers())));
[ [  2,  4 ],
  [  0,  8 ] ]

#
gap> STOP_TEST("hap.tst");
