//! Exact products of matrices of digits.

use super::kernel::{Kernel, Line, TILE_COLS, exact_depth};
use super::limbs::Limbs;
use super::product::{Packed, Scheme};
use super::radix::{MAX_NARROW_BASE, Radix};
use super::tuning::{MIN_MERGED_DEPTH, TASK_ROWS};
use crate::matrix::{Entries, Slice};
use crate::{Context, DenseMatrix, Result};

/// Rows of planes of digits, each padded to whole tiles.
struct DigitRows {
    digits: Vec<i32>,
    stride: usize,
}

impl DigitRows {
    fn new<T: Sync>(
        ctx: &Context,
        rows: &[T],
        len: usize,
        write: impl Fn(&T, &mut [i32]) -> Result<()> + Sync,
    ) -> Result<Self> {
        let stride = padded(len);
        let mut digits = ctx.zeroed(rows.len() * stride)?;
        let bands = rows.chunks(8).zip(digits.chunks_mut(8 * stride));
        ctx.for_each(rows.len() * stride, bands, |(rows, digits)| {
            rows.iter()
                .zip(digits.chunks_mut(stride))
                .try_for_each(|(row, digits)| write(row, digits))
        })?;
        Ok(Self { digits, stride })
    }

    /// The most consecutive rows whose products with digits fit a sum, once the two planes from
    /// `start` on are one. Entries are mostly far below their maximum, so this looks at sums.
    fn merged_depth(&self, ctx: &Context, radix: Radix, start: usize, len: usize) -> Result<usize> {
        const BLOCK: usize = 32;
        let (base, mut largest, mut largest_sum) = (radix.base() as i32, 0, 1);
        for block in self.digits.chunks(BLOCK * self.stride) {
            ctx.check()?;
            let mut sums = ctx.zeroed(len)?;
            Kernel::of(ctx).vectorised(
                #[inline(always)]
                || {
                    let mut any = 0;
                    for row in block.chunks(self.stride) {
                        let (low, high) = row[start..].split_at(len);
                        for ((sum, low), high) in sums.iter_mut().zip(low).zip(high) {
                            let size = (high * base + low).unsigned_abs();
                            any |= size;
                            *sum += size;
                        }
                    }
                    largest |= any;
                },
            );
            largest_sum = sums.into_iter().fold(largest_sum, u32::max);
        }
        let blocks = exact_depth(radix.base() as u64 / 2, largest_sum.into());
        // A run of rows touches one block more than it fills.
        Ok(if largest <= i16::MAX as u32 {
            BLOCK * blocks.saturating_sub(1)
        } else {
            0
        })
    }

    fn pack(&self, ctx: &Context, scheme: DigitScheme, len: usize) -> Result<DigitMatrix> {
        Packed::new(
            ctx,
            scheme,
            &self.digits.chunks(self.stride).collect::<Vec<_>>(),
            padded(len),
        )
    }
}

fn padded(len: usize) -> usize {
    len.max(1).next_multiple_of(TILE_COLS)
}

