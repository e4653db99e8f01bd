<Chapter Label="overview">
<Heading>The &EDIM; package</Heading>

<Section Label="introduction">
<Heading>Introduction</Heading>

<Index>EDIM</Index>
&EDIM; does exact linear algebra on large integer matrices, dense or sparse. Here is a first session.
It finds the abelian group with three generators and a relation for each row of <C>A</C>.

<Example><![CDATA[
gap> LoadPackage("edim", false);
true
gap> A := [[2, 4, 4], [-6, 6, 12], [10, -4, -16]];;
gap> ElementaryDivisorsIntMat(A);
[ 2, 6, 12 ]
gap> ElementaryDivisorsPPartRk(A, 2);
[ 3, 1, 0 ]
]]></Example>

The first answer says that the group is the direct sum of cyclic groups of the orders 2, 6 and 12.
The second, which is much cheaper for a large matrix, says that three of these numbers are divisible
by 2, one by 4, and none by 8.
<P/>
&EDIM; also computes ranks, determinants, inverses, solutions, kernels, homology, and Hermite and
Smith forms. Section <Ref Sect="terms"/> defines these terms, Section <Ref Sect="choosing"/> names
the function for each job, and Section <Ref Sect="installation"/> says how to compile the package.
The file <F>doc/tutorial.md</F> in the package's directory walks through three whole jobs.
<P/>
Loading &EDIM; speeds up some of &GAP;'s own operations too; see Chapter <Ref Chap="library"/>. This
version replaces Frank Lübeck's &EDIM; 1.3.8 under the same function names, and Chapter
<Ref Chap="upgrading"/> lists the differences.
</Section>

<Section Label="terms">
<Heading>Terms</Heading>

Let <M>A</M> be an integer matrix. Vectors are rows, so a linear system reads <M>x A = v</M>.

<List>
<Mark>Smith form<Index>Smith form</Index></Mark>
<Item>A square integer matrix is <E>unimodular</E> if its determinant is <M>1</M> or <M>-1</M>. There
  are unimodular <M>L</M> and <M>R</M> for which <M>S = L A R</M> is diagonal, with positive entries
  that each divide the next, and then zeros. This <M>S</M> is unique, and is the Smith form of
  <M>A</M>. The <E>transforms</E> <M>L</M> and <M>R</M> are not unique.</Item>
<Mark>Elementary divisors<Index>elementary divisors</Index></Mark>
<Item>The diagonal entries of the Smith form, which other texts call invariant factors. As many as
  the rank of <M>A</M> are not zero, and &EDIM; returns only those.</Item>
<Mark><M>p</M>-part<Index Key="p-part"><M>p</M>-part</Index></Mark>
<Item>The powers of one prime <M>p</M> in the elementary divisors. &EDIM; gives them as counts: how
  many nonzero divisors are divisible by <M>p</M>, how many by <M>p^2</M>, and so on.</Item>
<Mark>Hermite form<Index>Hermite form</Index></Mark>
<Item>The unique <M>H = L A</M>, with a unimodular transform <M>L</M>, that is in row echelon form
  with positive <E>pivots</E> (the first nonzero entries of its rows), and has entries from <M>0</M>
  to <M>d - 1</M> above a pivot <M>d</M>.</Item>
<Mark>Lattice, kernel and cokernel<Index>kernel</Index><Index>cokernel</Index></Mark>
<Item>The lattice of <M>A</M> consists of the integer combinations of its rows, and its kernel of the
  integer vectors <M>x</M> with <M>x A = 0</M>. Its cokernel is the group of all integer vectors
  modulo the lattice. That has a cyclic summand of order <M>d</M> for each nonzero elementary divisor
  <M>d</M>, and an infinite one for each column beyond the rank.</Item>
