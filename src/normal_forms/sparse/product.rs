//! The product, on sparse rows where that is quicker.

use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Matrix, Work, is_sparse};
use crate::sparse::{Sums, Vector, rows};

/// The rows of `a * b`, or `None` if a dense product is quicker.
pub fn product(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<Option<Vec<Vector>>> {
    let beside = |other: &Matrix| match other {
        Matrix::Dense(other) if other.has_long_entries() => Work::LongProduct,
        _ => Work::Product,
    };
    let pays = is_sparse(ctx, a, beside(b))? || is_sparse(ctx, b, beside(a))?;
    pays.then(|| on_sparse_rows(ctx, a, b)).transpose()
}

pub fn on_sparse_rows(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<Vec<Vector>> {
    let (mut rows, right) = (rows::rows_of(ctx, a)?, rows::rows_of(ctx, b)?);
    let mut sums = Sums::new(ctx, b.cols())?;
    for (done, row) in rows.iter_mut().enumerate() {
        if done % 64 == 63 {
            ctx.advance("multiplying", done as f64 / a.rows() as f64)?;
        }
        *row = sums.minus_product(Vector::default(), &row.negated(), &right)?;
    }
    Ok(rows)
}
