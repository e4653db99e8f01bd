//! Hermite forms. Only a row's first entry may be a pivot, so that the pivot rows and the Hermite
//! form of the Schur complement together are an echelon form, which is then reduced from the bottom
//! up.

use std::borrow::Cow;

use super::elimination::{eliminated, eliminated_with_transform};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms::dense;
use crate::sparse::rows::{dense_from, entries_of};
use crate::sparse::{Choice, Record, Sums, Vector};

pub fn hermite(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    let basis = basis(ctx, a, dense::hermite)?;
    dense_from(ctx, (a.rows(), a.cols()), entries_of(&basis))
}

/// The pivot rows have a free quotient, so only the Schur complement has to be saturated.
pub fn saturation(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    let basis = basis(ctx, a, dense::saturation)?;
    dense_from(ctx, (basis.len(), a.cols()), entries_of(&basis))
}

fn basis(
    ctx: &Context,
    a: &Matrix,
    form: fn(&Context, &DenseMatrix) -> Result<DenseMatrix>,
) -> Result<Vec<Vector>> {
    let (record, mut rest) = (eliminated(ctx, a, Choice::First)?, Vec::new());
    for part in record.components(ctx)? {
        let form = form(ctx, &record.block(ctx, &part)?)?;
        for row in form.nonempty_rows() {
            ctx.check()?;
            rest.push(Vector::spread(row, |j| part.cols[j]));
        }
    }
    reduced(ctx, record, rest, (a.cols(), 0))
}

pub fn hermite_with_transform(ctx: &Context, a: &Matrix) -> Result<(DenseMatrix, DenseMatrix)> {
    let (rows, cols) = (a.rows(), a.cols());
    let record = eliminated_with_transform(ctx, a, Choice::First)?;
    let mut rest = Vec::new();
    for part in record.components(ctx)? {
        let (form, left) = dense::hermite_with_transform(ctx, &record.block(ctx, &part)?)?;
        let left = multiply(ctx, &left, &record.passive(ctx, &part)?)?;
        for i in 0..form.rows() {
            ctx.check()?;
            let form = Vector::spread(form.row(i), |j| part.cols[j]);
            let left = Vector::spread(left.row(i), |j| cols + j);
            rest.push(form.iter().chain(left.iter()).collect());
        }
    }
    let both = reduced(ctx, record, rest, (cols, rows))?;
    let form = entries_of(&both).filter(|entry| entry.1 < cols);
    let left = entries_of(&both).filter_map(|(i, j, x)| Some((i, j.checked_sub(cols)?, x)));
    let form = dense_from(ctx, (rows, cols), form)?;
    Ok((form, dense_from(ctx, (rows, rows), left)?))
}

/// The nonzero rows of the Hermite form, from the pivot rows and the Hermite form `rest` of the
/// Schur complement. Rows that are zero in the `active` columns come last.
fn reduced(
    ctx: &Context,
    record: Record,
    mut rest: Vec<Vector>,
    (active, passive): (usize, usize),
) -> Result<Vec<Vector>> {
    // The finished rows by the column of their pivot: those where it is 1, and the others.
    let mut ones = ctx.filled(active + passive, Vector::default())?;
    let mut others = Vec::new();
    for row in rest.extract_if(.., |row| row.lead().is_some_and(|j| j < active)) {
        let col = row.lead().expect("is not zero");
        match row.get(col) {
            pivot if pivot.is_one() => ones[col] = row,
            pivot => others.push((col, pivot, row)),
        }
    }
    others.sort_by_key(|&(col, ..)| col);
    let (mut pivots, mut sums) = (record.pivots, Sums::new(ctx, active + passive)?);
    pivots.sort_by_key(|pivot| pivot.col);
    let count = pivots.len();
    for (done, pivot) in pivots.into_iter().rev().enumerate() {
        ctx.advance_untimed("reducing the Hermite form", done as f64 / count as f64)?;
        // Finished rows are zero above each other's ones, so those columns clear all at once.
        let mut row = sums.minus_product(pivot.entries.clone(), &pivot.entries, &ones)?;
        for (col, modulus, other) in &others[others.partition_point(|row| row.0 < pivot.col)..] {
            let quotient = row.get(*col).div_mod_floor(modulus).0;
            if !quotient.is_zero() {
                row = sums.minus(row, [(Cow::Owned(quotient), other)])?;
            }
        }
        ones[pivot.col] = row;
    }
    others.into_iter().for_each(|(col, _, row)| ones[col] = row);
    ones.append(&mut rest);
    ones.retain(|row| row.len() > 0);
    Ok(ones)
}
