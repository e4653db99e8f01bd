<Chapter Label="upgrading">
<Heading>Upgrading from version 1.3.8</Heading>

Every function of version 1.3.8 keeps its name and its arguments, and on valid input its result,
except as listed here. If both versions are installed, &GAP; loads this one once it is compiled.

<Section Label="upgrading-package">
<Heading>Changes to the package</Heading>

<List>
<Item>Windows, Cygwin included, and 32-bit systems are no longer supported. Keep version 1.3.8
  there.</Item>
<Item>Compiling needs Rust, and the oldest supported &GAP; is 4.12. Without the kernel module the
  package still works, but through &GAP;'s library; see Section <Ref Sect="uncompiled"/>.</Item>
<Item>Computations use all cores, unless you limit them; see Section <Ref Sect="settings"/>.</Item>
<Item>Loading &EDIM; installs faster methods for &GAP;'s own linear algebra over the integers and
  rationals, and every caller gets them; see Chapter <Ref Chap="library"/>.</Item>
<Item>That also happens when another package loads &EDIM;. <C>LoadPackage("hap")</C> alone brings in
  these methods and their threads, although your program never names &EDIM;. To keep them out of
  all sessions, put <C>SetUserPreference("EDIM", "AccelerateLibrary", false);</C> in your
  <F>gap.ini</F>.</Item>
<Item>Progress reports have another form, and runs of less than a second give none. A positive
  <A>il</A> in <Ref Func="ElementaryDivisorsPPartRkExpSmall"/> prints one opening line and then
  these reports.</Item>
<Item><F>tst/mat</F> and <F>tst/mat2</F> hold other matrices, with the same sizes and elementary
  divisors. Reading them also binds <C>Families</C>.</Item>
</List>
</Section>

<Section Label="new-names">
<Heading>New global names</Heading>

These names are read-only once &EDIM; is loaded, so a program that assigns to one of them must
rename its own. So are the names that begin with <C>EDIM_</C>, which are private.

<List>
<Mark>Divisors and ranks</Mark>
<Item><Ref Func="ElementaryDivisorsIntMat"/>, <Ref Func="RankIntMat"/></Item>
<Mark>Linear systems over the rationals</Mark>
<Item><Ref Func="RationalSolutionsIntMat"/>, <Ref Func="RationalNullspaceIntMat"/></Item>
<Mark>Normal forms, determinants and products</Mark>
<Item><Ref Func="HermiteIntMat"/>, <Ref Func="HermiteIntMatTrans"/>,
  <Ref Func="SmithIntMatTrans"/>, <Ref Func="DetIntMat"/>, <Ref Func="ProductIntMat"/></Item>
<Mark>Kernels, solutions and quotients over the integers</Mark>
<Item><Ref Func="IntegralNullspaceIntMat"/>, <Ref Func="NullspaceIntMatMod"/>,
  <Ref Func="IntegralSolutionsIntMat"/>, <Ref Func="SaturationIntMat"/>,
  <Ref Func="CokernelIntMat"/></Item>
<Mark>Systems modulo a number</Mark>
<Item><Ref Func="SolutionsIntMatMod"/>, <Ref Func="EchelonIntMatMod"/></Item>
<Mark>Polynomials</Mark>
<Item><Ref Func="CharPolyIntMat"/>, <Ref Func="MinPolyIntMat"/></Item>
<Mark>Lattice reduction</Mark>
<Item><Ref Func="LLLIntMat"/>, <Ref Func="LLLIntMatTrans"/>, <Ref Func="LLLGramIntMat"/>,
  <Ref Func="ShortVectorsIntMat"/></Item>
<Mark>Homology</Mark>
<Item><Ref Func="HomologyIntMats"/>, <Ref Func="HomologyGeneratorsIntMats"/>,
  <Ref Func="SimplicialBoundariesIntMat"/></Item>
<Mark>Sparse matrices and files</Mark>
<Item><Ref Func="SparseIntMat"/>, <Ref Filt="IsSparseIntMat"/>, <Ref Func="ReadIntMat"/>,
  <Ref Func="WriteIntMat"/></Item>
