gap> START_TEST("library.tst");
gap> ReadPackage("edim", "tst/hooks.g");;
gap> Agrees := {operation, arguments...} -> Hooks.Agrees(operation, arguments);;

# Each of these calls reaches the engine, unless the preference says no
gap> A := [[1, 2], [3, 4]];;
gap> R := Families.Random(12, 12, 100, 1);;
gap> free := FreeGroup(2);;
gap> Invariants := Part -> AbelianInvariants(Part(free / [free.1 ^ 2, free.2 ^ 6]));;
gap> hooked := Concatenation(
>   List([RankMat, DeterminantMat, InverseMutable, InverseImmutable, InverseSameMutability,
>     NullspaceMat, TriangulizedNullspaceMat, TriangulizedMat, ElementaryDivisorsMat,
>     SmithNormalFormIntegerMat, HermiteNormalFormIntegerMat, BaseIntMat, NullspaceIntMat],
>     operation -> [operation, R]),
>   List([RankMatDestructive, DeterminantMatDestructive, NullspaceMatDestructive,
>     TriangulizedNullspaceMatDestructive, TriangulizeMat], operation -> [Hooks.OnCopy(operation), R]),
>   [[\^, R, -1], [SolutionMat, R, 2 * R[1]], [Hooks.OnCopy(SolutionMatDestructive), R, 2 * R[1]],
>    [HermiteNormalFormIntegerMatTransform, [[2, 3], [0, -1]]],
>    [SolutionIntMat, R, R[1]], [BaseIntersectionIntMats, R, 2 * R],
>    [Hooks.OnCopy(DiagonalizeMat), Integers, R], [ElementaryDivisorsMat, Integers, R],
>    [InverseMatMod, R, 7], [Decomposition, R, R, 1], [Invariants, IdFunc],
>    [Invariants, G -> Subgroup(G, [G.1, G.1 ^ G.2, G.2 ^ 2])]]);;
gap> Served := call -> CallFuncList(Tests.EngineCalls, call) > 0;;
gap> PositionsProperty(hooked, call -> not Served(call) or Tests.Library(Served, call));
[  ]

# A call on which the engine fails goes to the library, with its arguments as they were
gap> wide := List(R{[1 .. 5]}, row -> Concatenation(83 * row{[1]}, row{[2 .. 12]}));;
gap> PositionsProperty(Concatenation(hooked,
>   List([RankMat, DeterminantMat, Inverse, NullspaceMat, TriangulizeMat], op -> [op, R / 6]),
>   [[TriangulizeMat, R], [DiagonalizeMat, Integers, R], [InverseSameMutability, Immutable(R)],
>    [Decomposition, wide, wide, 1001], [Decomposition, [[1, E(4), -E(4)]], [[2, 0, 0]], 1]]),
>   call -> not Hooks.SurvivesFailures(call[1], call{[2 .. Length(call)]}));
[  ]
gap> error := "";;
gap> Tests.WithFailingEngine([1], function() error := Tests.ErrorOf(DetIntMat, R); end);;
gap> StartsWith(error, "Error, not enough memory");
true

# At zero crossovers even the least matrices reach the engine
gap> PositionsProperty(Concatenation(
>   List([RankMat, DeterminantMat, InverseMutable, InverseSameMutability, NullspaceMat,
>     TriangulizedNullspaceMat, TriangulizedMat], operation -> [operation, [[1]]]),
>   [[SolutionMat, [[1]], [1]], [InverseMatMod, [[1]], 2], [Decomposition, [[1]], [[1]], 1],
>    [DeterminantMat, [[0]]], [Decomposition, [[2 ^ 300, 1]], [[0, 0]], 1],
>    [NullspaceMat, Families.Random(12, 1, 2 ^ 99, 1) * [R[1]]], [BaseIntMat, 2 ^ 64 * IdentityMat(50)]]),
>   call -> Served(call) or not Hooks.AtZeroCrossovers(Served, call));
[  ]

