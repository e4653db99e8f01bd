//! Bounds from floating point, each with a proof that covers its rounding errors.

mod bounds;
mod cholesky;
mod norms;
#[cfg(test)]
mod proofs;

pub(crate) use bounds::{cramer_bits, hadamard_bits, sharp_determinant_bits};
pub(crate) use norms::log_norms;
