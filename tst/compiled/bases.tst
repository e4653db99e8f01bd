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

# Sparse results are the lists, stored otherwise
gap> sparsely := rec(sparse := true);;
gap> Tests.Failures(60, function()
>   local A, Same, B, group;
>   A := Tests.AnyShape();
>   A := Random([A, Tests.Sparse(A)]);
>   B := [ListWithIdenticalEntries(Length(HermiteIntMat(A)), 1)];
>   B := ProductIntMat(B, A);
>   Same := f -> Unpack(f(A, sparsely)) = f(A);
>   group := CokernelIntMat(A, sparsely);
>   return ForAll([HermiteIntMat, IntegralNullspaceIntMat, SaturationIntMat], Same)
>     and ForAll([HermiteIntMatTrans, SmithIntMatTrans],
>                f -> List(f(A, sparsely), Unpack) = f(A))
>     and Unpack(NullspaceIntMatMod(A, 12, sparsely)) = NullspaceIntMatMod(A, 12)
>     and Unpack(IntegralSolutionsIntMat(A, B, sparsely)) = IntegralSolutionsIntMat(A, B)
>     and NrCols(group.projection) = NrRows(group.generators)
>     and IsSparseIntMat(group.projection) and IsSparseIntMat(group.generators)
>     and BaseIntMat(IntegralNullspaceIntMat(A, rec(anyBasis := true)))
>         = IntegralNullspaceIntMat(A);
> end);
[  ]
gap> IntegralSolutionsIntMat([[2]], [[4], [3]], sparsely);
fail
gap> ProductIntMat([[1, 2]], [[2], [-1]], sparsely);
<sparse 1x1 integer matrix, 0 nonzero>
gap> HermiteIntMat([[1]], rec(anyBasis := true));
Error, <options> must have no field but sparse
gap> IntegralNullspaceIntMat([[1]], rec(sparse := 1));
Error, <sparse> must be true or false
gap> SaturationIntMat([[1]], true);
Error, <options> must be one record

# Large matrices with few units, whose answers are known
gap> Stored := r -> SparseIntMat(r.rows, r.cols, r.entries);;
gap> n := 5000;;
gap> DetIntMat(Stored(Families.Arrow(n, 2))) = 2 ^ (n - 2) * (5 - n);
true
gap> ElementaryDivisorsPPartRk(Stored(Families.Arrow(33000, 2)), 2);
[ 32998, 0 ]
gap> A := Stored(Families.Jordan(n, 2));;
gap> [DetIntMat(A) = 2 ^ n, ElementaryDivisorsPPartRk(A, 2){[n, n + 1]}];
[ true, [ 1, 0 ] ]
gap> b := List([1 .. n], i -> i mod 7);;
gap> RationalSolutionIntMat(A, b)[1] * A = b;
true
gap> A := Stored(Families.K2nLaplacian(n));;
gap> [RankIntMat(A), RankMod(A, 2), DetIntMat(A), ElementaryDivisorsPPartRk(A, 2)];
[ 5001, 2, 0, [ 4999, 1, 1, 1, 0 ] ]
gap> IntegralNullspaceIntMat(A) = [ListWithIdenticalEntries(n + 2, 1)];
true
gap> B := [[1 .. n + 2] * A, Concatenation([0, 0, 1, -1], 0 * [3 .. n])];;
gap> x := IntegralSolutionsIntMat(A, B);;
gap> [x[1] * A = B[1], x[2], RationalSolutionsIntMat(A, B)[2] * A = B[2]];
[ true, fail, true ]
gap> Collected(ElementaryDivisorsIntMat(HermiteIntMat(A, sparsely)));
[ [ 1, 2 ], [ 2, 4998 ], [ 10000, 1 ] ]
gap> Last(ElementaryDivisorsIntMat(Stored(Families.WheelLaplacian(n)))) = 5 * Fibonacci(n);
true

#
gap> STOP_TEST("bases.tst");
