# This record holds the subroutines of the library's Decomposition, since the
# library has their global names.

BindGlobal("EDIM", rec());
