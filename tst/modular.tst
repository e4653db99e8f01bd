gap> START_TEST("modular.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# Ranks modulo primes and composites
gap> Tests.Failures(200, function()
>   local A, divisors, Rank, primes, ranks;
>   A := Tests.AnyShape();
>   divisors := Tests.Divisors(A);
>   Rank := p -> Number(divisors, d -> d mod p <> 0);
>   primes := Set([1 .. 3], i -> Tests.OneOf([2, 3, 5, 251, 2 ^ 61 - 1]));
>   A := Tests.OneOf([IdFunc, Tests.Sparse])(A);
>   ranks := RankMod(A, Product(primes));
>   if IsInt(ranks) then
>     ranks := [[Product(primes), ranks]];
>   fi;
>   return ForAll(primes, p -> RankMod(A, p) = Rank(p)
>     and First(ranks, pair -> pair[1] mod p = 0)[2] = Rank(p));
> end);
[  ]
gap> RankMod([[2, 0], [0, 1]], 4);
[ [ 2, 1 ] ]
gap> RankMod([[1 / 2, 1], [1, 2]], 3);
1

# Inverses modulo any number
gap> Tests.Failures(200, function()
>   local A, m, inverse;
>   A := Tests.Square();
>   m := Tests.OneOf([2, 9, 35, 251, 2 ^ 60, 2 ^ 61 - 1, 2 ^ 64, 2 ^ 89 - 1]);
>   inverse := InverseIntMatMod(A, m);
>   if GcdInt(DeterminantMat(A), m) > 1 then
>     return inverse = fail;
>   fi;
>   return IsOne(inverse * A mod m) and Tests.IsFresh(inverse)
>     and ForAll(Flat(inverse), x -> -m < 2 * x and 2 * x <= m);
> end);
[  ]
gap> InverseIntMatMod([[1 / 2]], 5);
[ [ 2 ] ]
gap> InverseIntMatMod([], 5);
[  ]

#
gap> STOP_TEST("modular.tst");
