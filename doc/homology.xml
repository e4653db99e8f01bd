<Chapter Label="homology">
<Heading>Homology</Heading>

A <E>chain complex</E> is given as a list <A>boundaries</A> of its maps <M>d_1, \ldots, d_n</M>. The matrix
<M>d_k</M> has a row for each <M>k</M>-cell and a column for each <M>(k-1)</M>-cell, and
<M>d_{{k+1}} d_k = 0</M>. A <E>cycle</E> is a vector in the kernel of <M>d_k</M>, and the
<E>homology</E> group <M>H_k</M> consists of the cycles modulo the rows of <M>d_{{k+1}}</M>.
<P/>
Each map may be a dense or sparse matrix, or the name of a file. If neighbours do not fit
together, or their product is not zero, the error names the two maps.
<P/>
An empty list of rows has no width. As <M>d_1</M> it means that there are no vertices either, so
give a complex without edges as <C>SparseIntMat(0, vertices, [])</C>.

<Section Label="homology-functions">
<Heading>Groups and generators</Heading>

<ManSection>
<Func Name="HomologyIntMats" Arg="boundaries[, options]"/>
<Returns>a list of records with the components <C>rank</C> and <C>torsion</C>.</Returns>
<Description>
The integral homology groups <M>H_0, \ldots, H_n</M>. <C>rank</C> counts the infinite cyclic
summands, and <C>torsion</C> lists the orders of the others, each dividing the next. Here is the
Klein bottle, with one vertex, two edges and one face.
<Example><![CDATA[
gap> bottle := [[[0], [0]], [[2, 0]]];;
gap> HomologyIntMats(bottle);
[ rec( rank := 1, torsion := [  ] ), rec( rank := 1, torsion := [ 2 ] ), 
  rec( rank := 0, torsion := [  ] ) ]
]]></Example>
This is quicker than the elementary divisors of each map, since a pivot in one map saves a row or a
column of its neighbours. For <M>H_k</M> alone, pass <M>[d_k, d_{k+1}]</M> and take the second
record.
</Description>
</ManSection>

<ManSection>
<Func Name="HomologyGeneratorsIntMats" Arg="boundaries, k[, options]"/>
<Returns>a record with the components <C>orders</C> and <C>cycles</C>.</Returns>
<Description>
Writes <M>H_k</M> as a direct sum of cyclic groups, for <M>k</M> from <M>0</M> to <M>n</M>.
<C>orders</C> lists the torsion of <Ref Func="HomologyIntMats"/>, and then a <M>0</M> for each
infinite summand. The sparse matrix <C>cycles</C> has a row for each summand, with a cycle that
generates it. The cycles need not be short, and the uncompiled package may choose others.
<Example><![CDATA[
gap> found := HomologyGeneratorsIntMats(bottle, 1);;
gap> found.orders;
[ 2, 0 ]
gap> Unpack(found.cycles);
[ [ 1, 0 ], [ 0, 1 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="homology-options">
<Heading>Other coefficients, and cohomology</Heading>

The <A>options</A> of both functions are a record.
<List>
<Mark><C>modulus</C></Mark>
<Item>A prime <M>p</M>, for coefficients in <M>GF(p)</M>. The products of the maps need to vanish only
modulo <M>p</M>. Each <C>rank</C> is then a dimension, there is no <C>torsion</C>, and all
<C>orders</C> are <M>p</M>. No entry grows, so this reaches larger complexes.</Item>
<Mark><C>cohomology</C></Mark>
<Item>With <K>true</K>, the groups are <M>H^0, \ldots, H^n</M>, and the rows of <C>cycles</C> are
cocycles.</Item>
</List>
The logical operators of a quantum CSS code with the checks <M>H_X</M> and <M>H_Z</M> are the cycles
and cocycles modulo 2 of <M>[H_X^T, H_Z]</M>. Here is Steane's code.
<Example><![CDATA[
gap> H := [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]];;
gap> HomologyGeneratorsIntMats([TransposedMat(H), H], 1, rec(modulus := 2)).orders;
[ 2 ]
gap> List(HomologyIntMats(bottle, rec(cohomology := true)), group -> group.torsion);
[ [  ], [  ], [ 2 ] ]
]]></Example>
</Section>

<Section Label="simplicial">
<Heading>Simplicial complexes</Heading>

<ManSection>
<Func Name="SimplicialBoundariesIntMat" Arg="facets"/>
<Returns>a list of sparse matrices, with at least <M>d_1</M>.</Returns>
<Description>
The boundary maps of the complex that consists of the <A>facets</A> and all their subsets. A facet is a
list of distinct vertices, which may be any objects that <C>&lt;</C> compares. The faces of each dimension
are numbered in lexicographic order, and leaving out the <M>j</M>-th smallest vertex has the sign
<M>(-1)^{{j-1}}</M>. Here is the projective plane.
<Example><![CDATA[
gap> plane := SimplicialBoundariesIntMat([[1, 2, 3], [1, 3, 4], [1, 4, 5], [1, 5, 6],
>      [1, 2, 6], [2, 3, 5], [3, 4, 6], [2, 4, 5], [3, 5, 6], [2, 4, 6]]);;
gap> List(HomologyIntMats(plane), group -> group.torsion);
[ [  ], [ 2 ], [  ] ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="homology-hap">
<Heading>Complexes of HAP</Heading>

From &GAP; 4.13 on, &EDIM; answers <Package>HAP</Package>'s <C>Homology(C, k)</C> for a sparse
chain complex <C>C</C> over the integers and <C>k</C> below its length, unless the methods of Chapter
<Ref Chap="library"/> are switched off. With any version of &GAP;, one line gives all groups at once:
<Log><![CDATA[
gap> HomologyIntMats(List([1 .. Length(C)], k -> SparseBoundaryMatrix(C, k)));
]]></Log>
</Section>
</Chapter>