<Mark>Sparse</Mark>
<Item>A sparse matrix stores only its nonzero entries, and a dense one all.</Item>
<Mark>Proven</Mark>
<Item>Some algorithms guess at random, but check each guess by an identity or a bound from which the
  answer follows. So chance changes only the time. Where a function takes your word instead, as for
  a rank that you supply, its entry says so.</Item>
</List>
</Section>

<Section Label="choosing">
<Heading>Which function for which job</Heading>

<Table Align="ll">
<Row><Item><E>You want</E></Item><Item><E>Call</E></Item></Row>
<HorLine/>
<Row><Item>all elementary divisors</Item><Item><Ref Func="ElementaryDivisorsIntMat"/></Item></Row>
<Row><Item>their part at one prime</Item><Item><Ref Func="ElementaryDivisorsPPartRk"/></Item></Row>
<Row><Item>their part at known primes</Item>
  <Item><Ref Func="ElementaryDivisorsIntMatDeterminant"/></Item></Row>
<Row><Item>the largest one</Item><Item><Ref Func="ExponentSquareIntMatFullRank"/></Item></Row>
<Row><Item>the rank</Item><Item><Ref Func="RankIntMat"/></Item></Row>
<Row><Item>the rank modulo a number</Item><Item><Ref Func="RankMod"/></Item></Row>
<Row><Item>the inverse</Item><Item><Ref Func="InverseRatMat"/></Item></Row>
<Row><Item>the inverse modulo a number</Item><Item><Ref Func="InverseIntMatMod"/></Item></Row>
<Row><Item>rational solutions</Item><Item><Ref Func="RationalSolutionsIntMat"/></Item></Row>
<Row><Item>the kernel over the rationals</Item>
  <Item><Ref Func="RationalNullspaceIntMat"/></Item></Row>
<Row><Item>the kernel over the integers</Item>
  <Item><Ref Func="IntegralNullspaceIntMat"/></Item></Row>
<Row><Item>the kernel modulo a number</Item><Item><Ref Func="NullspaceIntMatMod"/></Item></Row>
<Row><Item>integer solutions</Item><Item><Ref Func="IntegralSolutionsIntMat"/></Item></Row>
<Row><Item>solutions modulo a number</Item><Item><Ref Func="SolutionsIntMatMod"/></Item></Row>
<Row><Item>the echelon form modulo a prime</Item><Item><Ref Func="EchelonIntMatMod"/></Item></Row>
<Row><Item>the characteristic polynomial</Item><Item><Ref Func="CharPolyIntMat"/></Item></Row>
<Row><Item>the minimal polynomial</Item><Item><Ref Func="MinPolyIntMat"/></Item></Row>
<Row><Item>the determinant</Item><Item><Ref Func="DetIntMat"/></Item></Row>
<Row><Item>a product</Item><Item><Ref Func="ProductIntMat"/></Item></Row>
<Row><Item>the Hermite form</Item><Item><Ref Func="HermiteIntMat"/></Item></Row>
<Row><Item>the same with a transform</Item><Item><Ref Func="HermiteIntMatTrans"/></Item></Row>
<Row><Item>the Smith form with transforms</Item><Item><Ref Func="SmithIntMatTrans"/></Item></Row>
<Row><Item>the elements of a quotient</Item><Item><Ref Func="CokernelIntMat"/></Item></Row>
<Row><Item>the homology of a complex</Item><Item><Ref Func="HomologyIntMats"/></Item></Row>
<Row><Item>its generators</Item><Item><Ref Func="HomologyGeneratorsIntMats"/></Item></Row>
<Row><Item>the saturation of a lattice</Item><Item><Ref Func="SaturationIntMat"/></Item></Row>
<Row><Item>a reduced basis</Item><Item><Ref Func="LLLIntMat"/></Item></Row>
<Row><Item>the short vectors of a lattice</Item><Item><Ref Func="ShortVectorsIntMat"/></Item></Row>
<Row><Item>a small Hermite transform</Item><Item><Ref Func="HermiteIntMatLLLTrans"/></Item></Row>
<Row><Item>small Smith transforms</Item><Item><Ref Func="SmithIntMatLLLTrans"/></Item></Row>
<Row><Item>a gcd with small multipliers</Item><Item><Ref Func="GcdexIntLLL"/></Item></Row>
<Row><Item>a sparse matrix</Item><Item><Ref Func="SparseIntMat"/></Item></Row>
<Row><Item>a matrix from a file</Item><Item><Ref Func="ReadIntMat"/></Item></Row>
</Table>

