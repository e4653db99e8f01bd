gap> START_TEST("matrix.tst");
gap> ReadPackage("edim", "tst/helpers.g");;

# Every kind of dense matrix is accepted, and left as it is
gap> A := [[1 .. 2], [3 .. 4]];;
gap> List([A, Immutable(A), Matrix(Integers, [[1, 2], [3, 4]]),
>   [Vector(Integers, [1, 2]), Vector(Integers, [3, 4])]],
>   ElementaryDivisorsIntMat);
[ [ 1, 2 ], [ 1, 2 ], [ 1, 2 ], [ 1, 2 ] ]
gap> List(A, IsRangeRep);
[ true, true ]
gap> InverseRatMat(Matrix(Rationals, [[1 / 2, 2], [2, 4]]));
[ [ -2, 1 ], [ 1, -1/4 ] ]

# Integers at the limits of each representation survive the way there and back
gap> edges := Concatenation(List([0, 59, 60, 61, 62, 63, 64, 128],
>   bits -> List(Cartesian([-1, 1], [-1, 0, 1]), x -> x[1] * 2 ^ bits + x[2])));;
gap> Filtered(edges, x -> Unpack(SparseIntMat(1, 1, [[1, 1, x]])) <> [[x]]);
[  ]
gap> Unpack(Tests.Sparse([edges])) = [edges];
true

# Sparse matrices
gap> S := SparseIntMat(2, 3, [[2, 3, -7], [1, 2, 0], [1, 1, 5]]);
<sparse 2x3 integer matrix, 2 nonzero>
gap> Print(S, "\n");
SparseIntMat( 2, 3, [ [ 1, 1, 5 ], [ 2, 3, -7 ] ] )
gap> [IsSparseIntMat(S), IsMutable(S), NrRows(S), NrCols(S), Unpack(S)];
[ true, false, 2, 3, [ [ 5, 0, 0 ], [ 0, 0, -7 ] ] ]
gap> [S = EvalString(String(S)), S = SparseIntMat(2, 3, [])];
[ true, false ]
gap> SmithIntMatLLL(S);
[ [ 1, 0, 0 ], [ 0, 35, 0 ] ]
gap> List([[0, 0], [0, 2], [2, 0]], n -> Unpack(SparseIntMat(n[1], n[2], [])));
[ [  ], [  ], [ [  ], [  ] ] ]
gap> Tests.Failures(50, function()
>   local A;
>   A := Tests.AnyShape();
>   return Unpack(Tests.Sparse(A)) = A;
> end);
[  ]

# Any matrix converts to a sparse one
gap> Tests.Failures(100, function()
>   local A, S;
>   A := Tests.AnyShape();
>   S := SparseIntMat(A);
>   return S = Tests.Sparse(A) and SparseIntMat(S) = S;
> end);
[  ]
gap> Print(SparseIntMat(Matrix(Integers, [[0, 7], [0, 0]])), "\n");
SparseIntMat( 2, 2, [ [ 1, 2, 7 ] ] )
gap> Print(SparseIntMat([[-1 .. 1]]), "\n");
SparseIntMat( 1, 3, [ [ 1, 1, -1 ], [ 1, 3, 1 ] ] )

#
gap> STOP_TEST("matrix.tst");
