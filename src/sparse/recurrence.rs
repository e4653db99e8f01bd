//! A matrix whose rows follow from one another by back substitution.

use std::mem::take;

use super::rows::stored_entries;
use super::{Sums, Vector};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

/// The matrix `X` for which each step times `X` is the row of `start` at the step's pivot. Its other
/// rows are those of `start`. It may have far more entries than these.
pub(crate) struct Recurrence {
    /// The column of a pivot, and a row with 1 there and 0 at all earlier pivots.
    pub steps: Vec<(usize, Vector)>,
    pub start: Vec<Vector>,
    pub width: usize,
}

impl Recurrence {
    /// Whether `X` could have so many entries, from column `first` on, that it is best left unwritten.
    pub fn is_worth_keeping(&self, ctx: &Context, first: usize) -> Result<bool> {
        const MIN_ENTRIES: usize = 1 << 20;
        const MIN_GAIN: usize = 16;
        let in_steps: usize = self.steps.iter().map(|(_, row)| row.len()).sum();
        let least = MIN_ENTRIES.max(MIN_GAIN * (in_steps + stored_entries(&self.start)));
        if self.steps.len().saturating_mul(self.width - first) < least {
            return Ok(false);
        }
        // Only the columns that a step meets can fill.
        let (mut is_used, mut is_met) = (ctx.zeroed(self.start.len())?, ctx.zeroed(self.width)?);
        for (_, row) in &self.steps {
            ctx.check()?;
            row.iter().for_each(|(j, _)| is_used[j] = true);
        }
        for (row, _) in self.start.iter().zip(is_used).filter(|&(_, is)| is) {
            row.iter().for_each(|(j, _)| is_met[j] = true);
        }
        let count = is_met[first..].iter().filter(|&&is| is).count();
        Ok(self.steps.len().saturating_mul(count) >= least)
    }

    /// Changes `start`, so that the first columns of `X` come out reduced by the `moduli`.
    pub fn reduce(&mut self, ctx: &Context, moduli: &[Int]) -> Result<()> {
        let count = moduli.len();
        let first = |row: &Vector| row.moved(|j| (j < count).then_some(j));
        let mut reduced = ctx.collect(self.start.iter().map(first))?;
        let steps = self.steps.iter().map(|(col, row)| (*col, row));
        substitute(ctx, steps.clone(), (&mut reduced, count), moduli)?;
        let mut sums = Sums::new(ctx, count)?;
        for (col, row) in steps {
            let image = sums
                .minus_product(Vector::default(), row, &reduced)?
                .negated();
            let rest = self.start[col].iter().filter(|(j, _)| *j >= count);
            self.start[col] = image.iter().chain(rest).collect();
        }
        Ok(())
    }

    /// The rows of `X`, with the first columns reduced by the `moduli`.
    pub fn solve(mut self, ctx: &Context, moduli: &[Int]) -> Result<Vec<Vector>> {
        let steps = self.steps.iter().map(|(col, row)| (*col, row));
        substitute(ctx, steps, (&mut self.start, self.width), moduli)?;
        Ok(self.start)
    }
}

/// Turns `start` into `X` in place.
pub(super) fn substitute<'a>(
    ctx: &Context,
    steps: impl DoubleEndedIterator<Item = (usize, &'a Vector)> + ExactSizeIterator,
    (values, width): (&mut [Vector], usize),
    moduli: &[Int],
) -> Result<()> {
    let (mut sums, count) = (Sums::new(ctx, width)?, steps.len());
    for (done, (col, row)) in steps.rev().enumerate() {
        if done % 64 == 63 {
            ctx.advance_untimed("substituting", done as f64 / count as f64)?;
        }
        let start = take(&mut values[col]);
        values[col] = sums.minus_product(start, row, values)?;
        values[col].reduce(moduli);
        // Only a pivot over Q is not 1.
        if let pivot = row.get(col)
            && !pivot.is_one()
        {
            values[col] = values[col].map(|_, x| x / &pivot);
        }
    }
    Ok(())
}
