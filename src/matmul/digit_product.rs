//! Exact products of matrices of digits.

use std::sync::OnceLock;

use super::kernel::{Kernel, Line, TILE_COLS, exact_depth};
use super::limbs::Limbs;
use super::product::{Packed, Scheme};
use super::radix::{MAX_NARROW_BASE, Radix};
use super::tuning::{MAX_MERGED_PLANES, MIN_MERGED_DEPTH, TASK_ROWS};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, Slice};

/// Packs `depth` rows of `len` digits each, which `write` makes in room for `room` digits.
fn pack_rows(
    ctx: &Context,
    scheme: DigitScheme,
    (depth, len, room): (usize, usize, usize),
    write: impl Fn(usize, &mut [i32]) -> Result<()> + Sync,
) -> Result<DigitMatrix> {
    Packed::from_fn(ctx, scheme, (depth, padded(len), padded(room)), write)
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
        let len = rows.first().map_or(0, |row| row.len());
        let (planes, scheme) = (self.digits_for(bits), self.scheme());
        let (count, room) = (rows.len(), planes * len);
        if (2..=MAX_MERGED_PLANES).contains(&planes) && self.base() <= MAX_NARROW_BASE {
            let depth = self.merged_depth(ctx, rows, planes)?.min(scheme.depth());
            if depth >= MIN_MERGED_DEPTH {
                let write =
                    |i: usize, digits: &mut [i32]| self.split_merged(ctx, rows[i], planes, digits);
                let packed = pack_rows(
                    ctx,
                    DigitScheme::Narrow {
                        depth,
                        allows_pairing: false,
                    },
                    (count, room - len, room),
                    write,
                )?;
                return Ok((packed, planes - 1));
            }
        }
        let write = |i: usize, digits: &mut [i32]| self.split(ctx, rows[i], planes, digits);
        Ok((pack_rows(ctx, scheme, (count, room, room), write)?, planes))
    }

    /// Packs the planes of `rows` below `cut`, and apart from them the others up to `planes`.
    pub fn pack_in_two(
        &self,
        ctx: &Context,
        rows: &[Slice<'_>],
        [cut, planes]: [usize; 2],
    ) -> Result<[DigitMatrix; 2]> {
        let (count, len) = (rows.len(), rows[0].len());
        let lower = ctx.collect(rows.iter().map(|_| OnceLock::new()))?;
        ctx.require_memory(count * cut * len * size_of::<i32>())?;
        let shape = (count, (planes - cut) * len, planes * len);
        let upper = pack_rows(ctx, self.scheme(), shape, |i, digits| {
            self.split(ctx, rows[i], planes, digits)?;
            lower[i].get_or_init(|| digits[..cut * len].to_vec());
            digits.copy_within(cut * len..planes * len, 0);
            digits[shape.1..].fill(0);
            Ok(())
        })?;
        let lower = pack_rows(
            ctx,
            self.scheme(),
            (count, cut * len, cut * len),
            |i, digits| {
                digits[..cut * len].copy_from_slice(lower[i].get().expect("every row was split"));
                Ok(())
            },
        )?;
        Ok([lower, upper])
    }

    /// [`Self::split`], with the top plane then moved into the one below it.
    fn split_merged(
        &self,
        ctx: &Context,
        row: Slice<'_>,
        planes: usize,
        digits: &mut [i32],
    ) -> Result<()> {
        self.split(ctx, row, planes, digits)?;
        let (low, high) = digits[(planes - 2) * row.len()..].split_at_mut(row.len());
        let base = self.base() as i32;
        Kernel::of(ctx).vectorised(
            #[inline(always)]
            || {
                for (low, high) in low.iter_mut().zip(high) {
                    *low += std::mem::take(high) * base;
                }
            },
        );
        Ok(())
    }

    /// The most consecutive rows whose products with digits fit a sum, once the two top planes are
    /// one. Entries are mostly far below their maximum, so this looks at sums.
    fn merged_depth(&self, ctx: &Context, rows: &[Slice<'_>], planes: usize) -> Result<usize> {
        const BLOCK: usize = 32;
        let len = rows.first().map_or(0, |row| row.len());
        let depths = ctx.map(rows.len() * planes * len, rows.chunks(BLOCK), |block| {
            let (mut digits, mut sums) = (ctx.zeroed(planes * len)?, ctx.zeroed::<u32>(len)?);
            for &row in block {
                self.split_merged(ctx, row, planes, &mut digits)?;
                let largest = Kernel::of(ctx).vectorised(
                    #[inline(always)]
                    || {
                        let mut any = 0;
                        for (sum, digit) in sums.iter_mut().zip(&digits[(planes - 2) * len..]) {
                            any |= digit.unsigned_abs();
                            *sum += digit.unsigned_abs();
                        }
                        any
                    },
                );
                if largest > i16::MAX as u32 {
                    return Ok(0);
                }
            }
            let blocks = exact_depth(
                self.base() as u64 / 2,
                sums.into_iter().fold(1, u32::max).into(),
            );
            // A run of rows touches one block more than it fills.
            Ok(BLOCK * blocks.saturating_sub(1))
        })?;
        Ok(depths.into_iter().fold(usize::MAX, usize::min))
    }

    /// Packs the lowest digits of `count` rows of `len` words.
    pub fn pack_remainders(
        &self,
        ctx: &Context,
        (count, len): (usize, usize),
        row: impl Fn(usize) -> Entries + Sync,
    ) -> Result<DigitMatrix> {
        pack_rows(ctx, self.scheme(), (count, len, len), |i, digits| {
            let Entries::Words(words) = row(i) else {
                unreachable!("residues of a word are words");
            };
            self.remainders(&words, digits);
            Ok(())
        })
    }

    /// The integers with these `planes`, times `factor`, as symmetric residues with as many digits.
    /// That is a product with the Toeplitz matrix of the factor's digits.
    pub fn scale(&self, ctx: &Context, planes: &[&[i32]], factor: &[i32]) -> Result<Entries> {
        let (count, len) = (planes.len(), planes[0].len());
        assert!(count <= self.max_products());
        let right = pack_rows(ctx, self.scheme(), (count, len, len), |i, digits| {
            digits[..len].copy_from_slice(planes[i]);
            Ok(())
        })?;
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
                allows_pairing: true,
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
    Narrow { depth: usize, allows_pairing: bool },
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

    fn allows_pairing(&self) -> bool {
        matches!(
            self,
            Self::Narrow {
                allows_pairing: true,
                ..
            }
        )
    }

    fn depth(&self) -> usize {
        match self {
            Self::Narrow { depth, .. } => *depth,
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
                pairs.for_each(|(small, &x)| *small = limb(x));
            }
        }
    }

    #[inline(always)]
    fn delayed_reduction<const ROWS: usize>(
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