The part at one prime takes one elimination and is the cheapest. All divisors take several, and a
proof. Transforms cost far more than either, so ask for them only if you use them.
<P/>
Many examples in this manual use two matrices that come with the package.

<Example><![CDATA[
gap> ReadPackage("edim", "tst/mat");;
Reading 242x242 integer matrix 'mat' with elementary divisors 'eldiv'.
gap> ReadPackage("edim", "tst/mat2");;
Reading 34x34 integer matrix 'mat2' with elementary divisors 'eldiv2'.
gap> Collected(ElementaryDivisorsIntMat(mat2));
[ [ 2, 6 ], [ 6, 15 ], [ 12, 3 ], [ 48, 6 ], [ 144, 1 ], [ 1008, 2 ],
  [ 15120, 1 ] ]
]]></Example>
</Section>

<Section Label="conventions">
<Heading>Arguments and results</Heading>

A matrix is a list of equally long rows, a matrix object, or a sparse matrix (Chapter
<Ref Chap="matrices"/>). Rows may be immutable, ranges or vector objects, and entries have any size.
Both <C>[]</C> and <C>[[]]</C> are matrices.
<P/>
Arguments are never changed, and lists are returned as mutable plain lists. A bad argument raises
an error that names it and, for an entry, its row and column. Random choices do not touch &GAP;'s
random sources.
</Section>

<Section Label="installation">
<Heading>Installation of the &EDIM; package</Heading>

&EDIM; needs a 64-bit Linux, &GAP; 4.12 or later with its header files, Rust 1.89 or later, a C
compiler and <C>make</C>. It is written for macOS too, but has not been run there. Unpack the archive
in a <F>pkg</F> directory of &GAP;, and run in the package's directory:

<Listing Type="Shell">
./configure /path/to/gap
make
</Listing>

The path is that of the directory with &GAP;'s <F>sysinfo.gap</F>. This builds the <E>kernel
module</E>, the compiled part of the package. If your Rust is too old, <C>configure</C> prints the
command that installs a newer one. The file <F>doc/install.md</F> has the details, the other routes,
and how to use &EDIM; inside Sage.

<Log><![CDATA[
gap> LoadPackage("edim");
gap> IsBound(ElementaryDivisorsPPartRkExpSmall);    # is it compiled?
true
gap> TestPackage("edim");
]]></Log>
</Section>

<Section Label="uncompiled">
<Heading>Without the kernel module</Heading>

A copy of &EDIM; that has not been compiled gives way to a compiled one, such as version 1.3.8, and
<C>DisplayPackageLoadingLog()</C> then says so. A request for version 2 fails in that case, unless
<C>SetPackagePath</C> has chosen the copy. The <F>ediv.so</F> of version 1.3.8 does not make a copy
of version 2 compiled.
<P/>
Where there is no compiled copy, &EDIM; loads all the same, and its banner says how to compile it.
Its functions call &GAP;'s library instead, which is far slower on large matrices.

<List>
<Item><Ref Func="ElementaryDivisorsPPartRkExpSmall"/> is unbound.</Item>
<Item>Files can be neither read nor written, and sparse matrices are made dense.</Item>
<Item>The functions of Chapter <Ref Chap="polynomials"/>, and determinants and products modulo a number,
  raise an error.</Item>
<Item>The options <C>modulus</C> and <C>cohomology</C>, most sparse results, and
<Ref Func="SimplicialBoundariesIntMat"/> raise an error.</Item>
<Item>No methods are installed for &GAP;'s operations.</Item>
</List>

