//! The primes that algorithms work modulo, in the order in which they take them.
//!
//! A checkpoint names its saved work by the primes, so these orders must stay.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::images::Image;
use crate::bigint::{WordDivisor, is_small_prime, is_word_prime};
use crate::context::Context;
use crate::context::costs::WORD_PRIME_BITS;
use crate::error::Result;
use crate::matmul::{MAX_BASE, MAX_NARROW_BASE};
use crate::matrix::{DenseMatrix, Entries};

/// The prime of any work that needs only one: the largest whose digits lift at full speed.
pub(crate) const FIRST_PRIME: i64 = MAX_NARROW_BASE;
/// Up to here the microkernel sums 128 products at a time, which gives the most bits a second.
pub(super) const LAST_NARROW_PRIME: u32 = 8191;
/// These primes take half a product each where the back end multiplies bytes.
pub(super) const BYTE_PRIMES: RangeInclusive<u32> = 128..=255;
/// Narrow primes are few, and a determinant may hold them all.
const NARROW_TRIES: usize = 3;

pub(crate) struct Primes<'a>(Box<dyn Iterator<Item = u64> + 'a>);

impl Iterator for Primes<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.0.next()
    }
}

impl<'a> Primes<'a> {
    fn among(numbers: impl Iterator<Item = u32> + 'a) -> Self {
        Self(Box::new(
            numbers.filter(|&n| is_small_prime(n)).map(u64::from),
        ))
    }

    pub fn ascending(range: RangeInclusive<u32>) -> Self {
        Self::among(range)
    }

    pub fn descending(range: RangeInclusive<u32>) -> Self {
        Self::among(range.rev())
    }

    /// The primes that are one factor of the microkernel, then those of two limbs.
    pub fn microkernel() -> Self {
        let narrow = 2..=LAST_NARROW_PRIME;
        let wide = LAST_NARROW_PRIME + 1..MAX_BASE as u32;
        Self::among(narrow.rev().chain(wide.rev()).chain(MAX_BASE as u32..))
    }

    /// Narrow primes with 11,000 bits in all, downwards from `first`, and those of a byte before
    /// them if they are wanted.
    pub(super) fn narrow(first: u32, with_bytes: bool) -> Self {
        let bytes = BYTE_PRIMES.rev().filter(move |_| with_bytes);
        let (best, larger) = ((first / 2..=first).rev(), first + 1..=LAST_NARROW_PRIME);
        let smaller = (BYTE_PRIMES.end() + 1..first / 2).rev();
        Self::among(bytes.chain(best).chain(larger).chain(smaller))
    }

    /// The primes to try for lifting until one is lucky: a few from `first` down, then all from
    /// `largest()` down.
    pub fn lifting(first: i64, largest: impl FnOnce() -> i64 + 'a) -> Self {
        let from = |top: i64| Self::descending(3..=top as u32);
        let wide = std::iter::once_with(largest).flat_map(from);
        Self(Box::new(from(first).take(NARROW_TRIES).chain(wide)))
    }

    /// Descending primes from `top` to a quarter of it that are 1 modulo `n`, and then those of 60 bits.
    pub fn split(n: u64, top: u64) -> Self {
        let step = num_integer::lcm(n, 2);
        let below = move |top: u64| (top / 4 / step + 1..top / step).rev();
        let wide = below(1 << WORD_PRIME_BITS).take_while(move |&k| k * step > top);
        let numbers = below(top).chain(wide).map(move |k| k * step + 1);
        Self(Box::new(numbers.filter(|&n| is_word_prime(n))))
    }

    /// Descending primes of 60 bits and the form `k 2^30 + 1`, of which there are tens of millions.
    pub fn word() -> Self {
        static FIRST: OnceLock<Vec<u64>> = OnceLock::new();
        let below = |end: u64| {
            (1..end >> 30)
                .rev()
                .map(|k| k << 30 | 1)
                .filter(|&n| is_proth_prime(n))
        };
        let first = FIRST.get_or_init(|| below(1 << WORD_PRIME_BITS).take(16).collect());
        Self(Box::new(
            first.iter().copied().chain(below(first[first.len() - 1])),
        ))
    }
}

/// By Proth's theorem, `k 2^30 + 1 < 2^60` is prime if some (n - 1)/2-th power is -1. The test
/// misses the primes for which 3 is a square.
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

/// The `image` for each of a group of primes, from one pass over the long entries of `a`.
pub(crate) fn for_congruent(
    ctx: &Context,
    a: &DenseMatrix,
    primes: &[u64],
    image: &dyn Fn(&DenseMatrix, u64) -> Result<Option<Image>>,
) -> Result<Vec<Option<Image>>> {
    let words = match primes {
        [_] => Cow::Borrowed(a),
        _ => congruent_words(ctx, a, primes)?,
    };
    primes.iter().map(|&prime| image(&words, prime)).collect()
}

/// A matrix of words that is congruent to `a` modulo these primes, unless their product is too
/// long. The vector lanes then reduce it for each of them.
pub(crate) fn congruent_words<'a>(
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
    let mut entries = Entries::with_capacity(ctx, a.rows() * a.cols())?;
    let mut room = Vec::new();
    for i in 0..a.rows() {
        ctx.check()?;
        entries.append(ctx, a.congruent_row(i, Some(&powers), &mut room).into())?;
    }
    Ok(Cow::Owned(DenseMatrix::new(a.rows(), a.cols(), entries)))
}
