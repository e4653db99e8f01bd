//! The products of a solution's digits with the few long entries of a matrix.
//!
//! They reach far above the residual's planes, so each column that has such an entry gets a tail of
//! sums, from which the residual takes one in every step.

use super::dixon::digits_of;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Kernel, Radix};

/// The long entries, in digits.
pub(super) struct LongEntries {
    /// Row, place among `cols`, and digits.
    entries: Vec<(usize, usize, Vec<i32>)>,
    cols: Vec<usize>,
    /// The most digits of one, and at least 1.
    pub planes: usize,
    pub digits: usize,
}

impl LongEntries {
    pub fn new(ctx: &Context, radix: Radix, long: &[(usize, usize, Int)]) -> Result<Self> {
        let mut cols: Vec<_> = long.iter().map(|&(_, col, _)| col).collect();
        cols.sort_unstable();
        cols.dedup();
        let entries = ctx.map(0, long.iter(), |(row, col, value)| {
            Ok((
                *row,
                cols.partition_point(|other| other < col),
                digits_of(ctx, radix, value)?,
            ))
        })?;
        let lengths = entries.iter().map(|(.., digits)| digits.len());
        let (planes, digits) = (lengths.clone().fold(1, usize::max), lengths.sum());
        Ok(Self {
            entries,
            cols,
            planes,
            digits,
        })
    }

    /// The sums that one right-hand side needs. A tail slides along twice its length, and moves back.
    pub fn room(&self) -> usize {
        self.cols.len() * 2 * self.planes
    }

    /// Adds the products with the `digits` of this step to the `tails`.
    pub fn multiply(&self, kernel: Kernel, step: usize, digits: &[i32], tails: &mut [i64]) {
        kernel.vectorised(
            #[inline(always)]
            || {
                for (row, place, entry) in self.entries.iter().filter(|entry| digits[entry.0] != 0)
                {
                    let (tail, factor) =
                        (2 * self.planes * place + step % self.planes, digits[*row]);
                    for (sum, &digit) in tails[tail..].iter_mut().zip(entry) {
                        *sum += i64::from(factor) * i64::from(digit);
                    }
                }
            },
        );
    }

    /// Moves the sums of this step from the `tails` to the `residual`.
    pub fn drain(&self, step: usize, tails: &mut [i64], residual: &mut [i64]) {
        for (tail, &col) in tails.chunks_mut(2 * self.planes).zip(&self.cols) {
            residual[col] += std::mem::take(&mut tail[step % self.planes]);
        }
    }

    /// Ends a step.
    pub fn advance(&self, step: usize, tails: &mut [i64]) {
        if (step + 1).is_multiple_of(self.planes) {
            for tail in tails.chunks_mut(2 * self.planes) {
                tail.rotate_left(self.planes);
            }
        }
    }
}
