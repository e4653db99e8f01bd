//! The Hermite form of a matrix that is block triangular in its own order of columns.
//!
//! The rows of the later blocks generate all vectors of the lattice that are zero in the earlier columns.
//! So the basis grows from the last block to the first. Reduced by the basis so far, the rows of a block
//! vanish in most later columns, and their own Hermite form is a small problem.

use std::mem::take;

use super::basis_row::{Row, reduce_by_all, taken};
use super::budget::Budget;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::table;

/// Smaller matrices are eliminated as a whole.
const MIN_ORDER: usize = 16;
/// Columns without a pivot have long entries, which lifting finds sooner if they are more.
const MAX_DEPENDENT_COLS: usize = 8;
/// A split pays once one row in so many lies outside the largest block.
const ROWS_PER_GAIN: usize = 16;

/// The rows of each block. All blocks but the last are square, and the rows of each are zero in the
/// columns of those before it.
fn blocks(ctx: &Context, a: &DenseMatrix) -> Result<Vec<Vec<usize>>> {
    let lead = |i| (0..a.cols()).find(|&j| !a.row(i).is_zero(j));
    let mut leads = ctx.collect((0..a.rows()).map(|i| (lead(i).unwrap_or(a.cols()), i)))?;
    leads.sort_unstable();
    let mut blocks = vec![Vec::new()];
    for (count, &(lead, i)) in leads.iter().enumerate() {
        // As many rows begin before this column as there are columns before it.
        if lead == count && (1..a.cols()).contains(&lead) && leads[count - 1].0 < lead {
            blocks.push(Vec::new());
        }
        blocks.last_mut().expect("a block").push(i);
    }
    Ok(blocks)
}

/// The nonzero rows of the Hermite form, from those that `basis_of` gives for smaller matrices. `None`
/// if there are no such blocks, if one before the last is singular, or if they would not pay.
pub(crate) fn hermite_by_blocks(
    ctx: &Context,
    a: &DenseMatrix,
    basis_of: &dyn Fn(&DenseMatrix) -> Result<DenseMatrix>,
) -> Result<Option<DenseMatrix>> {
    let (rows, cols) = (a.rows(), a.cols());
    if rows.min(cols) < MIN_ORDER || cols > rows + MAX_DEPENDENT_COLS || ctx.is_distributed() {
        return Ok(None);
    }
    let blocks = blocks(ctx, a)?;
    if (rows - blocks.iter().map(Vec::len).max().unwrap_or(0)) * ROWS_PER_GAIN < rows {
        return Ok(None);
    }
    let (mut budget, mut basis, mut start) = (Budget::endless(ctx), Vec::<Row>::new(), rows);
    for block in blocks.iter().rev() {
        ctx.advance_untimed(
            "finding a triangular basis",
            1.0 - start as f64 / rows as f64,
        )?;
        let mut new = ctx.with_capacity(block.len())?;
        for &i in block {
            let mut row = ctx.collect(a.row(i).iter())?;
            if block.len() == 1 && pivot(&row).is_negative() {
                row.iter_mut().for_each(Int::negate);
            }
            reduce_by_all(&mut budget, &basis, &mut row)?;
            new.push(row);
        }
        if block.len() > 1 {
            new = hermite_rows(ctx, new, basis_of)?;
            // Many divisors with the same primes leave a short exponent, and the Howell form wins.
            let is_essential = |row: &&Vec<Int>| !pivot(row).is_one();
            if new.len() >= MIN_ORDER && 2 * new.iter().filter(is_essential).count() > new.len() {
                return Ok(None);
            }
            (new.iter_mut())
                .try_for_each(|row| reduce_by_all(&mut budget, &basis, row).map(drop))?;
        }
        let has_pivot = |row: &Vec<Int>| !row[start - 1].is_zero();
        if start < rows && !new.get(block.len() - 1).is_some_and(has_pivot) {
            return Ok(None);
        }
        start -= block.len();
        basis.splice(..0, new.into_iter().map(Row::new));
    }
    taken(ctx, &mut basis, 0..cols).map(Some)
}

fn pivot(row: &[Int]) -> &Int {
    row.iter().find(|x| !x.is_zero()).expect("a nonzero row")
}

/// The Hermite basis of these `rows`, by `basis_of` on the columns in which they are not zero.
fn hermite_rows(
    ctx: &Context,
    mut rows: Vec<Vec<Int>>,
    basis_of: &dyn Fn(&DenseMatrix) -> Result<DenseMatrix>,
) -> Result<Vec<Vec<Int>>> {
    let is_used = |&j: &usize| rows.iter().any(|row| !row[j].is_zero());
    let used = Vec::from_iter((0..rows[0].len()).filter(is_used));
    let shape = (rows.len(), used.len());
    let basis = basis_of(&table(ctx, shape, |i, k| take(&mut rows[i][used[k]]))?)?;
    rows.truncate(basis.rows());
    for (row, found) in rows.iter_mut().zip(basis.nonempty_rows()) {
        (used.iter().zip(found.iter())).for_each(|(&j, x)| row[j] = x);
    }
    Ok(rows)
}
