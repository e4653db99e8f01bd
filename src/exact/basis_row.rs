//! A row of a Hermite basis over Z. It knows its nonzero entries, which are few once it is reduced.

use std::ops::Range;

use super::budget::Budget;
use super::matrix::{GcdStep, IntRow};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::table;

pub(super) struct Row {
    pub entries: IntRow,
    /// The columns of the nonzero entries. The first is the pivot's.
    support: Vec<usize>,
}

impl Row {
    pub fn new(entries: Vec<Int>) -> Self {
        let mut row = Self {
            support: Vec::with_capacity(entries.len()),
            entries: IntRow(entries),
        };
        row.find_support(0);
        row
    }

    /// The row must be zero before `start`.
    pub fn find_support(&mut self, start: usize) {
        self.support.clear();
        let places = start..self.entries.len();
        self.support
            .extend(places.filter(|&j| !self.entries[j].is_zero()));
    }

    pub fn col(&self) -> usize {
        self.support[0]
    }

    /// Leaves the entry of `other` in this row's column in `0..pivot`. Says whether it had to.
    pub fn reduce(&self, budget: &mut Budget, other: &mut [Int]) -> Result<bool> {
        let (entry, pivot) = (&mut other[self.col()], &self.entries[self.col()]);
        if !entry.is_negative() && *entry < *pivot {
            return Ok(false);
        }
        let quotient;
        (quotient, *entry) = match pivot.is_one() {
            true => (std::mem::take(entry), Int::ZERO),
            false => entry.div_mod_floor(pivot),
        };
        budget.product(&quotient, pivot)?;
        for &j in &self.support[1..] {
            other[j].sub_mul(&quotient, &self.entries[j]);
            budget.product(&quotient, &self.entries[j])?;
        }
        Ok(true)
    }

    /// Makes the pivot its gcd with the positive entry of `other` in its column, and that entry 0.
    pub fn take_gcd(&mut self, budget: &mut Budget, other: &mut [Int]) -> Result<()> {
        let col = self.col();
        budget.gcds += 1;
        let step = GcdStep::new(&self.entries[col], &other[col]);
        let factor = &step.cofactors[0];
        for (x, y) in self.entries[col..].iter_mut().zip(&mut other[col..]) {
            if !(x.is_zero() && y.is_zero()) {
                (0..2)
                    .try_for_each(|_| budget.product(factor, x).and(budget.product(factor, y)))?;
                step.apply(x, y);
            }
        }
        self.find_support(col);
        Ok(())
    }
}

/// Reduces `other` by each of the `rows` in turn. Says whether it had to.
pub(super) fn reduce_by_all(budget: &mut Budget, rows: &[Row], other: &mut [Int]) -> Result<bool> {
    budget.pass(rows.len())?;
    (rows.iter()).try_fold(false, |changed, row| {
        Ok(row.reduce(budget, other)? || changed)
    })
}

/// Moves these columns out of the `rows`.
pub(super) fn taken(ctx: &Context, rows: &mut [Row], cols: Range<usize>) -> Result<DenseMatrix> {
    table(ctx, (rows.len(), cols.len()), |i, j| {
        std::mem::take(&mut rows[i].entries[cols.start + j])
    })
}
