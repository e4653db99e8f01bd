gap> START_TEST("large.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# The main job, and the examples of the manual
gap> ReadPackage("edim", "tst/mat");;
Reading 242x242 integer matrix 'mat' with elementary divisors 'eldiv'.
gap> ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2, 0 ]
gap> Filtered(ElementaryDivisorsSquareIntMatFullRank(mat), d -> d > 1) = eldiv;
true
gap> ExponentSquareIntMatFullRank(mat, 101, 3);
115200
gap> [RankMod(mat, 5), RankMod(mat, 2 * 79 * 4001)];
[ 155, [ [ 2, 148 ], [ 79, 242 ], [ 4001, 242 ] ] ]
gap> IsOne(InverseRatMat(mat) * 115200 * mat / 115200);
true

# The limit of the word-sized variant
gap> List([[2, 58], [3, 36], [2 ^ 32 - 5, 0]], pe ->
>   ElementaryDivisorsPPartRkExpSmall([[2, 3], [4, 1]], pe[1], 2, pe[2], 0));
[ [ 1, 0 ], [ 0 ], [ 0 ] ]
gap> ElementaryDivisorsPPartRkExpSmall([[1]], 2, 1, 59, 0);
Error, exponent too large, see ?ElementaryDivisorsPPartRkExpSmall
gap> ElementaryDivisorsPPartRkExpSmall([[1]], 2 ^ 32 + 15, 1, 0, 0);
Error, exponent too large, see ?ElementaryDivisorsPPartRkExpSmall
gap> ElementaryDivisorsPPartRkExpSmall([[1]], 2, 1, 10 ^ 30, 0);
Error, exponent too large, see ?ElementaryDivisorsPPartRkExpSmall
gap> GcdexIntLLL(517, 244, -304, -872, -286, 854, 866, 224, -765, -38);
[ 1, [ 0, 0, 0, 0, 1, 0, 1, 1, 1, 1 ] ]

# Planted answers beyond the sizes at which the engine changes its ways
gap> Tests.Failures(12, function()
>   local rows, cols, divisors, A, p;
>   rows := Tests.Between(60, 160);
>   cols := Tests.OneOf([rows, Tests.Between(60, 160)]);
>   divisors := Families.ManualProfile(Minimum(rows, cols) - Tests.OneOf([0, 9]));
>   divisors := Concatenation(divisors{[1 .. 40]},
>     divisors{[41 .. Length(divisors)]} * Tests.OneOf([1, 2 ^ 89 - 1]));
>   A := Tests.Planted(rows, cols, divisors);
>   p := Tests.OneOf([2, 3, 2 ^ 89 - 1]);
>   return ElementaryDivisorsIntMat(A) = divisors
>     and RankIntMat(A) = Length(divisors)
>     and ElementaryDivisorsPPartRk(A, p) = Families.PPart(divisors, p);
> end);
[  ]
gap> Collected(ElementaryDivisorsIntMat(Families.PaleyLaplacian(101)));
[ [ 1, 50 ], [ 25, 1 ], [ 2525, 49 ] ]

# Sparse matrices stay sparse
gap> boundary := Families.Matching(10, 3);;
gap> Collected(ElementaryDivisorsIntMat(
>   SparseIntMat(boundary.rows, boundary.cols, boundary.entries)));
[ [ 1, 2563 ], [ 3, 1 ] ]
gap> boundary := Families.Dense(Families.Matching(7, 2));;
gap> ElementaryDivisorsIntMat(6 * boundary) = 6 * Tests.Divisors(boundary);
true
gap> S := SparseIntMat(10 ^ 9, 10 ^ 9, [[1, 10 ^ 9, 4], [10 ^ 9, 5, 6]]);
<sparse 1000000000x1000000000 integer matrix, 2 nonzero>
gap> [ElementaryDivisorsIntMat(S), RankIntMat(S), RankMod(S, 3),
>   ElementaryDivisorsPPartRk(S, 2), ElementaryDivisorsPPartHavasSterling(S, 2, 1)];
[ [ 2, 12 ], 2, 1, [ 2, 1, 0 ], [ 1 ] ]

# The number of threads changes nothing
gap> A := Families.Planted(300, 280, Families.ManualProfile(270), 2);;
gap> Length(Set([1, 2, 5], threads -> Tests.With("Threads", threads, {} ->
>   [ElementaryDivisorsIntMat(A), RationalNullspaceIntMat(A), RankMod(A, 30),
>    RationalSolutionsIntMat(A, A{[1 .. 9]} / 7), InverseRatMat(mat)], [])));
1

# The engine itself trusts no argument
gap> Set([["Rank", []], ["Rank", [1]], ["Rank", [[1]]], ["Rank", [[[1], [1, 2]]]],
>   ["Rank", [ZmodnZObj(1, 10 ^ 30)]], ["Rank", 1], ["None", []], [1, []],
>   ["RankMod", [[[1]],, 1]], ["Exponent", [[[1]], -1]], ["Load", [[[1]]]]],
>   call -> EDIM_Engine(call[1], call[2], 0, false));
[ false ]

#
gap> STOP_TEST("large.tst");
