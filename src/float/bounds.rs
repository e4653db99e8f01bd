//! Upper bounds for the length of a determinant: Hadamard's, and a sharper one.

use super::cholesky::cholesky_bits;
use super::norms::{bits_of, log_norms};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The lesser of Hadamard's bounds by rows and by columns, in bits, and whether it is the latter.
/// They differ much only for long entries.
fn best_side(ctx: &Context, a: &DenseMatrix) -> Result<(u64, bool)> {
    let by_rows = bits_of(log_norms(ctx, a)?.iter().sum());
    if !a.has_long_entries() {
        return Ok((by_rows, false));
    }
    let mut longest = ctx.zeroed(a.cols())?;
    for row in a.nonempty_rows() {
        ctx.check()?;
        (longest.iter_mut().enumerate())
            .for_each(|(j, bits)| *bits = row.view(j).bits().max(*bits));
    }
    let by_cols =
        longest.iter().sum::<u64>() + bits_of(a.cols() as f64 * (a.rows() as f64).log2() / 2.0);
    Ok((by_rows.min(by_cols), by_cols < by_rows))
}

/// A number of bits that no minor of `a` exceeds.
pub(crate) fn hadamard_bits(ctx: &Context, a: &DenseMatrix) -> Result<u64> {
    Ok(best_side(ctx, a)?.0)
}

/// Bounds the bits of the determinant of `a`, also with any one row replaced by a row of `b`.
/// Expanding along that row gives `n` terms.
pub(crate) fn cramer_bits(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<u64> {
    Ok(hadamard_bits(ctx, a)? + b.bits() + u64::from(a.rows().next_power_of_two().ilog2()))
}

/// A number of bits that the determinant does not exceed, at the cost of several products.
pub(crate) fn sharp_determinant_bits(ctx: &Context, a: &DenseMatrix) -> Result<u64> {
    let (bits, by_cols) = best_side(ctx, a)?;
    let transposed = by_cols.then(|| a.transposed(ctx)).transpose()?;
    Ok(bits.min(cholesky_bits(ctx, transposed.as_ref().unwrap_or(a))?.unwrap_or(bits)))
}
