//! The determinant and the Smith form, which may take their pivots anywhere.

use std::borrow::Cow;

use super::elimination::eliminated_with_transform;
use super::product::product;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::Matrix;
use crate::modular::permutation_sign;
use crate::normal_forms::{Found, dense};
use crate::sparse::rows::rows_of;
use crate::sparse::{Choice, Domain, Part, SparseLu, Vector, guessed_kernel};

/// The determinant of the eliminated matrix, which is block triangular with its lines in the order
/// of the pivots and then of the components.
pub fn determinant(ctx: &Context, a: &Matrix) -> Result<Int> {
    let (rows, n) = (rows_of(ctx, a)?, a.rows());
    if guessed_kernel(ctx, &rows, n)?.is_some_and(|(_, nullity)| nullity > 0) {
        return Ok(Int::ZERO);
    }
    let mut lu = SparseLu::new(ctx, Domain::Integers, rows, (n, 0), Choice::Any)?;
    lu.eliminate_primitive_rows(ctx)?;
    lu.eliminate_over_rationals(ctx)?;
    let parts = lu.components(ctx)?;
    if parts.iter().any(|part| part.rows.len() != part.cols.len()) {
        return Ok(Int::ZERO);
    }
    let (mut partners, mut factors) = (ctx.filled(n, 0)?, ctx.with_capacity(parts.len())?);
    (lu.pivots.iter()).for_each(|pivot| partners[pivot.row] = pivot.col);
    for part in &parts {
        ctx.check()?;
        (part.rows.iter().zip(&part.cols)).for_each(|(&i, &j)| partners[i] = j);
        factors.push(dense::determinant(ctx, &lu.block(ctx, part)?)?);
    }
    let pivots = lu.pivots.iter().map(|pivot| &pivot.value);
    let scaled: Int = pivots.chain(&lu.divisors).chain(&factors).product();
    Ok(scaled / lu.multipliers.iter().product::<Int>() * permutation_sign(partners))
}

/// The Smith form and its transforms: first the pivots, then the Schur complement, then its empty
/// rows and columns.
pub fn smith_with_transforms(ctx: &Context, a: &Matrix) -> Result<[Found; 3]> {
    let (rows, cols) = (a.rows(), a.cols());
    let lu = eliminated_with_transform(ctx, a, Choice::Any)?;
    let parts = lu.components(ctx)?.into_iter();
    let (core, empty): (Vec<_>, Vec<_>) = parts.partition(Part::has_entries);
    let (core, empty) = (Part::union(core), Part::union(empty));
    let (form, left, right) = dense::smith_with_transforms(ctx, &lu.block(ctx, &core)?)?;
    let ones = lu.pivots.len();

    let diagonal = (0..form.rows().min(form.cols())).map(|i| form.entry(i, i));
    let diagonal = std::iter::repeat_n(Int::ONE, ones).chain(diagonal);
    let mut form = ctx.filled(rows, Vector::default())?;
    (diagonal.enumerate()).for_each(|(i, d)| form[i].push(i, Cow::Owned(d)));

    let [left, passive]: [Matrix; 2] = [left, lu.passive(ctx, &core)?].map(Matrix::from);
    let of_core = match product(ctx, &left, &passive)? {
        Some(of_core) => of_core,
        None => rows_of(
            ctx,
            &multiply(ctx, &*left.to_dense(ctx)?, &*passive.to_dense(ctx)?)?.into(),
        )?,
    };
    let of_pivots = (lu.pivots.iter()).map(|p| p.entries.moved(|j| j.checked_sub(cols)));
    let of_empty = lu.sparse_block(&Part {
        rows: empty.rows,
        cols: Vec::new(),
    });
    let left = of_pivots.chain(of_core).chain(of_empty).collect();

    let mut values = ctx.filled(cols + rows, Vector::default())?;
    for (k, pivot) in lu.pivots.iter().enumerate() {
        values[pivot.col] = Vector::unit(k);
    }
    for (&col, row) in core.cols.iter().zip(right.nonempty_rows()) {
        ctx.check()?;
        values[col] = Vector::spread(row, |j| ones + j);
    }
    for (k, &col) in empty.cols.iter().enumerate() {
        values[col] = Vector::unit(ones + core.cols.len() + k);
    }
    lu.extend(ctx, &mut values, cols)?;
    values.truncate(cols);
    Ok([
        Found::Rows(form, cols),
        Found::Rows(left, rows),
        Found::Rows(values, cols),
    ])
}
