//! Elimination over Z (Bareiss, Kannan and Bachem), for matrices that are small or whose entries
//! stay short.

mod basis_row;
mod berkowitz;
mod budget;
mod collapse;
mod fraction_free;
mod hadamard;
mod hermite;
mod hermite_words;
mod matrix;
#[cfg(test)]
mod proofs;
mod rank_one;
mod semi_echelon;
mod smith_modulo;
mod staircase;

pub(crate) use berkowitz::berkowitz;
pub(crate) use collapse::{Collapsed, collapse};
pub(crate) use fraction_free::{FractionFreeLu, determinant, line_order, long_lines_last, solve};
pub(crate) use hadamard::{hadamard_bound, sparse_minor_bits};
pub(crate) use hermite::{AugmentedHermite, hermite_basis, reduce_above_pivots};
pub(crate) use hermite_words::{divisors_in_words, reduce_first_rows};
pub(crate) use matrix::{IntMatrix, IntRow};
pub(crate) use rank_one::only_divisor;
pub(crate) use semi_echelon::semi_echelon;
pub(crate) use smith_modulo::divisors_modulo;
pub(crate) use staircase::hermite_by_blocks;
