//! The sparse path: unit pivots are eliminated and recorded, the dense functions get the connected
//! components of their Schur complement, and the record extends their answers.

mod cokernel;
mod elimination;
mod hermite;
mod square;
mod systems;
#[cfg(test)]
mod tests;
mod wide;

use crate::context::Context;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::{Sums, Vector, rows};
pub(super) use cokernel::cokernel;
pub(super) use hermite::{hermite, hermite_with_transform, saturation};
pub(super) use square::{determinant, smith_with_transforms};
pub(super) use systems::{kernel, solutions};

/// The rows of `a * b`.
pub(super) fn product(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<Vec<Vector>> {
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
