//! The primes of a residue system, and long entries made short for some of them.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::bigint::{WordDivisor, is_small_prime};
use crate::context::Context;
use crate::context::costs::WORD_PRIME_BITS;
use crate::error::Result;
use crate::matmul::MAX_BASE;
use crate::matrix::{DenseMatrix, Entries};

/// Up to here the kernel sums 128 products at a time, which gives the most bits a second.
pub(super) const LAST_NARROW_PRIME: u32 = 8191;
/// The product of so many narrow primes, or of half as many wide ones, fits a word.
pub(super) const GROUP: usize = 4;

/// Those that are one factor of the kernel, then those of two limbs.
pub(super) fn kernel_primes() -> impl Iterator<Item = u64> {
    let wide = (LAST_NARROW_PRIME + 1..MAX_BASE as u32).rev();
    let all = (2..=LAST_NARROW_PRIME)
        .rev()
        .chain(wide)
        .chain(MAX_BASE as u32..);
    all.filter(|&n| is_small_prime(n)).map(u64::from)
}

/// Descending primes of the form `k 2^30 + 1`, of which there are tens of millions.
pub(super) fn word_primes() -> impl Iterator<Item = u64> {
    static FIRST: OnceLock<Vec<u64>> = OnceLock::new();
    let below = |end: u64| {
        (1..end >> 30)
            .rev()
            .map(|k| k << 30 | 1)
            .filter(|&n| is_proth_prime(n))
    };
    let first = FIRST.get_or_init(|| below(1 << WORD_PRIME_BITS).take(16).collect());
    first.iter().copied().chain(below(first[first.len() - 1]))
}

/// By Proth's theorem, `k 2^30 + 1 < 2^60` is prime if a power with half its order is -1. It misses
/// the primes for which 3 is a square.
fn is_proth_prime(n: u64) -> bool {
    if [3, 5, 7, 11, 13, 17, 19, 23]
        .iter()
        .any(|&small| n.is_multiple_of(small))
        || n % 3 == 1
    {
        return false;
    }
    let m = WordDivisor::new(n);
    let square_and_multiply = |x, bit: u64| m.product(x, x * (1 + 2 * (n >> bit & 1)));
    (1..WORD_PRIME_BITS).rev().fold(1, square_and_multiply) == n - 1
}

/// A matrix of words that is congruent to `a` modulo these primes, unless their product is too
/// long. The vector lanes then reduce it for each of them.
pub(crate) fn shortened<'a>(
    ctx: &Context,
    a: &'a DenseMatrix,
    primes: &[u64],
) -> Result<Cow<'a, DenseMatrix>> {
    let product = primes
        .iter()
        .try_fold(1i64, |product, &prime| product.checked_mul(prime as i64));
    let Some(powers) = product.and_then(|m| a.powers(m as u64)) else {
        return Ok(Cow::Borrowed(a));
    };
    let (mut entries, mut room) = (
        Entries::with_capacity(ctx, a.rows() * a.cols())?,
        Vec::new(),
    );
    for i in 0..a.rows() {
        ctx.check()?;
        entries.append(ctx, a.congruent_row(i, Some(&powers), &mut room).into())?;
    }
    Ok(Cow::Owned(DenseMatrix::new(a.rows(), a.cols(), entries)))
}
