//! The C ABI, from which cbindgen writes `include/edim.h`. Its rules stand in `cbindgen.toml`.
//!
//! A pointer to one value is an `Option` of a reference here, so only arrays, strings and callbacks
//! need `unsafe`. Doc comments are written for the header.

mod bases;
mod call;
mod divisors;
mod files;
mod fractions;
#[cfg(feature = "gap")]
mod gap;
mod homology;
mod integer;
mod lattice;
mod lifting;
mod matrix_in;
mod matrix_out;
mod results;
