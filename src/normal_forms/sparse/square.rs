//! The determinant and the Smith form, which may take their pivots anywhere.

use std::borrow::Cow;

use super::elimination::{eliminated, eliminated_with_transform};
use super::product::product;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::{DenseMatrix, Matrix};
use crate::modular::permutation_sign;
use crate::normal_forms::dense;
use crate::sparse::rows::{dense_from, to_dense};
use crate::sparse::{Choice, Part, Vector};

/// The determinant of the eliminated matrix, which is block triangular with its lines in the order
/// of the pivots and then of the components.
pub fn determinant(ctx: &Context, a: &Matrix) -> Result<Int> {
    let record = eliminated(ctx, a, Choice::Any)?;
    let parts = record.components(ctx)?;
    if parts.iter().any(|part| part.rows.len() != part.cols.len()) {
        return Ok(Int::ZERO);
    }
    let (mut partners, mut determinant) = (ctx.filled(a.rows(), 0)?, Int::ONE);
    for pivot in &record.pivots {
        partners[pivot.row] = pivot.col;
        if pivot.negated {
            determinant.negate();
        }
    }
    for part in &parts {
        ctx.check()?;
        (part.rows.iter().zip(&part.cols)).for_each(|(&i, &j)| partners[i] = j);
        determinant *= dense::determinant(ctx, &record.block(ctx, part)?)?;
    }
    Ok(determinant * permutation_sign(partners))
}

/// The Smith form and its transforms: first the pivots, then the Schur complement, then its empty
/// rows and columns.
pub fn smith_with_transforms(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    let (rows, cols) = (a.rows(), a.cols());
    let record = eliminated_with_transform(ctx, a, Choice::Any)?;
    let parts = record.components(ctx)?.into_iter();
    let (core, empty): (Vec<_>, Vec<_>) = parts.partition(Part::has_entries);
    let (core, empty) = (Part::union(core), Part::union(empty));
    let (form, left, right) = dense::smith_with_transforms(ctx, &record.block(ctx, &core)?)?;
    let ones = record.pivots.len();

    let diagonal = (0..form.rows().min(form.cols())).map(|i| form.entry(i, i));
    let diagonal = std::iter::repeat_n(Int::ONE, ones).chain(diagonal);
    let diagonal = diagonal.enumerate().map(|(i, d)| (i, i, Cow::Owned(d)));
    let form = dense_from(ctx, (rows, cols), diagonal)?;

    let of_pivots = record.pivots.iter();
    let of_pivots: Vec<_> = (of_pivots.map(|p| p.entries.moved(|j| j.checked_sub(cols)))).collect();
    let [left, passive]: [Matrix; 2] = [left, record.passive(ctx, &core)?].map(Matrix::from);
    let of_core = match product(ctx, &left, &passive)? {
        Some(of_core) => to_dense(ctx, &of_core, rows)?,
        None => multiply(ctx, &*left.to_dense(ctx)?, &*passive.to_dense(ctx)?)?,
    };
    let bands = [
        to_dense(ctx, &of_pivots, rows)?,
        of_core,
        record.passive(ctx, &empty)?,
    ];
    let bands = bands.map(|band| band.into_entries(ctx));
    let left = DenseMatrix::from_rows(
        ctx,
        rows,
        rows,
        bands.into_iter().collect::<Result<Vec<_>>>()?,
    )?;

    let mut values = ctx.filled(cols + rows, Vector::default())?;
    for (k, pivot) in record.pivots.iter().enumerate() {
        values[pivot.col] = Vector::unit(k);
    }
    for (&col, row) in core.cols.iter().zip(right.nonempty_rows()) {
        ctx.check()?;
        values[col] = Vector::spread(row, |j| ones + j);
    }
    for (k, &col) in empty.cols.iter().enumerate() {
        values[col] = Vector::unit(ones + core.cols.len() + k);
    }
    record.extend(ctx, &mut values, cols, &[])?;
    Ok((form, left, to_dense(ctx, &values[..cols], cols)?))
}
