# EDIM together with the packages that call it or hand it matrices.
LoadPackage("edim");
for name in ["HAP", "Gauss", "CTblLib", "MatricesForHomalg"] do
  if LoadPackage(name, false) <> true then
    Print("This test needs the package ", name, ".\n");
    QuitGap(1);
  fi;
od;
TestDirectory(DirectoriesPackageLibrary("edim", "tst/callers"), rec(
  exitGAP := true,
  testOptions := rec(width := 200, compareFunction := "uptowhitespace")));
