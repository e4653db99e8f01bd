<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Book SYSTEM "gapdoc.dtd" [
<!ENTITY EDIM "<Package>EDIM</Package>">
]>

<Book Name="EDIM">

<TitlePage>
  <Title>&EDIM;</Title>
  <Subtitle>Elementary Divisors of Integer Matrices</Subtitle>
  <Version>Version 2.0.0</Version>
  <Author>The EDIM 2 developers</Author>
  <Abstract>
    &EDIM; computes elementary divisors, ranks, solutions, Hermite and Smith forms, kernels and
    cokernels of large integer matrices, dense or sparse. Every answer is exact.
  </Abstract>
  <Copyright>
    &EDIM; is free software under the GNU General Public License, version 2 or later.
  </Copyright>
  <Acknowledgements>
    Frank Lübeck wrote &EDIM; up to version 1.3.8 and devised its <M>p</M>-adic method
    <Cite Key="Luebeck2002"/>. Version 2 is a separate implementation that keeps his interface.
  </Acknowledgements>
</TitlePage>

<TableOfContents/>

<Body>
<#Include SYSTEM "overview.xml">
<#Include SYSTEM "divisors.xml">
<#Include SYSTEM "lifting.xml">
<#Include SYSTEM "bases.xml">
<#Include SYSTEM "polynomials.xml">
<#Include SYSTEM "homology.xml">
<#Include SYSTEM "lattice.xml">
<#Include SYSTEM "matrices.xml">
<#Include SYSTEM "library.xml">
<#Include SYSTEM "algorithms.xml">
<#Include SYSTEM "upgrading.xml">
</Body>

<Bibliography Databases="references.xml"/>
<TheIndex/>

</Book>
