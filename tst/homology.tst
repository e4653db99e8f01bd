gap> START_TEST("homology.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> Short := groups -> List(groups, group -> [group.rank, group.torsion]);;
gap> Triples := map -> SparseIntMat(map.rows, map.cols, map.entries);;

# The boundary maps of the simplicial complex with these facets
gap> Simplicial := function(facets)
>   local faces;
>   faces := List([1 .. Length(facets[1])],
>                 k -> Union(List(facets, facet -> Combinations(facet, k))));
>   return List([2 .. Length(faces)], k -> SparseIntMat(
>     Length(faces[k]), Length(faces[k - 1]),
>     ListX([1 .. Length(faces[k])], [1 .. k], {i, j} -> [i,
>       PositionSorted(faces[k - 1], Difference(faces[k][i], [faces[k][i][j]])), (-1) ^ j])));
> end;;

# A square of triangles whose sides are glued to a torus, or with a twist
gap> Surface := function(n, twist)
>   local Vertex;
>   Vertex := {i, j} -> [i mod n, (twist ^ QuoInt(i, n) * j) mod n];
>   return Simplicial(ListX([0 .. n - 1], [0 .. n - 1], [0, 1], {i, j, s} ->
>     Set([Vertex(i, j), Vertex(i + s, j + 1 - s), Vertex(i + 1, j + 1)])));
> end;;
gap> plane := Simplicial([[1, 2, 3], [1, 3, 4], [1, 4, 5], [1, 5, 6], [1, 2, 6],
>   [2, 3, 5], [3, 4, 6], [2, 4, 5], [3, 5, 6], [2, 4, 6]]);;
gap> spaces := [Surface(4, 1), Surface(4, -1), plane, Simplicial(Combinations([1 .. 5], 4)),
>   [[[0]], [[7]], [[0]]], List([1 .. 5], k -> [[1 + (-1) ^ k]]),
>   List(Families.MatchingComplex(7), Triples)];;
gap> Perform(spaces, function(maps) Print(Short(HomologyIntMats(maps)), "\n"); end);
[ [ 1, [  ] ], [ 2, [  ] ], [ 1, [  ] ] ]
[ [ 1, [  ] ], [ 1, [ 2 ] ], [ 0, [  ] ] ]
[ [ 1, [  ] ], [ 0, [ 2 ] ], [ 0, [  ] ] ]
[ [ 1, [  ] ], [ 0, [  ] ], [ 0, [  ] ], [ 1, [  ] ] ]
[ [ 1, [  ] ], [ 0, [ 7 ] ], [ 0, [  ] ], [ 1, [  ] ] ]
[ [ 1, [  ] ], [ 0, [ 2 ] ], [ 0, [  ] ], [ 0, [ 2 ] ], [ 0, [  ] ], [ 1, [  ] ] ]
[ [ 1, [  ] ], [ 0, [ 3 ] ], [ 20, [  ] ] ]

# The cycles have their orders, and span all cycles together with the boundaries.
# Since the orders are those of the group, it is the direct sum.
gap> Generates := function(maps, k)
>   local found, group, rows, cycles, below, above, Span;
>   found := HomologyGeneratorsIntMats(maps, k);
>   group := HomologyIntMats(maps)[k + 1];
>   rows := List(maps, map -> Unpack(SparseIntMat(map)));
>   cycles := Unpack(found.cycles);
>   above := Concatenation(rows, [[]])[k + 1];
>   below := IdentityMat(NrCols(found.cycles));
>   if k > 0 then below := Tests.Library(NullspaceIntMat, rows[k]); fi;
>   Span := rows -> Tests.Library(BaseIntMat, Concatenation(rows, [0 * [1 .. NrCols(found.cycles)]]));
>   return found.orders = Concatenation(group.torsion, 0 * [1 .. group.rank])
>     and Span(Concatenation(above, cycles)) = Span(below)
>     and Span(Concatenation(above, ListN(found.orders, cycles, \*))) = Span(above);
> end;;
gap> ForAll(spaces, maps -> ForAll([0 .. Length(maps)], k -> Generates(maps, k)));
true

# Random complexes, with entries of any length
gap> Tests.Failures(60, function()
>   local first, cycles, second, divisors;
>   first := Tests.Nonempty();
>   cycles := Concatenation(Tests.Library(NullspaceIntMat, first), [0 * [1 .. Length(first)]]);
>   second := Tests.Matrix(Tests.Between(1, 8), Length(cycles)) * cycles;
>   divisors := List([first, second], Tests.Divisors);
>   return Short(HomologyIntMats([first, Tests.Sparse(second)])) = [
>       [Length(first[1]) - Length(divisors[1]), Filtered(divisors[1], d -> d > 1)],
>       [Length(first) - Sum(divisors, Length), Filtered(divisors[2], d -> d > 1)],
>       [Length(second) - Length(divisors[2]), []]]
>     and ForAll([0 .. 2], k -> Generates([first, second], k));
> end);
[  ]

# Degrees without cells, and more maps than a call has arguments
gap> Short(HomologyIntMats([SparseIntMat(0, 2, []), [[], [], []], []]));
[ [ 2, [  ] ], [ 0, [  ] ], [ 3, [  ] ], [ 0, [  ] ] ]
gap> HomologyGeneratorsIntMats([SparseIntMat(0, 2, []), [[], [], []], []], 1);
rec( cycles := <sparse 0x0 integer matrix, 0 nonzero>, orders := [  ] )
gap> Collected(Short(HomologyIntMats(List([1 .. 40], k -> SparseIntMat([[1 + (-1) ^ k]])))));
[ [ [ 0, [  ] ], 20 ], [ [ 0, [ 2 ] ], 20 ], [ [ 1, [  ] ], 1 ] ]

# Errors
gap> HomologyIntMats([[[0]], [[0], [0]], [[1, 2, 3]]]);
Error, <boundaries> must fit together, but map 2 has 2 rows and map 3 has 3 columns
gap> HomologyIntMats([[[1], [1]], [[1, -1], [1, 1]]]);
Error, <boundaries> must form a complex, but row 2 of map 2 times map 1 is not zero
gap> HomologyGeneratorsIntMats([[[2 ^ 32]], [[2 ^ 32]]], 0);
Error, <boundaries> must form a complex, but row 1 of map 2 times map 1 is not zero
gap> HomologyIntMats([[[0]], [[1 / 2]]]);
Error, <boundaries[2]> must have an integer in row 1, column 1
gap> HomologyIntMats([[1, 2]]);
Error, <boundaries[1]> must be a matrix, but row 1 is not a list
gap> HomologyIntMats([]);
Error, <boundaries> must hold at least one map
gap> HomologyIntMats(plane[1]);
Error, <boundaries> must be a list of matrices
gap> HomologyGeneratorsIntMats(plane, 3);
Error, <k> must be at most 2
gap> HomologyGeneratorsIntMats(plane, -1);
Error, <k> must be an integer of at least 0

#
gap> STOP_TEST("homology.tst");
