//! Setting aside the few entries that are much longer than the others.

use std::borrow::Cow;

use super::{DenseMatrix, Entries, Slice};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

/// Lengths are counted in steps of this many bits, which is about a digit of the microkernel.
const STEP_BITS: u64 = 12;
/// An entry that is set aside costs as much as so many digits in the microkernel.
const ENTRY_COST: u64 = 400;
/// Each digit of such an entry costs as much as so many there.
const DIGIT_COST: u64 = 10;

/// A matrix as the sum of a dense one and a few long entries.
pub(crate) struct ShortPlusLong<'a> {
    pub short: Cow<'a, DenseMatrix>,
    /// The length of the short entries.
    pub bits: u64,
    /// The long entries as `(row, column, value)`, sorted.
    pub long: Vec<(usize, usize, Int)>,
}

impl<'a> ShortPlusLong<'a> {
    /// Splits `a` where products with the two parts cost least.
    pub fn of(ctx: &Context, a: &'a DenseMatrix) -> Result<Self> {
        let bits = a.bits();
        let cut = cheapest_cut(ctx, a, bits)?;
        if cut >= bits {
            let (short, long) = (Cow::Borrowed(a), Vec::new());
            return Ok(Self { short, bits, long });
        }
        let mut entries = Entries::with_capacity(ctx, a.rows() * a.cols())?;
        let mut long = Vec::new();
        for (i, row) in a.nonempty_rows().enumerate() {
            ctx.check()?;
            for (j, mut entry) in row.iter().enumerate() {
                if entry.bits() > cut {
                    ctx.grow(&mut long, 1)?;
                    long.push((i, j, std::mem::take(&mut entry)));
                }
                entries.push(ctx, entry)?;
            }
        }
        let short = DenseMatrix::new(a.rows(), a.cols(), entries);
        let (bits, short) = (short.bits(), Cow::Owned(short));
        Ok(Self { short, bits, long })
    }
}

fn steps(bits: u64) -> u64 {
    bits.div_ceil(STEP_BITS)
}

fn cheapest_cut(ctx: &Context, a: &DenseMatrix, bits: u64) -> Result<u64> {
    let entries = (a.rows() * a.cols()) as u64;
    // Saving a digit or two would not pay for the copy.
    if steps(bits) <= 3 || entries * steps(bits) <= 4 * ENTRY_COST {
        return Ok(bits);
    }
    let mut counts: Vec<u64> = ctx.zeroed(steps(bits) as usize + 1)?;
    for row in a.nonempty_rows() {
        ctx.check()?;
        let mut count = |bits: u64| counts[steps(bits) as usize] += 1;
        match row {
            Slice::Words { words, shift } => {
                (words.iter()).for_each(|word| count(Int::from(word >> shift).bits()));
            }
            Slice::Short { .. } => row.iter().for_each(|value| count(value.bits())),
            Slice::Big(values) => values.iter().for_each(|value| count(value.bits())),
        }
    }
    let (mut best, mut aside) = ((entries * (steps(bits) - 2), bits), 0);
    for step in (1..=steps(bits)).rev() {
        aside += counts[step as usize] * (ENTRY_COST + DIGIT_COST * step);
        best = best.min((aside + entries * (step - 1), STEP_BITS * (step - 1)));
    }
    Ok(best.1)
}
