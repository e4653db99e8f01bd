//! The exact matrix operations that lattice reduction is made of.

use std::ops::Range;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul;
use crate::matrix::{DenseMatrix, Entries};

/// `a * b`. Transforms are so short and sparse that packing pays later than for other matrices.
pub(super) fn multiply(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    const MAX_PLAIN_ORDER: usize = 16;
    match a.rows().max(a.cols()) <= MAX_PLAIN_ORDER && a.bits() + b.bits() < 58 {
        true => matmul::plain_product(ctx, a, b),
        false => matmul::multiply(ctx, a, b),
    }
}

/// `a * b^T`.
pub(super) fn scalar_products(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<DenseMatrix> {
    multiply(ctx, a, &b.transposed(ctx)?)
}

/// The Gram matrix of these `rows` under a `form`.
pub(super) fn congruent(
    ctx: &Context,
    rows: &DenseMatrix,
    form: &DenseMatrix,
) -> Result<DenseMatrix> {
    scalar_products(ctx, &multiply(ctx, rows, form)?, rows)
}

pub(super) fn identity(ctx: &Context, order: usize) -> Result<DenseMatrix> {
    let mut words = ctx.zeroed(order.saturating_mul(order))?;
    words.iter_mut().step_by(order + 1).for_each(|x| *x = 1);
    Ok(DenseMatrix::new(order, order, Entries::Words(words)))
}

pub(super) fn difference(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    a.map(ctx, |i, j, x| x - &*b.row(i).view(j))
}

pub(super) fn rows_in(ctx: &Context, a: &DenseMatrix, range: Range<usize>) -> Result<DenseMatrix> {
    a.select_rows(ctx, &ctx.collect(range)?)
}

/// The rows of `a`, then those of `b`.
pub(super) fn stacked(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    let rows = a.nonempty_rows().chain(b.nonempty_rows());
    DenseMatrix::from_rows(ctx, a.rows() + b.rows(), a.cols(), rows.map(Entries::from))
}

/// `a` with zero rows and columns after its own, up to this shape.
pub(super) fn padded(
    ctx: &Context,
    a: &DenseMatrix,
    (rows, cols): (usize, usize),
) -> Result<DenseMatrix> {
    DenseMatrix::zero(ctx, rows, cols)?.map(ctx, |i, j, _| match i < a.rows() && j < a.cols() {
        true => a.entry(i, j),
        false => Int::ZERO,
    })
}

pub(super) fn is_zero_row(a: &DenseMatrix, i: usize) -> bool {
    a.row(i).count_nonzero() == 0
}
