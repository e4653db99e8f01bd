# The calls that the manual of EDIM 1.3 shows, with its results, on its own matrices.
gap> ReadPackage("edim", "tst/mat");;
Reading 242x242 integer matrix 'mat' with elementary divisors 'eldiv'.
gap> ReadPackage("edim", "tst/mat2");;
Reading 34x34 integer matrix 'mat2' with elementary divisors 'eldiv2'.
gap> divisors := Concatenation(ListWithIdenticalEntries(49, 1), eldiv);;

# p-parts and ranks
gap> ElementaryDivisorsPPartRkI(mat, 2, 242);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2, 0 ]
gap> ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2, 0 ]
gap> ElementaryDivisorsPPartHavasSterling(mat, 2, 10);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2 ]
gap> RankMod(mat, 5);
155
gap> RankMod(mat, 2 * 79 * 4001);
[ [ 2, 148 ], [ 79, 242 ], [ 4001, 242 ] ]

# Lifting
gap> IsOne(115200 * InverseRatMat(mat) * mat / 115200);
true
gap> ExponentSquareIntMatFullRank(mat, 101, 3);
115200
gap> ElementaryDivisorsSquareIntMatFullRank(mat) = divisors;
true
gap> ElementaryDivisorsIntMatDeterminant(mat, Product(eldiv)) = divisors;
true

# LLL
gap> GcdexIntLLL(517, 244, -304, -872, -286, 854, 866, 224, -765, -38);
[ 1, [ 0, 0, 0, 0, 1, 0, 1, 1, 1, 1 ] ]
gap> hermite := HermiteIntMatLLLTrans(mat2);;
gap> Maximum(List(Flat(hermite[2]), AbsInt));
606
gap> hermite[2] * mat2 = hermite[1];
true
gap> smith := SmithIntMatLLLTrans(mat2);;
gap> smith[2] * mat2 * smith[3] = smith[1];
true
