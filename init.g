CallFuncList(function(info)
  local module;
  module := info.KernelModuleOf(info);
  if module <> fail then
    LoadDynamicModule(module);
  else
    LogPackageLoadingMessage(PACKAGE_WARNING,
      ["The kernel module is not compiled, so EDIM is slow and",
       "ElementaryDivisorsPPartRkExpSmall is unbound. To compile it, run",
       "./configure <GAP's root directory> && make in the package's directory."],
      "EDIM");
  fi;
end, [GAPInfo.PackageCurrent]);

ReadPackage("edim", "gap/context.gd");
ReadPackage("edim", "gap/matrix.gd");
ReadPackage("edim", "gap/modular.gd");
ReadPackage("edim", "gap/lifting.gd");
ReadPackage("edim", "gap/polynomials.gd");
ReadPackage("edim", "gap/divisors.gd");
ReadPackage("edim", "gap/lattice.gd");
ReadPackage("edim", "gap/bases.gd");
ReadPackage("edim", "gap/homology.gd");
ReadPackage("edim", "gap/formats.gd");
ReadPackage("edim", "gap/decomposition.gd");
