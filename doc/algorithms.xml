<Chapter Label="algorithms">
<Heading>Algorithms</Heading>

This chapter is an overview. The file <F>doc/algorithms.md</F> in the package's directory states each
method with its proof and its source file, and <F>doc/performance.md</F> says how fast it is.

<Section Label="overview-of-methods">
<Heading>Overview of the methods</Heading>

<List>
<Mark>Products</Mark>
<Item>Nearly all dense work is turned into products of matrices of short integers, with delayed
  reduction <Cite Key="DGP2008"/>. They run on vector instructions and several threads.</Item>
<Mark><M>p</M>-parts</Mark>
<Item>The local Smith form: eliminate modulo <M>p^k</M> with pivots that are units, divide what
  remains by <M>p</M>, and repeat <Cite Key="HavasSterling1979"/> <Cite Key="DSV2001"/>. For high
  powers of <M>p</M>, Lübeck's algorithm <Cite Key="Luebeck2002"/> takes over, which needs no
  precision in advance.</Item>
<Mark>Solutions, inverses and ranks</Mark>
<Item>Dixon's <M>p</M>-adic lifting <Cite Key="Dixon1982"/> <Cite Key="ChenStorjohann2005"/>. It stops
  as soon as a reconstructed fraction <Cite Key="Monagan2004"/> is provably the solution. A rank
  modulo a prime is proven over the rationals by solving for all other rows.</Item>
<Mark>All elementary divisors, and determinants</Mark>
<Item>A few random systems suggest the largest divisor <Cite Key="EGV2000"/>. That no prime is missing
  is proven by the determinant <Cite Key="ABM1999"/>, or by the size of a multiple of the inverse.
  Local Smith forms give the rest, and nothing is factored.</Item>
<Mark>Characteristic and minimal polynomials</Mark>
<Item>Modulo each of many primes, one elimination finds the relations among the images of a few rows
  under the powers of the matrix. The Chinese remainder theorem joins the results, up to a proven
  bound.</Item>
<Mark>Cyclotomic fields</Mark>
<Item>Modulo a suitable prime, a root of unity is an integer. So the work is done modulo such primes,
  until the size of the answer proves it.</Item>
<Mark>Hermite forms, kernels and cokernels</Mark>
<Item>Howell forms <Cite Key="Howell1986"/> modulo the primes that divide many divisors, and solutions
  of linear systems for the others, much as in <Cite Key="PernetStein2010"/>.</Item>
<Mark>Sparse matrices and homology</Mark>
<Item>Structured elimination <Cite Key="LaMacchiaOdlyzko1991"/> removes the pivots <M>1</M> and
  <M>-1</M>. A large Schur complement is not stored, but applied to vectors as a black box. In a
  complex, each pivot also shrinks the neighbouring maps <Cite Key="KMS1998"/>.</Item>
<Mark>Reduced bases</Mark>
<Item>Floating point steers exact products on the Gram matrix. Exact products with a nearly orthogonal
  basis then prove the result reduced.</Item>
<Mark>Small transforms</Mark>
<Item>The lattice reduction of Havas, Majewski and Matthews <Cite Key="HMM1998"/>.</Item>
</List>
</Section>

</Chapter>
