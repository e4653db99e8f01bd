//! The size of a determinant without the few rows that are much longer than the others.
//!
//! Such rows add their whole length to Hadamard's bound, even where it cancels. Let `X A = d W` be
//! a sample, and `B` be `A` with rows of `W` in place of the `k` long ones. By Cramer's rule,
//! `det A = d^k det B / det Y`, where `Y` is the square of `X` in the columns of those rows.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::hadamard_bits;
use crate::lifting::Sample;
use crate::matrix::DenseMatrix;
use crate::multimodular::absolute_determinant;

/// Each long row takes a solution of its own.
const MAX_LONG_ROWS: usize = 8;

/// `B`, whose determinant is at least that of `A` times `2^-more_bits`.
pub(super) struct WithoutLongRows {
    pub matrix: DenseMatrix,
    pub more_bits: i64,
}

/// The long rows of a matrix that has some, and none if they are too many.
pub(super) fn long_rows(a: &DenseMatrix) -> Vec<usize> {
    let lengths: Vec<_> = a.nonempty_rows().map(|row| row.bits()).collect();
    let mut sorted = lengths.clone();
    sorted.sort_unstable();
    let limit = sorted
        .get(sorted.len() / 2)
        .map_or(0, |median| 2 * median + 64);
    let long: Vec<_> = (0..lengths.len()).filter(|&i| lengths[i] > limit).collect();
    if long.len() > MAX_LONG_ROWS {
        return Vec::new();
    }
    long
}

impl WithoutLongRows {
    /// Builds `B` from a `sample` of `a` with a solution for each of the `long` rows. `None` if `B`
    /// is singular.
    pub fn of(
        ctx: &Context,
        a: &DenseMatrix,
        long: &[usize],
        sample: &Sample,
    ) -> Result<Option<Self>> {
        let square = (sample.numerators).submatrix(ctx, &Vec::from_iter(0..long.len()), long)?;
        let quotient = absolute_determinant(ctx, &square, &Int::ONE, hadamard_bits(ctx, &square)?)?;
        if quotient.is_zero() {
            return Ok(None);
        }
        let rows = (0..a.rows()).map(|i| match long.binary_search(&i) {
            Ok(k) => sample.weights.row(k).into(),
            Err(_) => a.row(i).into(),
        });
        Ok(Some(Self {
            matrix: DenseMatrix::from_rows(ctx, a.rows(), a.cols(), rows)?,
            more_bits: ratio_bits(&sample.denominator.pow(long.len()), &quotient),
        }))
    }
}

/// `x / y` is less than 2 to this power.
fn ratio_bits(x: &Int, y: &Int) -> i64 {
    x.bits() as i64 - y.bits() as i64 + 1
}
