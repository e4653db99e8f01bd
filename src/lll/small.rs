//! Transforms, kernels and solutions with small entries.
//!
//! Each is determined up to the kernel. So it is size-reduced by a reduced basis of that.

use super::delta::Delta;
use super::generators::{reduced_kernel, shortened};
use super::products::{is_zero_row, rows_in, stacked};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::{hermite_with_transform, smith_with_transforms, solutions};

/// A reduced basis of the integer rows `x` with `x * a = 0`.
pub(crate) fn small_kernel(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    reduced_kernel(ctx, a, &Delta::default())
}

/// The first `rank` rows of a transform of `a` made short, and then the reduced kernel.
fn completed(
    ctx: &Context,
    a: &Matrix,
    transform: DenseMatrix,
    rank: usize,
) -> Result<DenseMatrix> {
    if rank == a.rows() {
        return Ok(transform);
    }
    let kernel = small_kernel(ctx, a)?;
    stacked(
        ctx,
        &shortened(ctx, rows_in(ctx, &transform, 0..rank)?, &kernel)?,
        &kernel,
    )
}

fn rank_of(form: &DenseMatrix) -> usize {
    (0..form.rows())
        .take_while(|&i| !is_zero_row(form, i))
        .count()
}

/// [`hermite_with_transform`] with a small transform.
pub(crate) fn small_hermite(ctx: &Context, a: &Matrix) -> Result<(DenseMatrix, DenseMatrix)> {
    let [form, left] = hermite_with_transform(ctx, a)?;
    let (form, left) = (form.dense(ctx)?, left.dense(ctx)?);
    let left = completed(ctx, a, left, rank_of(&form))?;
    Ok((form, left))
}

/// [`smith_with_transforms`] with small transforms.
pub(crate) fn small_smith(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    let [form, left, right] = smith_with_transforms(ctx, a)?;
    let (form, left, right) = (form.dense(ctx)?, left.dense(ctx)?, right.dense(ctx)?);
    let (rank, columns) = (rank_of(&form), a.to_dense(ctx)?.transposed(ctx)?.into());
    let right = completed(ctx, &columns, right.transposed(ctx)?, rank)?.transposed(ctx)?;
    Ok((form, completed(ctx, a, left, rank)?, right))
}

/// [`solutions`] with small solutions.
pub(crate) fn small_solutions(
    ctx: &Context,
    a: &Matrix,
    b: &Matrix,
) -> Result<(DenseMatrix, Vec<bool>)> {
    let (x, found) = solutions(ctx, a, b)?;
    let x = x.dense(ctx)?;
    if !found.contains(&true) {
        return Ok((x, found));
    }
    Ok((shortened(ctx, x, &small_kernel(ctx, a)?)?, found))
}
