<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE file SYSTEM "bibxmlext.dtd">
<file>

<entry id="ABM1999"><inproceedings>
  <author>
    <name><first>John</first><last>Abbott</last></name>
    <name><first>Manuel</first><last>Bronstein</last></name>
    <name><first>Thom</first><last>Mulders</last></name>
  </author>
  <title>Fast deterministic computation of determinants of dense matrices</title>
  <booktitle>Proceedings of ISSAC</booktitle>
  <year>1999</year>
</inproceedings></entry>

<entry id="ChenStorjohann2005"><inproceedings>
  <author>
    <name><first>Zhuliang</first><last>Chen</last></name>
    <name><first>Arne</first><last>Storjohann</last></name>
  </author>
  <title>A <C>BLAS</C> based <C>C</C> library for exact linear algebra on integer matrices</title>
  <booktitle>Proceedings of ISSAC</booktitle>
  <year>2005</year>
  <pages>92–99</pages>
</inproceedings></entry>

<entry id="DGP2008"><article>
  <author>
    <name><first>Jean-Guillaume</first><last>Dumas</last></name>
    <name><first>Pascal</first><last>Giorgi</last></name>
    <name><first>Clément</first><last>Pernet</last></name>
  </author>
  <title>Dense linear algebra over word-size prime fields: the <C>FFLAS</C> and <C>FFPACK</C> packages</title>
  <journal>ACM Transactions on Mathematical Software</journal>
  <year>2008</year>
  <volume>35</volume>
</article></entry>

<entry id="Dixon1982"><article>
  <author><name><first>John D.</first><last>Dixon</last></name></author>
  <title>Exact solution of linear equations using <M>p</M>-adic expansions</title>
  <journal>Numerische Mathematik</journal>
  <year>1982</year>
  <volume>40</volume>
  <pages>137–141</pages>
</article></entry>

<entry id="DSV2001"><article>
  <author>
    <name><first>Jean-Guillaume</first><last>Dumas</last></name>
    <name><first>B. David</first><last>Saunders</last></name>
    <name><first>Gilles</first><last>Villard</last></name>
  </author>
  <title>On efficient sparse integer matrix <C>Smith</C> normal form computations</title>
  <journal>Journal of Symbolic Computation</journal>
  <year>2001</year>
  <volume>32</volume>
  <pages>71–99</pages>
</article></entry>

<entry id="EGV2000"><inproceedings>
  <author>
    <name><first>Wayne</first><last>Eberly</last></name>
    <name><first>Mark</first><last>Giesbrecht</last></name>
    <name><first>Gilles</first><last>Villard</last></name>
  </author>
  <title>On computing the determinant and <C>Smith</C> form of an integer matrix</title>
  <booktitle>Proceedings of FOCS</booktitle>
  <year>2000</year>
</inproceedings></entry>

<entry id="HavasSterling1979"><incollection>
  <author>
    <name><first>George</first><last>Havas</last></name>
    <name><first>Leon S.</first><last>Sterling</last></name>
  </author>
  <title>Integer matrices and abelian groups</title>
  <booktitle>EUROSAM '79</booktitle>
  <publisher>Springer</publisher>
  <year>1979</year>
  <volume>72</volume>
  <series>Lecture Notes in Computer Science</series>
</incollection></entry>

<entry id="HMM1998"><article>
  <author>
    <name><first>George</first><last>Havas</last></name>
    <name><first>Bohdan S.</first><last>Majewski</last></name>
    <name><first>Keith R.</first><last>Matthews</last></name>
  </author>
  <title>Extended gcd and <C>Hermite</C> normal form algorithms via lattice basis reduction</title>
  <journal>Experimental Mathematics</journal>
  <year>1998</year>
  <volume>7</volume>
  <number>2</number>
  <pages>125–136</pages>
</article></entry>

<entry id="Howell1986"><article>
  <author>
    <name><first>John A.</first><last>Howell</last></name>
  </author>
  <title>Spans in the module <C><M>(Z_m)^s</M></C></title>
  <journal>Linear and Multilinear Algebra</journal>
  <year>1986</year>
  <volume>19</volume>
  <pages>67–77</pages>
</article></entry>

<entry id="KMS1998"><article>
  <author>
    <name><first>Tomasz</first><last>Kaczynski</last></name>
    <name><first>Marian</first><last>Mrozek</last></name>
    <name><first>Maciej</first><last>Ślusarek</last></name>
  </author>
  <title>Homology computation by reduction of chain complexes</title>
  <journal>Computers and Mathematics with Applications</journal>
  <year>1998</year>
  <volume>35</volume>
  <pages>59–70</pages>
</article></entry>

<entry id="LaMacchiaOdlyzko1991"><incollection>
  <author>
    <name><first>Brian A.</first><last>LaMacchia</last></name>
    <name><first>Andrew M.</first><last>Odlyzko</last></name>
  </author>
  <title>Solving large sparse linear systems over finite fields</title>
  <booktitle>Advances in Cryptology, CRYPTO '90</booktitle>
  <publisher>Springer</publisher>
  <year>1991</year>
  <volume>537</volume>
  <series>Lecture Notes in Computer Science</series>
  <pages>109–133</pages>
</incollection></entry>

<entry id="Luebeck2002"><article>
  <author><name><first>Frank</first><last>Lübeck</last></name></author>
  <title>On the computation of elementary divisors of integer matrices</title>
  <journal>Journal of Symbolic Computation</journal>
  <year>2002</year>
  <volume>33</volume>
  <pages>57–65</pages>
</article></entry>

<entry id="Monagan2004"><inproceedings>
  <author>
    <name><first>Michael</first><last>Monagan</last></name>
  </author>
  <title>Maximal quotient rational reconstruction: an almost optimal algorithm for rational reconstruction</title>
  <booktitle>Proceedings of ISSAC</booktitle>
  <year>2004</year>
</inproceedings></entry>

<entry id="PernetStein2010"><article>
  <author>
    <name><first>Clément</first><last>Pernet</last></name>
    <name><first>William</first><last>Stein</last></name>
  </author>
  <title>Fast computation of <C>Hermite</C> normal forms of random integer matrices</title>
  <journal>Journal of Number Theory</journal>
  <year>2010</year>
  <volume>130</volume>
  <pages>1675–1683</pages>
</article></entry>

</file>
