gap> START_TEST("polynomials.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> InLibrary := {operation, A} -> CoefficientsOfUnivariatePolynomial(Tests.Library(operation, A));;

# Inputs of the kinds that broke other tools
gap> reports := ReadAsFunction(Filename(DirectoriesPackageLibrary("edim", "tst"), "reports.g"))();;
gap> Set(Filtered(reports, r -> r.kind = "charpoly"), r -> CharPolyIntMat(r.mat) = r.coefficients);
[ true ]
gap> Set(Filtered(reports, r -> r.kind = "minpoly"), r -> MinPolyIntMat(r.mat) = r.coefficients);
[ true ]
gap> EDIM_HasCrossovers := false;;
gap> Set(Filtered(reports, r -> r.kind = "cyclotomic product"), r -> r.mat * r.other = r.product);
[ true ]
gap> EDIM_HasCrossovers := true;;

# Integers, fractions, sparse matrices and primes, against the library
gap> Tests.Failures(150, function()
>   local A, p, fractions;
>   A := Tests.Square();
>   p := Tests.OneOf([2, 3, 257, 2 ^ 61 - 1]);
>   fractions := List(A, row -> row / Tests.OneOf([1, 5, 7]));
>   return ForAll([[CharPolyIntMat, CharacteristicPolynomial], [MinPolyIntMat, MinimalPolynomial]], f ->
>     f[1](Tests.Sparse(A)) = InLibrary(f[2], A) and f[1](fractions) = InLibrary(f[2], fractions)
>     and f[1](fractions, p) = List(InLibrary(f[2], (fractions mod p) * One(GF(p))), Int));
> end);
[  ]
gap> [CharPolyIntMat([]), MinPolyIntMat([]), CharPolyIntMat([], 2), MinPolyIntMat(SparseIntMat(0, 0, []), 2)];
[ [ 1 ], [ 1 ], [ 1 ], [ 1 ] ]

# Known spectra
gap> x := Indeterminate(Rationals);;
gap> A := Families.Johnson(18, 2);;
gap> CharPolyIntMat(A) = CoefficientsOfUnivariatePolynomial((x - 32) * (x - 14) ^ 17 * (x + 2) ^ 135);
true
gap> MinPolyIntMat(A) = CoefficientsOfUnivariatePolynomial((x - 32) * (x - 14) * (x + 2));
true
gap> for A in [Families.Random(200, 200, 1000, 1), Families.RegularGraph(300, 4, 1)] do
>   Print(ValuePol(CharPolyIntMat(A), 7) = DetIntMat(7 * IdentityMat(Length(A)) - A), "\n");
> od;
true
true
gap> n := 2000;;
gap> A := SparseIntMat(n, n, Concatenation(List([1 .. n], i -> [i, i, 1]), List([2 .. n], i -> [i - 1, i, 1])));;
gap> MinPolyIntMat(A) = List([0 .. n], k -> (-1) ^ k * Binomial(n, k));
true

# A file
gap> file := Filename(DirectoryTemporary(), "a.sms");;
gap> WriteIntMat(file, [[1, 2], [3, 4]]);
gap> [CharPolyIntMat(file), MinPolyIntMat(file, 2)];
[ [ -2, -5, 1 ], [ 0, 1, 1 ] ]

# Errors
gap> CharPolyIntMat([[1, 2]]);
Error, <A> must be square, not 1 x 2
gap> MinPolyIntMat([[E(3)]]);
Error, <A> must have a rational in row 1, column 1
gap> MinPolyIntMat([[1]], 6);
Error, <p> must be a prime
gap> CharPolyIntMat([[1 / 2]], 2);
Error, <A> must have an integer, or a fraction that is defined for this modulus, in row 1, column 1
gap> CharPolyIntMat([[1]], 2, 3);
Error, usage: CharPolyIntMat(<A>[, <p>])

#
gap> STOP_TEST("polynomials.tst");
