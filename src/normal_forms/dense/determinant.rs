//! The determinant with its sign.

use crate::bigint::{Int, residue};
use crate::context::Context;
use crate::divisors::elementary_divisors;
use crate::error::Result;
use crate::exact;
use crate::lifting::solve;
use crate::matrix::{DenseMatrix, Matrix};
use crate::modular;
use crate::multimodular::{FIRST_PRIME, Primes};
use crate::sparse::triangular_blocks;

/// Up to this size, primes and lifting do not pay.
fn max_small_rows(a: &DenseMatrix) -> usize {
    match a.bits() {
        ..=16 => 26,
        17..=64 => 16,
        _ => 10,
    }
}

pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    a.require_square("A")?;
    let n = a.rows();
    let (below, above) = bandwidths(ctx, a)?;
    if below == 0 || above == 0 {
        let times_pivot = |product, i| ctx.check().map(|()| product * a.entry(i, i));
        (0..n).try_fold(Int::ONE, times_pivot)
    } else if below * above <= n / 4 || n <= max_small_rows(a) {
        exact::determinant(ctx, a)
    } else if ctx.is_distributed() {
        // A checkpoint names its results by the whole matrix.
        from_divisors(ctx, a)
    } else {
        by_blocks(ctx, a)
    }
}

/// The product over the diagonal blocks of the block triangular form.
fn by_blocks(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let Some(mut blocks) = triangular_blocks(ctx, a)? else {
        return Ok(Int::ZERO);
    };
    if blocks.len() == 1 {
        return match exact::long_lines_last(ctx, a)? {
            Some((sorted, sign)) => Ok(exact::determinant(ctx, &sorted)? * sign),
            None => from_divisors(ctx, a),
        };
    }
    // A small singular block spares the large ones.
    blocks.sort_by_key(|block| block.rows.len());
    let (mut partners, mut product) = (ctx.filled(a.rows(), 0)?, Int::ONE);
    for block in &blocks {
        (block.rows.iter().zip(&block.cols)).for_each(|(&i, &j)| partners[i] = j);
        if !product.is_zero() {
            product *= determinant(ctx, &block.of(ctx, a)?)?;
        }
    }
    Ok(product * modular::permutation_sign(partners))
}

/// How far from the diagonal the nonzero entries lie, below it and above it.
fn bandwidths(ctx: &Context, a: &DenseMatrix) -> Result<(usize, usize)> {
    let (n, mut below, mut above) = (a.rows(), 0, 0);
    for (i, row) in a.nonempty_rows().enumerate() {
        ctx.check()?;
        let first = (0..i.saturating_sub(below)).find(|&j| !row.is_zero(j));
        let last = (i + above + 1..n).rfind(|&j| !row.is_zero(j));
        (below, above) = (
            first.map_or(below, |j| i - j),
            last.map_or(above, |j| j - i),
        );
    }
    Ok((below, above))
}

/// The elementary divisors give its size, and one residue its sign.
pub(super) fn from_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let first = modular::determinant(ctx, a, FIRST_PRIME)?;
    // One vector in the kernel is far cheaper than the divisors.
    if first.is_zero() && solve(ctx, a, &DenseMatrix::zero(ctx, 0, a.cols())?)?.is_none() {
        return Ok(Int::ZERO);
    }
    let divisors = elementary_divisors(ctx, &Matrix::Dense(a.clone()))?;
    let size =
        (divisors.iter()).try_fold(Int::ONE, |product, d| ctx.check().map(|()| product * d))?;
    let prime = Primes::ascending(FIRST_PRIME as u32..=u32::MAX).find(|&p| residue(&size, p) != 0);
    let prime = prime.expect("a prime that is no factor");
    let value = match first.is_zero() {
        true => modular::determinant(ctx, a, prime as i64)?,
        false => first,
    };
    Ok(if value == residue(&size, prime).into() {
        size
    } else {
        -size
    })
}
