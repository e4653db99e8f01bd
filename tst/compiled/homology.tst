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

#
gap> STOP_TEST("compiled/homology.tst");
