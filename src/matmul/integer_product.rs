//! Exact products of matrices with entries of any size.

use std::borrow::Cow;

use super::kernel::{Kernel, TILE_COLS, TILE_ROWS};
use super::long_product::{LongFactor, cost, planes_for, product_bits};
use super::tuning::{MAX_DIGITWISE_BITS, MAX_PLAIN_ORDER, TASK_ROWS};
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, Meter, costs};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, ShortPlusLong, Slice};

/// A prepared right factor.
pub(crate) struct IntegerFactor<'a> {
    shape: (usize, usize),
    short: Short<'a>,
    /// The length of the short entries.
    bits: u64,
    /// The long entries as `(row, column, value)`.
    long: Vec<(usize, usize, Int)>,
    left_bits: u64,
}

/// The short entries of a factor.
enum Short<'a> {
    Packed(LongFactor),
    /// Products one by one are quicker.
    Plain(Cow<'a, DenseMatrix>),
}

impl<'a> IntegerFactor<'a> {
    /// Prepares `right` for left factors of at most `left_bits` bits, with about `left_rows` rows
    /// in all.
    pub fn new(
        ctx: &Context,
        right: &'a DenseMatrix,
        (left_rows, left_bits): (usize, u64),
    ) -> Result<Self> {
        let ShortPlusLong { short, bits, long } = ShortPlusLong::of(ctx, right)?;
        let (depth, cols) = (short.rows(), short.cols());
        // A tile takes as long for a few rows as for more.
        let shape = [left_rows.max(TILE_ROWS / 2), depth, cols];
        let area = depth as f64 * cols as f64;
        let products = costs::product(ctx, cost(shape, [left_bits, bits]).0);
        let in_kernel = 2000.0 + planes_for(bits) as f64 * area + products;
        let one_by_one = left_rows as f64 * area * costs::multiply_add(bits, left_bits);
        let short = if in_kernel < one_by_one && bits.min(left_bits) <= MAX_DIGITWISE_BITS {
            let rows = short.all_rows(ctx)?;
            let limb = |i: usize, j, k| rows[i].limb(j, k);
            Short::Packed(LongFactor::new(ctx, shape, [left_bits, bits], limb)?)
        } else {
            Short::Plain(short)
        };
        Ok(Self {
            shape: (depth, cols),
            short,
            bits,
            long,
            left_bits,
        })
    }

    /// A factor that takes two bytes for 13 bits of an entry, however long the left ones are. `right`
    /// must not be empty, and may go afterwards.
    pub fn compact(ctx: &Context, right: &DenseMatrix, left_bits: u64) -> Result<Self> {
        let (rows, shape, bits) = (
            right.all_rows(ctx)?,
            (right.rows(), right.cols()),
            right.bits(),
        );
        let limb = |i: usize, j, k| rows[i].limb(j, k);
        Ok(Self {
            shape,
            short: Short::Packed(LongFactor::compact(ctx, shape, [left_bits, bits], limb)?),
            bits,
            long: Vec::new(),
            left_bits,
        })
    }

    pub fn times(&self, ctx: &Context, left: &DenseMatrix) -> Result<DenseMatrix> {
        let (rows, cols) = (left.all_rows(ctx)?, self.shape.1);
        let entries = rows.len().saturating_mul(cols);
        let nanos = match &self.short {
            Short::Packed(packed) => costs::thin_product(ctx, packed.multiply_adds(rows.len())),
            Short::Plain(_) => entries
                .saturating_mul(left.cols())
                .saturating_mul(costs::multiply_add(self.bits, self.left_bits) as usize),
        };
        if self.product_bits() >= 64 {
            ctx.require_memory(entries.saturating_mul(bytes_for(self.product_bits())))?;
        }
        let band = rows.len().div_ceil(ctx.threads_for(nanos));
        let bands = rows.chunks(band.next_multiple_of(TILE_ROWS).clamp(1, TASK_ROWS));
        let bands = ctx.map(nanos, bands, |band| {
            let mut product = match &self.short {
                Short::Packed(packed) => self.in_kernel(ctx, band, packed)?,
                Short::Plain(_) => ctx.filled(band.len(), Entries::Words(ctx.zeroed(cols)?))?,
            };
            let mut meter = Meter::new(ctx);
            for (&factors, sums) in band.iter().zip(&mut product) {
                if let Short::Plain(short) = &self.short {
                    for (k, factor) in factors.iter().enumerate() {
                        add_multiple(&mut meter, sums.widen(ctx)?, &factor, short.row(k))?;
                    }
                }
                for (k, j, entry) in &self.long {
                    sums.widen(ctx)?[*j].add_mul(&factors.view(*k), entry);
                    meter.spend(entry.limbs())?;
                }
                sums.narrow();
            }
            Ok(product)
        })?;
        DenseMatrix::from_rows(ctx, rows.len(), cols, bands.into_iter().flatten())
    }

