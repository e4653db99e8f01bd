//! Cramer's rule by Bareiss's elimination, in which every entry is a minor.

use std::mem::swap;

use crate::bigint::{ExactDivisor, Int};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The determinant `d` of a nonsingular `a`, up to sign, and the `x` with `x * a = d * b`.
pub(super) fn solve(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<(Int, Vec<Int>)> {
    let (n, count) = (a.rows(), b.rows());
    // An equation for each column.
    let equation = |j| {
        (0..n + count).map(move |i| {
            if i < n {
                a.entry(i, j)
            } else {
                b.entry(i - n, j)
            }
        })
    };
    let mut rows: Vec<Vec<Int>> = (0..n).map(|j| equation(j).collect()).collect();
    let (mut meter, mut scratch) = (Meter::new(ctx), Int::ZERO);
    let mut pivots = Vec::<ExactDivisor>::with_capacity(n);
    for k in 0..n {
        let nonzero = (k..n).find(|&i| !rows[i][k].is_zero());
        rows.swap(k, nonzero.expect("a nonsingular matrix"));
        let (top, below) = rows[k..].split_first_mut().expect("row k");
        if top[k].is_negative() {
            top.iter_mut().for_each(Int::negate);
        }
        for row in below {
            for j in k + 1..n + count {
                scratch.clear();
                scratch.add_mul(&row[j], &top[k]);
                scratch.sub_mul(&row[k], &top[j]);
                if let Some(earlier) = pivots.last() {
                    scratch.divide_exactly(earlier);
                }
                swap(&mut row[j], &mut scratch);
                meter.spend(top[k].limbs().pow(2))?;
            }
        }
        if k + 1 < n {
            pivots.push((&top[k]).into());
        }
    }
    let determinant = rows.last().map_or(Int::ONE, |last| last[n - 1].clone());
    let mut solutions = ctx.filled(count * n, Int::ZERO)?;
    for (x, side) in solutions.chunks_mut(n.max(1)).zip(n..) {
        swap(&mut x[n - 1], &mut rows[n - 1][side]);
        for (k, pivot) in pivots.iter().enumerate().rev() {
            let mut sum = &rows[k][side] * &determinant;
            (k + 1..n).for_each(|j| sum.sub_mul(&rows[k][j], &x[j]));
            sum.divide_exactly(pivot);
            x[k] = sum;
            meter.spend(n * determinant.limbs().pow(2))?;
        }
    }
    Ok((determinant, solutions))
}
