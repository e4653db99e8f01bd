gap> START_TEST("compiled/homology.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> maps := List(Families.MatchingComplex(10),
>   map -> SparseIntMat(map.rows, map.cols, map.entries));;
gap> groups := HomologyIntMats(maps);;
gap> List(groups, group -> [group.rank, group.torsion]);
[ [ 1, [  ] ], [ 0, [  ] ], [ 0, [ 3 ] ], [ 1216, [  ] ], [ 0, [  ] ] ]

# A cycle of order 3
gap> found := HomologyGeneratorsIntMats(maps, 2);;
gap> [found.orders, IsZero(found.cycles[1] * maps[2])];
[ [ 3 ], true ]
gap> List(IntegralSolutionsIntMat(maps[3], 
>   List([1 .. 3], m -> m * found.cycles[1])), x -> x <> fail);
[ false, false, true ]
gap> found := HomologyGeneratorsIntMats(maps, 3);;
gap> [Collected(found.orders), found.cycles * maps[3]];
[ [ [ 0, 1216 ] ], <sparse 1216x3150 integer matrix, 0 nonzero> ]

# Files
gap> folder := DirectoryTemporary();;
gap> files := List([1 .. 4], k -> Filename(folder, Concatenation(String(k), ".mtx")));;
gap> Perform([1 .. 4], function(k) WriteIntMat(files[k], maps[k]); end);
gap> HomologyIntMats(files) = groups;
true

# Simplicial complexes
gap> edges := Combinations([1 .. 7], 2);;
gap> facets := Filtered(Combinations(edges, 3), f -> Length(Union(f)) = 6);;
gap> SimplicialBoundariesIntMat(List(Reversed(facets), Reversed)) = List(
>   Families.MatchingComplex(7), map -> SparseIntMat(map.rows, map.cols, map.entries));
true
gap> List(SimplicialBoundariesIntMat([[9, 2, 5], [7], [2, 9], [], [5, 7]]), Unpack);
[ [ [ -1, 1, 0, 0 ], [ -1, 0, 0, 1 ], [ 0, -1, 1, 0 ], [ 0, -1, 0, 1 ] ], 
  [ [ 1, -1, 0, 1 ] ] ]
gap> List([[], [[4], [6]]], SimplicialBoundariesIntMat);
[ [ <sparse 0x0 integer matrix, 0 nonzero> ], 
  [ <sparse 0x2 integer matrix, 0 nonzero> ] ]
gap> SimplicialBoundariesIntMat([[1, 2], [3, 3]]);
Error, <facets> must not have a vertex twice in position 2
gap> SimplicialBoundariesIntMat([1, 2]);
Error, <facets> must have a list of vertices in position 1

# Other coefficients, and cohomology
gap> List([2, 3], p -> List(HomologyIntMats(maps, rec(modulus := p)), H -> H.rank));
[ [ 1, 0, 0, 1216, 0 ], [ 1, 0, 1, 1217, 0 ] ]
gap> List(HomologyIntMats(maps, rec(cohomology := true)), H -> H.torsion);
[ [  ], [  ], [  ], [ 3 ], [  ] ]
gap> found := HomologyGeneratorsIntMats(maps, 2, rec(modulus := 3, cohomology := true));;
gap> [found.orders, IsZero(found.cycles[1] * TransposedMat(maps[3]) mod 3)];
[ [ 3 ], true ]
gap> HomologyIntMats(maps, rec(modulus := 4));
Error, <modulus> must be a prime

# The checks of Steane's code commute only modulo 2. It has one logical qubit.
gap> checks := [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]];;
gap> found := HomologyGeneratorsIntMats([TransposedMat(checks), checks], 1, rec(modulus := 2));;
gap> [found.orders, checks * found.cycles[1] mod 2, Sum(found.cycles[1]) mod 2];
[ [ 2 ], [ 0, 0, 0 ], 1 ]

#
gap> STOP_TEST("compiled/homology.tst");
