<Chapter Label="library">
<Heading>&GAP;'s own operations</Heading>

<Section Label="methods">
<Heading>Methods that &EDIM; installs</Heading>

When it is compiled, &EDIM; speeds up these operations for every caller, other packages included.

<List>
<Mark>For a list of rows over a field</Mark>
<Item>The entries may be rationals, any cyclotomics, or elements of <C>GF(p)</C> for a prime above 256.
  <P/>
  <C>*</C> of two matrices, and so powers and <C>Value</C>; <C>Inverse</C>, <C>InverseMutable</C> and
  <C>InverseSameMutability</C>; <C>RankMat</C>, <C>DeterminantMat</C>, <C>NullspaceMat</C>,
  <C>TriangulizedNullspaceMat</C>, <C>SolutionMat</C>, <C>SemiEchelonMat</C> and
  <C>SemiEchelonMatTransformation</C>, each with its destructive form, and so <C>BaseMat</C> and the
  bases, sums and intersections of row spaces; <C>TriangulizedMat</C> and <C>TriangulizeMat</C>;
  <C>CharacteristicPolynomial</C> and <C>MinimalPolynomial</C>, and so <C>Eigenvalues</C>,
  <C>Eigenspaces</C> and <C>JordanDecomposition</C>.</Item>
<Mark>For a list of rows over <C>ZmodnZ(n)</C></Mark>
<Item><C>*</C>, the inverses and <C>DeterminantMat</C>.</Item>
<Mark>For a list of rows of rational polynomials in one variable</Mark>
<Item><C>DeterminantMat</C>.</Item>
<Mark>For a list of integer rows</Mark>
<Item><C>ElementaryDivisorsMat</C>, <C>SmithNormalFormIntegerMat</C> and <C>DiagonalizeMat</C>;
  <C>HermiteNormalFormIntegerMat</C>, <C>BaseIntMat</C>, <C>BaseIntersectionIntMats</C> and
  <C>NullspaceIntMat</C>; <C>SolutionIntMat</C> if the rows are independent;
  <C>HermiteNormalFormIntegerMatTransform</C> if they are independent and in echelon form;
  <C>InverseMatMod</C> for a prime.</Item>
<Mark>For characters</Mark>
<Item><C>Decomposition</C>, with a depth or <C>"nonnegative"</C>; <C>MatScalarProducts</C>.</Item>
<Mark>For the sparse matrices of the <Package>Gauss</Package> package over the rationals</Mark>
<Item><C>Rank</C>, <C>KernelMat</C>, <C>EchelonMat</C> and <C>EchelonMatTransformation</C>, from
  &GAP; 4.13 on.</Item>
<Mark>For finitely presented groups and their subgroups</Mark>
<Item><C>AbelianInvariants</C>.</Item>
</List>

The results equal the library's in value, shape and mutability. The user preference
<C>AccelerateLibrary</C> turns the methods off, as you need to check &EDIM; against the library.

<Example><![CDATA[
gap> fast := ElementaryDivisorsMat(mat2);;
gap> SetUserPreference("EDIM", "AccelerateLibrary", false);
gap> ElementaryDivisorsMat(mat2) = fast;
true
gap> SetUserPreference("EDIM", "AccelerateLibrary", true);
]]></Example>
</Section>

<Section Label="left-to-library">
<Heading>What is left to the library</Heading>

<List>
<Item>All other input: matrices over fields of at most 256 elements or over extension fields, matrix
  objects, rows that are not plain lists, and whatever the library refuses.</Item>
<Item>Cyclotomics whose common conductor exceeds 2000, unless each column lies in a small field and
  comes with its Galois conjugates, as in a character table. The semi-echelon forms and both
  polynomials always need the common field.</Item>
<Item>Matrices on which the library is faster, as judged from their size, their zeros and the
  length of their entries. These are mostly tiny, nearly diagonal or triangular. Passing a tiny
  matrix on takes less than a microsecond.</Item>
<Item>Every call while an info class is raised under which the library may print:
  <C>InfoMatrix</C> or <C>InfoMatInt</C>; for <C>AbelianInvariants</C> of a subgroup also
  <C>InfoFpGroup</C>; for <C>MatScalarProducts</C>, <C>InfoCharacterTable</C> at level 2; for <C>Decomposition</C>, <C>InfoMatrix</C> or <C>InfoZLattice</C>.</Item>
<Item>Any call on which &EDIM; fails, as for lack of memory. The library then gets the arguments as
  they were. With <C>InfoEDIM</C> at level 1, a line gives the cause.</Item>
<Item>Answers that depend on the library's order of steps: <C>SolutionIntMat</C> for dependent rows,
  and the other normal forms with transforms. Even where the transform is unique, their records hold
  its factors <C>rowC</C> and <C>rowQ</C>, which are not. Call <Ref Func="HermiteIntMatTrans"/>,
  <Ref Func="SmithIntMatTrans"/> or <Ref Func="IntegralSolutionsIntMat"/> instead.</Item>
<Item><C>NormalFormIntMat</C>, <C>DeterminantIntMat</C> and the like, which are plain functions and
  take no methods.</Item>
</List>
</Section>

<Section Label="library-differences">
<Heading>What differs</Heading>

<List>
<Item>The destructive forms of the rank, determinant, nullspaces, solution and
  <C>SemiEchelonMatTransformation</C> may destroy their arguments, says &GAP;'s manual. The library leaves its intermediate rows there, and &EDIM; leaves
  the arguments as they were.</Item>
<Item><C>TriangulizeMat</C> writes each row of the result into the list that was at its position.
  The library may also exchange those lists, which shows only if you hold on to a single
  row.</Item>
<Item>The library's <C>MinimalPolynomial</C> draws random vectors until they generate the whole space.
  &EDIM; draws the same ones, so that a seeded program goes on as before. In characteristic 0 it counts
  them by ranks modulo one prime of 31 bits. If that prime is unlucky it draws more, which changes later
  random numbers but never the polynomial.</Item>
<Item><C>Decomposition</C> raises an error for a singular square matrix, where the library does not
  return.</Item>
</List>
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
