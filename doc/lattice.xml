<Chapter Label="lattice">
<Heading>Normal forms with small transforms</Heading>

The transforms of a normal form are not unique, and can have very long entries. The functions of this
chapter keep them small by <E>LLL reduction</E>, which finds short vectors in a lattice. They suit matrices with
up to a few hundred rows and columns. The time grows quickly with the size of the minors and, if a
transform is wanted, with the dimension of the kernel. For larger matrices see Chapter
<Ref Chap="bases"/>, whose first section compares the two.

<Section Label="gcd">
<Heading>Extended gcds</Heading>

<ManSection>
<Func Name="GcdexIntLLL" Arg="n1, n2, ..."/>
<Returns>a pair <M>[g, [c_1, c_2, \ldots]]</M>.</Returns>
<Description>
Here <M>g = c_1 n_1 + c_2 n_2 + \cdots</M> is the nonnegative gcd of the integers, and the
<M>c_i</M> are small. The integers may also be given as one list.
<Example><![CDATA[
gap> GcdexIntLLL(6, 10, 15);
[ 1, [ 1, 1, -1 ] ]
gap> GcdexIntLLL([116085838, 181081878, 314252913, 10346840]);
[ 1, [ -88, 352, -167, -101 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="forms">
<Heading>Hermite and Smith forms</Heading>

<ManSection>
<Func Name="HermiteIntMatLLL" Arg="A"/>
<Returns>a row Hermite form of the integer matrix <A>A</A>.</Returns>
<Description>
Pivots are positive and zero rows come last. An entry above a pivot is at most half of it in
absolute value, and at exactly half it may have either sign. So two bases of one lattice can give
different results; to compare lattices, use <Ref Func="HermiteIntMat"/>.
<Example><![CDATA[
gap> A := [[2, 4], [3, 1], [5, 5]];;
gap> HermiteIntMatLLL(A);
[ [ 1, -3 ], [ 0, 10 ], [ 0, 0 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="HermiteIntMatLLLTrans" Arg="A"/>
<Returns>a pair <M>[H, L]</M> with <M>H = L A</M>.</Returns>
<Description>
<M>H</M> is the result of <Ref Func="HermiteIntMatLLL"/>, and <M>L</M> is unimodular. The rows of
<M>L</M> that belong to zero rows of <M>H</M> are, from the last one up, an LLL-reduced basis of the
integral solutions of <M>x A = 0</M>. The other rows are reduced by them. If the rows of <A>A</A>
are independent, <M>H</M> determines <M>L</M>, however large that is.
<Example><![CDATA[
gap> result := HermiteIntMatLLLTrans(A);;
gap> result[2];
[ [ -1, 1, 0 ], [ 3, -2, 0 ], [ -1, -1, 1 ] ]
gap> result[2] * A = result[1];
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="SmithIntMatLLL" Arg="A"/>
<Returns>the Smith form of the integer matrix <A>A</A>.</Returns>
<Description>
This answer is unique, so it comes from <Ref Func="ElementaryDivisorsIntMat"/>, which is much faster
than lattice reduction.
<Example><![CDATA[
gap> SmithIntMatLLL(A);
[ [ 1, 0 ], [ 0, 10 ], [ 0, 0 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="SmithIntMatLLLTrans" Arg="A"/>
<Returns>a triple <M>[S, L, R]</M> with <M>S = L A R</M>.</Returns>
<Description>
<M>S</M> is the Smith form of <A>A</A>, and <M>L</M> and <M>R</M> are unimodular.
<Example><![CDATA[
gap> result := SmithIntMatLLLTrans(mat2);;
gap> result[2] * mat2 * result[3] = result[1];
true
gap> DiagonalOfMat(result[1]) = eldiv2;
true
]]></Example>
</Description>
</ManSection>
</Section>

</Chapter>
