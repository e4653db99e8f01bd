//! Exact solutions of `X * A = B` by Dixon's p-adic lifting, and what follows from them.

mod basis;
mod bounds;
mod determinant;
mod digits;
mod dixon;
mod exponent;
mod few;
mod lowest_terms;
mod many;
mod rank;
mod systems;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use crate::DenseMatrix;
pub(crate) use basis::Basis;
pub use bounds::hadamard_bound;
pub(crate) use bounds::{cholesky_bits, hadamard_bits};
pub(crate) use determinant::{BITS_PER_PRIME, absolute_determinant};
pub use digits::p_adic_digits;
pub(crate) use dixon::Lifter;
pub(crate) use many::Targets;
pub use rank::{independent_columns, nullspace};
pub(crate) use rank::{proven_basis, rank, rank_compared_to};
pub use systems::{exponent, integral_solutions, inverse, solve, solve_any};

/// Proven solutions over a common denominator: the least one, if all rows have a solution.
pub(crate) struct Solution {
    pub numerators: DenseMatrix,
    pub denominator: BigInt,
    /// False for a right-hand side that has no solution; its row is zero.
    pub solvable: Vec<bool>,
}
