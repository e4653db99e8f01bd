//! The products of a solution's digits with the few long entries of a matrix.
//!
//! They reach far above the residual's planes, so each column that has such an entry gets a tail of
//! sums, from which the residual takes one in every step.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Kernel, MAX_NARROW_BASE, Radix};
use crate::matrix::Slice;

/// The long entries, in digits.
pub(super) struct LongEntries {
    /// Each entry's row, its place among `cols`, and its digits.
    entries: Vec<(usize, usize, Vec<i32>)>,
    cols: Vec<usize>,
    /// The most digits of an entry, and at least 1.
    pub planes: usize,
    pub digits: usize,
    /// Whether a product of two digits fits 32 bits, in which it is twice as fast.
    is_narrow: bool,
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
            is_narrow: radix.base() <= MAX_NARROW_BASE,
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
                    let terms = tails[tail..].iter_mut().zip(entry);
                    if self.is_narrow {
                        terms.for_each(|(sum, digit)| *sum += i64::from(factor * digit));
                    } else {
                        terms
                            .for_each(|(sum, &digit)| *sum += i64::from(factor) * i64::from(digit));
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

/// The digits of an integer, lowest first.
pub(crate) fn digits_of(ctx: &Context, radix: Radix, value: &Int) -> Result<Vec<i32>> {
    let mut digits = vec![0; radix.digits_for(value.bits())];
    radix.split(
        ctx,
        Slice::Big(std::slice::from_ref(value)),
        digits.len(),
        &mut digits,
    )?;
    digits.truncate(
        digits
            .iter()
            .rposition(|&digit| digit != 0)
            .map_or(1, |top| top + 1),
    );
    Ok(digits)
}
