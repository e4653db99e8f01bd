//! The integer points in the row space of a rational matrix `[I | N / d]`.
//!
//! They are the `[y | y N / d]` with `y N = 0` modulo `d`. A few random combinations of the columns
//! of `N` mostly ask as much as all of them, and exact division by `d` proves that they did.

use super::hermite_basis::HermiteBasis;
use super::relations::relations;
use crate::bigint::{Int, gcd};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::assembly::{changed, places, table};
use crate::matrix::{DenseMatrix, Entries};
use crate::random::Random;

/// So many combinations lose a factor 2 of a cyclic quotient once in 2 to this many times.
const FIRST_COMBINATIONS: usize = 6;
const WEIGHT: i64 = 1 << 10;

/// The Hermite basis `[left | right]`.
pub(super) struct Points {
    pub left: HermiteBasis,
    pub right: DenseMatrix,
    /// The targets without a point. Their rows mean nothing.
    pub failed: Vec<usize>,
}

/// The first rows are `targets`, as in [`relations`]: each is moved to an integer point by the
/// other rows, if it can be.
pub(super) fn integer_points(
    ctx: &Context,
    numerators: DenseMatrix,
    denominator: &Int,
    targets: usize,
) -> Result<Points> {
    let (size, cols) = (numerators.rows(), numerators.cols());
    let (mut left, mut failed) = (HermiteBasis::identity(ctx, size)?, Vec::new());
    let (numerators, denominator) = cancelled(ctx, numerators, denominator)?;
    // What `left * numerators / denominator` is in lowest terms, once `left` is not the identity.
    let (mut right, mut d) = (None, denominator.clone());
    let (mut random, mut count) = (Random::new(size as u64), FIRST_COMBINATIONS);
    while !d.is_one() {
        let images = right.as_ref().unwrap_or(&numerators);
        let found = if count < cols {
            let weights = table(ctx, (cols, count), |_, _| random.within(WEIGHT).into())?;
            relations(ctx, &multiply(ctx, images, &weights)?, &d, targets)?
        } else {
            relations(ctx, images, &d, targets)?
        };
        left = left.sublattice(ctx, found.basis)?;
        failed.extend(found.failed);
        let images = without_rows(ctx, left.times(ctx, &numerators)?, &failed)?;
        (right, d) = cancelled(ctx, images, &denominator).map(|(x, d)| (Some(x), d))?;
        // What the first round leaves of a long denominator is mostly short, and cheap to work in.
        count = (4 * count).max(d.word().map_or(0, |_| size + FIRST_COMBINATIONS));
    }
    let right = right.unwrap_or(numerators);
    Ok(Points {
        left,
        right,
        failed,
    })
}

/// The matrix with these rows set to zero.
pub(super) fn without_rows(ctx: &Context, a: DenseMatrix, rows: &[usize]) -> Result<DenseMatrix> {
    if rows.is_empty() {
        return Ok(a);
    }
    let places = places(ctx, rows, a.rows())?;
    changed(ctx, a, |i, _, x| places[i].map_or((), |_| x.clear()))
}

/// `numerators / d` over its least denominator, for `d > 0`.
fn cancelled(ctx: &Context, numerators: DenseMatrix, d: &Int) -> Result<(DenseMatrix, Int)> {
    let (rows, cols, mut meter) = (numerators.rows(), numerators.cols(), Meter::new(ctx));
    let (mut common, mut entries) = (d.clone(), numerators.into_entries(ctx)?);
    // Each quotient is by the gcd so far, and is made up for in the end if that has shrunk since.
    let (mut quotients, mut earlier) = (Entries::with_capacity(ctx, rows * cols)?, Vec::new());
    for (k, x) in entries.all().iter().enumerate() {
        if common.is_one() {
            break;
        }
        meter.spend(x.limbs() * common.limbs())?;
        let quotient = x.exact_quotient(&common).unwrap_or_else(|| {
            let smaller = gcd(&common, &x);
            earlier.push((k, std::mem::replace(&mut common, smaller)));
            &x / &common
        });
        quotients.push(ctx, quotient)?;
    }
    if !common.is_one() {
        entries = quotients;
        let mut start = 0;
        for (end, divisor) in earlier {
            let factor = divisor / &common;
            for x in &mut entries.widen(ctx)?[start..end] {
                meter.spend(x.limbs() * factor.limbs())?;
                *x *= &factor;
            }
            start = end;
        }
        entries.narrow();
    }
    Ok((DenseMatrix::new(rows, cols, entries), d / common))
}
