//! Chinese remainders: the determinant, and the bounds that say how many primes it needs.

mod bounds;
mod determinant;
#[cfg(test)]
mod tests;

pub(crate) use bounds::{cholesky_bits, hadamard_bits, hadamard_bound, squared_norms};
pub(crate) use determinant::{BITS_PER_PRIME, LAST_NARROW_PRIME, absolute_determinant};