# The library keeps what it does sooner, and what depends on its steps
gap> Filtered(Cartesian([RankMat, InverseMutable, NullspaceMat, TriangulizedMat],
>   [A, IdentityMat(40), NullMat(40, 40), Reversed(DiagonalMat([1 .. 40])), R * Z(7)]), Served);
[  ]
gap> List([[DeterminantMat, List(R, row -> Concatenation([0], row{[2 .. 12]}))],
>   [NullspaceMat, Families.Random(12, 1, 2 ^ 99, 1) * [R[1]]],
>   [SolutionIntMat, Concatenation(R, R), R[1]], [HermiteNormalFormIntegerMatTransform, R],
>   [Inverse, List([1 .. 40], i -> List([1 .. 40], j -> Binomial(i, j)))],
>   [BaseIntMat, List([1 .. 50], i -> List([1 .. 50], j -> Binomial(j + 1, i)))]], Served);
[ false, false, false, false, false, false ]

# Additions forward and backward, with the fill-in and across words, until 32 for each row are passed
gap> Band := {n, offsets} -> List([1 .. n], i -> List([1 .. n], j -> Number([j - i], d -> d in offsets)));;
gap> List([[0], [-1, 0], [0, 1], [-1, 0, 1]], offsets -> List([false, true],
>   reduced -> EDIM_EliminationSteps(Band(65, offsets), reduced, 0) / 65));
[ [ 0, 0 ], [ 64, 64 ], [ 0, 2080 ], [ 64, 2089 ] ]
gap> List([1, 2], least -> EDIM_EliminationSteps(Band(65, [-1, 0]), false, least) / 65);
[ 64, 0 ]

# Steps are dearer on long entries, and where the first pivot makes fractions
gap> List([[[1, 2], [1, 1]], [[2, 1], [1, 1]], [[2 ^ 64, 1 / 2], [1, -2 ^ 200 / 3]]],
>   A -> EDIM_EliminationSteps(A, false, 0));
[ 2, 20, 42 ]
gap> List([[0, -2, 4], [2, 3], [1, 2 ^ 64], [0]], row -> EDIM_GrowingAdditions([row, row]));
[ fail, 1, 1, fail ]
gap> unfit := [[], 1, [1], [[1], [1, 2]], [[1,, 2]], [[1],, [2]], [[infinity]], [[1 .. 3]]];;
gap> Set(unfit, A -> [EDIM_EliminationSteps(A, true, 0), EDIM_GrowingAdditions(A)]);
[ [ -1, fail ] ]
gap> List([[[0, 1], [0, 2]], [[0, 1], [1, 0]], [[]], [[, 0]], [0], 0], EDIM_StartsWithZeroColumn);
[ true, false, false, false, false, false ]

# Whatever an info class makes the library print, it prints with our methods too
gap> SetInfoLevel(InfoZLattice, 1);
gap> Decomposition([[83, 0], [5, 1]], [[88, 1]], 1);
#I  DecompositionInt: choosing new prime 89
[ [ 1, 1 ] ]
gap> SetInfoLevel(InfoZLattice, 0);
gap> M := 83 * Families.Gram(5);;
gap> irrational := [[1, E(7) + E(7) ^ 6], [83, E(5)]];;
gap> calls := [[ElementaryDivisorsMat, M], [ElementaryDivisorsMat, Integers, M],
>   [SmithNormalFormIntegerMat, M], [InverseMatMod, M, 7], [InverseMatMod, M, 83],
>   [Decomposition, M, M, 1], [Decomposition, M{[1 .. 3]}, M, 1],
>   [Decomposition, irrational, irrational, "nonnegative"],
>   [Decomposition, irrational, [[1 / 2, E(5) / 2]], 1]];;
gap> Append(calls, hooked);
gap> Transcript := {class, level, call} -> Tests.Transcript(class, level,
>   call[1], call{[2 .. Length(call)]});;
gap> classes := Filtered(INFO_CLASSES, class -> class <> InfoEDIM);;
gap> talkers := [];;
gap> cases := Filtered(Cartesian(classes, [1, 3], calls),  # the others draw bars on the screen
>   case -> case{[1, 2]} <> [InfoFpGroup, 3]);;
gap> for case in cases do
>   CallFuncList(Transcript, case);  # fills the library's caches
>   theirs := Tests.Library(CallFuncList, Transcript, case);
>   if CallFuncList(Transcript, case) <> theirs then
>     Print(case, "\n");
>   elif theirs.text <> "" then
>     AddSet(talkers, case[1]);
>   fi;
> od;
gap> IsSubset(talkers, [InfoFpGroup, InfoMatInt, InfoMatrix, InfoZLattice]);
true

