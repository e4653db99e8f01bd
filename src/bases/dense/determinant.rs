//! The determinant with its sign.

use std::mem::take;

use super::budget::Budget;
use crate::bigint::{ExactDivisor, Int, is_small_prime, residue};
use crate::context::Context;
use crate::divisors::elementary_divisors;
use crate::error::Result;
use crate::lifting::solve;
use crate::matrix::{DenseMatrix, Matrix};
use crate::modular::{self, MAX_NARROW_BASE};

pub(crate) fn determinant(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    a.require_square("A")?;
    if is_triangular(a) {
        let times_pivot = |product, i| ctx.check().map(|()| product * a.entry(i, i));
        return (0..a.rows()).try_fold(Int::ONE, times_pivot);
    }
    match fraction_free(ctx, a, Budget::for_hermite(ctx, a, a.cols())?)? {
        Some(determinant) => Ok(determinant),
        None => from_divisors(ctx, a),
    }
}

fn is_triangular(a: &DenseMatrix) -> bool {
    let pairs = || (0..a.rows()).flat_map(|i| (0..i).map(move |j| (i, j)));
    pairs().all(|(i, j)| a.row(i).is_zero(j)) || pairs().all(|(i, j)| a.row(j).is_zero(i))
}

/// Bareiss's elimination, unless the `budget` runs out. A row with a zero under the pivot is left as
/// it is, and remembers which minor its next step must divide by.
pub(super) fn fraction_free(
    ctx: &Context,
    a: &DenseMatrix,
    mut budget: Budget,
) -> Result<Option<Int>> {
    let n = a.rows();
    // A row is copied when it is first touched.
    let mut rows = ctx.collect((0..n).map(|i| (i, Vec::new(), 0)))?;
    let (mut minors, mut last, mut negated) =
        (vec![ExactDivisor::from(&Int::ONE)], Int::ONE, false);
    for col in 0..n {
        let is_zero = |(i, row, _): &(usize, Vec<Int>, usize)| {
            row.get(col)
                .map_or_else(|| a.row(*i).is_zero(col), Int::is_zero)
        };
        let Some(offset) = rows[col..].iter().position(|row| !is_zero(row)) else {
            return Ok(Some(Int::ZERO));
        };
        rows.swap(col, col + offset);
        negated ^= offset > 0;
        let mut pivot_row = Vec::new();
        for (i, row, level) in rows[col..].iter_mut().filter(|row| !is_zero(row)) {
            if row.is_empty() {
                *row = ctx.collect(a.row(*i).iter())?;
            }
            budget.pass(n - col)?;
            if pivot_row.is_empty() {
                pivot_row = take(row);
                for x in pivot_row[col..]
                    .iter_mut()
                    .filter(|x| *level < col && !x.is_zero())
                {
                    budget.product(&last, x)?;
                    *x *= &last;
                    x.divide_exactly(&minors[*level]);
                }
                if pivot_row[col].is_negative() {
                    pivot_row.iter_mut().for_each(Int::negate);
                    negated = !negated;
                }
                continue;
            }
            let (factor, pivot) = (take(&mut row[col]), &pivot_row[col]);
            for (x, y) in row.iter_mut().zip(&pivot_row).skip(col + 1) {
                if !(x.is_zero() && y.is_zero()) {
                    (0..3).try_for_each(|_| budget.product(pivot, x))?;
                    last.clear();
                    last.add_mul(x, pivot);
                    last.sub_mul(&factor, y);
                    last.divide_exactly(&minors[*level]);
                    std::mem::swap(x, &mut last);
                }
            }
            *level = col + 1;
            if budget.is_spent(3 * (col + 1)) {
                return Ok(None);
            }
        }
        last = take(&mut pivot_row[col]);
        minors.push(ExactDivisor::from(&last));
    }
    Ok(Some(if negated { -last } else { last }))
}

/// The elementary divisors give its size, and one residue its sign.
pub(super) fn from_divisors(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    let first = modular::determinant(ctx, a, MAX_NARROW_BASE)?;
    // One vector in the kernel is far cheaper than the divisors.
    if first.is_zero() && solve(ctx, a, &DenseMatrix::zero(ctx, 0, a.cols())?)?.is_none() {
        return Ok(Int::ZERO);
    }
    let divisors = elementary_divisors(ctx, &Matrix::Dense(a.clone()))?;
    let size =
        (divisors.iter()).try_fold(Int::ONE, |product, d| ctx.check().map(|()| product * d))?;
    let shows_sign = |&p: &u32| is_small_prime(p) && residue(&size, p.into()) != 0;
    let prime = (MAX_NARROW_BASE as u32..)
        .find(shows_sign)
        .expect("a prime that is no factor");
    let value = match first.is_zero() {
        true => modular::determinant(ctx, a, prime.into())?,
        false => first,
    };
    Ok(if value == residue(&size, prime.into()).into() {
        size
    } else {
        -size
    })
}
