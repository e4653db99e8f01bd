//! Sparse elimination. A round finds a triangle of pivots (`search`, by a rule of `pivoting`) and takes
//! its Schur complement, by `substitution` or as a black box (`schur`). Where units run out, it takes
//! single pivots by Euclid's algorithm (`markowitz`).
//!
//! [`SparseLu`] runs such rounds over Z, Q or Z/m, and keeps the pivot rows. [`reduce`] runs them for
//! the divisors, and keeps only the equivalence class.

mod black_box;
mod blocks;
mod buckets;
mod complement;
mod dense;
mod diagonal;
mod domain;
mod duplicates;
mod echelon;
mod euclid;
mod guesses;
mod images;
mod lanes;
mod local_smith;
mod long_rows;
mod lu;
mod markowitz;
#[cfg(test)]
mod modular_tests;
mod pattern;
mod pivoting;
#[cfg(test)]
mod proofs;
mod recurrence;
mod reducer;
mod residual;
mod round;
pub(crate) mod rows;
mod sampling;
mod schur;
mod search;
mod spanning;
mod sparse_rows;
mod substitution;
mod sums;
#[cfg(test)]
pub(crate) mod tests;
mod tournament;
mod triangle;
mod tuning;
mod valuations;
mod value;
mod vector;

pub(crate) use blocks::{
    Part, coarse_triangular_blocks, diagonal_blocks, merged_rows, principal_blocks,
    triangular_blocks, useful_triangular_blocks,
};
pub(crate) use diagonal::{Summand, into_chain};
pub(crate) use domain::Domain;
pub(crate) use echelon::hermite_rows;
pub(crate) use euclid::ColumnOperations;
pub(crate) use guesses::{guessed_kernel, guessed_solutions, is_worth_guessing};
pub(crate) use lu::SparseLu;
pub(crate) use recurrence::Recurrence;
pub(crate) use reducer::{
    Block, Reduction, reduce, reduce_while_short, reduce_with_triangle, unit_triangle,
};
pub(crate) use sampling::DenseEngine;
pub(crate) use search::Triangle;
pub(crate) use spanning::{Spanning, spanning_rows};
pub(crate) use sparse_rows::SparseRows;
pub(crate) use sums::Sums;
pub(crate) use triangle::Choice;
pub(crate) use vector::Vector;
