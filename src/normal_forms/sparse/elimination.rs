//! The recorded elimination of the unit pivots of a matrix.

use std::borrow::Cow;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::rows::rows_of;
use crate::sparse::{Choice, Record};

pub(super) fn eliminated(ctx: &Context, a: &Matrix, choice: Choice) -> Result<Record> {
    Record::new(ctx, rows_of(ctx, a)?, (a.cols(), 0), choice)
}

/// The elimination of `a` beside an identity matrix, which becomes the left transform.
pub(super) fn eliminated_with_transform(
    ctx: &Context,
    a: &Matrix,
    choice: Choice,
) -> Result<Record> {
    let mut rows = rows_of(ctx, a)?;
    for (i, row) in rows.iter_mut().enumerate() {
        row.push(a.cols() + i, Cow::Owned(Int::ONE));
    }
    Record::new(ctx, rows, (a.cols(), a.rows()), choice)
}
