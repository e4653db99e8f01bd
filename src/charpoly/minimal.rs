//! The minimal polynomial over Z from those modulo primes, proven by its degree and by size.
//!
//! No prime gives a higher degree than Q does. If `f(A)` vanishes modulo primes whose product exceeds
//! all that its entries can be, it is zero.

use super::square::residues;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::Slice;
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

/// The degree and the integers of which `image` gives [`minimal_image`]s, once the primes tell apart the
/// `least_bits` for that degree, and their product exceeds the `size` of an identity that they all meet.
fn proven_by_size(
    ctx: &Context,
    (mut job, image): (Multimodular<'_>, Imager<'_>),
    least_bits: &dyn Fn(usize) -> u64,
    size: &dyn Fn(usize, &[Int]) -> Result<Int>,
) -> Result<(usize, Vec<Int>)> {
    job.extend(ctx, image, 0)?;
    loop {
        let degree = degree_so_far(&job);
        job.extend(ctx, image, least_bits(degree))?;
        if degree_so_far(&job) != degree {
            continue;
        }
        let combiner = job.combiner(ctx)?;
        let integers = combiner.all(ctx)?;
        let largest = size(degree, &integers)?;
        if largest < *combiner.modulus() {
            return Ok((degree, integers));
        }
        job.extend(ctx, image, largest.bits())?;
    }
}

fn absolute_sum(values: &[Int]) -> Int {
    Slice::Big(values).absolute_sum()
}

/// The integers of which `image` gives [`minimal_image`]s. The first are the minimal polynomial of a matrix
/// with this row `norm`; each coefficient has `parts` of them, and is no larger than the sum of their
/// sizes. Any others are at most `2^extra_bits (1 + norm)^degree`.
pub(crate) fn proven_annihilator(
    ctx: &Context,
    images: (Multimodular<'_>, Imager<'_>),
    norm: &Int,
    parts: usize,
    extra_bits: u64,
) -> Result<(usize, Vec<Int>)> {
    let least_bits = |degree| (norm + 1u32).pow(degree).bits() + extra_bits;
    proven_by_size(ctx, images, &least_bits, &|degree, integers| {
        let mut value = Int::ZERO;
        for coefficient in integers[..(degree + 1) * parts].chunks(parts).rev() {
            ctx.check()?;
            value = value * norm + absolute_sum(coefficient);
        }
        Ok(value)
    })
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
    let size = |degree: usize, both: &[Int]| {
        let (h, k) = both.split_at(degree + 1);
        Ok(absolute_sum(h) * absolute_sum(&derivative) + absolute_sum(k) * absolute_sum(f))
    };
    let nanos_per_bit = (f.len() as f64).powi(2) / 16.0;
    let job = Multimodular::new(MINIMAL_PHASE, Primes::word(), nanos_per_bit);
    let image = |primes: &[u64]| primes.iter().map(one).collect();
    let (degree, mut h) = proven_by_size(ctx, (job, &image), &|_| 0, &size)?;
    h.truncate(degree + 1);
    Ok(h)
}
