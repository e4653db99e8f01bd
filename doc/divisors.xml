<Chapter Label="divisors">
<Heading>Elementary divisors and ranks</Heading>

The <E>elementary divisors</E> of an integer matrix are the diagonal entries of its Smith form; see
Section <Ref Sect="terms"/>. For most jobs you want <Ref Func="ElementaryDivisorsIntMat"/>, or
<Ref Func="ElementaryDivisorsPPartRk"/> if only one prime matters. The examples use the matrix
<C>mat</C> of Section <Ref Sect="choosing"/>.

<Section Label="all-divisors">
<Heading>All elementary divisors</Heading>

<ManSection>
<Func Name="ElementaryDivisorsIntMat" Arg="A"/>
<Returns>the nonzero elementary divisors of <A>A</A>, ascending.</Returns>
<Description>
<A>A</A> is an integer matrix of any shape and rank, dense or sparse, or the name of a file. The
answer is proven, and no number has to be factored for it.
<Example><![CDATA[
gap> ElementaryDivisorsIntMat([[2, 4, 4], [-6, 6, 12], [-4, 10, 16]]);
[ 2, 6 ]
gap> Filtered(ElementaryDivisorsIntMat(mat), d -> d > 1) = eldiv;
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ElementaryDivisorsSquareIntMatFullRank" Arg="A[, p[, nr]]"/>
<Returns>the elementary divisors of the square matrix <A>A</A>, or <K>fail</K> if it is
singular.</Returns>
<Description>
The prime <A>p</A> and the number of rows <A>nr</A> are accepted and have no effect.
<Example><![CDATA[
gap> ElementaryDivisorsSquareIntMatFullRank([[4, 0], [0, 6]]);
[ 2, 12 ]
gap> ElementaryDivisorsSquareIntMatFullRank([[1, 2], [2, 4]]);
fail
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ElementaryDivisorsIntMatDeterminant" Arg="A, det[, rk]"/>
<Returns>the <A>rk</A> nonzero elementary divisors of <A>A</A>, or <K>fail</K> if its rank is not
<A>rk</A>.</Returns>
<Description>
<A>det</A> is a nonzero multiple of their product, as an integer of either sign or as a list of
pairs <C>[prime, multiplicity]</C>. Only its primes matter: if some are missing, you get the part of
each divisor at the others. The default for <A>rk</A> is the smaller dimension. <A>A</A> may be
sparse or the name of a file.
<Example><![CDATA[
gap> ElementaryDivisorsIntMatDeterminant([[4, 0], [0, 6]], -120);
[ 2, 12 ]
gap> ElementaryDivisorsIntMatDeterminant([[4, 0], [0, 6]], [[2, 1]]);
[ 2, 4 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ExponentSquareIntMatFullRank" Arg="A[, p[, nr]]"/>
<Returns>the largest elementary divisor of the square matrix <A>A</A>, or <K>fail</K> if it is
singular.</Returns>
<Description>
That is the least common multiple of the denominators in the inverse. With <A>nr</A>, only the first
<A>nr</A> rows of the inverse count, which is quicker and may give a proper divisor. The prime
<A>p</A> has no effect.
<Example><![CDATA[
gap> ExponentSquareIntMatFullRank(mat);
115200
gap> ExponentSquareIntMatFullRank([[4, 0], [0, 6]], 101, 1);
4
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="p-parts">
<Heading>The part at one prime</Heading>

The functions of this section give the <M>p</M>-part of the elementary divisors. They differ only in
their arguments, and are equally fast. Each takes an integer matrix <A>A</A> of any shape, dense or sparse, or the name of a file,
and a prime <A>p</A> of any size.

<ManSection>
<Func Name="ElementaryDivisorsPPartRk" Arg="A, p[, rk]"/>
<Func Name="ElementaryDivisorsPPartRkI" Arg="A, p, rk"/>
<Func Name="ElementaryDivisorsPPartRkII" Arg="A, p, rk"/>
<Func Name="ElementaryDivisorsPPartRkExp" Arg="A, p, rk, exp"/>
<Func Name="ElementaryDivisorsPPartRkExpSmall" Arg="A, p, rk, exp, il"/>
<Returns>a list <M>[m_1, m_2, \ldots, 0]</M>, or <K>fail</K>.</Returns>
<Description>
Exactly <M>m_i</M> of the nonzero elementary divisors of <A>A</A> are divisible by <M>p^i</M>. The
list ends with its first <M>0</M>, and is empty for rank <M>0</M>.
<P/>
<A>rk</A> is the rank of <A>A</A> over the rationals. Leave it out unless you are sure of it: it is
then computed and proven. A rank that is found to be wrong gives <K>fail</K>, but one that is too
small can go unnoticed.
<P/>
<A>exp</A> bounds the exponent of <A>p</A>. The result is <K>fail</K> if
<M>p^{{exp + 1}}</M> divides a nonzero elementary divisor. The bound need not be sharp.
<P/>
<Ref Func="ElementaryDivisorsPPartRkExpSmall"/> reports progress on standard error if <A>il</A> is
positive. It is bound only when &EDIM; is compiled, and raises the error <C>exponent too large</C>
unless <M>q = p^{{exp + 1}}</M> satisfies <M>q &lt; 2^{60}</M> and
<M>(q - 1)(p - 1) &lt; 2^{64}</M>. <Ref Func="ElementaryDivisorsPPartRkExp"/> is as fast and has no
such limit.
<Example><![CDATA[
gap> ElementaryDivisorsPPartRk(mat, 2);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2, 0 ]
gap> ElementaryDivisorsPPartRkExpSmall(mat, 2, 242, 10, 0);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2, 0 ]
gap> ElementaryDivisorsPPartRkExp(mat, 2, 242, 8);
fail
gap> ElementaryDivisorsPPartRk(mat, 7);
[ 0 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ElementaryDivisorsPPartHavasSterling" Arg="A, p, d"/>
<Returns>the list of <Ref Func="ElementaryDivisorsPPartRk"/> without its final <M>0</M>.</Returns>
<Description>
No rank is needed or computed. Instead, elementary divisors that are divisible by
<M>p^{{d + 1}}</M> count as zero, so <A>d</A> should bound the exponent of <A>p</A>.
<Example><![CDATA[
gap> ElementaryDivisorsPPartHavasSterling(mat, 2, 10);
[ 94, 78, 69, 57, 23, 23, 9, 2, 2 ]
gap> ElementaryDivisorsPPartHavasSterling([[2, 0], [0, 8]], 2, 2);
[ 1 ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="ranks">
<Heading>Ranks</Heading>

<ManSection>
<Func Name="RankIntMat" Arg="A"/>
<Returns>the rank of <A>A</A> over the rationals, proven.</Returns>
<Description>
<A>A</A> is a matrix, dense or sparse, or the name of a file. A dense one may hold fractions.
<Example><![CDATA[
gap> RankIntMat([[1 .. 3], [4 .. 6], [7 .. 9]]);
2
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="RankMod" Arg="A, m"/>
<Returns>the rank of <A>A</A> modulo <M>m \geq 2</M>, or a list of pairs.</Returns>
<Description>
For a prime <A>m</A> the result is a number. A composite <A>m</A> is treated like a prime, unless the
elimination meets a proper factor of it. Then the result is a list of
pairs <C>[factor, rank]</C> by ascending factor, and the factors may still be composite. In either
case a rank holds modulo every prime that divides its modulus.
<P/>
<A>A</A> may be sparse or the name of a file. A dense <A>A</A> may hold fractions whose denominators
are prime to <A>m</A>.
<Example><![CDATA[
gap> RankMod(mat, 5);
155
gap> RankMod([[1, 2], [3, 4]], 6);
[ [ 2, 1 ], [ 3, 2 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="bounds">
<Heading>Bounds and factors</Heading>

<ManSection>
<Func Name="HadamardBoundIntMat" Arg="A"/>
<Returns>the integer part of the product of the Euclidean norms of the nonzero rows.</Returns>
<Description>
No minor of <A>A</A> is larger in absolute value.
<Example><![CDATA[
gap> HadamardBoundIntMat([[1, 1], [1, 2]]);
3
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="CheapFactorsInt" Arg="n[, nr]"/>
<Returns>a sorted list of integers with product <A>n</A>; the first has its sign.</Returns>
<Description>
Tries trial division, perfect powers and Pollard's rho method with <A>nr</A> iterations, by default
2000. What resists them stays in the list as one composite factor.
<Example><![CDATA[
gap> CheapFactorsInt(-360);
[ -2, 2, 2, 3, 3, 5 ]
gap> List(CheapFactorsInt(12 * (10^20 + 39) * (10^25 + 13)), IsPrimeInt);
[ true, true, true, false ]
]]></Example>
</Description>
</ManSection>
</Section>

</Chapter>
