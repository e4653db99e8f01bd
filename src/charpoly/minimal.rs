//! The minimal polynomial over Z from those modulo primes, proven by its degree and by size.
//!
//! No prime gives a higher degree than Q does. If `f(A)` vanishes modulo primes whose product exceeds
//! all that its entries can be, it is zero.

use super::square::residues;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::multimodular::{Image, Imager, Multimodular, Primes};
use crate::poly::{Poly, PolyRing, derivative};

pub(super) const MINIMAL_PHASE: &str = "finding the minimal polynomial";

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

/// The product `h` of the different irreducible factors of a monic `f`, as `f / gcd(f, f')`.
///
/// With `k = f' / gcd(f, f')`, the identity `h f' = k f` holds over Z once the primes exceed the size of
/// both sides. Each root of `f` is then one of `h`, and no prime gives too high a degree.
pub(super) fn squarefree_part(ctx: &Context, f: &[Int]) -> Result<Poly> {
    let derivative = derivative(f);
    let one = |&prime: &u64| {
        let ring = PolyRing {
            ctx,
            p: &prime.into(),
        };
        let common = ring.gcd(f, &derivative)?;
        let mut both = ring.quotient(f, &common)?;
        let degree = both.len() - 1;
        both.append(&mut ring.quotient(&derivative, &common)?);
        both.resize(2 * degree + 1, Int::ZERO);
        Ok(Some(minimal_image(degree, residues(&both))))
    };
    let size = |g: &[Int]| g.iter().map(Int::abs).sum::<Int>();
    let nanos_per_bit = (f.len() as f64).powi(2) / 16.0;
    let mut job = Multimodular::new(MINIMAL_PHASE, Primes::word(), nanos_per_bit);
    let mut bits = 0;
    loop {
        job.extend(ctx, &|primes| primes.iter().map(one).collect(), bits)?;
        let combiner = job.combiner(ctx)?;
        let mut h = combiner.all(ctx)?;
        let k = h.split_off(degree_so_far(&job) + 1);
        let largest = size(&h) * size(&derivative) + size(&k) * size(f);
        if largest < *combiner.modulus() {
            return Ok(h);
        }
        bits = largest.bits();
    }
}
