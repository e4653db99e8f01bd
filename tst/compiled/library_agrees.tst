gap> START_TEST("library_agrees.tst");
gap> ReadPackage("edim", "tst/hooks.g");;

# Over the rationals
gap> for operation in [RankMat, NullspaceMat, TriangulizedNullspaceMat, TriangulizedMat,
>                      TriangulizeMat] do
>   Hooks.Compare(operation, 300, {} -> [Hooks.Rational(Hooks.Size(), Hooks.Size())]);
> od;
gap> for operation in [DeterminantMat, InverseMutable, InverseImmutable, InverseSameMutability,
>                      A -> A ^ -2] do
>   Hooks.Compare(operation, 200, {} -> [Hooks.Square(Hooks.Rational)]);
> od;
gap> Hooks.Compare(SolutionMat, 400, {} -> Hooks.System(Hooks.Rational));

# The destructive forms give the library's answers, and need not destroy anything
gap> for operation in [RankMatDestructive, DeterminantMatDestructive, NullspaceMatDestructive,
>                      TriangulizedNullspaceMatDestructive] do
>   Hooks.Compare(Hooks.OnCopy(operation), 100, {} -> [Hooks.Square(Hooks.Rational)]);
> od;
gap> Hooks.Compare(Hooks.OnCopy(SolutionMatDestructive), 150, {} -> Hooks.System(Hooks.Rational));

# Over the integers
gap> for operation in [HermiteNormalFormIntegerMat, BaseIntMat, NullspaceIntMat,
>                      function(A) DiagonalizeMat(Integers, A); end] do
>   Hooks.Compare(operation, 300, {} -> [Hooks.Integral(Hooks.Size(), Hooks.Size())]);
> od;
gap> Hooks.Compare(HermiteNormalFormIntegerMatTransform, 300,
>   {} -> [Hooks.NearEchelon(Hooks.Size(), Hooks.Size())]);
gap> Hooks.Compare(SolutionIntMat, 400, {} -> Hooks.System(Hooks.Integral));
gap> Hooks.Compare(BaseIntersectionIntMats, 200, function()
>   local cols;
>   cols := Tests.Between(1, 8);
>   return List([1, 2], i -> Hooks.Integral(Tests.Between(1, 8), cols));
> end);

# Groups and their subgroups, with all that they know afterwards
gap> Hooks.Compare(function(words, index)
>   local free, G;
>   free := FreeGroup(2);
>   G := free / List(words, word -> Product(word, k -> free.(AbsInt(k)) ^ SignInt(k)));
>   return List(Concatenation([G], LowIndexSubgroupsFpGroup(G, index)), function(H)
>     local invariants;
>     invariants := AbelianInvariants(H);
>     return [invariants, KnownAttributesOfObject(H), KnownPropertiesOfObject(H),
>             List(Filtered([H], HasSize), Size)];
>   end);
> end, 100, {} -> [List([1 .. Tests.Between(1, 3)], i ->
>   List([1 .. Tests.Between(2, 12)], j -> Tests.OneOf([1, 1, 2, 2, -1, -2]))), 4]);
gap> free := FreeGroup(2);;
gap> G := free / [free.1 ^ 12, free.2 ^ 2, (free.1 * free.2) ^ 2];;
gap> H := Subgroup(G, [G.1]);;
gap> SetIsAbelian(H, true);
gap> [AbelianInvariants(H), HasSize(H), Size(H), AbelianInvariants(TrivialSubgroup(G))];
[ [ 3, 4 ], true, 12, [  ] ]

#
gap> STOP_TEST("library_agrees.tst");
