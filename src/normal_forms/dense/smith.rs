//! The Smith form with both transforms.

use super::blocks::{self, Triple};
use super::diagonal::Diagonal;
use super::free::Splitting;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{side_by_side, table};
use crate::sparse::diagonal_blocks;

/// `(S, L, R)` with `L * a * R = S`, and `L` and `R` unimodular.
pub(crate) fn smith_with_transforms(ctx: &Context, a: &DenseMatrix) -> Result<Triple> {
    if let Some(parts) = diagonal_blocks(ctx, a)? {
        return blocks::smith_with_transforms(ctx, a, &parts, |a| smith_with_transforms(ctx, a));
    }
    let Some(splitting) = Splitting::of(ctx, a)? else {
        return of_independent_columns(ctx, a, a.cols());
    };
    let inside = multiply(ctx, a, &splitting.coordinates)?;
    let (form, left, right) = of_independent_columns(ctx, &inside, a.cols())?;
    let right = multiply(ctx, &splitting.coordinates, &right)?;
    let right = side_by_side(ctx, &right, &splitting.kernel.rows.transposed(ctx)?)?;
    Ok((form, left, right))
}

/// The form is filled up to `cols` columns.
fn of_independent_columns(ctx: &Context, a: &DenseMatrix, cols: usize) -> Result<Triple> {
    let diagonal = Diagonal::of(ctx, a)?;
    let ones = a.cols() - diagonal.invariants.len();
    let form = table(ctx, (a.rows(), cols), |i, j| match i == j && i < a.cols() {
        true if i < ones => Int::ONE,
        true => diagonal.invariants[i - ones].clone(),
        false => Int::ZERO,
    })?;
    let left = diagonal.left_transform(ctx, a)?;
    Ok((form, left, diagonal.transform(ctx)?))
}
