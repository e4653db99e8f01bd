//! Both polynomials over Z: the choice among the methods.

use super::blocks::Blocks;
use super::bounds::{coefficient_bits, row_norm, sharp_coefficient_bits};
use super::evaluation::products_for;
use super::minimal::{degree_so_far, minimal_image, proven_annihilator};
use super::shared::SharedSequence;
use super::sparse::{LANES, PRIME_BITS, SparseOperator};
use super::square::Square;
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact::berkowitz;
use crate::matrix::Matrix;
use crate::multimodular::{FIRST_PRIME, Image, Multimodular, Primes};
use crate::poly::{Poly, PolyRing, from_power_sums, product_of_powers};
use crate::random::Random;

const PHASE: &str = "finding the characteristic polynomial";
/// From these orders and lengths of the answer on, a look at one prime costs little beside the rest.
const PROBED: [(usize, u64); 2] = [(48, 96), (8, 2000)];
/// The sharp bound costs as much as ten primes, and saves about 7% on a random matrix.
const MIN_SHARPENED_PRIMES: u64 = 150;

pub(crate) fn charpoly(ctx: &Context, a: &Matrix) -> Result<Poly> {
    of_blocks(ctx, &Blocks::of(ctx, a)?)
}

pub(crate) fn minpoly(ctx: &Context, a: &Matrix) -> Result<Poly> {
    let (blocks, n) = (Blocks::of(ctx, a)?, a.rows());
    let whole = blocks.whole(ctx)?;
    let mut job = whole.driver(ctx, "finding the minimal polynomial");
    let image = |primes: &[u64]| {
        whole.images(ctx, primes, &|a, p| {
            let f = match blocks.squares.len() {
                1 => a.minpoly_modulo(ctx, p, false)?.0,
                _ => blocks.minpoly_modulo(ctx, p)?,
            };
            Ok(minimal_image(f.len() - 1, residues(&f)))
        })
    };
    job.extend(ctx, &image, 0)?;
    match degree_so_far(&job) == n {
        true => of_blocks(ctx, &blocks),
        false => Ok(proven_annihilator(ctx, (job, &image), &row_norm(&whole), 1, 0)?.1),
    }
}

fn residues(f: &[Int]) -> Vec<u64> {
    f.iter().map(|x| x.limb(0)).collect()
}

fn of_blocks(ctx: &Context, blocks: &Blocks<'_>) -> Result<Poly> {
    let factors = blocks.squares.iter().map(|square| of_block(ctx, square));
    product_of_powers(ctx, factors.collect::<Result<_>>()?)
}

fn of_block(ctx: &Context, a: &Square<'_>) -> Result<Poly> {
    let (n, mut bits) = (a.order(), coefficient_bits(ctx, a)?);
    ctx.require_memory(n.saturating_mul(bytes_for(bits)))?;
    let is_probed = PROBED
        .iter()
        .any(|&(order, length)| n >= order && bits >= length);
    if is_probed && let Some(f) = by_structure(ctx, a, &mut bits)? {
        return Ok(f);
    }
    if let Square::Dense(a) = a {
        let mean = a.nonempty_rows().map(|row| row.total_bits()).sum::<u64>() / (n * n) as u64;
        let per_bit = costs::charpoly_bit(ctx, n, mean)[0];
        let combining = n as f64 * costs::chinese_remainder(bits as f64);
        if costs::berkowitz(n, mean, bits) < 3000.0 + per_bit * (bits + 30) as f64 + combining {
            return berkowitz(ctx, a, bits);
        }
    }
    let image = |primes: &[u64]| {
        a.images(ctx, primes, &|a, p| {
            Ok(residues(&a.charpoly_modulo(ctx, p)?).into())
        })
    };
    a.driver(ctx, PHASE).run(ctx, bits, &image, None)
}

