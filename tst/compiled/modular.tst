gap> START_TEST("compiled/modular.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> moduli := [1, 2, 12, 81, 360, 32003, 2 ^ 64, 6 ^ 30];;

# A row has a solution just if it lies in the lattice of the rows and of m
gap> Tests.Failures(300, function()
>   local A, m, B, lattice;
>   A := Tests.Nonempty();
>   m := Tests.OneOf(moduli);
>   B := Concatenation(Tests.Random(2, Length(A), 9) * A, Tests.OneOf([1, 6]) * Tests.Random(2, Length(A[1]), 2));
>   lattice := Concatenation(A, m * IdentityMat(Length(A[1])));
>   return ForAll(ListN(SolutionsIntMatMod(A, B, m), B, function(x, b)
>     if x = fail then
>       return Tests.Library(SolutionIntMat, lattice, b) = fail;
>     fi;
>     return x = x mod m and IsZero((x * A - b) mod m);
>   end), IdFunc);
> end);
[  ]
gap> [SolutionsIntMatMod([], [[0], [1]], 5), SolutionsIntMatMod([[1]], [], 5), SolutionsIntMatMod([[]], [[]], 5)];
[ [ [  ], fail ], [  ], [ [ 0 ] ] ]

# Echelon forms, determinants and products
gap> Tests.Failures(200, function()
>   local A, p;
>   A := Tests.Nonempty();
>   p := Tests.OneOf([2, 3, 251, 2 ^ 61 - 1, 2 ^ 89 - 1]);
>   return EchelonIntMatMod(A, p) = List(Filtered(Tests.Library(TriangulizedMat, A * One(GF(p))),
>     row -> not IsZero(row)), row -> List(row, Int));
> end);
[  ]
gap> Tests.Failures(200, function()
>   local A, m, fractions;
>   A := Tests.Square();
>   m := Tests.OneOf(moduli);
>   fractions := List(A, row -> row / Tests.OneOf([1, 7, 11]));
>   return DetIntMat(A, m) = Tests.Library(DeterminantMat, A) mod m
>     and ProductIntMat(A, Tests.Sparse(A), m) = Tests.Library(\*, A, A) mod m
>     and DetIntMat(fractions) = Tests.Library(DeterminantMat, fractions)
>     and DetIntMat(fractions, m) = DetIntMat(fractions) mod m
>     and ProductIntMat(fractions, Tests.Sparse(A)) = Tests.Library(\*, fractions, A)
>     and ProductIntMat(A, fractions) = Tests.Library(\*, A, fractions)
>     and ProductIntMat(fractions, fractions, m) = Tests.Library(\*, fractions, fractions) mod m;
> end);
[  ]

# Entries in GF(p) and Z/n
gap> A := Families.Planted(6, 5, [1, 1, 6, 42], 1);;
gap> ForAll([2, 7, 257, 65537, 12, 10 ^ 30], m -> CallFuncList(B ->
>   RankMod(B, m) = RankMod(A, m) and NullspaceIntMatMod(B, m) = NullspaceIntMatMod(A, m), [A * One(ZmodnZ(m))]));
true
gap> RankMod(ImmutableMatrix(GF(7), A * Z(7)), 7);
3

# Errors
gap> RankMod([[Z(5)]], 7);
Error, <A> must have an integer, or a fraction that is defined for this modulus, in row 1, column 1
gap> RankMod([[Z(2), Z(4)]], 2);
Error, <A> must have an integer, or a fraction that is defined for this modulus, in row 1, column 2
gap> SolutionsIntMatMod([[1]], [[1 / 2]], 4);
Error, <B> must have an integer, or a fraction that is defined for this modulus, in row 1, column 1
gap> SolutionsIntMatMod([[1]], [[1, 2]], 4);
Error, <B> must have rows of length 1, not 2
gap> SolutionsIntMatMod([[1]], [[1]], 0);
Error, <m> must be an integer of at least 1
gap> EchelonIntMatMod([[1]], 4);
Error, <p> must be a prime
gap> DetIntMat([[1, 2]], 4);
Error, <A> must be square, not 1 x 2
gap> ProductIntMat([[1, 2]], [[1]], 4);
Error, <B> must have 2 rows, not 1

#
gap> STOP_TEST("compiled/modular.tst");
