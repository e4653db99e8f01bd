//! Both polynomials over Z: the choice among the methods.

use super::blocks::Blocks;
use super::bounds::{coefficient_bits, row_norm, sharp_coefficient_bits};
use super::evaluation::products_for;
use super::minimal::{
    MINIMAL_PHASE, degree_so_far, minimal_image, proven_annihilator, squarefree_part,
};
use super::repeats::Repeats;
use super::shared::by_shared_sequence;
use super::square::{PHASE, Square, residues};
use super::wiedemann::Wiedemann;
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact::berkowitz;
use crate::matrix::{DenseMatrix, Matrix};
use crate::multimodular::FIRST_PRIME;
use crate::poly::{Poly, from_power_sums, product_of_powers};
use crate::random::Random;

/// From these orders and lengths of the answer on, a look at one prime costs little beside the rest.
const PROBED: [(usize, u64); 2] = [(48, 96), (8, 2000)];
/// The sharp bound saves about 7% on a random matrix, so the search must take this many times as long.
const MIN_SHARPENED_WORK: f64 = 15.0;
/// A minimal polynomial of so many bits is worth taking from the characteristic one, if that is at most
/// so many times as long.
const MIN_LONG_BITS: u64 = 128;
const MAX_DETOUR: u64 = 16;

pub(crate) fn charpoly(ctx: &Context, a: &Matrix) -> Result<Poly> {
    of_blocks(ctx, &Blocks::of(ctx, a)?)
}

pub(crate) fn minpoly(ctx: &Context, a: &Matrix) -> Result<Poly> {
    let (blocks, n) = (Blocks::of(ctx, a)?, a.rows());
    let whole = blocks.whole(ctx)?;
    let mut job = whole.driver(ctx, MINIMAL_PHASE);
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
    let degree = degree_so_far(&job);
    if degree == n {
        return of_blocks(ctx, &blocks);
    }
    let norm = row_norm(&whole);
    let bits = degree as u64 * norm.bits();
    if bits >= MIN_LONG_BITS && bits * MAX_DETOUR >= coefficient_bits(ctx, &whole)? {
        // A symmetric matrix is diagonalisable.
        if whole.is_symmetric(ctx)? {
            return squarefree_part(ctx, &of_blocks(ctx, &blocks)?);
        }
        let missing = n - degree;
        let repeats = Repeats::of(ctx, &whole, job.images.first(), &|count| count >= missing)?;
        if repeats.degree() == missing {
            return repeats.divide(ctx, of_blocks(ctx, &blocks)?.split_off(missing));
        }
    }
    Ok(proven_annihilator(ctx, (job, &image), &norm, 1, 0)?.1)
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
    let (mean, length) = (a.mean_bits(), (bits + 30) as f64);
    let [in_words, narrow] = costs::charpoly_bit(ctx, n, mean);
    let by_eliminations = 3000.0 + in_words.min(narrow) * length;
    let mut search = Wiedemann::new(a, bits);
    if is_probed && let Some(f) = by_structure(ctx, &mut search, by_eliminations)? {
        return Ok(f);
    }
    let by_recurrences = match a {
        Square::Dense(_) if search.suits() => search.nanos(ctx),
        _ => f64::INFINITY,
    };
    let least = by_recurrences.min(by_eliminations);
    let combining = n as f64 * costs::chinese_remainder(bits as f64);
    if let Square::Dense(a) = a
        && costs::berkowitz(n, [mean, leading_bits(a)], bits) < least + combining
    {
        return berkowitz(ctx, a, bits);
    }
    if least > MIN_SHARPENED_WORK * costs::cholesky(ctx, n) && row_norm(a).bits() < 32 {
        let weight = 1 << (bits / (2 * n as u64));
        bits = sharp_coefficient_bits(ctx, &*a.to_dense(ctx)?, weight)?.min(bits);
        search.bits = search.bits.min(bits);
    }
    if by_recurrences < by_eliminations
        && let Some(f) = search.run(ctx)?
    {
        return Ok(f);
    } else if costs::shared_charpoly_bit(ctx, n) < in_words.min(narrow)
        && let Some(f) = by_shared_sequence(ctx, a, bits)?
    {
        return Ok(f);
    }
    a.coefficients(ctx, 0, bits)
}

/// The length of the longest entry outside the last row and column.
fn leading_bits(a: &DenseMatrix) -> u64 {
    let lengths = (1..a.rows()).map(|i| a.row(i - 1).part(0..a.cols() - 1).bits());
    lengths.max().unwrap_or(0)
}

/// The polynomial, if one prime shows that the matrix allows a quicker method. Otherwise the `search` learns
/// what that prime shows.
fn by_structure(
    ctx: &Context,
    search: &mut Wiedemann<'_>,
    by_eliminations: f64,
) -> Result<Option<Poly>> {
    let (a, bits, p) = (search.a, search.bits, &FIRST_PRIME.into());
    let shallow = a.shallow_space(ctx, p)?;
    // A Krylov space would take the memory of a dense matrix.
    if let (Square::Sparse(..), None) = (a, &shallow)
        && let Some(f) = search.run(ctx)?
    {
        return Ok(Some(f));
    }
    let space = shallow.map_or_else(|| a.random_space(ctx, p, &mut Random::new(0), None), Ok)?;
    let f = residues(&space.module.exponent(ctx, p)?);
    let (norm, degree) = (row_norm(a), f.len() - 1);
    let products = 4 + if space.lu.rank() < a.order() {
        products_for(degree) / 2
    } else {
        0
    };
    drop(space);
    if let Square::Dense(_) = a
        && search.adapt(ctx, (&f, p.limb(0)), by_eliminations)?
    {
        return Ok(None);
    }
    let is_short = (degree * products) as u64 * norm.bits() < bits;
    is_short.then(|| by_minpoly(ctx, a, &norm)).transpose()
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
