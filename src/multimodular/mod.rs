//! Chinese remainders: determinants, Cramer's rule, the size of an inverse, and their bounds.

mod bounds;
mod combine;
mod correction;
mod cramer;
mod determinant;
mod fraction_free;
mod primes;
#[cfg(test)]
mod proofs;
mod short_inverse;
mod size_check;
mod word_field;

pub(crate) use bounds::{hadamard_bits, hadamard_bound, log_norms, sharp_determinant_bits};
pub(crate) use correction::Correction;
pub(crate) use cramer::{Cramer, is_singular_modulo};
pub(crate) use determinant::absolute_determinant;
pub(crate) use primes::shortened;
pub(crate) use short_inverse::ShortInverse;
pub(crate) use size_check::SizeCheck;