Where an answer is not unique, it is valid but may differ:

<List>
<Item>The multipliers of <Ref Func="GcdexIntLLL"/> and all transforms need not be small.</Item>
<Item>In the Hermite forms of Chapter <Ref Chap="lattice"/>, the entries above a pivot <M>d</M> lie
  between <M>0</M> and <M>d - 1</M>.</Item>
<Item><Ref Func="IntegralSolutionsIntMat"/> may choose longer solutions, and
  <Ref Func="CokernelIntMat"/> other generators.</Item>
<Item><Ref Func="RankMod"/> may split a composite modulus in another way.</Item>
<Item><Ref Func="RationalSolutionsIntMat"/> may choose other solutions, and
  <Ref Func="RationalNullspaceIntMat"/> another basis.</Item>
</List>
</Section>

<Section Label="settings">
<Heading>Settings</Heading>

Set a user preference with <C>SetUserPreference("EDIM", <A>name</A>, <A>value</A>)</C>; it takes
effect at once. The environment variables are read at the first computation. An invalid value gives
one warning on standard error, and the default is used. Results depend on none of these settings.

<List>
<Mark>the user preference <C>Threads</C><Index Key="Threads"><C>Threads</C></Index></Mark>
<Item>The most threads that a call uses. The default, <M>0</M>, leaves it to
  <C>EDIM_NUM_THREADS</C>.</Item>
<Mark>the user preference <C>AccelerateLibrary</C><Index
  Key="AccelerateLibrary"><C>AccelerateLibrary</C></Index></Mark>
<Item>Whether the methods of Chapter <Ref Chap="library"/> apply. The default is <K>true</K>.</Item>
<Mark>the environment variable <C>EDIM_NUM_THREADS</C><Index
  Key="EDIMNUMTHREADS"><C>EDIM_NUM_THREADS</C></Index></Mark>
<Item>The same as <C>Threads</C>. The default is the number of available cores.</Item>
<Mark>the environment variable <C>EDIM_SIMD</C><Index Key="EDIMSIMD"><C>EDIM_SIMD</C></Index></Mark>
<Item>The vector instructions to use. On x86-64, one of <C>amx</C>, <C>avx512</C>, <C>avxvnni</C> and <C>avx2</C>; on ARM, one of
  <C>i8mm</C>, <C>dotprod</C> and <C>neon</C>; or <C>portable</C>. The default is the fastest that the
  processor runs.</Item>
</List>

&GAP;'s <C>time</C> and <C>Runtime()</C> add up all threads. Use <C>NanosecondsSinceEpoch()</C> for
the time that you wait.
</Section>

<Section Label="long">
<Heading>Long runs</Heading>

<B>Ctrl-C</B> stops a computation, frees its memory and enters the break loop. There <C>quit;</C>
gives it up and <C>return;</C> starts it again. Inside Sage, Ctrl-C and <C>alarm</C> stop it too.
On Linux, a job that does not fit in the memory of
the machine, a control group or <C>ulimit</C> raises an error that says how much it needed. Caches
that the system can reclaim count as free.

<ManSection>
<InfoClass Name="InfoEDIM"/>
<Description>
At level 1 or more, a long run reports its phase, the share done and, where known, the time left.
Reports go to standard error, at most once a second. The default level, 0, is silent.
<Log><![CDATA[
gap> SetInfoLevel(InfoEDIM, 1);
gap> part := ElementaryDivisorsPPartRk("large.sms", 2);;
#I  EDIM: eliminating, 40% done, 3 s left
]]></Log>
</Description>
</ManSection>

<ManSection>
<Func Name="InfoInfoEDIM" Arg="item1, item2, ..."/>
<Description>
Prints its arguments if the level of <Ref InfoClass="InfoEDIM"/> is positive.
</Description>
</ManSection>
</Section>

</Chapter>
