//! One round of elimination over Z, of which only the equivalence class is kept.

use super::sparse_rows::SparseRows;
use super::tuning::SUBSTITUTION_SHARE;
use crate::bigint::Int;

/// What a round leaves: a matrix equivalent to the one it got, up to signs.
pub(super) struct Round {
    pub units: usize,
    pub diagonal: Vec<Int>,
    pub rest: SparseRows,
}

impl Round {
    pub fn of_units(units: usize, rest: SparseRows) -> Self {
        Self {
            units,
            diagonal: Vec::new(),
            rest,
        }
    }

    /// Whether the round removed enough of the `cols` columns to be worth its fill.
    pub fn is_substantial(&self, cols: usize) -> bool {
        SUBSTITUTION_SHARE * self.units > cols || self.rest.nonzeros() == 0
    }
}
