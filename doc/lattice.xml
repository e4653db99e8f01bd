<Chapter Label="lattice">
<Heading>Lattice reduction</Heading>

<E>LLL reduction</E> finds a basis of short vectors for a lattice. This chapter applies it to bases
and Gram matrices, lists all short vectors, and keeps the transforms of normal forms small. It suits
lattices of rank up to several hundred, with entries of any length.

<Section Label="reduced-bases">
<Heading>Reduced bases</Heading>

Let <M>b_i^*</M> be the Gram-Schmidt vectors of a basis, and <M>\mu_{ij}</M> its coefficients. The
basis is <E>reduced</E> if <M>|\mu_{ij}| \leq 51/100</M> for all <M>j &lt; i</M>, and
<M>|b_{i+1}^*|^2 \geq (\delta - \mu_{i+1,i}^2) |b_i^*|^2</M> for all <M>i</M>. The argument
<A>delta</A> is a fraction above <M>1/4</M> and below <M>1</M>, by default <M>99/100</M>.
<P/>
Both conditions are proven for each result. A lattice has many reduced bases, but one input gives the
same on every processor and with any number of threads.

<ManSection>
<Func Name="LLLIntMat" Arg="A[, delta]"/>
<Returns>a reduced basis of the lattice that the rows of <A>A</A> span.</Returns>
<Description>
The rows may be dependent. The result has no zero rows.
<Example><![CDATA[
gap> generators := [[1, 0, 31416], [0, 1, -10000], [2, 3, 32832]];;
gap> LLLIntMat(generators);
[ [ 7, 22, -88 ], [ 106, 333, 96 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LLLIntMatTrans" Arg="A[, delta]"/>
<Returns>a pair <M>[B, L]</M> with <M>B = L A</M>.</Returns>
<Description>
<M>L</M> is unimodular, and <M>B</M> is a reduced basis followed by zero rows. The rows of <M>L</M>
that belong to those are a reduced basis of the relations. For dependent rows the basis may differ
from that of <Ref Func="LLLIntMat"/>, which saves the work on the relations.
<Example><![CDATA[
gap> LLLIntMatTrans(generators)[2];
[ [ -5, 4, 6 ], [ -68, 72, 87 ], [ -2, -3, 1 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="LLLGramIntMat" Arg="G[, delta]"/>
<Returns>a pair <M>[R, L]</M> with <M>R = L G L^T</M>.</Returns>
<Description>
This is <Ref Func="LLLIntMatTrans"/> for vectors with the Gram matrix <A>G</A>. The zero rows and
columns of <M>R</M> come last. It is an error if <A>G</A> is not symmetric and positive semidefinite.
<Example><![CDATA[
gap> LLLGramIntMat([[10, 23, 7], [23, 54, 19], [7, 19, 15]])[1];
[ [ 2, -1, -1 ], [ -1, 3, 0 ], [ -1, 0, 6 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ShortVectorsIntMat" Arg="G, bound"/>
<Returns>a record with the lists <C>vectors</C> and <C>norms</C>.</Returns>
<Description>
These are the integer rows <M>v</M> with <M>0 &lt; v G v^T \leq</M> <A>bound</A>, and those values.
Of <M>v</M> and <M>-v</M> it gives the one whose first nonzero entry is positive. They are sorted by
norm, and then lexicographically. It is proven that none is missing.
<P/>
It is an error if <A>G</A> is not symmetric and positive definite, or if the vectors do not fit in
memory. The time is exponential in the rank.
<Example><![CDATA[
gap> ShortVectorsIntMat([[2, -1], [-1, 2]], 2);
rec( norms := [ 2, 2, 2 ], vectors := [ [ 0, 1 ], [ 1, 0 ], [ 1, 1 ] ] )
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="small-option">
<Heading>Small transforms, kernels and solutions</Heading>

The transforms of a normal form are not unique, and can have very long entries. These functions take
<C>rec(small := true)</C> as a last argument:

<List>
<Mark><Ref Func="IntegralNullspaceIntMat"/></Mark>
<Item>gives a reduced basis of the kernel, in place of its Hermite basis.</Item>
<Mark><Ref Func="IntegralSolutionsIntMat"/></Mark>
<Item>shortens each solution by that basis.</Item>
<Mark><Ref Func="HermiteIntMatTrans"/>, <Ref Func="SmithIntMatTrans"/></Mark>
<Item>give the same form. Each transform holds a reduced basis of the kernel on its side, and the rest
  of it is shortened by that. So nothing changes for a square matrix of full rank.</Item>
</List>

The entries are about as small as those of Section <Ref Sect="forms"/>, and come much sooner where the
kernel is large.
<Example><![CDATA[
gap> column := [[116085838], [181081878], [314252913], [10346840]];;
gap> HermiteIntMatTrans(column, rec(small := true))[2][1];
[ -88, 352, -167, -101 ]
]]></Example>
</Section>

<Section Label="replacements">
<Heading>Speeding up programs that call &GAP;'s functions</Heading>

<ManSection>
<Func Name="EDIM.ReplaceFunctions" Arg="wanted"/>
<Description>
With <K>true</K>, this binds the names <C>LLLReducedBasis</C>, <C>LLLReducedGramMat</C>,
<C>ShortestVectors</C> and <C>NormalFormIntMat</C> to functions of &EDIM;. That also speeds up their
callers, such as <C>LLL</C> for characters, <C>SmithNormalFormIntegerMatTransforms</C>,
<C>SolutionIntMat</C> and much of the package <Package>polycyclic</Package>. With <K>false</K> it
restores the library's. Without the kernel module it does nothing.
<P/>
It is off unless you call it, because the answers are not unique. All arguments and components that
&GAP;'s manual describes keep their meaning, but these may differ from the library's:
<List>
<Item>reduced bases, relations and transforms, and whatever a program derives from them, such as the
  generators of a group or the ranks in a free resolution;</Item>
<Item>the order and signs of short vectors;</Item>
<Item>a triangular form, which is always the Hermite form;</Item>
<Item>the factors of a transform: <C>rowC</C> and <C>colC</C> are identity matrices.</Item>
</List>
Arguments that &EDIM; cannot take, such as irrational scalar products, go to the library. To have it
in every session, put this line in your <F>gaprc</F>:
<Log><![CDATA[
LoadPackage("edim", false); EDIM.ReplaceFunctions(true);
]]></Log>
</Description>
</ManSection>
</Section>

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

These functions take the steps of Havas, Majewski and Matthews <Cite Key="HMM1998"/> in exact
arithmetic. Their time grows quickly with the size of the minors and, if a transform is wanted, with
the dimension of the kernel.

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
