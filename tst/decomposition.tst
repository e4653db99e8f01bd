gap> START_TEST("decomposition.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# The subroutines against the library's
gap> Tests.Failures(100, {} -> Tests.AgreesWithLibrary(
>   EDIM.LinearIndependentColumns, LinearIndependentColumns, Tests.Nonempty()));
[  ]
gap> Tests.Failures(100, {} -> Tests.AgreesWithLibrary(EDIM.InverseMatMod,
>   InverseMatMod, Tests.Square(), Tests.OneOf([2, 83, 2 ^ 89 - 1])));
[  ]
gap> Tests.Failures(100, function()
>   local A, p, inverse;
>   A := Tests.Square();
>   p := Tests.OneOf([2, 3, 83, 2 ^ 89 - 1]);
>   inverse := Tests.Library(InverseMatMod, A, p);
>   return inverse = fail or Tests.AgreesWithLibrary(
>     EDIM.PadicCoefficients, PadicCoefficients, A, inverse,
>     Tests.Random(1, Length(A), 20)[1] * Tests.OneOf([0, 1, A]), p,
>     Tests.Between(0, 5));
> end);
[  ]
gap> Tests.Failures(300, function()
>   local depth, system;
>   depth := Tests.OneOf([0, 1, 2, 12]);
>   system := Tests.System(depth);
>   Add(system.B, fail, Tests.Between(1, 9));
>   return Tests.AgreesWithLibrary(EDIM.DecompositionInt, DecompositionInt,
>                                  system.A, system.B, depth);
> end);
[  ]
gap> EDIM.PadicCoefficients([[1, 2]], [[1], [0]], [7, 14], 5, 9);
[ [ 2 ], [ 1 ], [ 0, 0 ] ]
gap> EDIM.IntegralizedMat([[1, E(3)], [2, E(3) ^ 2]]).mat;
[ [ 1, 1, 0 ], [ 2, 0, 1 ] ]

# The depth counts digits of 83, or of 89 where 83 divides the determinant
gap> EDIM.DecompositionInt([[1]], [[41], [42], [-41], [-42]], 0);
[ [ 41 ], fail, [ -41 ], fail ]
gap> EDIM.DecompositionInt([[83, 1]], [[83 * 44, 44], [83 * 45, 45]], 0);
[ [ 44 ], fail ]
gap> EDIM.DecompositionInt([[2]], [[1], [2 ^ 9000]], 10 ^ 30) = [fail, [2 ^ 8999]];
true
gap> [EDIM.DecompositionInt([[2]], [], 1), EDIM.DecompositionInt([[2]], [fail], 1)];
[ [  ], [ fail ] ]

# Errors
gap> EDIM.DecompositionInt([[1, 2], [2, 4]], [[1, 2]], 1);
Error, <A> must have independent rows
gap> EDIM.DecompositionInt([[1], [2]], [[1]], 1);
Error, <A> must have independent rows
gap> EDIM.DecompositionInt([[1, 2]], [fail, [1, 1 / 2]], 1);
Error, <B> must have an integer in row 2, column 2
gap> EDIM.DecompositionInt([[1, 2]], [[1]], 1);
Error, <B> must have as many columns as <A>
gap> EDIM.DecompositionInt([[1]], [[1]], -1);
Error, <depth> must be an integer of at least 0
gap> EDIM.PadicCoefficients([[2]], [[2]], [1], 5, 1);
Error, <Amodpinv> must be the inverse of <A> modulo <p>

#
gap> STOP_TEST("decomposition.tst");
