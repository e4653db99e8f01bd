//! The loops around the microkernel: a right run stays in the first-level cache for a band of rows.

use bytemuck::Zeroable;

use super::FusedStrassen;
use super::leaves::leaves;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::kernel::wrapping::{ROWS, STEPS, Strip, Tile, left_len, right_len};
use crate::matmul::kernel::{TILE_COLS, prefetch};
use crate::matmul::product::column_blocks;
use crate::matmul::tuning::{FUSED_BLOCK_COLS, FUSED_TASK_ROWS};

/// The tiles of a band of rows in a block of columns: by part, group of strips and group of rows.
struct TileSums {
    tiles: Vec<Tile>,
    /// The height and the width, in groups.
    height: usize,
    width: usize,
}

#[inline(always)]
fn merge(sums: &mut Tile, tile: Tile, step: impl Fn(u16, u16) -> u16) {
    for i in 0..ROWS {
        sums[i] = sums[i].lanewise(tile[i], &step);
    }
}

impl FusedStrassen {
    /// `rows -= left * self`, where `left` holds `rows.len()` rows one after the other.
    pub fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [u16]],
        left: &[u16],
    ) -> Result<()> {
        assert_eq!(left.len(), rows.len() * self.depth);
        // Identity matrices and banded input have many rows of zeros.
        let (left, mut rows): (Vec<_>, Vec<_>) = (left.chunks(self.depth).zip(rows))
            .filter(|(factors, _)| factors.iter().any(|&x| x != 0))
            .map(|(factors, row)| (factors, &mut **row))
            .unzip();
        let mut bands = (left.chunks(FUSED_TASK_ROWS)).zip(rows.chunks_mut(FUSED_TASK_ROWS));
        bands.try_for_each(|(left, rows)| self.subtract_in_band(ctx, rows, left))
    }

    /// Updates one band. Idle threads take blocks of its columns, since a shorter band would wait
    /// for the right factor.
    fn subtract_in_band(
        &self,
        ctx: &Context,
        rows: &mut [&mut [u16]],
        left: &[&[u16]],
    ) -> Result<()> {
        let (side, nanos) = (
            self.side(),
            costs::thin_product(ctx, rows.len() * self.depth * self.cols),
        );
        let (height, left) = (rows.len().div_ceil(side * ROWS), self.left_runs(ctx, left)?);
        let blocks = (self.blocks.iter()).zip(column_blocks(rows, self.cols, FUSED_BLOCK_COLS));
        ctx.for_each(nanos, blocks, |(right, mut rows)| {
            let strips = rows[0].len() / TILE_COLS;
            let width = strips.div_ceil(side);
            let tiles = vec![Tile::zeroed(); side * side * width * height];
            let mut sums = TileSums {
                tiles,
                height,
                width,
            };
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    self.add_leaves([&left, right], strips, &mut sums);
                    self.subtract_sums(&sums, &mut rows);
                },
            );
            Ok(())
        })
    }

    #[inline(always)]
    fn add_leaves(&self, [left, right]: [&[Strip]; 2], strips: usize, sums: &mut TileSums) {
        let (side, leaves) = (self.side(), leaves(self.levels));
        let (left_len, right_len) = (left_len(self.steps), right_len(self.steps));
        let (height, width, mut targets) = (sums.height, sums.width, Vec::new());
        for (index, leaf) in leaves.iter().enumerate() {
            for col in 0..width {
                targets.clear();
                for term in (leaf.result.iter()).filter(|term| col * side + term.col < strips) {
                    let part = term.row * side + term.col;
                    targets.push(((part * width + col) * height, term.is_negative));
                }
                if targets.is_empty() {
                    continue;
                }
                let run = col * leaves.len() + index;
                let next = if col + 1 < width {
                    run + leaves.len()
                } else {
                    index + 1
                };
                let next = right.as_ptr().wrapping_add(next * right_len);
                let right = &right[run * right_len..][..right_len];
                for row in 0..height {
                    let left = &left[(row * leaves.len() + index) * left_len..][..left_len];
                    // The first few tiles load the next right run between them.
                    let ahead = match row < STEPS {
                        true => next.wrapping_add(row * self.steps / STEPS),
                        false => left.as_ptr(),
                    };
                    self.kernel.wrapping_microkernel(
                        left,
                        right,
                        ahead,
                        #[inline(always)]
                        |tile| {
                            for &(start, is_negative) in &targets {
                                let sums = &mut sums.tiles[start + row];
                                match is_negative {
                                    true => merge(sums, tile, u16::wrapping_sub),
                                    false => merge(sums, tile, u16::wrapping_add),
                                }
                            }
                        },
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn subtract_sums(&self, sums: &TileSums, rows: &mut [&mut [u16]]) {
        let (side, mask) = (self.side(), self.mask);
        for i in 0..rows.len() {
            if let Some(later) = rows.get(i + 2) {
                prefetch(later);
            }
            let (tile_row, strips) = (i / ROWS, rows[i].as_chunks_mut().0);
            for (j, entries) in strips.iter_mut().enumerate() {
                let part = (tile_row & (side - 1)) * side + (j & (side - 1));
                let column = part * sums.width + (j >> self.levels);
                let tile = &sums.tiles[column * sums.height + (tile_row >> self.levels)];
                *entries =
                    (Strip(*entries).lanewise(tile[i % ROWS], |x, y| x.wrapping_sub(y) & mask)).0;
            }
        }
    }
}
