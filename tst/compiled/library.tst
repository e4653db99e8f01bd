gap> START_TEST("library.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> Agrees := {operation, arguments...} -> CallFuncList(Tests.AgreesWithLibrary,
>   Concatenation([operation, operation], arguments));;

# Our methods come first
gap> A := [[1, 2], [3, 4]];;
gap> List([[Decomposition, [A, A, 1]], [InverseMatMod, [A, 5]],
>   [ElementaryDivisorsMat, [A]], [ElementaryDivisorsMat, [Integers, A]],
>   [SmithNormalFormIntegerMat, [A]]],
>   call -> EndsWith(FilenameFunc(CallFuncList(ApplicableMethod, call)),
>                    "gap/library.gi"));
[ true, true, true, true, true ]

# The preference turns them off
gap> Hooks := A -> [ElementaryDivisorsMat(A), ElementaryDivisorsMat(Integers, A),
>   SmithNormalFormIntegerMat(A), InverseMatMod(A, 7), Decomposition(A, A, 1)];;
gap> Tests.EngineCalls(Hooks, Families.Gram(9)) >= 5;
true
gap> Tests.Library(Tests.EngineCalls, Hooks, Families.Gram(9));
0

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
gap> Transcript := {class, level, call} -> Tests.Transcript(class, level,
>   call[1], call{[2 .. Length(call)]});;
gap> classes := Filtered(INFO_CLASSES, class -> class <> InfoEDIM);;
gap> talkers := [];;
gap> for case in Cartesian(classes, [1, 3], calls) do
>   CallFuncList(Transcript, case);  # fills the library's caches
>   theirs := Tests.Library(CallFuncList, Transcript, case);
>   if CallFuncList(Transcript, case) <> theirs then
>     Print(case, "\n");
>   elif theirs.text <> "" then
>     AddSet(talkers, case[1]);
>   fi;
> od;
gap> IsSubset(talkers, [InfoMatInt, InfoZLattice]);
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
