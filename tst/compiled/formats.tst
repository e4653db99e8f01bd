gap> START_TEST("formats.tst");
gap> ReadPackage("edim", "tst/helpers.g");;
gap> folder := DirectoryTemporary();;
gap> In := name -> Filename(folder, name);;

# Both formats keep every matrix
gap> Tests.Failures(60, function()
>   local A, file;
>   A := Tests.AnyShape();
>   file := In(Tests.OneOf(["a.sms", "a.mtx", "a b.sms"]));
>   WriteIntMat(file, Tests.OneOf([IdFunc, Tests.Sparse])(A));
>   return (ReadIntMat(file) = A or ReadIntMat(file) = Tests.Sparse(A))
>     and ElementaryDivisorsIntMat(file) = Tests.Divisors(A);
> end);
[  ]

# A dense format gives lists, and a sparse one a sparse matrix
gap> FileString(In("rows"), "2 4 4\n-6 6 12\n");;
gap> ReadIntMat(In("rows"));
[ [ 2, 4, 4 ], [ -6, 6, 12 ] ]
gap> WriteIntMat(In("rows.sms"), In("rows"));
gap> ReadIntMat(In("rows.sms"));
<sparse 2x3 integer matrix, 6 nonzero>

# A file name stands for its matrix
gap> [RankIntMat(In("rows")), RankMod(In("rows"), 3),
>   ElementaryDivisorsPPartRk(In("rows"), 2),
>   ElementaryDivisorsPPartRkExpSmall(In("rows.sms"), 3, 2, 1, 0),
>   ElementaryDivisorsIntMatDeterminant(In("rows"), 12)];
[ 2, 1, [ 2, 0 ], [ 1, 0 ], [ 2, 6 ] ]

# Errors name the file, and a failed write keeps the old one
gap> FileString(In("100%s"), "1 2\n3 1/2\n");;
gap> message := Tests.ErrorOf(ReadIntMat, In("100%s"));;
gap> ForAll([In("100%s"), "line 2"], text -> PositionSublist(message, text) <> fail);
true
gap> PositionSublist(Tests.ErrorOf(RankIntMat, In("missing")), In("missing")) <> fail;
true
gap> WriteIntMat(In("rows.sms"), [[1 / 2]]);
Error, <A> must have an integer in row 1, column 1
gap> NrCols(ReadIntMat(In("rows.sms")));
3
gap> ReadIntMat(1);
Error, <file> must be a file name
gap> WriteIntMat("a\000b.sms", [[1]]);
Error, <file> must be a file name

#
gap> STOP_TEST("formats.tst");
