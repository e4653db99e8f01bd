//! The sparse LU of a matrix over Z, and the matrix as equations.

use std::borrow::Cow;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sparse::rows::{rows_of, transposed};
use crate::sparse::{Choice, Domain, SparseLu, Vector};

pub(super) fn eliminated(ctx: &Context, a: &Matrix, choice: Choice) -> Result<SparseLu> {
    SparseLu::new(
        ctx,
        Domain::Integers,
        rows_of(ctx, a)?,
        (a.cols(), 0),
        choice,
    )
}

/// The elimination of `a` beside an identity matrix, which becomes the left transform.
pub(super) fn eliminated_with_transform(
    ctx: &Context,
    a: &Matrix,
    choice: Choice,
) -> Result<SparseLu> {
    let mut rows = rows_of(ctx, a)?;
    for (i, row) in rows.iter_mut().enumerate() {
        row.push(a.cols() + i, Cow::Owned(Int::ONE));
    }
    SparseLu::new(ctx, Domain::Integers, rows, (a.cols(), a.rows()), choice)
}

/// The columns of these matrices, which stand on top of each other.
pub(super) fn equations_of(ctx: &Context, stacked: &[&Matrix]) -> Result<Vec<Vector>> {
    let mut rows = Vec::new();
    for a in stacked {
        rows.append(&mut rows_of(ctx, a)?);
    }
    transposed(ctx, &rows, stacked[0].cols())
}
