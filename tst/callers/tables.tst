gap> START_TEST("tables.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> Agrees := {A, B, depth} ->
>   Tests.AgreesWithLibrary(Decomposition, Decomposition, A, B, depth);;

# Decomposition matrices from Brauer tables
gap> Filtered([["A5", 2], ["L2(8)", 7], ["M11", 3], ["J1", 2], ["J1", 19], ["3.A6", 5],
>   ["Sz(8)", 13], ["M24", 2], ["2.J2", 3]], function(pair)
>   local brauer, restricted;
>   brauer := CharacterTable(pair[1]) mod pair[2];
>   restricted := RestrictedClassFunctions(Irr(OrdinaryCharacterTable(brauer)), brauer);
>   return not (Agrees(Irr(brauer), restricted, "nonnegative")
>     and Agrees(Irr(brauer), restricted, 0)
>     and Decomposition(Irr(brauer), restricted, 5) = DecompositionMatrix(brauer));
> end);
[  ]

# Tensor products, also against too few characters, and virtual characters
gap> Filtered(["A5", "L2(13)", "J1", "3.A7", "U3(5)", "He", "ON"], function(name)
>   local irr, products;
>   irr := Irr(CharacterTable(name));
>   products := Concatenation(irr, List(irr, chi -> chi * Last(irr)),
>                             List(irr, chi -> chi * irr[2] - irr[3]));
>   return not ForAll([irr, irr{[1 .. Length(irr) - 1]}, irr{[2, 4]}],
>     A -> ForAll([0, 5, "nonnegative"], depth -> Agrees(A, products, depth)));
> end);
[  ]

# Ordinary and Brauer tables as matrices
gap> ReadPackage("edim", "tst/hooks.g");;
gap> tables := Concatenation(List(["L2(13)", "J1", "3.A7", "M24", "ON"], CharacterTable),
>   [CharacterTable("J1") mod 19, CharacterTable("3.A6") mod 5, CharacterTable("He") mod 7]);;
gap> Filtered(tables, t -> CallFuncList(X -> not ForAll([InverseMutable, DeterminantMat, RankMat,
>     X -> NullspaceMat(Concatenation(X, [X[2] + X[3]])), X -> SolutionMat(X, Sum(X)), X -> X ^ -1 * X,
>     X -> TriangulizedMat(X{[2 .. Length(X)]})], operation -> Hooks.Agrees(operation, [X])),
>   [List(Irr(t), ValuesOfClassFunction)]));
[  ]
gap> ForAll(tables{[1 .. 5]}, t -> Hooks.Agrees(
>   {} -> MatScalarProducts(t, Irr(t), Tensored(Irr(t){[2, 3]}, Irr(t))), []));
true

#
gap> STOP_TEST("tables.tst");
