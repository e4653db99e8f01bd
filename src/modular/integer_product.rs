//! Exact products of matrices with entries of any size.

use super::digit_product::DigitMatrix;
use super::kernel::{TILE_COLS, TILE_ROWS};
use super::radix::{MAX_NARROW_BASE, Radix};
use super::tuning::{MAX_DIGITWISE_BITS, MIN_DIGITWISE_DEPTH};
use crate::bigint::{Int, bytes_for};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// A prepared right factor.
pub(crate) struct IntegerFactor {
    cols: usize,
    form: Form,
}

enum Form {
    Digits {
        radix: Radix,
        planes: usize,
        left_planes: usize,
        packed: DigitMatrix,
    },
    Rows(Vec<Vec<Int>>),
}

impl IntegerFactor {
    /// For left factors of at most `left_bits` bits.
    pub fn new(ctx: &Context, rows: &[Slice<'_>], cols: usize, left_bits: u64) -> Result<Self> {
        let bits = rows.iter().map(|row| row.bits()).max().unwrap_or(0);
        let form = if rows.len() >= MIN_DIGITWISE_DEPTH
            && bits.max(left_bits) <= MAX_DIGITWISE_BITS
            && cols > 0
        {
            let radix = Radix::new(ctx, MAX_NARROW_BASE);
            let (planes, left_planes) = (radix.digits_for(bits), radix.digits_for(left_bits));
            assert!(rows.len() * planes <= radix.max_products());
            Form::Digits {
                radix,
                planes,
                left_planes,
                packed: radix.pack(ctx, rows, bits)?.0,
            }
        } else {
            let bytes = |row: &Slice<'_>| cols * bytes_for(row.bits());
            ctx.require_memory(rows.iter().map(bytes).sum())?;
            Form::Rows(ctx.map(0, rows.iter(), |row| Ok(row.iter().collect()))?)
        };
        Ok(Self { cols, form })
    }

    pub fn of(ctx: &Context, right: &DenseMatrix, left_bits: u64) -> Result<Self> {
        Self::new(ctx, &right.all_rows(ctx)?, right.cols(), left_bits)
    }

    /// `left * self`.
    pub fn times(&self, ctx: &Context, left: &DenseMatrix) -> Result<DenseMatrix> {
        let nanos = match &self.form {
            Form::Digits {
                left_planes,
                packed,
                ..
            } => packed.nanos(left.rows() * left_planes),
            Form::Rows(rows) => (left.rows() * self.cols).saturating_mul(50 * rows.len()),
        };
        let rows = left.all_rows(ctx)?;
        let bands = ctx.map(nanos, rows.chunks(TILE_ROWS), |band| {
            self.multiply_band(ctx, band)
        })?;
        DenseMatrix::from_rows(ctx, left.rows(), self.cols, bands.into_iter().flatten())
    }

    /// Hands each row of `left * self` to `take`, with its index.
    pub fn multiply(
        &self,
        ctx: &Context,
        left: &[Slice<'_>],
        mut take: impl FnMut(usize, Vec<Int>) -> Result<()>,
    ) -> Result<()> {
        for (band, left) in left.chunks(TILE_ROWS).enumerate() {
            for (i, row) in self.multiply_band(ctx, left)?.into_iter().enumerate() {
                take(band * TILE_ROWS + i, row.into_integers())?;
            }
        }
        Ok(())
    }

    fn multiply_band(&self, ctx: &Context, left: &[Slice<'_>]) -> Result<Vec<Entries>> {
        let cols = self.cols;
        match &self.form {
            Form::Rows(rows) => left
                .iter()
                .map(|&factors| combine(ctx, factors, rows, cols))
                .collect(),
            &Form::Digits {
                radix,
                planes,
                left_planes,
                ref packed,
            } => {
                let depth = left[0].len();
                let mut digits = ctx.zeroed(left.len() * left_planes * depth)?;
                for (&row, digits) in left.iter().zip(digits.chunks_mut(left_planes * depth)) {
                    radix.split(ctx, row, left_planes, digits)?;
                }
                let count = planes + left_planes + radix.digits_for(depth.ilog2().into()) + 1;
                let stride = (count + 1) * cols + TILE_COLS;
                let mut sums = ctx.zeroed(left.len() * stride)?;
                for plane in 0..left_planes {
                    ctx.check()?;
                    let shifted = sums.chunks_mut(stride).map(|row| &mut row[plane * cols..]);
                    let factors = &digits[plane * depth..];
                    packed.apply(
                        ctx,
                        factors,
                        left_planes * depth,
                        &mut shifted.collect::<Vec<_>>(),
                    )?;
                }
                let mut digits = ctx.zeroed(count * cols)?;
                let join = |sums: &mut [i64]| {
                    radix.normalise(sums, cols, &mut digits);
                    radix.join(ctx, &digits.chunks(cols).collect::<Vec<_>>(), cols)
                };
                sums.chunks_mut(stride).map(join).collect()
            }
        }
    }
}

fn combine(ctx: &Context, factors: Slice<'_>, rows: &[Vec<Int>], cols: usize) -> Result<Entries> {
    let mut sums = ctx.filled(cols, Int::ZERO)?;
    for (factor, row) in factors
        .iter()
        .zip(rows)
        .filter(|(factor, _)| !factor.is_zero())
    {
        for (j, (sum, entry)) in sums.iter_mut().zip(row).enumerate() {
            if j % 64 == 0 {
                ctx.check()?;
            }
            *sum += &factor * entry;
        }
    }
    Ok(sums.into())
}

/// `a * b`.
pub(crate) fn multiply(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    assert_eq!(a.cols(), b.rows());
    IntegerFactor::of(ctx, b, a.bits())?.times(ctx, a)
}
