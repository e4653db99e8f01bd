//! Exact products of long integers on the kernel, from and to limbs in flat buffers.
//!
//! Each integer becomes balanced digits of 13 bits. Digit `k` of the left factor times digit `l`
//! of the right one is added to plane `k + l` of the product, and the planes are carried into limbs.

use std::array::from_fn;

use super::digit_product::{DigitMatrix, DigitScheme};
use super::kernel::{Kernel, TILE_COLS, TILE_ROWS, exact_depth};
use super::product::Packed;
use super::tuning::{BLOCK_BYTES, TASK_ROWS};
use crate::context::Context;
use crate::error::Result;

const DIGIT_BITS: usize = 13;
const MASK: u64 = (1 << DIGIT_BITS) - 1;

/// One limb each of a strip of integers.
pub(super) type Strip = [u64; TILE_COLS];

/// Digits enough for any integer of `bits` bits. They reach a little less far up than down.
pub(super) fn planes_for(bits: u64) -> usize {
    (bits as usize + 2).div_ceil(DIGIT_BITS)
}

/// The most products of digits that fit a sum.
pub(super) fn depth_for(bits: u64, left_bits: u64) -> usize {
    let largest = |bits: u64| 1 << bits.min(DIGIT_BITS as u64 - 1);
    exact_depth(largest(bits), largest(left_bits))
}

/// A prepared right factor. Closures give the entries of both factors, as `limb(row, col, k)` in
/// two's complement.
pub(crate) struct LongFactor {
    depth: usize,
    cols: usize,
    planes: usize,
    left_planes: usize,
    block_cols: usize,
    /// The planes of so many columns each, side by side.
    blocks: Vec<DigitMatrix>,
}

impl LongFactor {
    pub(super) fn new(
        ctx: &Context,
        (depth, cols): (usize, usize),
        [left_bits, bits]: [u64; 2],
        limb: impl Fn(usize, usize, usize) -> u64 + Sync,
    ) -> Result<Self> {
        let (kernel, planes, left_planes) =
            (Kernel::of(ctx), planes_for(bits), planes_for(left_bits));
        let strip_sums = (planes + left_planes) * TILE_COLS * TASK_ROWS * size_of::<i64>();
        let block_cols = TILE_COLS * (BLOCK_BYTES / strip_sums).max(1);
        let digits = depth.saturating_mul(cols.next_multiple_of(TILE_COLS) * planes);
        ctx.require_memory(digits.saturating_mul(size_of::<i16>()))?;
        let blocks = ctx.map(digits, (0..cols).step_by(block_cols), |first| {
            let len = block_cols.min(cols - first);
            let stride = len.next_multiple_of(TILE_COLS);
            let scheme = DigitScheme::Narrow {
                depth: depth_for(bits, left_bits),
                allows_pairing: true,
            };
            let shape = (depth, planes * stride, planes * stride);
            Packed::from_fn(ctx, scheme, shape, |i, digits| {
                split(kernel, len, |j, k| limb(i, first + j, k), digits);
                Ok(())
            })
        })?;
        Ok(Self {
            depth,
            cols,
            planes,
            left_planes,
            block_cols,
            blocks,
        })
    }

    /// About how long a product with this many rows takes on one core.
    pub(super) fn nanos(&self, rows: usize) -> usize {
        let blocks = self.blocks.iter().map(|block| block.nanos(rows));
        blocks.sum::<usize>().saturating_mul(self.left_planes)
    }

