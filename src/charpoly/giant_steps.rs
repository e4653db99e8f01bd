//! Wiedemann's sequence for a dense matrix, by baby steps and giant steps over Z that all primes share.
//!
//! With `W` the columns from `A^(s-1) u` down to `u`, a row times `[A^s | W]` is the row of `s` steps later,
//! followed by `s` terms. Compare Kaltofen, "On computing determinants of matrices without divisions"
//! (1992).

use super::square::random_rows;
use crate::bigint::Int;
use crate::context::costs::{MAX_POWER_BITS, Stride};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matmul::{DigitStrips, IntegerFactor};
use crate::matrix::assembly::side_by_side;
use crate::matrix::{DenseMatrix, Entries};
use crate::random::Random;

/// Long powers are formed for so many rows at a time, since integers take far more room than digits.
const BAND_ROWS: usize = 16;

pub(super) struct GiantSteps {
    n: usize,
    stride: usize,
    matrix: DigitStrips,
}

fn bands(ctx: &Context, a: &DenseMatrix) -> impl Iterator<Item = Result<DenseMatrix>> {
    let band = |first| Vec::from_iter(first..a.rows().min(first + BAND_ROWS));
    (0..a.rows())
        .step_by(BAND_ROWS)
        .map(move |first| a.select_rows(ctx, &band(first)))
}

impl GiantSteps {
    /// The stride is shortened if the powers turn out longer than planned.
    pub fn new(ctx: &Context, a: &DenseMatrix, Stride { base, count }: Stride) -> Result<Self> {
        let (n, stride) = (a.rows(), base * count);
        // The rows for the sum of two strides, from the rows for one and the matrix for the other.
        let advanced = |rows: DenseMatrix, step: &IntegerFactor<'_>| {
            let later = step.times(ctx, &rows.columns(ctx, 0..n)?)?;
            side_by_side(ctx, &later, &rows.columns(ctx, n..rows.cols())?)
        };
        let u = random_rows(ctx, &mut Random::new(4), (n, 1), 1 << 10)?;
        let growth = |a: &DenseMatrix| {
            let sums = a
                .nonempty_rows()
                .map(|row| row.part(0..n).absolute_sum().bits());
            sums.max().unwrap_or(0)
        };
        let mut short = side_by_side(ctx, a, &u)?;
        while short.cols() < n + base && short.bits() + growth(&short) < 64 {
            let step = IntegerFactor::compact(ctx, &short, short.bits())?;
            let mut entries = Entries::with_capacity(ctx, n * (2 * short.cols() - n))?;
            for band in bands(ctx, &short) {
                entries.append(ctx, advanced(band?, &step)?.into_entries(ctx)?)?;
            }
            short = DenseMatrix::new(n, 2 * short.cols() - n, entries);
        }
        let base = short.cols() - n;
        let count = (stride / base).min(MAX_POWER_BITS.div_ceil(short.bits().max(1)) as usize);
        let left_bits = short.bits() + (count as u64).saturating_sub(2) * growth(&short);
        let step = (count > 1).then(|| IntegerFactor::compact(ctx, &short, left_bits));
        let (step, mut matrix) = (step.transpose()?, DigitStrips::default());
        // The bands make room for the digits as they go.
        let rows = bands(ctx, &short).collect::<Result<Vec<_>>>()?;
        drop(short);
        for band in rows {
            let mut steps = step.iter().cycle().take(count - 1);
            matrix.push_rows(ctx, &steps.try_fold(band, advanced)?)?;
        }
        let stride = base * count;
        Ok(Self { n, stride, matrix })
    }

    /// The first `len` numbers `v A^i u` modulo a prime, with a random `v`.
    pub fn sequence(&self, ctx: &Context, prime: u64, len: usize) -> Result<Vec<Int>> {
        let (n, mut random) = (self.n, Random::new(prime));
        let matrix = self.matrix.modulo(ctx, prime as u32)?;
        let mut row = Vec::from_iter((0..n).map(|_| random.below(prime) as u32));
        let (mut next, mut terms) = (Vec::new(), Vec::with_capacity(len + self.stride));
        let mut meter = Meter::new(ctx);
        while terms.len() < len {
            meter.spend(n * n / 16)?;
            matrix.left_product(&row, &mut next);
            terms.extend(next[n..][..self.stride].iter().rev().map(|&x| Int::from(x)));
            std::mem::swap(&mut row, &mut next);
        }
        terms.truncate(len);
        Ok(terms)
    }
}
