<Chapter Label="library">
<Heading>&GAP;'s own operations</Heading>

<Section Label="methods">
<Heading>Methods that &EDIM; installs</Heading>

When it is compiled, &EDIM; speeds up these operations for every caller, other packages included.

<List>
<Item><C>ElementaryDivisorsMat</C> and <C>SmithNormalFormIntegerMat</C>, for a list of integer
  rows;</Item>
<Item><C>InverseMatMod</C>, for a list of integer rows and a prime;</Item>
<Item><C>Decomposition</C>, for matrices of cyclotomics and a depth or <C>"nonnegative"</C>.</Item>
</List>

The results equal the library's in value, shape and mutability, and all other input goes on to the
library. So does every call while an info class is raised under which the library may print:
<C>InfoMatInt</C> for the first two operations, and <C>InfoZLattice</C> or <C>InfoMatrix</C> for
<C>Decomposition</C>. The one difference is that <C>Decomposition</C> raises an error for a singular square
matrix, where the library does not return. The user preference <C>AccelerateLibrary</C> turns the
methods off, as you need to check &EDIM; against the library.

<Example><![CDATA[
gap> fast := ElementaryDivisorsMat(mat2);;
gap> SetUserPreference("EDIM", "AccelerateLibrary", false);
gap> ElementaryDivisorsMat(mat2) = fast;
true
gap> SetUserPreference("EDIM", "AccelerateLibrary", true);
]]></Example>
</Section>

<Section Label="decomposition">
<Heading>The subroutines of Decomposition</Heading>

The record <C>EDIM</C> holds versions of five functions of &GAP;'s library, with the same arguments
and results. The library's own stay as they are.

<ManSection>
<Func Name="EDIM.DecompositionInt" Arg="A, B, depth"/>
<Returns>for each row <M>b</M> of <A>B</A>, the integral solution of <M>x A = b</M> or
<K>fail</K>.</Returns>
<Description>
The rows of the integer matrix <A>A</A> must be independent. A solution is found if it has at most
<A>depth</A><M> + 1</M> symmetric digits in base <M>p</M>, the first prime from 83 on modulo which
the first independent columns of <A>A</A> are invertible. A row of <A>B</A> that is <K>fail</K>
gives <K>fail</K>.
<Example><![CDATA[
gap> A := [[1, 2, 0], [2, 4, 2]];;
gap> EDIM.DecompositionInt(A, [[5, 10, 4], [0, 0, 1], fail], 5);
[ [ 1, 2 ], fail, fail ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="EDIM.LinearIndependentColumns" Arg="A"/>
<Returns>the positions of the columns that do not depend on earlier ones.</Returns>
<Description>
<A>A</A> is a rational matrix. The answer is proven.
<Example><![CDATA[
gap> EDIM.LinearIndependentColumns(A);
[ 1, 3 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="EDIM.InverseMatMod" Arg="A, p"/>
<Returns>the inverse of <A>A</A> modulo <A>p</A>, or <K>fail</K>.</Returns>
<Description>
This is <Ref Func="InverseIntMatMod"/> with entries from <M>0</M> to <M>p - 1</M>.
</Description>
</ManSection>

<ManSection>
<Func Name="EDIM.PadicCoefficients" Arg="A, Amodpinv, b, p, depth"/>
<Returns>a list <M>[x_0, \ldots, x_l, r]</M> of integer vectors.</Returns>
<Description>
The <M>x_i</M> are the first symmetric <A>p</A>-adic digits of the solution of <M>x A = b</M>, at
most <A>depth</A> of them. The rest <M>r</M> satisfies
<M>(x_0 + \cdots + p^l x_l) A + p^{{l + 1}} r = b</M>. The matrix <A>A</A> is square, and it is an
error if <A>Amodpinv</A> shows itself not to be its inverse modulo <A>p</A>.
<Example><![CDATA[
gap> A := [[1, 2], [3, 4]];;
gap> EDIM.PadicCoefficients(A, EDIM.InverseMatMod(A, 5), [10, 16], 5, 4);
[ [ -1, 2 ], [ 1, 0 ], [ 0, 0 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="EDIM.IntegralizedMat" Arg="A[, inforec]"/>
<Description>
This is the library's <C>IntegralizedMat</C>, which turns a matrix of cyclotomic integers into an
integer one.
</Description>
</ManSection>
</Section>

</Chapter>
