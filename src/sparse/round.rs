//! One round of elimination, as every method reports it.

use super::sparse_rows::SparseRows;
use super::tuning::SUBSTITUTION_SHARE;
use super::value::Value;
use crate::bigint::Int;

pub(super) const PHASE: &str = "reducing the sparse matrix";

/// What a round leaves: a matrix equivalent to the one it got, up to signs.
pub(super) struct Round<T> {
    pub units: usize,
    pub diagonal: Vec<Int>,
    pub rest: SparseRows<T>,
}

impl<T> Round<T> {
    pub fn idle(rest: SparseRows<T>) -> Self {
        Self {
            units: 0,
            diagonal: Vec::new(),
            rest,
        }
    }

    /// Whether the round removed enough of the `cols` columns to be worth its fill.
    pub fn is_substantial(&self, cols: usize) -> bool
    where
        T: Value,
    {
        SUBSTITUTION_SHARE * self.units > cols || self.rest.nonzeros() == 0
    }
}
