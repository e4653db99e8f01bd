# Runs the GAP tests. Those in tst/compiled need the kernel module.
# Those in tst/callers need other packages, and tst/callers.g runs them.
LoadPackage("edim");
TestDirectory(DirectoriesPackageLibrary("edim", "tst"), rec(
  exitGAP := true,
  exclude := Concatenation(["callers"],
                           Filtered(["compiled"], x -> not EDIM_IsCompiled)),
  testOptions := rec(width := 200, compareFunction := "uptowhitespace")));
