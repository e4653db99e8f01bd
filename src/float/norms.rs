//! Euclidean norms of rows, rounded upwards.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// Sums are kept in so many parts, so that they vectorise.
pub(super) const LANES: usize = 8;

/// `x / 2^shift`, to within 2^-60 and a rounding, for `|x| <= 2^shift`.
pub(super) fn scaled(x: &Int, shift: u64) -> f64 {
    let dropped = shift.saturating_sub(60);
    x.double_word_at(dropped) as i64 as f64 / (1u64 << (shift - dropped)) as f64
}

/// An upper bound for the binary logarithm of the Euclidean norm, and at least 0.
pub(super) fn log_norm(kernel: Kernel, row: Slice<'_>) -> f64 {
    /// Far more than the rounding of 2^32 squares.
    const ROUNDING: f64 = 1e-5;
    let (shift, squares) = match row {
        Slice::Words { words, shift } => (
            0,
            kernel.vectorised(
                #[inline(always)]
                || {
                    let mut sums = [0.0; LANES];
                    for words in words.chunks(LANES) {
                        for (sum, word) in sums.iter_mut().zip(words) {
                            *sum += ((word >> shift) as f64).powi(2);
                        }
                    }
                    sums.iter().sum::<f64>()
                },
            ),
        ),
        Slice::Short { .. } => return log_norm(kernel, Entries::from(row).all()),
        Slice::Big(values) => {
            let bits = row.bits();
            (bits, values.iter().map(|x| scaled(x, bits).powi(2)).sum())
        }
    };
    (shift as f64 + squares.log2() / 2.0).max(0.0) + ROUNDING
}

/// [`log_norm`] of each row.
pub(crate) fn log_norms(ctx: &Context, a: &DenseMatrix) -> Result<Vec<f64>> {
    let kernel = Kernel::of(ctx);
    ctx.map(a.rows() * a.cols(), 0..a.rows(), |i| {
        Ok(log_norm(kernel, a.row(i)))
    })
}

/// The bits of an integer whose binary logarithm is at most `log`.
pub(super) fn bits_of(log: f64) -> u64 {
    log as u64 + 1
}
