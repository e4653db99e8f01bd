gap> START_TEST("arguments.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> A := [[1, 2], [3, 4]];;

# Matrices
gap> RankIntMat(5);
Error, <A> must be a matrix
gap> RankIntMat([1, 2]);
Error, <A> must be a matrix, but row 1 is not a list
gap> RankIntMat([[1],, [2]]);
Error, <A> must be a matrix, but row 2 is not a list
gap> RankIntMat([[1, 2], [3]]);
Error, <A> must have rows of one length, but row 1 has 2 entries and row 2 has 1
gap> ElementaryDivisorsIntMat([[1, 2, 3], [4,, 6]]);
Error, <A> must have an integer in row 2, column 2
gap> ElementaryDivisorsIntMat([[2 ^ 100, 2], [1 / 2, 4]]);
Error, <A> must have an integer in row 2, column 1
gap> wide := List([1 .. 30], i -> ListWithIdenticalEntries(50001, 1));;
gap> wide[30][50001] := 1 / 2;;
gap> ElementaryDivisorsIntMat(wide);
Error, <A> must have an integer in row 30, column 50001
gap> wide[30][50001] := 3 ^ 50 + 1;;
gap> [RankMod(wide, 3), RankMod(wide, 2)];
[ 1, 2 ]
gap> ElementaryDivisorsIntMat([[1, Z(2)]]);
Error, <A> must have an integer in row 1, column 2
gap> ElementaryDivisorsIntMat(ImmutableMatrix(GF(2), [[Z(2)]]));
Error, <A> must have an integer in row 1, column 1
gap> HermiteIntMatLLL([[1, 2.0]]);
Error, <A> must have an integer in row 1, column 2
gap> HermiteIntMatLLL("a file");
Error, <A> must be a matrix
gap> RankIntMat([[1 / 2, 2, 3], [4,, 6]]);
Error, <A> must have a rational in row 2, column 2
gap> RationalNullspaceIntMat([[1 / 2, E(3)]]);
Error, <A> must have a rational in row 1, column 2
gap> PAdicLinComb(A, [[1, 2], [3, 1 / 2]], 5, 1, [1, 1]);
Error, <invA> must have an integer in row 2, column 2
gap> InverseRatMat([[1, E(3)], [1, 2]]);
Error, <A> must have a rational in row 1, column 2
gap> InverseRatMat([[1, 2]]);
Error, <A> must be square, not 1 x 2
gap> RankMod([[1, 1 / 3]], 6);
Error, <A> must have an integer, or a fraction that is defined for this modulus, in row 1, column 2
gap> RationalSolutionsIntMat(A, [[1, 2, 3]]);
Error, <B> must have 2 columns, not 3
gap> RationalSolutionsIntMat(A, [[1, 2], [3, fail]]);
Error, <B> must have a rational in row 2, column 2

# Every function that takes a matrix looks at its entries
gap> bad := [[1, 2], [3, "x"]];;
gap> Refuses := call -> StartsWith(
>   CallFuncList(Tests.ErrorOf, Concatenation([call[1], bad],
>                                             call{[2 .. Length(call)]})),
>   "Error, <A> must have");;
gap> Filtered([[ElementaryDivisorsPPartRk, 2], [ElementaryDivisorsPPartRk, 2, 0],
>   [ElementaryDivisorsPPartRkExp, 2, 2, 1],
>   [ElementaryDivisorsPPartHavasSterling, 2, 1], [ElementaryDivisorsIntMat],
>   [ElementaryDivisorsSquareIntMatFullRank],
>   [ElementaryDivisorsIntMatDeterminant, 2], [RankMod, 2], [InverseIntMatMod, 2],
>   [InverseRatMat], [RationalSolutionIntMat, [1, 1]],
>   [RationalSolutionsIntMat, []], [RationalNullspaceIntMat],
>   [ExponentSquareIntMatFullRank], [HadamardBoundIntMat],
>   [PAdicLinComb, A, 5, 1, [1, 1]], [HermiteIntMatLLL], [HermiteIntMatLLLTrans],
>   [SmithIntMatLLL], [SmithIntMatLLLTrans], [EDIM.LinearIndependentColumns],
>   [EDIM.InverseMatMod, 5], [EDIM.PadicCoefficients, A, [1, 1], 5, 1],
>   [EDIM.DecompositionInt, [], 1]], call -> not Refuses(call));
[  ]

# Numbers and vectors
gap> ElementaryDivisorsPPartRk(A, 4);
Error, <p> must be a prime
gap> ElementaryDivisorsPPartHavasSterling(A, (2 ^ 61 - 1) ^ 2, 1);
Error, <p> must be a prime
gap> ElementaryDivisorsPPartRk(A, 2, -1);
Error, <rk> must be an integer of at least 0
gap> ElementaryDivisorsPPartRk(A, 2, 2, 2);
Error, usage: ElementaryDivisorsPPartRk(<A>, <p>[, <rk>])
gap> ElementaryDivisorsPPartRkExp(A, 2, 2, infinity);
Error, <exp> must be an integer of at least 0
gap> ElementaryDivisorsIntMatDeterminant(A, 0);
Error, <det> must be a nonzero integer or a list of pairs [prime, multiplicity]
gap> RankMod(A, 1);
Error, <m> must be an integer of at least 2
gap> InverseRatMat(A, "p");
Error, <p> must be an integer of at least 2
gap> RationalSolutionIntMat(A, [1, 2, 3]);
Error, <v> must have 2 entries, not 3
gap> RationalSolutionIntMat(A, [, 2]);
Error, <v> must have a rational in position 1
gap> GcdexIntLLL(1, 1 / 2);
Error, <numbers> must have an integer in position 2
gap> RatNumberFromModular(101, 7, 7, 1 / 2);
Error, <x> must be an integer
gap> CheapFactorsInt(1 / 2);
Error, <n> must be an integer
gap> PAdicLinComb(A, [[1]], 5, 1, [1, 1]);
Error, <invA> must be 2 x 2
gap> PAdicLinComb(A, A, 5, 1, [1, 1]);
Error, <invA> must be the inverse of <A> modulo <p>
gap> PAdicLinComb([1, 2], 3);
Error, <state> must be a result of PAdicLinComb

# Sparse matrices
gap> SparseIntMat(-1, 2, []);
Error, <rows> must be an integer of at least 0
gap> SparseIntMat(2, 2 ^ 32, []);
Error, <cols> must be less than 2^32
gap> SparseIntMat(2, 2, [[1, 1]]);
Error, <entries> must be a list of triples [row, column, value]
gap> SparseIntMat(2, 2, [[1, 1, 1 / 2]]);
Error, <entries> must have an integer in row 1, column 3
gap> SparseIntMat(2, 2, [[1, 1, 1], [0, 1, 1]]);
Error, <entries> has a position outside the 2 x 2 matrix, as item 2
gap> SparseIntMat(2, 2, [[1, 2 ^ 64 + 1, 1]]);
Error, <entries> has a position outside the 2 x 2 matrix, as item 1
gap> SparseIntMat(2, 2, [[1, 1, 1], [2, 2, 1], [1, 1, 3]]);
Error, <entries> has one position twice, as items 1 and 3
gap> SparseIntMat([[1, 0], [0, 1 / 2]]);
Error, <A> must have an integer in row 2, column 2
gap> SparseIntMat(2, 2);
Error, usage: SparseIntMat(<A>) or SparseIntMat(<rows>, <cols>, <entries>)

#
gap> STOP_TEST("arguments.tst");
