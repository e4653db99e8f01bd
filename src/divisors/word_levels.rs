//! The elementary divisors at one base, for a matrix that is too small to pay for the kernel.
//!
//! Entries are words, so the precision is as high as a word allows and one pass is mostly enough.

use super::levels::Levels;
use crate::bigint::{Int, WordDivisor, gcd, inverse_of_odd, invert_word};
use crate::context::Context;
use crate::matrix::{DenseMatrix, Slice};
use crate::modular::{Kernel, Split};

/// About how long [`word_levels`] takes.
pub(super) fn word_levels_nanos(a: &DenseMatrix, base: &Int) -> f64 {
    let (order, area) = (
        a.rows().min(a.cols()) as f64,
        a.rows() as f64 * a.cols() as f64,
    );
    let (entry, step) = if base.word() == Some(2) {
        (1.0, 0.15)
    } else {
        (4.0, 1.5)
    };
    area * (entry + order / 2.5 * step) + 5.0 * order * a.rows() as f64
}

/// Arithmetic modulo a power of a base.
trait Words: Copy {
    fn reduce(self, x: i64) -> u64;
    fn is_zero(self, x: u64) -> bool {
        x == 0
    }
    fn is_multiple(self, x: u64) -> bool;
    /// Divides `entries` and the modulus by the base.
    fn lower(&mut self, entries: &mut [u64]);
    /// The negative of the inverse, or else the gcd with the base.
    fn invert(self, x: u64) -> Result<u64, Split>;
    /// `row += a * b * other`.
    fn add_multiple(self, row: &mut [u64], a: u64, b: u64, other: &[u64]);
}

/// A power of two. The bits above its exponent hold anything.
#[derive(Clone, Copy)]
struct Wrapping {
    mask: u64,
}

impl Words for Wrapping {
    #[inline(always)]
    fn reduce(self, x: i64) -> u64 {
        x as u64
    }

    #[inline(always)]
    fn is_zero(self, x: u64) -> bool {
        x & self.mask == 0
    }

    #[inline(always)]
    fn is_multiple(self, x: u64) -> bool {
        x.is_multiple_of(2)
    }

    #[inline(always)]
    fn lower(&mut self, entries: &mut [u64]) {
        entries.iter_mut().for_each(|x| *x >>= 1);
        self.mask >>= 1;
    }

    fn invert(self, x: u64) -> Result<u64, Split> {
        Ok(inverse_of_odd(x).wrapping_neg())
    }

    #[inline(always)]
    fn add_multiple(self, row: &mut [u64], a: u64, b: u64, other: &[u64]) {
        let factor = a.wrapping_mul(b);
        for (x, y) in row.iter_mut().zip(other) {
            *x = x.wrapping_add(factor.wrapping_mul(*y));
        }
    }
}

/// A power of an odd base, up to 2^62.
#[derive(Clone, Copy)]
struct Odd {
    base: u64,
    /// Modulo 2^64. It takes the multiples of the base to their quotients, which end at `quotients`.
    base_inverse: u64,
    quotients: u64,
    m: WordDivisor,
}

impl Words for Odd {
    #[inline(always)]
    fn reduce(self, x: i64) -> u64 {
        let rest = self.m.div_rem(0, x.unsigned_abs()).1;
        if x < 0 && rest != 0 {
            self.m.value() - rest
        } else {
            rest
        }
    }

    #[inline(always)]
    fn is_multiple(self, x: u64) -> bool {
        x.wrapping_mul(self.base_inverse) <= self.quotients
    }

    #[inline(always)]
    fn lower(&mut self, entries: &mut [u64]) {
        entries
            .iter_mut()
            .for_each(|x| *x = x.wrapping_mul(self.base_inverse));
        self.m = WordDivisor::new(self.m.value() / self.base);
    }

