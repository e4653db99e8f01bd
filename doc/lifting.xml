<Chapter Label="lifting">
<Heading>Inverses and linear systems</Heading>

<Section Label="rational">
<Heading>Over the rationals</Heading>

These functions solve modulo a prime and then modulo its powers, which is called <M>p</M>-adic
<E>lifting</E>, until the fractions can be read off. &EDIM; chooses the prime itself. The optional arguments <A>p</A> and
<A>invA</A> in this section are accepted and have no effect.

<ManSection>
<Func Name="InverseRatMat" Arg="A[, p]"/>
<Returns>the inverse of the square rational matrix <A>A</A>, or <K>fail</K> if it is
singular.</Returns>
<Description>
<Example><![CDATA[
gap> InverseRatMat([[1/2, 2], [2, 4]]);
[ [ -2, 1 ], [ 1, -1/4 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="RationalSolutionIntMat" Arg="A, v[, p[, invA]]"/>
<Returns>a pair <M>[x, d]</M>, or <K>fail</K> if the square matrix <A>A</A> is singular.</Returns>
<Description>
Here <M>x A = v</M>, and <M>d</M> is the least common multiple of the denominators in <M>x</M>. Both
<A>A</A> and <A>v</A> may hold fractions.
<Example><![CDATA[
gap> RationalSolutionIntMat([[1, 2], [3, 4]], [1, 1]);
[ [ -1/2, 1/2 ], 2 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="RationalSolutionsIntMat" Arg="A, B"/>
<Returns>for each row <M>b</M> of <A>B</A>, one solution of <M>x A = b</M> or <K>fail</K>.</Returns>
<Description>
<A>A</A> has any shape and rank, and both matrices may hold fractions. One call with many rows is
much faster than a call for each.
<Example><![CDATA[
gap> RationalSolutionsIntMat([[2, 0, 2], [0, 3, 3]], [[1, 1, 2], [1, 1, 1]]);
[ [ 1/2, 1/3 ], fail ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="RationalNullspaceIntMat" Arg="A"/>
<Returns>a basis of the rational solutions of <M>x A = 0</M>.</Returns>
<Description>
<A>A</A> may hold fractions. The rows of the basis are integral, each without a common factor, but need
not span all integral solutions over the integers. <Ref Func="IntegralNullspaceIntMat"/> gives rows that do.
<Example><![CDATA[
gap> RationalNullspaceIntMat([[1 .. 3], [4 .. 6], [7 .. 9]]);
[ [ 1, -2, 1 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="modular">
<Heading>Modular building blocks</Heading>

These are the steps of lifting, for your own algorithms. A residue or digit modulo <M>p</M> is
<E>symmetric</E> if it is greater than <M>-p/2</M> and at most <M>p/2</M>.

<ManSection>
<Func Name="InverseIntMatMod" Arg="A, p"/>
<Returns>the inverse of the square matrix <A>A</A> modulo <A>p</A>, or <K>fail</K>.</Returns>
<Description>
Its entries <M>x</M> satisfy <M>-p/2 &lt; x \leq p/2</M>. The modulus <M>p \geq 2</M> need not be
prime, and <A>A</A> may hold fractions whose denominators are prime to it.
<Example><![CDATA[
gap> InverseIntMatMod([[1, 2], [3, 4]], 9);
[ [ -2, 1 ], [ -3, 4 ] ]
gap> InverseIntMatMod([[1, 2], [3, 4]], 2);
fail
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="RatNumberFromModular" Arg="n, k, l, x"/>
<Returns>a fraction <M>r/s</M> that is congruent to <A>x</A> modulo <A>n</A>, or
<K>fail</K>.</Returns>
<Description>
It satisfies <M>|r| &lt; k</M> and <M>0 &lt; s \leq l</M>, and <M>s</M> is prime to <A>n</A>. The
bounds must satisfy <M>2 k l \leq n</M>, which makes the fraction unique.
<Example><![CDATA[
gap> RatNumberFromModular(10007, 70, 70, -22/7 mod 10007);
-22/7
gap> RatNumberFromModular(100, 7, 7, 50);
fail
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="PAdicLinComb" Arg="A, invA, p, r, v"/>
<Func Name="PAdicLinComb" Arg="state, r" Label="from a state"/>
<Returns>a state <C>[y, A, invA, p, steps, w]</C> with <M>y A = v + p^r w</M>.</Returns>
<Description>
The vector <M>y</M> holds the first <A>r</A> symmetric <A>p</A>-adic digits of the solution of
<M>x A = v</M>, and <A>invA</A> must be the inverse of <A>A</A> modulo <A>p</A>. The entry
<C>steps</C> is <A>r</A>, unless <M>w</M> becomes zero earlier; then it is one more than the number
of digits used. The second form takes a state on to <A>r</A> digits.
<Example><![CDATA[
gap> A := [[1, 2], [3, 4]];;
gap> state := PAdicLinComb(A, InverseIntMatMod(A, 5), 5, 1, [1, 1]);;
gap> y := PAdicLinComb(state, 3)[1];
[ 62, -62 ]
gap> List(y, x -> RatNumberFromModular(5^3, 7, 7, x));
[ -1/2, 1/2 ]
]]></Example>
</Description>
</ManSection>
</Section>

</Chapter>