    /// A bound for the product with the short entries.
    fn product_bits(&self) -> u64 {
        product_bits(self.shape.0, self.left_bits, self.bits)
    }

    fn in_kernel(
        &self,
        ctx: &Context,
        left: &[Slice<'_>],
        packed: &LongFactor,
    ) -> Result<Vec<Entries>> {
        let (cols, limbs) = (self.shape.1, self.product_bits() as usize / 64 + 1);
        let rows = left.iter().map(|_| Entries::with_capacity(ctx, cols));
        let mut rows = rows.collect::<Result<Vec<_>>>()?;
        let limb = |i: usize, j, k| left[i].limb(j, k);
        packed.multiply(ctx, (left.len(), limbs), limb, |i, first, strips| {
            let len = TILE_COLS.min(cols - first);
            if let ([strip], Entries::Words(words)) = (strips, &mut rows[i]) {
                words.extend(strip[..len].iter().map(|&limb| limb as i64));
                return Ok(());
            }
            let entry = |j| Int::from_twos_complement(limbs, |k| strips[k][j]);
            (0..len).try_for_each(|j| rows[i].push(ctx, entry(j)))
        })?;
        Ok(rows)
    }
}

/// `sums += factor * row`.
fn add_multiple(meter: &mut Meter, sums: &mut [Int], factor: &Int, row: Slice<'_>) -> Result<()> {
    if factor.is_zero() {
        return meter.spend(1);
    }
    for (j, sum) in sums.iter_mut().enumerate() {
        let entry = row.view(j);
        sum.add_mul(factor, &entry);
        meter.spend(factor.limbs() * entry.limbs())?;
    }
    Ok(())
}

/// `a * b` row by row, which costs nothing to start and skips the zeros of `a`.
pub(crate) fn plain_product(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<DenseMatrix> {
    let (len, cols, mut meter) = (a.rows().saturating_mul(b.cols()), b.cols(), Meter::new(ctx));
    let mut sums = match product_bits(a.cols(), a.bits(), b.bits()) {
        ..64 if !b.has_long_entries() => Entries::Words(ctx.filled(len, 0)?),
        _ => Entries::Big(ctx.filled(len, Int::ZERO)?),
    };
    let mut room = Vec::new();
    for (i, factors) in a.nonempty_rows().enumerate() {
        for k in (0..a.cols()).filter(|&k| !factors.is_zero(k)) {
            match (&mut sums, b.row(k).widened(&mut room), factors.word(k)) {
                (Entries::Words(sums), Slice::Words { words, shift }, Some(factor)) => {
                    let pairs = sums[i * cols..].iter_mut().zip(words);
                    Kernel::of(ctx).vectorised(
                        #[inline(always)]
                        || pairs.for_each(|(sum, word)| *sum += factor * (word >> shift)),
                    );
                    meter.spend(cols / 8 + 1)?;
                }
                (sums, row, _) => add_multiple(
                    &mut meter,
                    &mut sums.widen(ctx)?[i * cols..][..cols],
                    &factors.view(k),
                    row,
                )?,
            }
        }
    }
    sums.narrow();
    Ok(DenseMatrix::new(a.rows(), cols, sums))
}

pub(crate) fn multiply(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    assert_eq!(a.cols(), b.rows());
    let is_in_words = product_bits(a.cols(), a.bits(), b.bits()) < 64;
    if is_in_words && a.rows().min(a.cols()) <= MAX_PLAIN_ORDER {
        return plain_product(ctx, a, b);
    }
    let left = ShortPlusLong::of(ctx, a)?;
    let product = IntegerFactor::new(ctx, b, (a.rows(), left.bits))?.times(ctx, &left.short)?;
    if left.long.is_empty() {
        return Ok(product);
    }
    let (mut entries, mut meter) = (product.into_entries(ctx)?, Meter::new(ctx));
    let sums = entries.widen(ctx)?;
    for (i, k, factor) in &left.long {
        add_multiple(
            &mut meter,
            &mut sums[i * b.cols()..][..b.cols()],
            factor,
            b.row(*k),
        )?;
    }
    entries.narrow();
    Ok(DenseMatrix::new(a.rows(), b.cols(), entries))
}
