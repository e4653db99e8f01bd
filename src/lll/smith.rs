//! The Smith form with transforms, from Hermite forms of the matrix and its transpose in turn.

use std::mem::take;

use super::{hermite_with_transform, rows_of, with_transform};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::exact::{IntMatrix, IntRow};
use crate::matrix::DenseMatrix;

/// `(S, L, R)`, where `S = L * a * R` is the Smith form of `a` and `L` and `R` are unimodular.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// let a = DenseMatrix::from_words(2, 2, vec![2, 0, 0, 3])?;
/// let (s, _left, _right) = edim::smith_with_transforms(&Context::default(), &a)?;
/// assert_eq!(s, DenseMatrix::from_words(2, 2, vec![1, 0, 0, 6])?);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn smith_with_transforms(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    let (rows, cols) = (a.rows(), a.cols());
    IntMatrix::require_room(ctx, rows.saturating_add(cols), rows.max(cols))?;
    let transposed_form = |form, len, width| {
        let columns = IntMatrix::new(form, len).transposed(ctx)?.rows;
        let reduced = with_transform(ctx, columns.into_iter(), width)?;
        Ok((reduced.form, reduced.transform))
    };
    let (form, left) = hermite_with_transform(ctx, a)?;
    let [form, mut left] = [form, left].map(|matrix| rows_of(&matrix).collect::<Vec<_>>());
    // `right` holds the columns of R, and at the top of the loop `form` is transposed too.
    let (mut form, mut right) = transposed_form(form, cols, rows)?;
    while !is_diagonal(&form) {
        for (transform, len, width) in [(&mut left, rows, cols), (&mut right, cols, rows)] {
            let step;
            (form, step) = transposed_form(form, len, width)?;
            *transform = product(ctx, step, transform)?;
        }
    }
    let pivots = form.iter().enumerate().map_while(|(i, row)| row.get(i));
    let mut diagonal: Vec<_> = pivots.cloned().collect();
    make_chain(ctx, &mut diagonal, &mut left, &mut right)?;

    let mut smith = vec![IntRow::default(); rows];
    for (i, divisor) in diagonal.iter().enumerate() {
        smith[i] = IntRow::zeros(i);
        smith[i].push(divisor.clone());
    }
    Ok((
        IntMatrix::new(smith, cols).into_dense(ctx)?,
        IntMatrix::new(left, rows).into_dense(ctx)?,
        IntMatrix::new(right, cols)
            .transposed(ctx)?
            .into_dense(ctx)?,
    ))
}

fn is_diagonal(rows: &[IntRow]) -> bool {
    let mut rows = rows.iter().enumerate();
    rows.all(|(i, row)| row.iter().enumerate().all(|(j, x)| i == j || x.is_zero()))
}

/// `a * b`; most entries of `a` are zero.
fn product(ctx: &Context, a: Vec<IntRow>, b: &[IntRow]) -> Result<Vec<IntRow>> {
    let combine = |mut factors: IntRow| {
        factors.negate();
        let mut sum = IntRow::default();
        for (factor, row) in factors.iter().zip(b).filter(|pair| !pair.0.is_zero()) {
            ctx.check()?;
            sum.sub_mul(factor, row, 0);
        }
        Ok(sum)
    };
    a.into_iter().map(combine).collect()
}

/// Makes each entry divide the next, by turning pairs `(a, b)` into their gcd and lcm.
fn make_chain(
    ctx: &Context,
    diagonal: &mut [Int],
    left: &mut [IntRow],
    right: &mut [IntRow],
) -> Result<()> {
    let len = diagonal.iter().take_while(|d| !d.is_zero()).count();
    for i in 0..len {
        for j in i + 1..len {
            ctx.advance_untimed("ordering divisors", i as f64 / len as f64)?;
            let (a, b) = (&diagonal[i], &diagonal[j]);
            if b.is_multiple_of(a) {
                continue;
            }
            let (gcd, s) = gcd_and_cofactor(ctx, a, b)?;
            let t = (&gcd - &s * a) / b;
            let (a_part, b_part) = (a / &gcd, b / &gcd);
            subtract(left, i, &-t, j);
            subtract(left, j, &b_part, i);
            left[j].negate();
            right.swap(i, j);
            subtract(right, i, &-s, j);
            subtract(right, j, &a_part, i);
            diagonal[j] *= a_part;
            diagonal[i] = gcd;
        }
    }
    Ok(())
}

/// `rows[target] -= q * rows[source]`.
fn subtract(rows: &mut [IntRow], target: usize, q: &Int, source: usize) {
    let mut row = take(&mut rows[target]);
    row.sub_mul(q, &rows[source], 0);
    rows[target] = row;
}

/// The gcd of two positive numbers, and the smallest `s` with `s * a = gcd` modulo `b`.
fn gcd_and_cofactor(ctx: &Context, a: &Int, b: &Int) -> Result<(Int, Int)> {
    let (mut this, mut next) = ((a.clone(), Int::from(1)), (b.clone(), Int::ZERO));
    while !next.0.is_zero() {
        ctx.check()?;
        let (q, remainder) = this.0.div_rem(&next.0);
        let cofactor = this.1 - q * &next.1;
        (this, next) = (next, (remainder, cofactor));
    }
    Ok(this)
}
