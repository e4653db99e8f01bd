gap> START_TEST("lifting.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> Denominator := x -> Lcm(Union([1], List(Flat(x), DenominatorRat)));;
gap> Fractions := A -> List(A, row -> List(row, x -> x / Tests.Between(1, 6)));;

# Inverses, solutions and exponents of square matrices
gap> Tests.Failures(200, function()
>   local A, inverse, v, nr;
>   A := Tests.Square();
>   inverse := Inverse(A);
>   v := Tests.OneOf([IdFunc, Fractions])(Tests.Matrix(1, Length(A)))[1];
>   nr := Tests.Between(0, Length(A));
>   if inverse = fail then
>     return InverseRatMat(A) = fail and RationalSolutionIntMat(A, v) = fail
>       and ExponentSquareIntMatFullRank(A) = fail;
>   fi;
>   return InverseRatMat(A) = inverse and Tests.IsFresh(InverseRatMat(A, 2))
>     and RationalSolutionIntMat(A, v) = [v * inverse, Denominator(v * inverse)]
>     and Tests.IsFresh(RationalSolutionIntMat(A, v, 2, fail))
>     and ExponentSquareIntMatFullRank(A) = Denominator(inverse)
>     and ExponentSquareIntMatFullRank(A, 2, nr)
>         = Denominator(inverse{[1 .. nr]});
> end);
[  ]
gap> Tests.Failures(50, function()
>   local A;
>   A := Fractions(Tests.Square());
>   return InverseRatMat(A) = Inverse(A);
> end);
[  ]
gap> RationalSolutionIntMat([[1 / 2, 2], [3, 4]], [1, 1]);
[ [ -1/4, 3/8 ], 8 ]
gap> [InverseRatMat([]), RationalSolutionIntMat([], []),
>   ExponentSquareIntMatFullRank([])];
[ [  ], [ [  ], 1 ], 1 ]
gap> A := [[3 ^ 5000, 2], [7 ^ 3000, 1]];;
gap> InverseRatMat(A) = Inverse(A);
true

# Systems and kernels of any shape
gap> Tests.Failures(200, function()
>   local A, B, found;
>   A := Tests.OneOf([IdFunc, IdFunc, Fractions])(Tests.Nonempty());
>   B := Concatenation(Tests.Random(2, NrRows(A), 3) * A / Tests.Between(1, 2),
>                      Tests.Random(2, NrCols(A), 3));
>   found := RationalSolutionsIntMat(A, B);
>   return Length(found) = 4 and Tests.IsFresh(found) and ForAll([1 .. 4], i ->
>     (found[i] = fail and SolutionMat(A, B[i]) = fail)
>     or (found[i] <> fail and found[i] * A = B[i]));
> end);
[  ]
gap> RationalSolutionsIntMat([], [[0, 0], [0, 1]]);
[ [  ], fail ]
gap> [RationalSolutionsIntMat([[1]], []), RationalSolutionsIntMat([[], []], [[]])];
[ [  ], [ [ 0, 0 ] ] ]
gap> Tests.Failures(200, function()
>   local A, basis;
>   A := Tests.Nonempty();
>   basis := RationalNullspaceIntMat(A);
>   return Length(basis) = Length(A) - RankMat(A) and Tests.IsFresh(basis)
>     and ForAll(basis, x -> IsZero(x * A) and Gcd(Integers, x) = 1)
>     and (basis = [] or RankMat(basis) = Length(basis));
> end);
[  ]
gap> List([[], [[], []]], RationalNullspaceIntMat);
[ [  ], [ [ 1, 0 ], [ 0, 1 ] ] ]

# Fractions from residues, against a search
gap> Tests.Failures(300, function()
>   local n, k, l, x, found;
>   n := Tests.Between(2, 300);
>   k := Tests.Between(1, QuoInt(n, 2));
>   l := QuoInt(n, 2 * k);
>   x := Tests.Between(-n, n);
>   found := Filtered(Cartesian([1 - k .. k - 1], [1 .. l]),
>     rs -> GcdInt(rs[2], n) = 1 and (rs[1] - x * rs[2]) mod n = 0);
>   return RatNumberFromModular(n, k, l, x)
>     = First(List(found, rs -> rs[1] / rs[2]), ReturnTrue);
> end);
[  ]

# Hadamard's bound
gap> List([[], [[0, 0], [3, 4]], [[1, 1], [1, 2]], [[2 ^ 70]]], HadamardBoundIntMat);
[ 1, 5, 3, 1180591620717411303424 ]

# p-adic approximations, at once and in two goes
gap> Tests.Failures(100, function()
>   local A, p, inverse, v, r, state, first;
>   A := Tests.Square();
>   p := Tests.OneOf([2, 5, 251, 2 ^ 89 - 1]);
>   inverse := InverseIntMatMod(A, p);
>   if inverse = fail then
>     return true;
>   fi;
>   v := Tests.Random(1, Length(A), 9)[1] * Tests.OneOf([1, 1 / 7, A]);
>   r := Tests.Between(0, 6);
>   state := PAdicLinComb(A, inverse, p, r, v);
>   first := PAdicLinComb(A, inverse, p, Tests.Between(0, 6), v);
>   return state[1] * A = v + p ^ r * state[6]
>     and state{[2 .. 4]} = [A, inverse, p]
>     and PAdicLinComb(first, r){[1, 6]} = state{[1, 6]};
> end);
[  ]
gap> List([[1, 1], [4, 6], [0, 0], [40, 60]], v ->
>   PAdicLinComb([[1, 2], [3, 4]], [[-2, 1], [-1, 2]], 5, 4, v){[1, 5, 6]});
[ [ [ 312, -312 ], 4, [ -1, -1 ] ], [ [ 1, 1 ], 2, [ 0, 0 ] ],
  [ [ 0, 0 ], 1, [ 0, 0 ] ], [ [ 10, 10 ], 3, [ 0, 0 ] ] ]

# The rank and the kernel of a matrix of fractions
gap> RationalNullspaceIntMat([[1 / 2, 1 / 3], [3 / 4, 1 / 2]]) in [[[3, -2]], [[-3, 2]]];
true
gap> Tests.Failures(100, function()
>   local A, Scales, kernel;
>   A := Tests.Nonempty();
>   Scales := n -> DiagonalMat(List([1 .. n], i -> 1 / Tests.OneOf([1, 2, 9, 2 ^ 64])));
>   A := Scales(NrRows(A)) * A * Scales(NrCols(A));
>   kernel := RationalNullspaceIntMat(A);
>   return RankIntMat(A) = RankMat(A) and Length(kernel) = Length(A) - RankMat(A)
>     and RankIntMat(kernel) = Length(kernel)
>     and ForAll(kernel, x -> IsZero(x * A) and ForAll(x, IsInt) and AbsInt(Gcd(x)) = 1);
> end);
[  ]

#
gap> STOP_TEST("lifting.tst");
