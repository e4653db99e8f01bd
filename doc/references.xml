<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE file SYSTEM "bibxmlext.dtd">
<file>

<entry id="Dixon1982"><article>
  <author><name><first>John D.</first><last>Dixon</last></name></author>
  <title>Exact solution of linear equations using <M>p</M>-adic expansions</title>
  <journal>Numerische Mathematik</journal>
  <year>1982</year>
  <volume>40</volume>
  <pages>137–141</pages>
</article></entry>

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

</file>