/// The polynomial by a quicker method, if one prime shows that the matrix allows one. Before a long
/// search, it lowers the bound of so many `bits`.
fn by_structure(ctx: &Context, a: &Square<'_>, bits: &mut u64) -> Result<Option<Poly>> {
    let (n, norm, p) = (a.order(), row_norm(a), &FIRST_PRIME.into());
    let shallow = a.shallow_space(ctx, p)?;
    if let (Square::Sparse(_, operator), None) = (a, &shallow)
        && let Some(f) = by_wiedemann(ctx, operator, n, *bits)?
    {
        return Ok(Some(f));
    }
    let space = shallow.map_or_else(|| a.random_space(ctx, p, &mut Random::new(0), None), Ok)?;
    let degree = space.module.exponent(ctx, p)?.len() - 1;
    let products = 4 + if space.lu.rank() < n {
        products_for(degree) / 2
    } else {
        0
    };
    drop(space);
    if (degree * products) as u64 * norm.bits() < *bits {
        return by_minpoly(ctx, a, &norm).map(Some);
    }
    if *bits >= MIN_SHARPENED_PRIMES * costs::NARROW_PRIME_BITS && norm.bits() < 32 {
        let weight = 1 << (*bits / (2 * n as u64));
        *bits = sharp_coefficient_bits(ctx, &*a.to_dense(ctx)?, weight)?.min(*bits);
    }
    let Some(shared) = SharedSequence::new(ctx, a, &norm)? else {
        return Ok(None);
    };
    // A sequence that spans everything for one prime does so for all but a few.
    let mut spans = false;
    for prime in Primes::microkernel().take(2) {
        spans = spans || shared.charpoly_modulo(ctx, prime)?.is_some();
    }
    let nanos = 3.0 * costs::elimination(ctx, (n, n)) / costs::NARROW_PRIME_BITS as f64;
    let mut job = Multimodular::new(PHASE, Primes::microkernel(), nanos);
    job.bytes = n.saturating_pow(2).saturating_mul(12);
    let image = |&prime: &u64| {
        Ok(shared
            .charpoly_modulo(ctx, prime)?
            .map(|f| residues(&f).into()))
    };
    let images = |primes: &[u64]| primes.iter().map(image).collect();
    spans
        .then(|| job.run(ctx, *bits, &images, None))
        .transpose()
}

/// A recurrence of degree `n` is the characteristic polynomial. `None` if the first primes show none.
fn by_wiedemann(ctx: &Context, a: &SparseOperator, n: usize, bits: u64) -> Result<Option<Poly>> {
    let images = |primes: &[u64]| {
        let image = |(&prime, sequence): (&u64, _)| {
            let f = PolyRing {
                ctx,
                p: &prime.into(),
            }
            .generator(sequence)?;
            Ok((f.len() > n).then(|| Image::from(residues(&f))))
        };
        primes
            .iter()
            .zip(a.sequences(ctx, primes)?)
            .map(image)
            .collect::<Result<Vec<_>>>()
    };
    let primes = || Primes::descending(3..=(1 << PRIME_BITS) - 1);
    if images(&Vec::from_iter(primes().take(2)))?
        .iter()
        .all(Option::is_none)
    {
        return Ok(None);
    }
    let nanos = 2.0 * n as f64 * a.step_nanos() / (LANES as u64 * PRIME_BITS) as f64;
    let mut job = Multimodular::new(PHASE, primes(), nanos);
    job.group = LANES;
    job.run(ctx, bits, &images, None).map(Some)
}

/// With the minimal polynomial `f`, the sum of `f / (x - root)` over all eigenvalues is as short as
/// `f`, and tells their multiplicities.
pub(super) fn by_minpoly(ctx: &Context, a: &Square<'_>, norm: &Int) -> Result<Poly> {
    let image = |primes: &[u64]| {
        a.images(ctx, primes, &|a, p| {
            let (mut f, characteristic) = a.minpoly_modulo(ctx, p, true)?;
            let degree = f.len() - 1;
            f.append(&mut a.power_sum_numerator(ctx, p, &f, characteristic)?);
            f.resize(2 * degree + 1, Int::ZERO);
            Ok(minimal_image(degree, residues(&f)))
        })
    };
    let (job, n) = (a.driver(ctx, PHASE), a.order());
    let extra_bits = Int::from(n).bits().saturating_sub((norm + 1u32).bits() - 1);
    let (degree, both) = proven_annihilator(ctx, (job, &image), norm, 1, extra_bits)?;
    let (f, numerator) = both.split_at(degree + 1);
    from_power_sums(ctx, n, numerator, f)
}
