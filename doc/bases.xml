<Chapter Label="bases">
<Heading>Normal forms, kernels and cokernels</Heading>

Elementary divisors give the shape of a group. The functions of this chapter give its elements. They
take integer matrices of any shape and rank, sparse matrices and the names of files. Rows are the
vectors, and results are lists unless stated otherwise. Section <Ref Sect="terms"/> defines the
normal forms, the kernel and the cokernel.

<Section Label="bases-or-lll">
<Heading>Fast or small transforms?</Heading>

The functions of this chapter rest on matrix products, and reach thousands of rows. An entry of a
transform or a solution has up to about twice the digits of the largest minor.
<P/>
With a last argument <C>rec(small := true)</C>, <Ref Func="HermiteIntMatTrans"/>,
<Ref Func="SmithIntMatTrans"/>, <Ref Func="IntegralNullspaceIntMat"/> and
<Ref Func="IntegralSolutionsIntMat"/> use lattice reduction (Chapter <Ref Chap="lattice"/>), and reach
some hundreds of rows. Where the rows are dependent, their transforms, kernel vectors and solutions are
then usually much shorter. Where they are independent, a Hermite form determines its transform, and
lattice reduction gains nothing.
<P/>
A sparse or mostly zero matrix stays sparse while it is eliminated, and only what fills in is made
dense. Smith transforms, saturations and cokernels need entries <M>\pm 1</M> for that. Hermite forms and
kernels depend on the order of the columns or rows, which leaves less freedom. If any basis of the
quotient will do, <Ref Func="CokernelIntMat"/> is faster.
</Section>

<Section Label="bases-options">
<Heading>Options</Heading>

The last argument <A>options</A> is a record, whose fields are <K>false</K> by default.
<List>
<Mark><C>sparse</C></Mark>
<Item>Each matrix of the result is a sparse matrix; see <Ref Filt="IsSparseIntMat"/>. That has no room
for <K>fail</K>, so <Ref Func="IntegralSolutionsIntMat"/> then returns <K>fail</K> if any row has no
solution.</Item>
<Mark><C>anyBasis</C></Mark>
<Item><Ref Func="IntegralNullspaceIntMat"/> and <Ref Func="NullspaceIntMatMod"/> return the basis that
is cheapest to find, in place of the Hermite basis. For a sparse matrix it is often far sparser. Modulo
a number that is no prime, its rows are only known to generate.</Item>
</List>
<Example><![CDATA[
gap> n := 10000;;
gap> path := SparseIntMat(n, n - 1, Concatenation(
>      List([1 .. n - 1], j -> [[j, j, 1], [j + 1, j, 1]])));;
gap> NullspaceIntMatMod(path, 2, rec(sparse := true, anyBasis := true));
<sparse 1x10000 integer matrix, 10000 nonzero>
]]></Example>
</Section>

<Section Label="normal-forms">
<Heading>Normal forms</Heading>

