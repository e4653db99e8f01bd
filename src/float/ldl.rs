//! Approximate Gram-Schmidt data of an exact Gram matrix, by `L D L^T` in twice the precision of a
//! float. A Gram matrix has the square of its basis's condition, so this is as good as QR in floats.

use super::double_double::{DoubleDouble, Row};
use super::scaling::times_power;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries};
use crate::random::Random;

/// The factors of a Gram matrix whose vectors are scaled to norms from 1/2 to 1.
pub(crate) struct Ldl {
    /// Vector `i` was divided by `2^exponents[i]`.
    pub exponents: Vec<i64>,
    /// The rows of `D L^T`, each from the diagonal on.
    upper: Vec<Row>,
    reciprocals: Vec<DoubleDouble>,
    /// The Cholesky factor: the coordinates of each scaled vector in the orthonormal basis that
    /// Gram-Schmidt gives, up to the diagonal.
    pub factor: Vec<Vec<f64>>,
}

impl Ldl {
    /// Factors the scaled `gram` plus `shift` times the identity, or meets a pivot that is not
    /// positive. That proves nothing.
    pub fn new(ctx: &Context, gram: &DenseMatrix, shift: f64) -> Result<Option<Self>> {
        /// Smaller pivots are rounding errors.
        const LEAST_PIVOT: f64 = 1e-32;
        let (n, kernel) = (gram.rows(), Kernel::of(ctx));
        ctx.require_memory(n.saturating_mul(n).saturating_mul(32))?;
        let exponent = |i| gram.row(i).view(i).bits().div_ceil(2) as i64;
        let exponents = Vec::from_iter((0..n).map(exponent));
        let (mut upper, mut reciprocals) = (Vec::<Row>::new(), Vec::<DoubleDouble>::new());
        for (i, products) in gram.nonempty_rows().enumerate() {
            ctx.check()?;
            let mut row = Row::zeros(n - i);
            for j in i..n {
                let scale = exponents[i] + exponents[j];
                row.set(j - i, DoubleDouble::of(&products.view(j), scale));
            }
            let diagonal = row.get(0);
            row.set(0, DoubleDouble::sum(diagonal.high, diagonal.low + shift));
            kernel.vectorised(
                #[inline(always)]
                || {
                    for (k, (earlier, &reciprocal)) in upper.iter().zip(&reciprocals).enumerate() {
                        row.sub_multiple(earlier.get(i - k).times(reciprocal), earlier, i - k);
                    }
                    row.normalise();
                },
            );
            if !(LEAST_PIVOT..2.0).contains(&row.high[0]) {
                return Ok(None);
            }
            reciprocals.push(row.get(0).reciprocal());
            upper.push(row);
        }
        let scales = Vec::from_iter(reciprocals.iter().map(|x| x.high.sqrt()));
        let row = |i| Vec::from_iter((0..=i).map(|k: usize| upper[k].high[i - k] * scales[k]));
        let factor = (0..n).map(row).collect();
        Ok(Some(Self {
            exponents,
            upper,
            reciprocals,
            factor,
        }))
    }

    /// An estimate of the norm of the inverse of the factor, from one fixed right-hand side.
    pub fn condition(&self) -> f64 {
        let (mut solution, mut random) = (Vec::<f64>::new(), Random::new(1));
        for row in &self.factor {
            let known: f64 = row.iter().zip(&solution).map(|(x, y)| x * y).sum();
            let side = random.within(1 << 20) as f64 / f64::from(1 << 20);
            solution.push((side - known) / row[solution.len()]);
        }
        solution.iter().fold(1.0, |most, y| y.abs().max(most))
    }

    /// The norm of Gram-Schmidt vector `i` over that of vector `j`.
    pub fn ratio(&self, i: usize, j: usize) -> f64 {
        let scaled = self.factor[i][i] / self.factor[j][j];
        times_power(scaled, self.exponents[i] - self.exponents[j])
    }

    /// A lower triangular matrix with `2^bits` on its diagonal that makes the vectors nearly
    /// orthogonal, or `None` if floats overflow.
    pub fn orthogonaliser(&self, ctx: &Context, bits: u64) -> Result<Option<DenseMatrix>> {
        let (n, kernel) = (self.upper.len(), Kernel::of(ctx));
        let (mut inverse, mut entries) = (Vec::<Row>::new(), Entries::with_capacity(ctx, n * n)?);
        for i in 0..n {
            ctx.check()?;
            let mut row = Row::zeros(i + 1);
            kernel.vectorised(
                #[inline(always)]
                || {
                    for (k, earlier) in inverse.iter().enumerate() {
                        let mu = self.upper[k].get(i - k).times(self.reciprocals[k]);
                        row.sub_multiple(mu, earlier, 0);
                    }
                    row.normalise();
                },
            );
            if !row.high.iter().all(|x| x.is_finite()) {
                return Ok(None);
            }
            row.high[i] = 1.0;
            for k in 0..i {
                let shift = bits as i64 + self.exponents[i] - self.exponents[k];
                entries.push(ctx, row.get(k).to_integer(shift))?;
            }
            entries.push(ctx, Int::ONE << bits)?;
            (i + 1..n).try_for_each(|_| entries.push_word(ctx, 0))?;
            inverse.push(row);
        }
        Ok(Some(DenseMatrix::new(n, n, entries)))
    }
}
