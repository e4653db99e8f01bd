gap> START_TEST("gauss.tst");
gap> ReadPackage("edim", "tst/hooks.g");;

# Gauss's records, with all components of their sparse matrices
gap> Parts := M -> [M!.nrows, M!.ncols, M!.indices, M!.entries, String(M!.ring)];;
gap> Opened := function(result)
>   if not IsRecord(result) then
>     return result;
>   fi;
>   return List(Set(RecNames(result)), function(name)
>     if IsSparseMatrix(result.(name)) then
>       return Parts(result.(name));
>     fi;
>     return result.(name);
>   end);
> end;;
gap> for operation in [Rank, M -> Rank(M, 2), KernelMat, M -> KernelMat(M, [Nrows(M), Nrows(M) - 2 .. 2 - Nrows(M) mod 2]),
>                      EchelonMat, EchelonMatTransformation] do
>   Hooks.CompareAtZero(A -> Opened(operation(SparseMatrix(A, Rationals))), 60,
>     {} -> [Hooks.Rational(Hooks.Size(), Hooks.Size())]);
> od;

#
gap> STOP_TEST("gauss.tst");