# Values, shapes and mutability
gap> Tests.Failures(200, function()
>   local A;
>   A := Tests.OneOf([IdFunc, Immutable])(Tests.Nonempty());
>   return Agrees(ElementaryDivisorsMat, A)
>     and Agrees(ElementaryDivisorsMat, Integers, A)
>     and Agrees(SmithNormalFormIntegerMat, A);
> end);
[  ]
gap> Tests.Failures(200, {} -> Agrees(InverseMatMod, Tests.Square(),
>   Tests.OneOf([2, 3, 83, 2 ^ 89 - 1])));
[  ]
gap> Tests.Failures(200, function()
>   local depth, system;
>   depth := Tests.OneOf([0, 1, 12]);
>   system := Tests.OneOf([IdFunc, Immutable])(Tests.System(depth));
>   return Agrees(Decomposition, system.A, system.B, depth);
> end);
[  ]

# Irrational values, with rows that are wrong in a single conjugate column
gap> Tests.Failures(60, function()
>   local A, B;
>   A := Tests.OneOf([AlternatingGroup(5), SL(2, 3), DihedralGroup(14)]);
>   A := Irr(A){[1 .. Tests.Between(3, 5)]};
>   B := List(Tests.Random(6, Length(A), Tests.OneOf([1, 8])),
>     x -> List(x, Tests.OneOf([AbsInt, AbsInt, IdFunc])) * List(A, PlainListCopy));
>   B[1] := A[1] + A[2];
>   B[2][Tests.Between(2, Length(A[1]))] := Tests.OneOf([0, 1, E(5), E(3)]);
>   return Agrees(Decomposition, A, B, Tests.OneOf([0, 1, "nonnegative"]));
> end);
[  ]

# Other input goes on to the library
gap> x := Indeterminate(Rationals, 1);;
gap> Agrees(ElementaryDivisorsMat, PolynomialRing(Rationals, 1), [[x, x ^ 0], [0 * x, x]]);
true
gap> [Agrees(ElementaryDivisorsMat, [[Z(3), Z(3)]]),
>   Agrees(ElementaryDivisorsMat, Rationals, [[2, 4]]),
>   Agrees(SmithNormalFormIntegerMat, [[1 .. 3], [4 .. 6]]),
>   Agrees(InverseMatMod, IdentityMat(4) / 2, 5),
>   Agrees(InverseMatMod, IdentityMat(4) * 2, 9),
>   Agrees(InverseMatMod, IdentityMat(5){[1 .. 4]}, 5),
>   Agrees(Decomposition, A, [[1 / 2, 1], [4, 6]], 1)];
[ true, true, true, true, true, true, true ]
gap> unfit := [R{[1 .. 11]}, R / 2, R * E(3), R * Z(5), Concatenation(R{[1 .. 11]}, [[1]])];;
gap> Filtered(Cartesian([DeterminantMat, InverseMutable, InverseSameMutability,
>   A -> SolutionMat(A, [1, 2]), A -> SolutionMat(A, R[1] * E(3)),
>   A -> SolutionIntMat(A, [1, 2]), A -> SolutionIntMat(A, R[1] / 2), HermiteNormalFormIntegerMat,
>   A -> BaseIntersectionIntMats(A, [[1, 2]]), NullspaceIntMat,
>   A -> HermiteNormalFormIntegerMatTransform(A{[1]})], unfit),
>   case -> not Hooks.Agrees(case[1], [case[2]]));
[  ]
gap> InverseMatMod(Immutable(IdentityMat(4) * 2), 5);
Error, List Assignment: <list> must be a mutable list
gap> Decomposition([[1], [2]], [[1]], 1);
Error, There must be a subset of columns forming a regular matrix
gap> Decomposition([[1, 2]], [[1]], 1);
Error, <A>, <B> must be matrices with same number of columns
gap> Decomposition([[1, 2], [2, 4]], A, 1);
Error, <A> must have independent rows

#
gap> STOP_TEST("library.tst");