<Mark>The record <C>EDIM</C></Mark>
<Item><Ref Func="EDIM.DecompositionInt"/>, <Ref Func="EDIM.LinearIndependentColumns"/>,
  <Ref Func="EDIM.InverseMatMod"/>, <Ref Func="EDIM.PadicCoefficients"/>,
  <Ref Func="EDIM.IntegralizedMat"/>, <Ref Func="EDIM.ReplaceFunctions"/></Item>
</List>
</Section>

<Section Label="upgrading-input">
<Heading>Changes to the input</Heading>

<List>
<Item>Empty matrices, matrix objects, ranges as rows and sparse matrices are accepted
  everywhere.</Item>
<Item>Holes, ragged rows, entries of the wrong kind, a vector of the wrong length, and a composite <A>p</A> in
  Section <Ref Sect="p-parts"/> raise an error. They could crash &GAP;, hang or give a wrong
  answer.</Item>
<Item>A singular matrix gives <K>fail</K> in <Ref Func="InverseRatMat"/>,
  <Ref Func="RationalSolutionIntMat"/>, <Ref Func="ExponentSquareIntMatFullRank"/> and
  <Ref Func="ElementaryDivisorsSquareIntMatFullRank"/>, and so does a rank that is found to be wrong.
  These calls hung, raised an unrelated error or returned nonsense.</Item>
<Item>The hints <A>p</A> and <A>invA</A> of those four functions are ignored, so a prime that
  divides the determinant does no harm. <A>p</A> must still be an integer of at least 2.</Item>
</List>
</Section>

<Section Label="upgrading-functions">
<Heading>Changes to single functions</Heading>

<List>
<Mark><Ref Func="ElementaryDivisorsPPartRk"/> and its variants</Mark>
<Item>They share one algorithm, so there is no faster one to choose.</Item>
<Mark><Ref Func="ElementaryDivisorsPPartHavasSterling"/></Mark>
<Item>With <M>d = 0</M> it returns <C>[]</C>; it could return <C>[1]</C>.</Item>
<Mark><Ref Func="ElementaryDivisorsSquareIntMatFullRank"/></Mark>
<Item>It ignores <A>nr</A>. Too small a value gave wrong divisors.</Item>
<Mark><Ref Func="ElementaryDivisorsIntMatDeterminant"/></Mark>
<Item>It is right for every multiple of the determinant and either sign, and for a matrix that is
  not square it appends no zeros.</Item>
<Mark><Ref Func="ExponentSquareIntMatFullRank"/></Mark>
<Item>An <A>nr</A> beyond the number of rows means all rows; it hung.</Item>
<Mark><Ref Func="RationalSolutionIntMat"/></Mark>
<Item>It returns the pair <M>[x, d]</M> as before, though the old manual promised <M>x</M>
  alone.</Item>
<Mark><Ref Func="RankMod"/></Mark>
<Item>The modulus 1 is an error; it gave 0. Other pivots may split a composite modulus in another
  way, and where all ranks agree you may get the number in place of the list, or the reverse.</Item>
<Mark><Ref Func="InverseIntMatMod"/></Mark>
<Item>It is right for a composite modulus.</Item>
<Mark><Ref Func="RatNumberFromModular"/></Mark>
<Item>It returns <K>fail</K> whenever no fraction fits; it could return a wrong one.</Item>
<Mark><Ref Func="PAdicLinComb"/></Mark>
<Item>A wrong <A>invA</A> is an error. An <A>r</A> below the steps of a state goes back to <A>r</A>
  digits; it changed only the count.</Item>
<Mark><Ref Func="CheapFactorsInt"/></Mark>
<Item>It prints nothing about a factor that resists, and does not try to prove factors
  prime.</Item>
<Mark><Ref Func="GcdexIntLLL"/></Mark>
<Item>It also takes a list. For a single number it returns <M>[g, [c]]</M>; it returned
  <M>[g, c]</M>. Its other results are the same, as are the Hermite forms and their
  transforms.</Item>
<Mark><Ref Func="SmithIntMatLLLTrans"/></Mark>
<Item>Its transforms are as small as before, but are not promised to be the same.</Item>
</List>
</Section>

</Chapter>
