\\ PARI/GP. The environment gives INPUT and TASK (inverse, solve, divisors or hermite).

task = getenv("TASK");
A = Mat(readvec(getenv("INPUT"))[^1]~);
v = [1 .. #A];
transposed = A~;
\\ mathnf works on columns, from the last row up: this makes its problem the same as ours.
flipped = Mat(Vecrev(A))~;

Rows(M) = vector(#M~, i, M[i, ]);
WithDenominator(x) = my(d = denominator(x)); [d * x, d];
FromColumnForm(H, U) = {
  H = matconcat([matrix(#H~, #U - #H), H]);
  [apply(Vecrev, Vecrev(Rows(H~))), Vecrev(Rows(U~))];
}

\\ The call to time, and what makes an answer of its result.
{
[Call, Convert] = mapget(Map([
  "inverse", [() -> A^-1, r -> WithDenominator(v * r)];
  "solve", [() -> matsolve(transposed, v~), r -> WithDenominator(r~)];
  "divisors", [() -> matsnf(A), r -> Vecrev(select(d -> d, r))];
  "hermite", [() -> mathnf(flipped, 4), r -> FromColumnForm(r[1], r[2])]]), task);
}

Run() = my(start = getwalltime()); result = Call(); print("@ ", (getwalltime() - start) * 10^6);
Answer() = print("@ ", Convert(result));
print("@ PARI ", strjoin(version(), "."), ", threads ", default(nbthreads));
