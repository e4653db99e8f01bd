//! All elementary divisors of a matrix that is too small to pay for primes, packing and lifting.
//!
//! Bareiss's elimination gives the rank and some minors of each size. The gcd of those of size `k`
//! is a multiple of the first `k` divisors, so elimination modulo that gcd finds these.

use crate::bigint::{Int, bytes_for, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::exact::{FractionFreeLu, IntMatrix, divisors_modulo, long_lines_last};
use crate::matrix::DenseMatrix;
use crate::multimodular::Cramer;

/// Rows times columns times rank, up to which this is the quicker way.
const MAX_STEPS: usize = 5000;

pub(super) fn is_small(a: &DenseMatrix) -> bool {
    let order = a.rows().min(a.cols());
    (a.rows() * a.cols()).saturating_mul(order) <= MAX_STEPS
        && Cramer::cheapest(order, a.bits(), 1).0 == Cramer::FractionFree
}

pub(super) fn small_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Int>> {
    let longest_minor = a.rows().min(a.cols()) as u64 * (a.bits() + 4);
    ctx.require_memory(a.rows() * a.cols() * bytes_for(longest_minor))?;
    Ok(by_minors(ctx, a, u64::MAX)?.expect("any modulus will do"))
}

/// The divisors of a larger matrix, if a few long rows or columns would make lifting slower.
pub(super) fn divisors_with_long_lines(ctx: &Context, a: &DenseMatrix) -> Result<Option<Vec<Int>>> {
    /// Elimination modulo a longer gcd would multiply long numbers everywhere.
    const MAX_MODULUS_BITS: u64 = 1000;
    long_lines_last(ctx, a)?.map_or(Ok(None), |(a, _)| by_minors(ctx, &a, MAX_MODULUS_BITS))
}

/// The divisors, unless the gcd of the minors has more than `most_bits`.
fn by_minors(ctx: &Context, a: &DenseMatrix, most_bits: u64) -> Result<Option<Vec<Int>>> {
    let lu = FractionFreeLu::new(ctx, IntMatrix::of(ctx, a)?)?;
    let rank = lu.rank();
    // The determinant is a needlessly long modulus, and the last divisor follows from it anyway.
    let has_determinant = rank > 0 && rank == a.rows().max(a.cols());
    let count = rank - usize::from(has_determinant);
    let mut divisors = vec![Int::ONE; count];
    if let Some(last) = count.checked_sub(1) {
        let modulus = gcd_with_all(ctx, lu.pivot(last), lu.other_minors(last))?;
        if modulus.bits() > most_bits {
            return Ok(None);
        } else if !modulus.is_one() {
            divisors = divisors_modulo(ctx, a, &modulus)?;
            divisors.resize(count, modulus);
        }
    }
    if has_determinant {
        divisors.push(lu.pivot(count) / divisors.iter().product::<Int>());
    }
    Ok(Some(divisors))
}
