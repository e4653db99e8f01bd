<Chapter Label="algorithms">
<Heading>Algorithms</Heading>

Apart from lattice reduction and sparse elimination, nearly all work is turned into products of
matrices of short integers, which run on vector instructions and several threads. The files
<F>doc/architecture.md</F> and <F>doc/benchmarks.md</F> describe the code and its speed.

<Section Label="local">
<Heading>Elimination at one prime</Heading>

The matrix is eliminated modulo <M>p^k</M> with pivots that are units, much as in
<Cite Key="HavasSterling1979"/>. What remains is divisible by <M>p</M>, so it is divided and
eliminated modulo <M>p^{{k - 1}}</M>, and so on. The pivots of round <M>i</M> count the elementary
divisors that <M>p</M> divides exactly <M>i</M> times. The work is complete when there are as many
pivots as the rank.
<P/>
The precision <M>k</M> starts low and is raised only if that does not suffice. Where that gets dear,
Lübeck's method <Cite Key="Luebeck2002"/> takes over, which needs no precision in advance: rows that
depend on the others modulo <M>p</M> are reduced by them and divided by <M>p</M>, over the integers,
until they no longer do.
</Section>

<Section Label="dixon">
<Heading>Lifting</Heading>

Dixon's method <Cite Key="Dixon1982"/> inverts <M>A</M> modulo one prime and then finds the solution
of <M>x A = v</M> one <M>p</M>-adic digit at a time. &EDIM; stops as soon as the digits determine a
fraction that is provably the solution, so the time follows the size of the answer. With many
right-hand sides, a few random combinations give the common denominator, and the numerators are
lifted together as integers. A small system with long entries is solved by Cramer's rule instead.
<P/>
The rank is at least that of a minor that is invertible modulo a prime. Lifting proves that it is no
larger, by expressing all other rows, or all other columns, in those of the minor.
</Section>

<Section Label="global">
<Heading>Putting the primes together</Heading>

Plain elimination over the integers runs first, for as long as pivots divide their rows and columns
and entries stay short. That settles many structured matrices.
<P/>
Only the primes of a nonsingular minor <M>M</M> of the size of the rank can divide an elementary
divisor. A few solves suggest the largest elementary divisor <M>e</M> of <M>M</M>. That no prime is
missing is proven by the cheapest of three checks: that <M>e M^{{-1}}</M> is integral, that a short
multiple of <M>M^{{-1}}</M> is so but for one cyclic summand, or the determinant of <M>M</M>. Gcds with other minors remove what
belongs to <M>M</M> alone.
<P/>
The parts at the primes then come from elimination. A factor that is hard to split is treated like a
prime, until a pivot splits it. A very small matrix is simply eliminated modulo the gcd of some of
its minors.
</Section>

<Section Label="sparse-elimination">
<Heading>Sparse elimination</Heading>

A sparse matrix is first shrunk over the integers. It is split into connected components, each is
divided by the gcd of its entries, and pivots <M>\pm 1</M> are eliminated: many at once by structured
elimination <Cite Key="LaMacchiaOdlyzko1991"/>, or singly in an order that limits fill. What remains
goes to the dense algorithms once they are cheaper. A tall remainder is not stored: its divisors are
found from a few of its rows and their combinations, and proven by exact passes over all others.
</Section>

<Section Label="hmm">
<Heading>Lattice reduction</Heading>

Gcds and Hermite forms follow Havas, Majewski and Matthews <Cite Key="HMM1998"/>: LLL with constant
<M>3/4</M> runs on the rows of <M>(A | I)</M>, with the columns of <M>A</M> weighted ever more
heavily. Quotients are rounded to the nearest integer, and ties toward zero. Gram-Schmidt data are
kept only for rows whose part in <M>A</M> has become zero, since no others decide a step. For
independent rows the transform is unique, and is lifted at the end.
<P/>
The Smith form alternates between Hermite forms of the matrix and of its transpose until it is
diagonal. Then pairs of entries are replaced by their gcd and lcm.
</Section>

</Chapter>
