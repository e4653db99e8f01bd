# The subroutines of the library's Decomposition, in a record because the
# library has their names.

BindGlobal("EDIM", rec());
