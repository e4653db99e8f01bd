//! Schoolbook multiplication: digit `k` of the left factor times digit `l` of the right one is
//! added to plane `k + l` of the product, and the planes are carried into limbs.

use super::digits::{Strip, depth_for, join, planes_for, split};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::digit_product::{DigitMatrix, DigitScheme};
use crate::matmul::kernel::{Kernel, TILE_COLS, TILE_ROWS};
use crate::matmul::product::Packed;
use crate::matmul::tuning::{BLOCK_BYTES, TASK_ROWS};

pub(crate) struct ByDigits {
    depth: usize,
    cols: usize,
    planes: usize,
    left_planes: usize,
    block_cols: usize,
    /// The planes of so many columns each, side by side.
    blocks: Vec<DigitMatrix>,
}

impl ByDigits {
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

    pub(super) fn multiply_adds(&self, rows: usize) -> usize {
        let blocks = self.blocks.iter().map(|block| block.multiply_adds(rows));
        blocks.sum::<usize>().saturating_mul(self.left_planes)
    }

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
            // The band may be shorter than the bound that the factor was prepared for.
            let is_used = |&plane: &usize| {
                let mut rows = digits.chunks(left_len).take(height);
                rows.any(|row| {
                    row[plane * left_stride..][..self.depth]
                        .iter()
                        .any(|&x| x != 0)
                })
            };
            let used = (0..self.left_planes)
                .rfind(is_used)
                .map_or(0, |top| top + 1);
            for (first, block) in (0..).step_by(self.block_cols).zip(&self.blocks) {
                ctx.check()?;
                let stride = self
                    .block_cols
                    .min(self.cols - first)
                    .next_multiple_of(TILE_COLS);
                let sums = &mut sums[..height * planes * stride];
                sums.fill(0);
                for plane in 0..used {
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