<ManSection>
<Func Name="HermiteIntMat" Arg="A[, options]"/>
<Returns>the row Hermite form of <A>A</A>.</Returns>
<Description>
Pivots are positive, the entries above a pivot <M>d</M> lie between <M>0</M> and <M>d - 1</M>, and
zero rows come last. This is the result of &GAP;'s <C>HermiteNormalFormIntegerMat</C>. Its nonzero
rows depend only on the lattice that the rows of <A>A</A> span, and are its <E>Hermite basis</E>.
<Example><![CDATA[
gap> A := [[2, 4, 4], [-6, 6, 12], [-4, 10, 16]];;
gap> HermiteIntMat(A);
[ [ 2, 4, 4 ], [ 0, 18, 24 ], [ 0, 0, 0 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="HermiteIntMatTrans" Arg="A[, options]"/>
<Returns>a pair <M>[H, L]</M> with <M>H = L A</M>.</Returns>
<Description>
<M>H</M> is the result of <Ref Func="HermiteIntMat"/>, and <M>L</M> is unimodular.
<Example><![CDATA[
gap> result := HermiteIntMatTrans(A);;
gap> result[2] * A = result[1];
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="SmithIntMatTrans" Arg="A[, options]"/>
<Returns>a triple <M>[S, L, R]</M> with <M>S = L A R</M>.</Returns>
<Description>
<M>S</M> is the Smith form of <A>A</A>, and <M>L</M> and <M>R</M> are unimodular. To compute in the
quotient by the rows, <Ref Func="CokernelIntMat"/> needs far less time and memory.
<Example><![CDATA[
gap> result := SmithIntMatTrans(A);;
gap> result[1];
[ [ 2, 0, 0 ], [ 0, 6, 0 ], [ 0, 0, 0 ] ]
gap> result[2] * A * result[3] = result[1];
true
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="kernels">
<Heading>Kernels, solutions and quotients</Heading>

<ManSection>
<Func Name="IntegralNullspaceIntMat" Arg="A[, options]"/>
<Returns>the Hermite basis of the integer vectors <M>x</M> with <M>x A = 0</M>.</Returns>
<Description>
Every such vector is an integer combination of this basis. That need not hold for the result of
<Ref Func="RationalNullspaceIntMat"/>, which is cheaper.
<Example><![CDATA[
gap> IntegralNullspaceIntMat(A);
[ [ 1, 1, -1 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="NullspaceIntMatMod" Arg="A, m[, options]"/>
<Returns>generators of the vectors <M>x</M> with <M>x A = 0</M> modulo <A>m</A>.</Returns>
<Description>
The result is the Hermite basis of these vectors, without the rows that are zero modulo <A>m</A>.
The modulus is any positive integer, and is not factored.
<Example><![CDATA[
gap> NullspaceIntMatMod(A, 12);
[ [ 1, 1, 5 ], [ 0, 2, 0 ], [ 0, 0, 6 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="IntegralSolutionsIntMat" Arg="A, B[, options]"/>
<Returns>a list with an entry for each row of <A>B</A>.</Returns>
<Description>
The entry for the row <M>b</M> is an integer vector <M>x</M> with <M>x A = b</M>, or <K>fail</K> if
there is none. All others differ from it by a combination of
<Ref Func="IntegralNullspaceIntMat"/>. One call for many rows is much faster than a call for each.
<Example><![CDATA[
gap> IntegralSolutionsIntMat(A{[1, 2]}, [[8, -2, -8], [1, 2, 2]]);
[ [ 1, -1 ], fail ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="SaturationIntMat" Arg="A[, options]"/>
<Returns>the Hermite basis of the integer vectors in the rational span of the rows.</Returns>
<Description>
These are the vectors that have a nonzero multiple in the lattice of <A>A</A>.
<Example><![CDATA[
gap> SaturationIntMat(A);
[ [ 1, 2, 2 ], [ 0, 3, 4 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="CokernelIntMat" Arg="A[, options]"/>
<Returns>a record with the components <C>invariants</C>, <C>projection</C> and
<C>generators</C>.</Returns>
<Description>
Writes the group of all integer vectors modulo the rows of <A>A</A> as a sum of cyclic groups.
<C>invariants</C> lists their orders: the elementary divisors above <M>1</M>, ascending, and then a
<M>0</M> for each infinite summand. The coordinates of a vector <C>v</C> are <C>v * projection</C>,
each modulo its invariant. Row <M>i</M> of <C>generators</C> has the <M>i</M>-th unit vector for its
coordinates.
<Example><![CDATA[
gap> group := CokernelIntMat(A);;
gap> group.invariants;
[ 2, 6, 0 ]
gap> x := (A[1] + 7 * group.generators[2]) * group.projection;;
gap> [x[1] mod 2, x[2] mod 6, x[3]];
[ 0, 1, 0 ]
]]></Example>
For a sparse matrix, or a file in a sparse format, <C>projection</C> and <C>generators</C> are
sparse matrices. They are used in the same way; see <Ref Filt="IsSparseIntMat"/>. With thousands of
infinite summands, <C>projection</C> would have millions of entries. It is then kept as a product of
sparse steps, and viewed as <C>factored</C>. A vector on its left goes through those steps in
milliseconds, and so does a request for a row. Any other use writes the entries out, once.
<Example><![CDATA[
gap> group := CokernelIntMat(SparseIntMat(2, 1000, [[1, 1, 4], [2, 9, 6]]));;
gap> Collected(group.invariants);
[ [ 0, 998 ], [ 2, 1 ], [ 12, 1 ] ]
gap> group.generators;
<sparse 1000x1000 integer matrix, 1001 nonzero>
gap> PositionNonZero(group.generators[700] * group.projection);
700
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="products">
<Heading>Determinants and products</Heading>

<ManSection>
<Func Name="DetIntMat" Arg="A[, m]"/>
<Returns>the determinant of the square matrix <A>A</A>.</Returns>
<Description>
A dense <A>A</A> may hold fractions. With any positive integer <A>m</A>, the result is the determinant
modulo <A>m</A>, from <M>0</M> to <M>m - 1</M>.
<Example><![CDATA[
gap> DetIntMat([[1, 2], [3, 4]]);
-2
gap> DetIntMat([[1, 2], [3, 4]], 12);
10
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ProductIntMat" Arg="A, B[, options]"/>
<Func Name="ProductIntMat" Arg="A, B, m" Label="modulo m"/>
<Returns>the product <M>A B</M>.</Returns>
<Description>
Entries may have any length, and those of a dense matrix may be fractions. <A>B</A> must have a row for
each column of <A>A</A>. With any positive integer <A>m</A>, the result is the product modulo <A>m</A>,
with entries from <M>0</M> to <M>m - 1</M>.
<Example><![CDATA[
gap> ProductIntMat([[1, 2], [3, 4]], [[10 ^ 20], [1]]);
[ [ 100000000000000000002 ], [ 300000000000000000004 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

</Chapter>