    /// Multiplies `rows` rows by it, on one thread. `take(row, first_col, limbs)` gets the lowest
    /// `limbs` limbs of each strip of the product, from left to right within a row.
    pub(super) fn multiply(
        &self,
        ctx: &Context,
        (rows, limbs): (usize, usize),
        limb: impl Fn(usize, usize, usize) -> u64,
        mut take: impl FnMut(usize, usize, &[Strip]) -> Result<()>,
    ) -> Result<()> {
        let (kernel, planes) = (Kernel::of(ctx), self.planes + self.left_planes - 1);
        let left_stride = self.depth.next_multiple_of(TILE_COLS);
        let left_len = self.left_planes * left_stride;
        let fitting = BLOCK_BYTES / (planes * self.block_cols * size_of::<i64>());
        let band = fitting
            .next_multiple_of(TILE_ROWS)
            .clamp(TILE_ROWS, TASK_ROWS)
            .min(rows)
            .max(1);
        let mut digits = ctx.zeroed(band * left_len)?;
        let mut sums = ctx.zeroed(band * planes * self.block_cols.min(self.cols + TILE_COLS))?;
        let mut joined = vec![[0; TILE_COLS]; limbs];
        for top in (0..rows).step_by(band) {
            let height = band.min(rows - top);
            for (i, digits) in (top..rows).zip(digits.chunks_mut(left_len)) {
                split(kernel, self.depth, |j, k| limb(i, j, k), digits);
            }
            for (first, block) in (0..).step_by(self.block_cols).zip(&self.blocks) {
                ctx.check()?;
                let stride = self
                    .block_cols
                    .min(self.cols - first)
                    .next_multiple_of(TILE_COLS);
                let sums = &mut sums[..height * planes * stride];
                sums.fill(0);
                for plane in 0..self.left_planes {
                    let rows = sums.chunks_mut(planes * stride);
                    let mut shifted: Vec<_> = rows.map(|row| &mut row[plane * stride..]).collect();
                    block.apply(ctx, &digits[plane * left_stride..], left_len, &mut shifted)?;
                }
                for (i, row) in (top..).zip(sums.chunks(planes * stride)) {
                    for col in (0..stride).step_by(TILE_COLS) {
                        join(kernel, &row[col..], stride, &mut joined);
                        take(i, first + col, &joined)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Fills `digits` with the planes of `len` integers, each plane padded to whole strips.
#[inline(always)]
fn split(kernel: Kernel, len: usize, limb: impl Fn(usize, usize) -> u64, digits: &mut [i32]) {
    let stride = len.next_multiple_of(TILE_COLS);
    kernel.vectorised(
        #[inline(always)]
        || {
            for first in (0..len).step_by(TILE_COLS) {
                let mut limbs = [[0; TILE_COLS]; 2];
                let (mut loaded, mut carries) = (0, [0; TILE_COLS]);
                for (plane, digits) in digits.chunks_mut(stride).enumerate() {
                    let (k, shift) = (plane * DIGIT_BITS / 64, plane * DIGIT_BITS % 64);
                    if 64 * loaded < (plane + 1) * DIGIT_BITS {
                        for (j, place) in (first..len).zip(&mut limbs[loaded % 2]) {
                            *place = limb(j, loaded);
                        }
                        loaded += 1;
                    }
                    let (low, high) = (&limbs[k % 2], &limbs[(k + 1) % 2]);
                    let digits = &mut digits[first..][..TILE_COLS];
                    for j in 0..TILE_COLS {
                        let field = (low[j] >> shift | high[j] << 1 << (63 - shift)) & MASK;
                        let value = field as i32 + carries[j];
                        carries[j] = (value + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
                        digits[j] = value - (carries[j] << DIGIT_BITS);
                    }
                }
            }
        },
    );
}

/// Carries the first strip of planes of `stride` sums into `limbs`.
fn join(kernel: Kernel, sums: &[i64], stride: usize, limbs: &mut [Strip]) {
    kernel.vectorised(
        #[inline(always)]
        || {
            let (mut planes, mut carries) = (sums.chunks(stride), [0i64; TILE_COLS]);
            let (mut current, mut filled) = ([0; TILE_COLS], 0);
            for limb in limbs {
                while filled < 64 {
                    if let Some(plane) = planes.next().and_then(<[_]>::first_chunk::<TILE_COLS>) {
                        carries = from_fn(|j| carries[j] + plane[j]);
                    }
                    for j in 0..TILE_COLS {
                        let field = carries[j] as u64 & MASK;
                        limb[j] = current[j] | field << filled;
                        current[j] = match filled + DIGIT_BITS < 64 {
                            true => limb[j],
                            false => field >> (64 - filled),
                        };
                        carries[j] >>= DIGIT_BITS;
                    }
                    filled += DIGIT_BITS;
                }
                filled -= 64;
            }
        },
    );
}