    fn invert(self, x: u64) -> Result<u64, Split> {
        let inverse = invert_word(x as i64, self.m.value() as i64);
        let negated = inverse.map(|inverse| self.m.value() - inverse as u64);
        negated.ok_or_else(|| Split(gcd(&x.into(), &self.base.into())))
    }

    /// Shoup's quotient is at most one too small, so the sum is below three times the modulus.
    #[inline(always)]
    fn add_multiple(self, row: &mut [u64], a: u64, b: u64, other: &[u64]) {
        let (m, factor) = (self.m.value(), self.m.product(a, b));
        let scaled = u128::from(self.m.div_rem(factor, 0).0);
        for (x, &y) in row.iter_mut().zip(other) {
            let quotient = ((u128::from(y) * scaled) >> 64) as u64;
            let sum = y
                .wrapping_mul(factor)
                .wrapping_sub(quotient.wrapping_mul(m))
                + *x;
            let sum = sum.min(sum.wrapping_sub(m));
            *x = sum.min(sum.wrapping_sub(m));
        }
    }
}

/// The levels below `precision`, for a base that is 2 or odd and whose power is at most 2^62. The
/// list ends early when no row or column is left.
pub(super) fn word_levels(ctx: &Context, a: &DenseMatrix, base: u64, precision: usize) -> Levels {
    let m = base.pow(precision as u32);
    Kernel::of(ctx).vectorised(
        #[inline(always)]
        || {
            if base == 2 {
                return descend(Wrapping { mask: m - 1 }, a, m, precision);
            }
            let (base_inverse, quotients) = (inverse_of_odd(base), u64::MAX / base);
            descend(
                Odd {
                    base,
                    base_inverse,
                    quotients,
                    m: WordDivisor::new(m),
                },
                a,
                m,
                precision,
            )
        },
    )
}

#[inline(always)]
fn descend(mut ring: impl Words, a: &DenseMatrix, m: u64, precision: usize) -> Levels {
    let (mut rows, stride, mut cols) = (a.rows(), a.cols(), a.cols());
    let (mut entries, powers, mut room) =
        (Vec::with_capacity(rows * stride), a.powers(m), Vec::new());
    for i in 0..rows {
        let Slice::Words { words, shift } = a.congruent_row(i, powers.as_ref(), &mut room) else {
            unreachable!("a congruent row is in words");
        };
        entries.extend(words.iter().map(|word| ring.reduce(word >> shift)));
    }
    // Rows are taken from the end, and the last live column makes way for each pivot.
    let mut counts = Vec::new();
    loop {
        let before = cols;
        for i in (0..rows).rev() {
            let row = &entries[i * stride..][..cols];
            let Some(col) = row.iter().rposition(|&x| !ring.is_multiple(x)) else {
                continue;
            };
            let inverse = ring.invert(row[col])?;
            (rows, cols) = (rows - 1, cols - 1);
            let (others, pivot_row) = entries.split_at_mut(rows * stride);
            if i < rows {
                others[i * stride..][..=cols].swap_with_slice(&mut pivot_row[..=cols]);
            }
            pivot_row[col] = pivot_row[cols];
            let end = pivot_row[..cols]
                .iter()
                .rposition(|&x| x != 0)
                .map_or(0, |last| last + 1);
            for row in others.chunks_exact_mut(stride) {
                let factor = row[col];
                row[col] = row[cols];
                if factor != 0 && end > 0 {
                    ring.add_multiple(row, factor, inverse, &pivot_row[..end]);
                }
            }
        }
        counts.push(before - cols);
        if rows.min(cols) == 0 || counts.len() == precision {
            return Ok(counts);
        }
        let mut live = entries.chunks(stride).take(rows).map(|row| &row[..cols]);
        if before == cols && live.all(|row| row.iter().fold(true, |all, &x| all & ring.is_zero(x)))
        {
            counts.resize(precision, 0);
            return Ok(counts);
        }
        ring.lower(&mut entries[..rows * stride]);
    }
}
