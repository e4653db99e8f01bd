\\ PARI/GP. The environment gives INPUT and TASK: a key of the map below, and for
\\ hermite-form and lll perhaps how many times.

words = strsplit(getenv("TASK"), " ");
task = words[1];
times = if (#words > 1, eval(words[2]), 1);
A = Mat(readvec(getenv("INPUT"))[^1]~);
v = [1 .. #A];
transposed = A~;
\\ mathnf works on columns, from the last row up: this makes its problem the same as ours.
flipped = Mat(Vecrev(A))~;
reversed = Mat(Vecrev(transposed))~;

Rows(M) = vector(#M~, i, M[i, ]);
WithDenominator(x) = my(d = denominator(x)); [d * x, d];
Turned(M) = apply(Vecrev, Vecrev(Rows(M)));
RowForm(H) = Turned(matconcat([matrix(#H~, #flipped - #H), H])~);
FromColumnForm(H, U) = [RowForm(H), Vecrev(Rows(U~))];
\\ matsnf gives [U, V, D], with the divisors descending to the last corner of D.
FromSmithForm(r) = [Turned(r[3]), Vecrev(Rows(r[1])), apply(Vecrev, Rows(r[2]))];
\\ matkerint gives a reduced basis. Its Hermite form is taken for the check, and not timed.
HermiteBasis(K) = Turned(mathnf(Mat(Vecrev(K~))~)~);

\\ Over a cyclotomic field the number is the conductor, and an entry has as many coefficients.
Entry(i, j) = Mod(Polrev(A[i, times * (j - 1) + 1 .. times * j]), polcyclo(times));
C = if (strsplit(task, "-")[1] == "cyclotomic", matrix(#A~, #A / times, i, j, Entry(i, j)));
Modulo11(x) = subst(lift(x), 'x, Mod(3, 11));

\\ The call to time, and what makes an answer of its result.
{
[Call, Convert] = mapget(Map([
  "inverse", [() -> A^-1, r -> WithDenominator(v * r)];
  "cyclotomic-inverse", [() -> C^-1, r -> C[1, ] * r == matid(#C)[1, ]];
  "cyclotomic-kernel", [() -> matker(C~), r -> #r == #C~ - #C && C~ * r[, 1] == 0];
  "cyclotomic-determinant", [() -> matdet(C), r -> Modulo11(r) == matdet(Modulo11(C))];
  "solve", [() -> matsolve(transposed, v~), r -> WithDenominator(r~)];
  "divisors", [() -> matsnf(A), r -> Vecrev(select(d -> d, r))];
  "hermite-form", [() -> for (i = 2, times, mathnf(flipped)); mathnf(flipped), RowForm];
  "smith", [() -> matsnf(A, 1), FromSmithForm];
  "lll", [() -> for (i = 2, times, qflll(transposed, 3)); qflll(transposed, 3), B -> Rows(B~)];
  "lll-gram", [() -> qflllgram(A), T -> Rows(T~ * A * T)];
  "short-vectors", [() -> qfminim(A, 8), r -> Rows(r[3]~)];
  "determinant", [() -> matdet(A), r -> r];
  "kernel", [() -> matkerint(transposed), HermiteBasis];
  "product", [() -> A * reversed, Rows];
  "hermite", [() -> mathnf(flipped, 4), r -> FromColumnForm(r[1], r[2])]]), task);
}

Run() = my(start = getwalltime()); result = Call(); print("@ ", (getwalltime() - start) * 10^6);
Answer() = print("@ ", Convert(result));
print("@ PARI ", strjoin(version(), "."), ", threads ", default(nbthreads));
