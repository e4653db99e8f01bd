//! Bounds on the eigenvalues of a matrix and on the coefficients of its polynomials.

use super::square::Square;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::float::{log_norms, sharp_determinant_bits};
use crate::matmul::multiply;
use crate::matrix::assembly::changed;
use crate::matrix::{DenseMatrix, Slice, SparseMatrix};

fn nonzero_rows(a: &SparseMatrix) -> impl Iterator<Item = Slice<'_>> {
    let rows = a.positions().chunk_by(|x, y| x.0 == y.0);
    rows.scan(0, |end, row| {
        *end += row.len();
        Some(a.values().part(*end - row.len()..*end))
    })
}

/// The largest sum of sizes in a row. It bounds the eigenvalues, and its powers bound the entries of the
/// powers of the matrix.
pub(crate) fn row_norm(a: &Square<'_>) -> Int {
    let largest = match a {
        Square::Dense(a) => a.nonempty_rows().map(Slice::absolute_sum).max(),
        Square::Sparse(a, _) => nonzero_rows(a).map(Slice::absolute_sum).max(),
    };
    largest.unwrap_or_default()
}

/// A number of bits that no coefficient exceeds, in the characteristic polynomial or a monic factor of it.
///
/// By Weyl's inequality, none is above the product of `1 + s` over the singular values. That is the
/// determinant of `1 + sqrt(A A^T)`, so by Hadamard's bound at most the product of `1 + |row|`.
pub(crate) fn coefficient_bits(ctx: &Context, a: &Square<'_>) -> Result<u64> {
    let log_of_product = |a: &DenseMatrix| {
        let logs = log_norms(ctx, a)?.into_iter();
        // The logarithms are rounded upwards by far more than this can lose.
        Ok(logs
            .map(|log| log + (1.0 + (-log).exp2()).log2())
            .sum::<f64>())
    };
    let log: Result<f64> = match a {
        // With long entries, the columns may be much shorter than the rows.
        Square::Dense(a) if a.has_long_entries() => {
            Ok(log_of_product(a)?.min(log_of_product(&a.transposed(ctx)?)?))
        }
        Square::Dense(a) => log_of_product(a),
        Square::Sparse(a, _) => (nonzero_rows(a))
            .map(|row| log_of_product(&DenseMatrix::new(1, row.len(), row.into())))
            .sum(),
    };
    Ok(log? as u64 + 1)
}

/// Another such number, at the cost of some tens of eliminations. It is close for rows that are far from
/// orthogonal too, and closest if the singular values are about `weight`.
///
/// By Cauchy's inequality, `(1 + s)^2 <= (weight + s^2) (1 + 1 / weight)`.
pub(super) fn sharp_coefficient_bits(ctx: &Context, a: &DenseMatrix, weight: u64) -> Result<u64> {
    let gram = multiply(ctx, a, &a.transposed(ctx)?)?;
    let shifted = changed(ctx, gram, |i, j, x| *x += weight * u64::from(i == j))?;
    let rest = a.rows() as f64 * (1.0 + 1.0 / weight as f64).log2();
    Ok((sharp_determinant_bits(ctx, &shifted)? + rest as u64 + 1).div_ceil(2))
}
