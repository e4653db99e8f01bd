gap> START_TEST("divisors.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# The example matrices
gap> ReadPackage("edim", "tst/mat");;
Reading 242x242 integer matrix 'mat' with elementary divisors 'eldiv'.
gap> [DimensionsMat(mat), Length(eldiv), Maximum(eldiv)];
[ [ 242, 242 ], 193, 115200 ]
gap> ReadPackage("edim", "tst/mat2");;
Reading 34x34 integer matrix 'mat2' with elementary divisors 'eldiv2'.
gap> Tests.Divisors(mat2) = eldiv2;
true
gap> ElementaryDivisorsPPartRk(mat2, 2);
[ 34, 13, 10, 10, 0 ]
gap> ElementaryDivisorsSquareIntMatFullRank(mat2) = eldiv2;
true

# All divisors and the rank, of any shape, dense and sparse
gap> Tests.Failures(300, function()
>   local A, copy, divisors;
>   A := Tests.AnyShape();
>   copy := StructuralCopy(A);
>   divisors := Tests.Divisors(A);
>   return ForAll([A, Tests.Sparse(A)], M ->
>     ElementaryDivisorsIntMat(M) = divisors
>     and Tests.IsFresh(ElementaryDivisorsIntMat(M))
>     and RankIntMat(M) = Length(divisors)) and A = copy;
> end);
[  ]

# p-parts in all variants
gap> Tests.Failures(200, function()
>   local A, p, divisors, part, rk, exp;
>   A := Tests.AnyShape();
>   p := Tests.OneOf([2, 2, 3, 251, 2 ^ 61 - 1, 2 ^ 89 - 1]);
>   divisors := Tests.Divisors(A);
>   part := Tests.PPart(divisors, p);
>   rk := Length(divisors);
>   exp := Maximum(0, Length(part) - 1);
>   A := Tests.OneOf([IdFunc, Tests.Sparse])(A);
>   return ElementaryDivisorsPPartRk(A, p) = part
>     and ElementaryDivisorsPPartRk(A, p, rk) = part
>     and ElementaryDivisorsPPartRkI(A, p, rk) = part
>     and ElementaryDivisorsPPartRkII(A, p, rk) = part
>     and ElementaryDivisorsPPartRk(A, p, rk + 1) = fail
>     and ElementaryDivisorsPPartRkExp(A, p, rk, exp) = part
>     and ElementaryDivisorsPPartRkExp(A, p, rk, 10 ^ 30) = part
>     and (exp = 0 or ElementaryDivisorsPPartRkExp(A, p, rk, exp - 1) = fail)
>     and ElementaryDivisorsPPartHavasSterling(A, p, exp) = part{[1 .. exp]};
> end);
[  ]
gap> ElementaryDivisorsPPartHavasSterling([[2, 0], [0, 12]], 2, 1);
[ 1 ]
gap> ElementaryDivisorsPPartRk([[2]], 2, 10 ^ 30);
fail
gap> IsBound(ElementaryDivisorsPPartRkExpSmall) = EDIM_IsCompiled;
true

# Divisors at the precision of one pass in words, and rows that are all long
gap> ForAll(Cartesian([[2, 60], [3, 19], [65521, 1]], [-1, 0, 1]), function(case)
>   local p, e;
>   p := case[1][1];
>   e := case[1][2] + case[2];
>   return ElementaryDivisorsPPartRk([[1, 1], [-1, -1 - p ^ e]], p)
>     = Tests.PPart([1, p ^ e], p);
> end);
true
gap> Tests.Failures(3, function()
>   local divisors, A;
>   divisors := Tests.Chain(33, [1, 1, 1, 1, 1, 1, 2, 6]);
>   A := Tests.Planted(33, 35, divisors) * (2 ^ 70 + 1);
>   return ElementaryDivisorsPPartRk(A, 2) = Tests.PPart(divisors, 2);
> end);
[  ]

# Square matrices, and a known determinant
gap> Tests.Failures(200, function()
>   local A, divisors, det, all;
>   A := Tests.Square();
>   divisors := Tests.Divisors(A);
>   det := Product(divisors) * Tests.OneOf([1, -1, 30, -(2 ^ 89 - 1)]);
>   all := First([divisors], d -> Length(d) = Length(A));
>   return ElementaryDivisorsSquareIntMatFullRank(A) = all
>     and ElementaryDivisorsSquareIntMatFullRank(A, 2, 1) = all
>     and ElementaryDivisorsIntMatDeterminant(A, det) = all
>     and ElementaryDivisorsIntMatDeterminant(A, det, Length(divisors))
>         = divisors;
> end);
[  ]
gap> List([8, [[2, 3]], [[2, 3], [3, 0]], [[2, 1], [3, 1]], []],
>   det -> ElementaryDivisorsIntMatDeterminant([[2, 0], [0, 12]], det));
[ [ 2, 4 ], [ 2, 4 ], [ 2, 4 ], [ 2, 12 ], [ 1, 1 ] ]

# A wrong rank that is right modulo the first prime of lifting
gap> ElementaryDivisorsIntMatDeterminant([[1, 0], [0, 5791]], 5791, 1);
fail
gap> ElementaryDivisorsIntMatDeterminant([[5791]], 5791, 0);
fail

# Rank 1 with long entries, and neighbours that agree with it in their low bits
gap> Tests.Failures(40, function()
>   local Factor, A, content, n;
>   Factor := n -> Tests.Between(1, 4) * List([1 .. n],
>     i -> Tests.OneOf([-1, 1])
>          * Tests.Between(1, Tests.OneOf([9, 10 ^ 60])));
>   n := Tests.Between(2, 7);
>   A := TransposedMat([Factor(n)]) * [Factor(Tests.Between(2, 9))];
>   content := Gcd(Flat(A));
>   if ElementaryDivisorsIntMatDeterminant(A, content, 1) <> [content]
>       or ElementaryDivisorsIntMatDeterminant(A, 1, 1) <> [1]
>       or ElementaryDivisorsIntMat(A) <> [content] then
>     return false;
>   fi;
>   A[n][2] := Tests.OneOf([-A[n][2], A[n][2] + 2 ^ Tests.Between(64, 500)]);
>   return ElementaryDivisorsIntMatDeterminant(A, 1, 1) = fail;
> end);
[  ]

# Large primes that nobody can factor out, in several divisors
gap> big := [2 ^ 89 - 1, 2 ^ 107 - 1, (2 ^ 89 - 1) * (2 ^ 127 - 1)];;
gap> Tests.Failures(20, function()
>   local divisors, n;
>   divisors := Tests.Chain(12, Concatenation([1, 1, 1, 1, 1, 6], big));
>   n := Tests.OneOf([12, 15]);
>   return ElementaryDivisorsIntMat(Tests.Planted(n, 12, divisors)) = divisors;
> end);
[  ]

# A large prime that shows in a single row of the inverse
gap> Tests.Failures(20, function()
>   local A, q, j, divisors;
>   A := Tests.Planted(12, 12, ListWithIdenticalEntries(12, 1));
>   q := Tests.OneOf([65521, 2 ^ 31 - 1, 2 ^ 89 - 1]);
>   j := Tests.Between(1, 12);
>   A{[1 .. 12]}[j] := q * A{[1 .. 12]}[j];
>   divisors := Concatenation(ListWithIdenticalEntries(11, 1), [q]);
>   return ElementaryDivisorsSquareIntMatFullRank(A, 101, 1) = divisors
>     and ExponentSquareIntMatFullRank(A) = q
>     and ExponentSquareIntMatFullRank(A, 101, j - 1) = 1
>     and ExponentSquareIntMatFullRank(A, 101, j) = q;
> end);
[  ]

# Cheap factors
gap> List([-12, -1, 0, 1, 97, 1009 * 1013], CheapFactorsInt);
[ [ -2, 2, 3 ], [ -1 ], [ 0 ], [ 1 ], [ 97 ], [ 1009, 1013 ] ]
gap> hard := (10 ^ 20 + 39) * (10 ^ 22 + 9);;
gap> CheapFactorsInt(-12 * hard, 10) = [-2, 2, 3, hard];
true
gap> CheapFactorsInt(1000003 * hard ^ 2) = [1000003, hard, hard];
true

# Primes that the library knows need no iterations
gap> CheapFactorsInt(Product(Primes2{[300, 301]}), 1) = Primes2{[300, 301]};
true

# Small numbers are factored in full, into a list of the caller's own
gap> List([0, 1, -1, -12, 997 * 991, -999983], n -> CheapFactorsInt(n, 0));
[ [ 0 ], [ 1 ], [ -1 ], [ -2, 2, 3 ], [ 991, 997 ], [ -999983 ] ]
gap> List([1, 1, 2], k -> Length(CheapFactorsInt(22224743 * (10 ^ 21 + 117) ^ k, 10 ^ 4)));
[ 2, 2, 3 ]
gap> ForAll([-2 .. 12], n -> Tests.IsFresh(CheapFactorsInt(n)));
true

#
gap> STOP_TEST("divisors.tst");
