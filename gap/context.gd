# This file declares the settings, and context.gi calls the engine with them.
# Names that begin with EDIM_ are private to the package.

BindGlobal("EDIM_IsCompiled", IsBoundGlobal("EDIM_Engine"));

DeclareInfoClass("InfoEDIM");
DeclareGlobalFunction("InfoInfoEDIM");

DeclareUserPreference(rec(
  package := "EDIM",
  name := "Threads",
  description := [
    "The most threads that EDIM uses. With 0, the environment variable",
    "EDIM_NUM_THREADS decides, or else the number of available cores."],
  default := 0,
  check := threads -> IsInt(threads) and threads >= 0));

DeclareUserPreference(rec(
  package := "EDIM",
  name := "AccelerateLibrary",
  description := [
    "Whether EDIM does the linear algebra of GAP's library over the integers",
    "and rationals, such as RankMat, Inverse, NullspaceMat, the normal forms",
    "and AbelianInvariants. The results are the same."],
  default := true,
  values := [true, false],
  multi := false));
