<Chapter Label="polynomials">
<Heading>Polynomials, and systems modulo m</Heading>

<Section Label="charpoly">
<Heading>The characteristic and the minimal polynomial</Heading>

The <E>characteristic polynomial</E> of a square matrix <M>A</M> is <M>\det(x I - A)</M>. The
<E>minimal polynomial</E> is the monic polynomial <M>f</M> of least degree with <M>f(A) = 0</M>.

<ManSection>
<Func Name="CharPolyIntMat" Arg="A[, p]"/>
<Func Name="MinPolyIntMat" Arg="A[, p]"/>
<Returns>the coefficients of the polynomial, from the constant term up.</Returns>
<Description>
<A>A</A> may hold fractions, be sparse, or be the name of a file. With a prime <A>p</A> the result
is the polynomial of <A>A</A> modulo <A>p</A>, with coefficients from <M>0</M> to <M>p - 1</M>. The
matrix without rows gives <C>[1]</C>.
<P/>
Both are proven. They are found sooner if <A>A</A> is sparse, has a short minimal polynomial, or
becomes block triangular when its rows and columns are reordered alike.
<Example><![CDATA[
gap> A := [[2, 1, 1], [1, 2, 1], [1, 1, 2]];;
gap> CharPolyIntMat(A);
[ -4, 9, -6, 1 ]
gap> MinPolyIntMat(A);
[ 4, -5, 1 ]
gap> MinPolyIntMat(A / 2, 3);
[ 1, 2, 1 ]
]]></Example>
</Description>
</ManSection>
</Section>

<Section Label="systems-modulo">
<Heading>Systems modulo m</Heading>

These functions take integers, fractions whose denominators are prime to the modulus, and elements
of <C>GF(p)</C> or <C>ZmodnZ(n)</C> where the modulus divides <M>p</M> or <M>n</M>. So do
<Ref Func="RankMod"/>, <Ref Func="InverseIntMatMod"/> and <Ref Func="NullspaceIntMatMod"/>, and
<Ref Func="DetIntMat"/> and <Ref Func="ProductIntMat"/> with a modulus. Results are integers.

<ManSection>
<Func Name="SolutionsIntMatMod" Arg="A, B, m"/>
<Returns>a list with an entry for each row of <A>B</A>.</Returns>
<Description>
The entry for the row <M>b</M> is a vector <M>x</M> with <M>x A = b</M> modulo <A>m</A> and entries
from <M>0</M> to <M>m - 1</M>, or <K>fail</K> if there is none. The modulus is any positive integer,
and is not factored.
<Example><![CDATA[
gap> SolutionsIntMatMod([[2, 0], [0, 5]], [[0, 1], [1, 0]], 12);
[ [ 0, 5 ], fail ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="EchelonIntMatMod" Arg="A, p"/>
<Returns>the nonzero rows of the reduced echelon form modulo the prime <A>p</A>.</Returns>
<Description>
Each row starts with a 1 that is alone in its column. Entries run from <M>0</M> to <M>p - 1</M>.
<Example><![CDATA[
gap> EchelonIntMatMod([[1, 2, 3], [4, 5, 6], [7, 8, 9]], 7);
[ [ 1, 0, 6 ], [ 0, 1, 2 ] ]
]]></Example>
</Description>
</ManSection>
</Section>

</Chapter>
