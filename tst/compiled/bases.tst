gap> START_TEST("bases.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# A file stands for its matrix, in either place
gap> folder := DirectoryTemporary();;
gap> A := [[2, 4, 4], [-6, 6, 12], [10, -4, -16]];;
gap> files := List(["a.sms", "rows"], name -> Filename(folder, name));;
gap> WriteIntMat(files[1], A);
gap> FileString(files[2], "2 4 4\n-6 6 12\n10 -4 -16\n");;
gap> Filtered([HermiteIntMat, HermiteIntMatTrans, A -> SmithIntMatTrans(A)[1],
>   DetIntMat, IntegralNullspaceIntMat, A -> NullspaceIntMatMod(A, 12),
>   SaturationIntMat, A -> CokernelIntMat(A).invariants,
>   A -> IntegralSolutionsIntMat(A, A), A -> ProductIntMat(A, A)],
>   f -> ForAny(files, file -> f(file) <> f(A)));
[  ]
gap> List(files, file -> IsSparseIntMat(CokernelIntMat(file).projection));
[ true, false ]

# The reduced echelon form over Q
gap> Tests.Failures(100, function()
>   local A;
>   A := Tests.Nonempty();
>   return EDIM_Run("Echelon", A) = Tests.Library(TriangulizedMat, A);
> end);
[  ]

# The cokernel of a boundary map, without a dense matrix
gap> map := Families.Matching(9, 3);;
gap> A := SparseIntMat(map.rows, map.cols, map.entries);;
gap> group := CokernelIntMat(A);;
gap> Collected(group.invariants);
[ [ 0, 385 ], [ 3, 8 ] ]
gap> Vanish := rows -> ForAll(rows,
>   x -> ListN(x, group.invariants, GcdInt) = group.invariants);;
gap> Vanish(Unpack(A * group.projection));
true
gap> Vanish(Unpack(group.generators * group.projection) - IdentityMat(393));
true

# With many infinite summands, the projection stays factored
gap> map := Families.Matching(10, 4);;
gap> A := SparseIntMat(map.rows, map.cols, map.entries);;
gap> A := SparseIntMat(map.rows + 1, map.cols,
>   Concatenation(map.entries, [[map.rows + 1, 7, 6], [map.rows + 1, 90, 12]]));;
gap> group := CokernelIntMat(A);;
gap> Collected(group.invariants);
[ [ 0, 3779 ], [ 6, 1 ] ]
gap> vectors := Concatenation(Families.Random(2, map.cols, 10 ^ 20, 1) / 7,
>   List([1, 946], i -> A[i]), List([1, 2, 3780], i -> group.generators[i]));;
gap> images := List(vectors, v -> v * group.projection);;
gap> row := group.projection[77];;
gap> Vanish(images{[3, 4]}) and Vanish(images{[5 .. 7]} - IdentityMat(3780){[1, 2, 3780]});
true
gap> group.projection;
<sparse 4725x3780 integer matrix, factored>
gap> Vanish(Unpack(A * group.projection));
true
gap> EndsWith(ViewString(group.projection), "nonzero>");
true
gap> torsion := Unpack(group.projection * SparseIntMat(3780, 1, [[1, 1, 1]]));;
gap> IsSubset([0 .. 5], Concatenation(torsion));
true
gap> images = List(vectors, v -> v * group.projection) and row = group.projection[77];
true
gap> ForAll([P -> P = group.projection, P -> group.projection = SparseIntMat(P),
>   P -> RankMod(P, 5) = 3780, P -> Unpack(P)[77] = row,
>   P -> String(P) = String(group.projection)], f -> f(CokernelIntMat(A).projection));
true

# Free columns that no pivot reaches are no reason for that
gap> band := Concatenation(List([1 .. 3000], i -> [[i, i, 1], [i, i + 1, -2]]));;
gap> Add(band, [3001, 3001, 3]);
gap> CokernelIntMat(SparseIntMat(3001, 3601, band)).projection;
<sparse 3601x601 integer matrix, 3601 nonzero>

#
gap> STOP_TEST("bases.tst");
