# What holds of the package without its kernel module. Read after load.g.

Require(not IsBound(ElementaryDivisorsPPartRkExpSmall), "the compiled function is unbound");
log := Flat(List(GAPInfo.PackageLoadingMessages, entry -> entry[3]));
Require(PositionSublist(log, "./configure") <> fail, "the loading log says how to compile");

# The package's test file ends GAP with its verdict.
TestPackage("edim");
QuitGap(1);
