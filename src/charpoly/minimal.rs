//! The minimal polynomial over Z from those modulo primes, proven by its degree and by size.
//!
//! No prime gives a higher degree than Q does. If `f(A)` vanishes modulo primes whose product exceeds
//! all that its entries can be, it is zero.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::multimodular::{Image, Imager, Multimodular};

/// The image with these `residues`, which begin with the coefficients of a minimal polynomial.
pub(crate) fn minimal_image(degree: usize, residues: Vec<u64>) -> Image {
    let key = vec![usize::MAX - degree];
    Image { key, residues }
}

pub(super) fn degree_so_far(job: &Multimodular<'_>) -> usize {
    usize::MAX - job.images.key[0]
}

/// The integers of which `image` gives [`minimal_image`]s. The first are the minimal polynomial of a matrix
/// with this row `norm`; each coefficient has `parts` of them, and is no larger than the sum of their
/// sizes. Any others are at most `2^extra_bits (1 + norm)^degree`.
pub(crate) fn proven_annihilator(
    ctx: &Context,
    (mut job, image): (Multimodular<'_>, Imager<'_>),
    norm: &Int,
    parts: usize,
    extra_bits: u64,
) -> Result<(usize, Vec<Int>)> {
    job.extend(ctx, image, 0)?;
    loop {
        let degree = degree_so_far(&job);
        job.extend(ctx, image, (norm + 1u32).pow(degree).bits() + extra_bits)?;
        if degree_so_far(&job) != degree {
            continue;
        }
        let combiner = job.combiner(ctx)?;
        let integers = combiner.all(ctx)?;
        let mut largest_value = Int::ZERO;
        for coefficient in integers[..(degree + 1) * parts].chunks(parts).rev() {
            ctx.check()?;
            largest_value = largest_value * norm + coefficient.iter().map(Int::abs).sum::<Int>();
        }
        if largest_value < *combiner.modulus() {
            return Ok((degree, integers));
        }
        job.extend(ctx, image, largest_value.bits())?;
    }
}
