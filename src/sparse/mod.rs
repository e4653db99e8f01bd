//! Sparse elimination. [`SparseLu`] runs rounds over Z, Q or Z/m. A round finds a triangle of pivots
//! (`triangle`, `search`) and takes its Schur complement (`complement`), by `substitution` or as a black
//! box (`schur`). Where units run out, `euclid` takes single pivots of any size.
//!
//! `valuations` and `reduction` finish what an LU without factors leaves, modulo m and over Z.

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
mod forest;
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
mod reduction;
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
mod valence;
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
pub(crate) use lu::{Obstacle, SparseLu};
pub(crate) use recurrence::Recurrence;
pub(crate) use reduction::{Block, Minor, Purpose, Reduction, reduce, reduce_with_pivots};
pub(crate) use search::Triangle;
pub(crate) use spanning::{Spanning, spanning_rows};
pub(crate) use sparse_rows::SparseRows;
pub(crate) use sums::Sums;
pub(crate) use triangle::{Choice, unit_triangle};
pub(crate) use valence::{Gram, generating_columns};
pub(crate) use vector::Vector;
