//! Elementary divisors and ranks.

use num_bigint::BigInt;

use super::integers::{export, import};
use crate::context::{Context, with_default_floats};
use crate::divisors;
use crate::error::Result;
use crate::matrix::Matrix;

/// The nonzero elementary divisors of any matrix, ascending and proven.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 3, vec![2, 4, 4, -6, 6, 12])?.into();
/// let divisors = edim::elementary_divisors(&edim::Context::default(), &a)?;
/// assert_eq!(divisors, [2.into(), 6.into()]);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn elementary_divisors(ctx: &Context, a: &Matrix) -> Result<Vec<BigInt>> {
    with_default_floats(|| export(ctx, divisors::elementary_divisors(ctx, a)?))
}

/// The parts of the `rank` nonzero elementary divisors at the primes that divide `factors`, or
/// `None` if `rank` shows itself wrong.
///
/// The factors need not be prime or coprime. With a multiple of the determinant among them, these
/// are the elementary divisors.
pub fn elementary_divisors_at(
    ctx: &Context,
    a: &Matrix,
    factors: &[BigInt],
    rank: usize,
) -> Result<Option<Vec<BigInt>>> {
    with_default_floats(|| {
        let parts = divisors::elementary_divisors_at(ctx, a, &import(factors), rank)?;
        parts.map(|parts| export(ctx, parts)).transpose()
    })
}

/// `[m1, m2, ...]`, all positive, where `p^i` divides `mi` of the nonzero elementary divisors.
///
/// `rank` is the rank over Q; it is computed if not given. Returns `None` if it shows itself wrong,
/// or if `p^(max_exponent + 1)` divides a nonzero divisor. A rank that is too small may go unnoticed.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![2, 4, 6, 20])?.into();
/// let part = edim::p_part(&edim::Context::default(), &a, &2.into(), None, None)?;
/// assert_eq!(part, Some(vec![2, 1, 1])); // the divisors are 2 and 8
/// # Ok::<(), edim::Error>(())
/// ```
pub fn p_part(
    ctx: &Context,
    a: &Matrix,
    p: &BigInt,
    rank: Option<usize>,
    max_exponent: Option<usize>,
) -> Result<Option<Vec<usize>>> {
    with_default_floats(|| divisors::p_part(ctx, a, &p.into(), rank, max_exponent))
}

/// [`p_part`] where divisors that `p^(max_exponent + 1)` divides count as zero.
pub fn truncated_p_part(
    ctx: &Context,
    a: &Matrix,
    p: &BigInt,
    max_exponent: usize,
) -> Result<Vec<usize>> {
    with_default_floats(|| divisors::truncated_p_part(ctx, a, &p.into(), max_exponent))
}

/// The rank over Q, proven.
pub fn rank(ctx: &Context, a: &Matrix) -> Result<usize> {
    with_default_floats(|| divisors::rank(ctx, a))
}

/// The rank modulo `m >= 2`, as `[(m, rank)]`.
///
/// If a pivot shows that `m` is composite, the list has coprime factors of `m` instead, ascending.
/// Each rank holds modulo every prime of its factor.
pub fn rank_mod(ctx: &Context, a: &Matrix, m: &BigInt) -> Result<Vec<(BigInt, usize)>> {
    with_default_floats(|| {
        let ranks = divisors::rank_mod(ctx, a, &m.into())?;
        Ok(ranks.iter().map(|(m, rank)| (m.into(), *rank)).collect())
    })
}
