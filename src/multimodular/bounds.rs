//! Upper bounds for the size of a determinant.

use crate::bigint::{Int, sum_of_squares};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// Rows whose products with one other row are summed in one pass over it.
const BAND: usize = 4;
const LANES: usize = 8;

fn squared_norm(kernel: Kernel, row: Slice<'_>) -> Int {
    if let Slice::Short { .. } = row {
        return squared_norm(kernel, Entries::from(row).all());
    } else if let Slice::Words { words, shift } = row {
        let values = words.iter().map(|word| word >> shift);
        let (all, sum) = kernel.vectorised(
            #[inline(always)]
            || {
                values.clone().fold((0, 0i64), |(all, sum), x| {
                    (all | x.unsigned_abs(), sum.wrapping_add(x.wrapping_mul(x)))
                })
            },
        );
        // A row has fewer than 2^32 entries.
        if all < 1 << 15 {
            return sum.into();
        } else if all < 1 << 47 {
            return values.map(|x| i128::from(x).pow(2)).sum::<i128>().into();
        }
    }
    sum_of_squares((0..row.len()).map(|j| row.view(j)))
}

/// The integer part of the product of the norms of the nonzero rows.
pub(crate) fn hadamard_bound(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    /// The norms of so many entries are multiplied in one task.
    const BAND_ENTRIES: usize = 1 << 12;
    let bits = if a.has_long_entries() {
        a.bits() as usize
    } else {
        0
    };
    let band = (BAND_ENTRIES / a.cols().max(1) / (1 + bits / 256)).max(1);
    let product = |first: usize| {
        let norms =
            (first..a.rows().min(first + band)).map(|i| squared_norm(Kernel::of(ctx), a.row(i)));
        Ok(norms.filter(|norm| !norm.is_zero()).product::<Int>())
    };
    if a.cols() == 0 {
        return Ok(Int::ONE);
    } else if a.rows() <= band {
        return Ok(product(0)?.sqrt());
    }
    let mut factors = ctx.map(a.rows() * a.cols(), (0..a.rows()).step_by(band), product)?;
    while factors.len() > 1 {
        factors = ctx.map(0, factors.chunks(2), |pair| Ok(pair.iter().product()))?;
    }
    Ok(factors[0].sqrt())
}

/// `x / 2^shift`, to within 2^-60 and a rounding, for `|x| <= 2^shift`.
fn scaled(x: &Int, shift: u64) -> f64 {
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

pub(crate) fn log_norms(ctx: &Context, a: &DenseMatrix) -> Result<Vec<f64>> {
    let kernel = Kernel::of(ctx);
    ctx.map(a.rows() * a.cols(), 0..a.rows(), |i| {
        Ok(log_norm(kernel, a.row(i)))
    })
}

/// The bits of an integer whose binary logarithm is at most `log`.
fn bits_of(log: f64) -> u64 {
    log as u64 + 1
}

/// A number of bits that no minor of `a` exceeds, after Hadamard.
fn hadamard_bits_by_rows(ctx: &Context, a: &DenseMatrix) -> Result<u64> {
    Ok(bits_of(log_norms(ctx, a)?.iter().sum()))
}

/// That or the same by columns, and whether it is the latter. They differ much only for long entries.
fn best_side(ctx: &Context, a: &DenseMatrix) -> Result<(u64, bool)> {
    let by_rows = hadamard_bits_by_rows(ctx, a)?;
    if !a.has_long_entries() {
        return Ok((by_rows, false));
    }
    let mut longest = ctx.zeroed(a.cols())?;
    for row in a.nonempty_rows() {
        ctx.check()?;
        (longest.iter_mut().enumerate())
            .for_each(|(j, bits)| *bits = row.view(j).bits().max(*bits));
    }
    let by_cols =
        longest.iter().sum::<u64>() + bits_of(a.cols() as f64 * (a.rows() as f64).log2() / 2.0);
    Ok((by_rows.min(by_cols), by_cols < by_rows))
}

/// A number of bits that no minor of `a` exceeds.
pub(crate) fn hadamard_bits(ctx: &Context, a: &DenseMatrix) -> Result<u64> {
    Ok(best_side(ctx, a)?.0)
}

/// The same for the determinant of `a`, also with any one row replaced by a row of `b`. Expanding
/// along that row gives `n` terms.
pub(super) fn minor_bits(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<u64> {
    Ok(hadamard_bits(ctx, a)? + b.bits() + u64::from(a.rows().next_power_of_two().ilog2()))
}

/// A number of bits that the determinant does not exceed, at the cost of several products.
pub(crate) fn sharp_determinant_bits(ctx: &Context, a: &DenseMatrix) -> Result<u64> {
    let (bits, by_cols) = best_side(ctx, a)?;
    let transposed = by_cols.then(|| a.transposed(ctx)).transpose()?;
    Ok(bits.min(cholesky_bits(ctx, transposed.as_ref().unwrap_or(a))?.unwrap_or(bits)))
}

/// The same from a Cholesky factor in floating point: all but sharp for a well-conditioned matrix,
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

/// Of the `BAND` rows of `band` with `right`, whose length is a multiple of `LANES`.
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
            // Opaque, or the compiler vectorises across the rows for the sake of the last sums.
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
