//! A bound for the determinant from a Cholesky factor, with its rounding errors.

use super::norms::{LANES, bits_of, log_norms, scaled};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::DenseMatrix;

/// Rows whose products with one other row are summed in one pass over it.
const BAND: usize = 4;

/// A number of bits that the determinant does not exceed: all but sharp for a well-conditioned matrix,
/// and up to about 16 bits a row better than Hadamard's for others.
///
/// Let `S` be `a` with its rows scaled to norms of at most 1. The computed factor `L` of
/// `S S^T + e I` satisfies `L L^T = S S^T + e I + D`. Conversion, the sums of `n` products and
/// the factorisation make each entry of `D` at most `(2 n + 16) 2^-52` (Higham, "Accuracy and
/// Stability of Numerical Algorithms", (3.5) and Theorem 10.3), so with `e` set to `n` times that,
/// `e I + D` is positive semidefinite and `|det S| <= det L`.
pub(super) fn cholesky_bits(ctx: &Context, a: &DenseMatrix) -> Result<Option<u64>> {
    let n = a.rows();
    let (stride, height) = (n.next_multiple_of(LANES), n.next_multiple_of(BAND));
    let shifts: Vec<_> = log_norms(ctx, a)?
        .iter()
        .map(|log| log.ceil() as u64)
        .collect();
    let mut rows = ctx.filled(height * stride, 0.0)?;
    ctx.for_each(10 * n * n, rows.chunks_mut(stride).zip(0..n), |(row, i)| {
        let (source, unit) = (a.row(i), 0.5f64.powi(shifts[i].min(200) as i32));
        for (j, entry) in row[..n].iter_mut().enumerate() {
            *entry = match source.word(j) {
                Some(word) if shifts[i] < 200 => word as f64 * unit,
                _ => scaled(&source.view(j), shifts[i]),
            };
        }
        Ok(())
    })?;

    let kernel = Kernel::of(ctx);
    let mut gram = ctx.filled(height * stride, 0.0)?;
    let bands = gram
        .chunks_mut(BAND * stride)
        .zip(rows.chunks(BAND * stride))
        .enumerate();
    ctx.for_each(n * n * n / 16, bands.rev(), |(band, (gram, left))| {
        for (j, right) in rows.chunks(stride).enumerate().take((band + 1) * BAND) {
            for (i, product) in dot_products(kernel, left, right).into_iter().enumerate() {
                gram[i * stride + j] = product;
            }
        }
        Ok(())
    })?;

    let shift = rounding_shift(n);
    let (mut factor, mut log) = (rows, 0.0);
    factor.fill(0.0);
    for top in (0..n).step_by(BAND) {
        ctx.advance("bounding the determinant", (top as f64 / n as f64).powi(3))?;
        for j in 0..n.min(top + BAND) {
            let right = &factor[j * stride..][..j.next_multiple_of(LANES)];
            let products = dot_products(kernel, &factor[top * stride..][..BAND * stride], right);
            for i in top.max(j)..n.min(top + BAND) {
                let rest = gram[i * stride + j] - products[i - top];
                factor[i * stride + j] = if i == j {
                    (rest + shift).sqrt()
                } else {
                    rest / factor[j * stride + j]
                };
            }
        }
        log += (top..n.min(top + BAND))
            .map(|i| factor[i * stride + i].log2())
            .sum::<f64>();
    }
    let bits = log + shifts.iter().sum::<u64>() as f64;
    Ok(bits.is_finite().then_some(bits_of(bits + 0.1)))
}

/// The `e` of [`cholesky_bits`].
fn rounding_shift(n: usize) -> f64 {
    n as f64 * (2 * n + 16) as f64 * f64::EPSILON
}

/// The dot products of the `BAND` rows of `band` with `right`, whose length is a multiple of
/// `LANES`.
fn dot_products(kernel: Kernel, band: &[f64], right: &[f64]) -> [f64; BAND] {
    let row = |i: usize| band[i * (band.len() / BAND)..].as_chunks::<LANES>().0;
    let lanes = kernel.vectorised(
        #[inline(always)]
        || {
            let rows = row(0).iter().zip(row(1)).zip(row(2).iter().zip(row(3)));
            let mut sums = [[0.0; LANES]; BAND];
            for (((a, b), (c, d)), right) in rows.zip(right.as_chunks().0) {
                let [s, t, u, v] = sums;
                sums = [
                    add_products(s, a, right),
                    add_products(t, b, right),
                    add_products(u, c, right),
                    add_products(v, d, right),
                ];
            }
            // The sums must be opaque, or the compiler vectorises across the rows for the sake of
            // the last sums.
            std::hint::black_box(sums)
        },
    );
    lanes.map(|x| ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7])))
}

#[inline(always)]
fn add_products(mut sums: [f64; LANES], a: &[f64; LANES], b: &[f64; LANES]) -> [f64; LANES] {
    for lane in 0..LANES {
        sums[lane] += a[lane] * b[lane];
    }
    sums
}
