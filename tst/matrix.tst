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

# Sparse matrices behave as the lists do
gap> Tests.Failures(60, function()
>   local A, B, S, T, rows, square;
>   A := RandomMat(Random(1, 5), Random(1, 5), [0, 0, 0, 1, -1, 6, 2 ^ 70]);
>   B := RandomMat(NrRows(A), NrCols(A), [0, 0, -1, 1, -2 ^ 70]);
>   S := SparseIntMat(A);
>   T := SparseIntMat(B);
>   rows := List([1 .. Random(0, 6)], k -> Random(1, NrRows(A)));
>   square := S * TransposedMat(T);
>   return ForAll(Cartesian([1 .. NrRows(A)], [1 .. NrCols(A)]),
>                 at -> S[at[1], at[2]] = A[at[1]][at[2]])
>     and Unpack(S{rows}) = A{rows} and NrCols(S{rows}) = NrCols(A)
>     and [S + T, S - T, -S, 3 * S, S * -2 ^ 64, 0 * S, TransposedMat(S)] = List(
>         [A + B, A - B, -A, 3 * A, A * -2 ^ 64, 0 * A, TransposedMat(A)], SparseIntMat)
>     and ForAll([0 .. 5], n -> square ^ n = SparseIntMat(Unpack(square) ^ n))
>     and IsZero(S - S) and IsZero(S) = IsZero(A)
>     and DimensionsMat(S) = DimensionsMat(A) and RankMat(S) = RankMat(A)
>     and ElementaryDivisorsMat(S) = ElementaryDivisorsMat(A)
>     and ElementaryDivisorsMat(Integers, S) = ElementaryDivisorsMat(A)
>     and NullspaceIntMat(S) = NullspaceIntMat(A);
> end);
[  ]
gap> S[1, 4];
Error, <j> must be at most 3
gap> S{[1, 3]};
Error, <rows> must have the number of a row in position 2
gap> S + TransposedMat(S);
Error, <B> must be 2 x 3, not 3 x 2
gap> S ^ 2;
Error, <A> must be square, not 2 x 3
gap> SparseIntMat([[1]]) ^ -1;
Error, <n> must be an integer of at least 0

# Repeated positions
gap> Unpack(SparseIntMat(1, 3, [[1, 3, 2], [1, 1, 4], [1, 3, 5], [1, 1, -4]],
>                        rec(sumRepeats := true)));
[ [ 0, 0, 7 ] ]
gap> SparseIntMat(1, 3, [[2, 1, 1]], rec(sumRepeats := true));
Error, <entries> has a position outside the 1 x 3 matrix, as item 1
gap> SparseIntMat(1, 3, [], rec(sum := true));
Error, <options> must have no field but sumRepeats

#
gap> STOP_TEST("matrix.tst");
