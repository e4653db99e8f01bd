gap> START_TEST("bases.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> IsUnimodular := T -> AbsInt(Tests.Library(DeterminantMat, T)) = 1;;
gap> Nonzero := rows -> Filtered(rows, row -> not IsZero(row));;
gap> TheirHermite := A -> Tests.Library(HermiteNormalFormIntegerMat, A);;
gap> TheirKernel := A -> Tests.Library(NullspaceIntMat, A);;

# The engine gets lists or a sparse matrix
gap> Stored := A -> Tests.OneOf([IdFunc, Tests.Sparse])(A);;

# Hermite forms
gap> Tests.Failures(150, function()
>   local A, result;
>   A := Tests.Nonempty();
>   result := HermiteIntMatTrans(Stored(A));
>   return result[1] = TheirHermite(A) and HermiteIntMat(Stored(A)) = result[1]
>     and result[2] * A = result[1] and IsUnimodular(result[2])
>     and Tests.IsFresh(result);
> end);
[  ]

# Tiny matrices at the limits of small integers and of words, and unfit ones
gap> edges := [0, 1, -3, 2 ^ 30, 2 ^ 60 - 1, -2 ^ 60, 2 ^ 60];;
gap> Filtered(Tuples(Tuples(edges, 2), 2), A -> HermiteIntMat(A) <> TheirHermite(A));
[  ]
gap> HermiteIntMat([[1, 2], [3]]);
Error, <A> must have rows of one length, but row 1 has 2 entries and row 2 has 1
gap> holed := [1];;
gap> holed[3] := 2;;
gap> HermiteIntMat([holed]);
Error, <A> must have an integer in row 1, column 2

# Smith forms
gap> Tests.Failures(150, function()
>   local A, result;
>   A := Tests.Nonempty();
>   result := SmithIntMatTrans(Stored(A));
>   return result[1] = Tests.Library(SmithNormalFormIntegerMat, A)
>     and result[2] * A * result[3] = result[1]
>     and ForAll(result{[2, 3]}, IsUnimodular) and Tests.IsFresh(result);
> end);
[  ]

# Determinants and products
gap> Tests.Failures(150, function()
>   local A, B;
>   A := Tests.Square();
>   B := Tests.Matrix(Length(A), Tests.Between(1, 8));
>   return DetIntMat(Stored(A)) = Tests.Library(DeterminantMat, A)
>     and ProductIntMat(Stored(A), Stored(B)) = A * B
>     and Tests.IsFresh(ProductIntMat(Stored(A), Stored(B)));
> end);
[  ]

# Kernels, and the saturation as the kernel of a kernel
gap> Tests.Failures(150, function()
>   local A, m, stacked, modular, dual;
>   A := Tests.Nonempty();
>   m := Tests.OneOf([1, 2, 12, 83 * 251, 6 * (2 ^ 61 - 1) ^ 2]);
>   stacked := Concatenation(A, m * IdentityMat(NrCols(A)));
>   modular := List(TheirKernel(stacked), x -> x{[1 .. Length(A)]});
>   dual := Concatenation(TheirKernel(TransposedMat(A)), [0 * A[1]]);
>   return IntegralNullspaceIntMat(Stored(A)) = TheirKernel(A)
>     and NullspaceIntMatMod(Stored(A), m) = Nonzero(TheirHermite(modular) mod m)
>     and SaturationIntMat(Stored(A)) = TheirKernel(TransposedMat(dual));
> end);
[  ]

# Solutions exist exactly for the vectors that leave the lattice as it is
gap> Tests.Failures(150, function()
>   local A, B, inside;
>   A := Tests.Nonempty();
>   B := Tests.Random(3, Length(A), 5) * A;
>   B := Concatenation(B, Tests.Random(2, NrCols(A), 1),
>                      [B[1] / Maximum(1, Gcd(B[1]))]);
>   inside := b -> Nonzero(TheirHermite(Concatenation(A, [b])))
>     = Nonzero(TheirHermite(A));
>   return ForAll(ListN(IntegralSolutionsIntMat(Stored(A), Stored(B)), B,
>     {x, b} -> (x = fail and not inside(b))
>       or (x <> fail and ForAll(x, IsInt) and x * A = b)), IdFunc);
> end);
[  ]

# A map onto a group with the same invariants is an isomorphism
gap> IsCokernel := function(A, group)
>   local divisors, orders, Vanishes, one;
>   divisors := Tests.Divisors(A);
>   orders := Concatenation(Filtered(divisors, d -> d > 1),
>     ListWithIdenticalEntries(NrCols(A) - Length(divisors), 0));
>   Vanishes := x -> ListN(x, orders, GcdInt) = orders;
>   one := IdentityMat(Length(orders));
>   return group.invariants = orders and (orders = []
>     or (ForAll(A, row -> Vanishes(row * group.projection))
>       and ForAll([1 .. Length(orders)],
>         i -> Vanishes(group.generators[i] * group.projection - one[i]))));
> end;;
gap> Tests.Failures(150, function()
>   local A, dense, sparse;
>   A := Tests.Nonempty();
>   dense := CokernelIntMat(A);
>   sparse := CokernelIntMat(Tests.Sparse(A));
>   return IsCokernel(A, dense) and IsCokernel(A, sparse)
>     and Tests.IsFresh([dense.invariants, dense.projection, dense.generators])
>     and ForAll([sparse.projection, sparse.generators], IsSparseIntMat);
> end);
[  ]

# Rows and products of sparse matrices
gap> Tests.Failures(100, function()
>   local A, B, S, T;
>   A := Tests.Nonempty();
>   B := Tests.Matrix(NrCols(A), Tests.Between(1, 8));
>   S := Tests.Sparse(A);
>   T := Tests.Sparse(B);
>   return List([1 .. Length(A)], i -> S[i]) = A and A[1] * T = A[1] * B
>     and A * T = A * B and S * B = A * B and S * T = Tests.Sparse(A * B);
> end);
[  ]
gap> SparseIntMat([[1]])[2];
Error, <i> must be at most 1
gap> [1, 2] * SparseIntMat([[1]]);
Error, <v> must have 1 entries, not 2

# Lists that are mostly zero give lists
gap> A := Families.Dense(Families.Matching(7, 2));;
gap> group := CokernelIntMat(A);;
gap> [IsCokernel(A, group), IsList(group.projection), group.invariants[1]];
[ true, true, 3 ]
gap> HermiteIntMat(A) = TheirHermite(A);
true
gap> IntegralNullspaceIntMat(A) = TheirKernel(A);
true

# Empty and zero matrices
gap> empties := [[], [[], []], [[0, 0]]];;
gap> List(empties, HermiteIntMat) = empties;
true
gap> List(empties, A -> List(HermiteIntMatTrans(A), Length));
[ [ 0, 0 ], [ 2, 2 ], [ 1, 1 ] ]
gap> List(empties, A -> List(SmithIntMatTrans(A), Length));
[ [ 0, 0, 0 ], [ 2, 2, 0 ], [ 1, 1, 2 ] ]
gap> List(empties, IntegralNullspaceIntMat);
[ [  ], [ [ 1, 0 ], [ 0, 1 ] ], [ [ 1 ] ] ]
gap> List(empties, A -> NullspaceIntMatMod(A, 6));
[ [  ], [ [ 1, 0 ], [ 0, 1 ] ], [ [ 1 ] ] ]
gap> List(empties, SaturationIntMat);
[ [  ], [  ], [  ] ]
gap> List(empties, A -> CokernelIntMat(A).invariants);
[ [  ], [  ], [ 0, 0 ] ]
gap> List(empties, A -> IntegralSolutionsIntMat(A, []));
[ [  ], [  ], [  ] ]
gap> IntegralSolutionsIntMat([[], []], [[]]);
[ [ 0, 0 ] ]
gap> [DetIntMat([]), DetIntMat([[0]]), ProductIntMat([], [[1]]),
>   ProductIntMat([[], []], []), ProductIntMat([[1]], [[]])];
[ 1, 0, [  ], [ [  ], [  ] ], [ [  ] ] ]

# Only a sparse matrix can have columns but no rows
gap> flat := SparseIntMat(0, 2, []);;
gap> CokernelIntMat(flat).invariants;
[ 0, 0 ]
gap> List(SmithIntMatTrans(flat), Length);
[ 0, 0, 2 ]
gap> IntegralSolutionsIntMat(flat, [[0, 0], [0, 1]]);
[ [  ], fail ]
gap> ProductIntMat([[]], flat);
[ [ 0, 0 ] ]

# Unfit arguments
gap> DetIntMat([[1, 2]]);
Error, <A> must be square, not 1 x 2
gap> DetIntMat(flat);
Error, <A> must be square, not 0 x 2
gap> HermiteIntMat([[1, 1 / 2]]);
Error, <A> must have an integer in row 1, column 2
gap> CokernelIntMat(5);
Error, <A> must be a matrix
gap> NullspaceIntMatMod([[1]], 0);
Error, <m> must be an integer of at least 1
gap> IntegralSolutionsIntMat([[1]], [[1, 2]]);
Error, <B> must have rows of length 1, not 2
gap> IntegralSolutionsIntMat([[1]], [1]);
Error, <B> must be a matrix, but row 1 is not a list
gap> ProductIntMat([[1, 2]], [[1]]);
Error, <B> must have 2 rows, not 1
gap> ProductIntMat(SparseIntMat([[1]]), [[E(4)]]);
Error, <B> must have a rational in row 1, column 1
gap> ProductIntMat([[1.5]], [[1]]);
Error, <A> must have a rational in row 1, column 1

#
gap> STOP_TEST("bases.tst");
