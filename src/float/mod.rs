//! Floating point: bounds, each with a proof that covers its rounding errors, and the approximate
//! Gram-Schmidt data that steer lattice reduction.

mod ball;
mod bounds;
mod cholesky;
mod double_double;
mod ldl;
mod norms;
#[cfg(test)]
mod proofs;
mod scaling;

pub(crate) use ball::Ball;
pub(crate) use bounds::{cramer_bits, hadamard_bits, sharp_determinant_bits};
pub(crate) use ldl::Ldl;
pub(crate) use norms::log_norms;
pub(crate) use scaling::{nearest_integer, quotient, times_power, to_float};