impl Radix {
    /// Packs rows of at most `bits` bits as planes side by side, and says how many. The top plane
    /// may hold more than a digit, though at most 15 bits, where that saves one.
    pub fn pack(
        &self,
        ctx: &Context,
        rows: &[Slice<'_>],
        bits: u64,
    ) -> Result<(DigitMatrix, usize)> {
        let (len, planes) = (
            rows.first().map_or(0, |row| row.len()),
            self.digits_for(bits),
        );
        let mut split = DigitRows::new(ctx, rows, planes * len, |&row, digits| {
            self.split(ctx, row, planes, digits)
        })?;
        let mut scheme = self.scheme();
        if planes > 1 && self.base() <= MAX_NARROW_BASE {
            let start = (planes - 2) * len;
            let depth = split
                .merged_depth(ctx, *self, start, len)?
                .min(scheme.depth());
            if depth >= MIN_MERGED_DEPTH {
                for row in split.digits.chunks_mut(split.stride) {
                    let (low, high) = row[start..].split_at_mut(len);
                    low.iter_mut()
                        .zip(high)
                        .for_each(|(low, high)| *low += std::mem::take(high) * self.base() as i32);
                }
                scheme = DigitScheme::Narrow { depth };
                return Ok((split.pack(ctx, scheme, start + len)?, planes - 1));
            }
        }
        Ok((split.pack(ctx, scheme, planes * len)?, planes))
    }

    /// Packs the lowest digits of a matrix of words.
    pub fn pack_remainders(&self, ctx: &Context, a: DenseMatrix) -> Result<DigitMatrix> {
        let digits = DigitRows::new(ctx, &a.all_rows(ctx)?, a.cols(), |&row, digits| {
            let Slice::Words { words, shift: 0 } = row else {
                unreachable!("residues of a word are words");
            };
            self.remainders(words, digits);
            Ok(())
        })?;
        digits.pack(ctx, self.scheme(), a.cols())
    }

    /// The integers with these `planes`, times `factor`, as symmetric residues with as many digits.
    /// That is a product with the Toeplitz matrix of the factor's digits.
    pub fn scale(&self, ctx: &Context, planes: &[&[i32]], factor: &[i32]) -> Result<Entries> {
        let (count, len) = (planes.len(), planes[0].len());
        assert!(count <= self.max_products());
        let copy = |plane: &&[i32], digits: &mut [i32]| {
            digits[..len].copy_from_slice(plane);
            Ok(())
        };
        let right = DigitRows::new(ctx, planes, len, copy)?.pack(ctx, self.scheme(), len)?;
        // From place `i` on, this is the row that gives the plane `i` from the top.
        let mut diagonals = vec![0; 2 * count];
        diagonals[..count]
            .iter_mut()
            .rev()
            .zip(factor)
            .for_each(|(place, &digit)| *place = digit);
        let stride = padded(len);
        let mut sums = ctx.zeroed((count + 1) * stride)?;
        let mut rows: Vec<_> = sums.chunks_mut(stride).take(count).rev().collect();
        for (band, rows) in rows.chunks_mut(TASK_ROWS).enumerate() {
            right.apply(ctx, &diagonals[band * TASK_ROWS..], 1, rows)?;
        }
        let mut digits = ctx.zeroed(count * stride)?;
        self.normalise(&mut sums, stride, &mut digits);
        self.join(ctx, &digits.chunks(stride).collect::<Vec<_>>(), len)
    }

    fn scheme(&self) -> DigitScheme {
        let half = (self.base() / 2) as u64;
        if self.base() <= MAX_NARROW_BASE {
            return DigitScheme::Narrow {
                depth: exact_depth(half, half),
            };
        }
        let limbs = Limbs::new((self.base() - 1).ilog2() + 1);
        let weights = limbs.weights().map(|weight| weight as i64).collect();
        DigitScheme::Wide { limbs, weights }
    }
}

/// A right factor whose products with digits are added exactly to `i64` sums.
pub(crate) type DigitMatrix = Packed<DigitScheme>;

pub(crate) enum DigitScheme {
    Narrow { depth: usize },
    Wide { limbs: Limbs, weights: Vec<i64> },
}

impl Scheme for DigitScheme {
    type Factor = i32;
    type Sum = i64;

    fn planes(&self) -> usize {
        match self {
            Self::Narrow { .. } => 1,
            Self::Wide { limbs, .. } => limbs.planes(),
        }
    }

    fn depth(&self) -> usize {
        match self {
            Self::Narrow { depth } => *depth,
            Self::Wide { limbs, .. } => limbs.depth(),
        }
    }

    #[inline(always)]
    fn split(&self, plane: usize, factors: &[i32], small: &mut [i16]) {
        let pairs = small.iter_mut().zip(factors);
        match self {
            Self::Narrow { .. } => pairs.for_each(|(small, &x)| *small = x as i16),
            Self::Wide { limbs, .. } => {
                let limb = limbs.splitter(plane);
                pairs.for_each(|(small, &x)| *small = limb(x.into()));
            }
        }
    }

    #[inline(always)]
    fn absorb<const ROWS: usize>(
        &self,
        tiles: &[[Line; ROWS]],
        row: usize,
        out: &mut [i64; TILE_COLS],
    ) {
        match self {
            Self::Narrow { .. } => {
                for (total, sum) in out.iter_mut().zip(tiles[0][row].0) {
                    *total += i64::from(sum);
                }
            }
            Self::Wide { weights, .. } => {
                for (tile, weight) in tiles.iter().zip(weights) {
                    for (total, sum) in out.iter_mut().zip(tile[row].0) {
                        *total += weight * i64::from(sum);
                    }
                }
            }
        }
    }
}
