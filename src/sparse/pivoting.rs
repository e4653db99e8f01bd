//! The rules by which the search chooses among the rows that could be the next pivot row.

use super::black_box::{SKETCH, signs};
use super::search::{Pivoting, Pivots};
use super::vector::Vector;
use crate::context::Context;
use crate::error::Result;

/// A pivot row is refused if its squared norm in the kept columns seems larger. That keeps most of
/// the complement in 16-bit lanes.
const MAX_NORM: f32 = (1 << 25) as f32;

/// The pivots of the shortest rows.
pub(super) fn shortest(ctx: &Context, (rows, cols): (&[Vector], usize)) -> Result<Pivots> {
    let values = ctx.filled(cols, [0.0; SKETCH])?;
    Pivots::search(ctx, (rows, cols), &mut Shortest { rows, values })
}

/// The pivots whose rows have the least `cost`, with all that go into them. A row is refused if its
/// squared norm would exceed the `limit`, were nothing to cancel.
pub(super) fn lightest(
    ctx: &Context,
    (rows, cols): (&[Vector], usize),
    cost: &dyn Fn(usize) -> u64,
    limit: f32,
) -> Result<Pivots> {
    let mut rule = Lightest {
        rows,
        cost,
        limit,
        estimates: ctx.filled(cols, Estimate::default())?,
    };
    Pivots::search(ctx, (rows, cols), &mut rule)
}

/// The cost of a row is its norm in the kept columns. That comes from random `values` there, which
/// see cancellation as no count of entries would.
struct Shortest<'a> {
    rows: &'a [Vector],
    values: Vec<[f32; SKETCH]>,
}

impl Shortest<'_> {
    fn sum(&self, i: u32) -> [f32; SKETCH] {
        let mut sums = [0.0; SKETCH];
        for &(col, factor) in self.rows[i as usize].as_short() {
            let terms = sums.iter_mut().zip(&self.values[col as usize]);
            terms.for_each(|(sum, value)| *sum += factor as f32 * value);
        }
        sums
    }
}

impl Pivoting for Shortest<'_> {
    fn cost(&self, i: u32) -> Option<u64> {
        let norm = self.sum(i).iter().map(|x| x * x).sum::<f32>() / SKETCH as f32;
        (norm <= MAX_NORM).then(|| norm.to_bits().into())
    }

    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>) {
        self.values[col as usize] = match pivot {
            Some((i, unit)) => self.sum(i).map(|sum| -unit as f32 * sum),
            None => signs(col as usize).map(|sign| sign as f32),
        };
    }
}

/// What a column would be in terms of the kept ones, if nothing cancelled.
#[derive(Clone, Copy, Default)]
struct Estimate {
    /// The cost of the pivot rows that go into it.
    weight: u64,
    /// The squared norm.
    norm: f32,
}

struct Lightest<'a> {
    rows: &'a [Vector],
    cost: &'a dyn Fn(usize) -> u64,
    limit: f32,
    estimates: Vec<Estimate>,
}

impl Lightest<'_> {
    fn estimate(&self, i: u32) -> Estimate {
        let (mut weight, mut norm) = ((self.cost)(i as usize), 0.0);
        for &(col, value) in self.rows[i as usize].as_short() {
            weight = weight.saturating_add(self.estimates[col as usize].weight);
            norm += self.estimates[col as usize].norm * (value as f32).powi(2);
        }
        Estimate { weight, norm }
    }
}

impl Pivoting for Lightest<'_> {
    fn cost(&self, i: u32) -> Option<u64> {
        let Estimate { weight, norm } = self.estimate(i);
        (norm <= self.limit).then_some(weight)
    }

    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>) {
        let kept = Estimate {
            weight: 1,
            norm: 1.0,
        };
        self.estimates[col as usize] = pivot.map_or(kept, |(i, _)| self.estimate(i));
    }
}
