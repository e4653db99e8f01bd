//! The determinant, of which a large divisor is known, by the CRT.
//!
//! Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of dense matrices"
//! (1999).

use super::driver::Multimodular;
use super::primes::{Primes, for_congruent};
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::determinant;

/// The absolute value of the determinant, which `divisor` divides and which has at most `bits` bits.
pub(crate) fn absolute_determinant(
    ctx: &Context,
    a: &DenseMatrix,
    divisor: &Int,
    bits: u64,
) -> Result<Int> {
    let [in_words, in_microkernel] = costs::determinant_bit(ctx, a.rows(), a.bits());
    let (primes, group) = match in_words < in_microkernel {
        true => (Primes::word(), 1),
        false if a.bits() < 64 => (Primes::microkernel(), 1),
        false => (Primes::microkernel(), costs::PRIMES_PER_WORD),
    };
    let nanos = in_words.min(in_microkernel);
    let mut job = Multimodular::new("finding the determinant", primes, nanos);
    job.name = Some((b"determinant", a));
    (job.divisor, job.group) = (divisor, group);
    let image = |primes: &[u64]| {
        for_congruent(ctx, a, primes, &|a, prime| {
            Ok(Some(
                vec![determinant(ctx, a, prime as i64)?.limb(0)].into(),
            ))
        })
    };
    Ok(job.run(ctx, bits, &image, None)?[0].abs())
}
