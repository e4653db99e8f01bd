//! A few steps of lifting on the factors as they are, which spares the memory of packed ones.
//!
//! Their outcome is only a guess, so no sum needs a proof that it fits.

use super::Solver;
use super::dixon::Lifter;
use super::many::SAMPLE_ROWS;
use super::projections::{Projections, WEIGHT};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Kernel, ModMatrix};
use crate::matrix::{DenseMatrix, Slice};
use crate::multimodular::FIRST_PRIME as PRIME;
use crate::random::Random;

const MOST_STEPS: usize = 11;
/// So many products of a residue and a digit fit 32 bits.
const RUN: usize = 128;
/// The longest entries of an inverse tend to exceed the average by so many bits.
const SPREAD_BITS: u64 = 3;

/// The least multiple of the inverse of `a` that is integral, and the bits of its entries, if both
/// seem short. The `inverse` is that modulo the first prime.
pub(crate) fn guess_short_inverse(
    ctx: &Context,
    a: &DenseMatrix,
    inverse: &ModMatrix,
) -> Result<Option<(Int, u64)>> {
    // One solution costs little, and shows most long ones.
    if a.bits() >= 32 || guess(ctx, a, inverse, 1)?.is_none() {
        return Ok(None);
    }
    guess(ctx, a, inverse, SAMPLE_ROWS)
}

fn guess(
    ctx: &Context,
    a: &DenseMatrix,
    inverse: &ModMatrix,
    count: usize,
) -> Result<Option<(Int, u64)>> {
    let (n, kernel, mut random) = (a.rows(), Kernel::of(ctx), Random::new(count as u64));
    let digit = |x: i64| (x + PRIME / 2).rem_euclid(PRIME) - PRIME / 2;
    let mut projections = Projections::new(PRIME.into(), 0);
    let mut residuals = ctx.collect((0..count * n).map(|_| random.within(WEIGHT)))?;
    let nanos = (count + 2) * n * n / 16;
    for _ in 0..MOST_STEPS {
        let remainders = ctx.collect(residuals.iter().map(|&x| digit(x) as i16))?;
        let sums = ctx.map(nanos, 0..n, |i| {
            let dot = |vector| short_dot(kernel, inverse.narrow_row(i), vector);
            Ok(Vec::from_iter(remainders.chunks(n).map(dot)))
        })?;
        let digits = ctx.collect((0..count * n).map(|k| digit(sums[k % n][k / n])))?;
        let images = ctx.map(nanos, 0..n, |i| {
            let room = &mut Vec::new();
            let Slice::Words { words, shift: 0 } = a.row(i).widened(room) else {
                unreachable!("a file gives plain words");
            };
            let dot = |vector| long_dot(kernel, words, vector);
            Ok(Vec::from_iter(digits.chunks(n).map(dot)))
        })?;
        for (k, residual) in residuals.iter_mut().enumerate() {
            *residual = residual.wrapping_sub(images[k % n][k / n]) / PRIME;
        }
        projections.add(&DenseMatrix::from_words(count, n, digits)?);
        if let Some(denominator) = projections.denominator(ctx)? {
            let weights = (n as i64 * WEIGHT * WEIGHT / 3).ilog2().into();
            let bits = projections.numerator_bits(&denominator) + SPREAD_BITS;
            return Ok(Some((denominator, bits.saturating_sub(weights))));
        }
    }
    Ok(None)
}

fn short_dot(kernel: Kernel, residues: &[u16], digits: &[i16]) -> i64 {
    kernel.vectorised(
        #[inline(always)]
        || {
            let mut total = 0;
            for (residues, digits) in residues.chunks(RUN).zip(digits.chunks(RUN)) {
                let mut sum = 0i32;
                for (&residue, &digit) in residues.iter().zip(digits) {
                    sum = sum.wrapping_add(i32::from(residue as i16) * i32::from(digit));
                }
                total += i64::from(sum);
            }
            total
        },
    )
}

/// A dot product of factors of 32 bits.
fn long_dot(kernel: Kernel, entries: &[i64], digits: &[i64]) -> i64 {
    kernel.vectorised(
        #[inline(always)]
        || {
            let mut sum = 0i64;
            for (&entry, &digit) in entries.iter().zip(digits) {
                sum = sum.wrapping_add(i64::from(entry as i32) * i64::from(digit as i32));
            }
            sum
        },
    )
}

impl Solver {
    /// A solver for a square matrix, from its `inverse` modulo the first prime.
    pub fn from_inverse(ctx: &Context, a: &DenseMatrix, inverse: ModMatrix) -> Result<Self> {
        let lifter = Lifter::with_inverse(ctx, a, inverse)?;
        Ok(Self::Lifting(Box::new(lifter)))
    }
}
