//! The sparse path: unit pivots are eliminated and recorded, the dense functions get the connected
//! components of the remainder, and the record extends their answers.

mod cokernel;
mod hermite;
mod square;
mod systems;
#[cfg(test)]
mod tests;
mod wide;

use std::borrow::Cow;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::{Choice, Record, Sums, Vector, rows};
pub(super) use cokernel::cokernel;
pub(super) use hermite::{hermite, hermite_with_transform, saturation};
pub(super) use square::{determinant, smith_with_transforms};
pub(super) use systems::{kernel, solutions};

fn eliminated(ctx: &Context, a: &Matrix, choice: Choice) -> Result<Record> {
    Record::new(ctx, rows::rows_of(ctx, a)?, (a.cols(), 0), choice)
}

/// With the left transform in the passive columns.
fn eliminated_with_transform(ctx: &Context, a: &Matrix, choice: Choice) -> Result<Record> {
    let mut rows = rows::rows_of(ctx, a)?;
    for (i, row) in rows.iter_mut().enumerate() {
        row.push(a.cols() + i, Cow::Owned(Int::ONE));
    }
    Record::new(ctx, rows, (a.cols(), a.rows()), choice)
}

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
