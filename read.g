ReadPackage("edim", "gap/arguments.gi");
if not EDIM_IsCompiled then
  ReadPackage("edim", "gap/uncompiled.gi");
fi;
ReadPackage("edim", "gap/context.gi");
ReadPackage("edim", "gap/matrix.gi");
ReadPackage("edim", "gap/sparse_methods.gi");
ReadPackage("edim", "gap/modular.gi");
ReadPackage("edim", "gap/lifting.gi");
ReadPackage("edim", "gap/polynomials.gi");
ReadPackage("edim", "gap/divisors.gi");
ReadPackage("edim", "gap/lattice.gi");
ReadPackage("edim", "gap/bases.gi");
ReadPackage("edim", "gap/homology.gi");
ReadPackage("edim", "gap/formats.gi");
ReadPackage("edim", "gap/replacements.gi");
ReadPackage("edim", "gap/decomposition.gi");
if EDIM_IsCompiled then
  ReadPackage("edim", "gap/library.gi");
  ReadPackage("edim", "gap/over_fields.gi");
  ReadPackage("edim", "gap/over_rationals.gi");
  ReadPackage("edim", "gap/over_cyclotomics.gi");
  ReadPackage("edim", "gap/over_subfields.gi");
  ReadPackage("edim", "gap/over_residues.gi");
  ReadPackage("edim", "gap/library_fields.gi");
  ReadPackage("edim", "gap/library_products.gi");
  ReadPackage("edim", "gap/library_polynomials.gi");
  ReadPackage("edim", "gap/library_integer.gi");
  ReadPackage("edim", "gap/library_groups.gi");
  ReadPackage("edim", "gap/library_decomposition.gi");
else
  ReadPackage("edim", "gap/uncompiled_homology.gi");
fi;
