gap> START_TEST("lattice.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> IsUnimodular := T -> AbsInt(DeterminantMat(T)) = 1;;

# Gcds
gap> Tests.Failures(100, function()
>   local numbers, result;
>   numbers := Tests.Matrix(1, Tests.Between(1, 8))[1];
>   result := GcdexIntLLL(numbers);
>   return result[1] = Gcd(Integers, Concatenation([0], numbers))
>     and result[2] * numbers = result[1] and Tests.IsFresh(result)
>     and CallFuncList(GcdexIntLLL, numbers) = result;
> end);
[  ]
gap> [GcdexIntLLL(-6), GcdexIntLLL()];
[ [ 6, [ -1 ] ], [ 0, [  ] ] ]

# Hermite forms have the library's lattice and pivots
gap> Pivots := H -> List(H, row -> First(row, x -> x <> 0));;
gap> Tests.Failures(100, function()
>   local A, result, theirs;
>   A := Tests.Nonempty();
>   result := HermiteIntMatLLLTrans(A);
>   theirs := HermiteNormalFormIntegerMat(A);
>   return result[2] * A = result[1] and IsUnimodular(result[2])
>     and Tests.IsFresh(result)
>     and ForAll([result[1], HermiteIntMatLLL(A)], H ->
>       HermiteNormalFormIntegerMat(H) = theirs and Pivots(H) = Pivots(theirs));
> end);
[  ]

# Smith forms
gap> Tests.Failures(100, function()
>   local A, result;
>   A := Tests.Nonempty();
>   result := SmithIntMatLLLTrans(A);
>   return result[1] = Tests.Library(SmithNormalFormIntegerMat, A)
>     and SmithIntMatLLL(A) = result[1] and Tests.IsFresh(SmithIntMatLLL(A))
>     and result[2] * A * result[3] = result[1] and Tests.IsFresh(result)
>     and ForAll(result{[2, 3]}, IsUnimodular);
> end);
[  ]

# Empty matrices
gap> List([[], [[]]], HermiteIntMatLLLTrans);
[ [ [  ], [  ] ], [ [ [  ] ], [ [ 1 ] ] ] ]
gap> List([[], [[]]], SmithIntMatLLLTrans);
[ [ [  ], [  ], [  ] ], [ [ [  ] ], [ [ 1 ] ], [  ] ] ]
gap> List([[], [[]]], SmithIntMatLLL);
[ [  ], [ [  ] ] ]

#
gap> STOP_TEST("lattice.tst");
