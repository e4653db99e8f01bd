//! The loops around the tile: a right run stays in the first-level cache for a band of rows.

use bytemuck::Zeroable;

use super::leaves::leaves;
use super::{Fused, Tiles};
use crate::context::Context;
use crate::error::Result;
use crate::modular::kernel::wrapping::STEPS;
use crate::modular::kernel::{Strip, TILE_COLS, prefetch};
use crate::modular::product::column_blocks;
use crate::modular::tuning::{FUSED_BLOCK_COLS, FUSED_TASK_ROWS, PRODUCTS_PER_NANO};

/// The tiles of a band of rows in a block of columns: by part, group of strips, group of rows, plane.
struct Sums<Tile> {
    tiles: Vec<Tile>,
    /// In groups.
    height: usize,
    width: usize,
}

impl<T: Tiles> Fused<T>
where
    T::Entry: Default + PartialEq,
{
    /// `rows -= left * self`, where `left` holds `rows.len()` rows one after the other.
    pub fn subtract_product(
        &self,
        ctx: &Context,
        rows: &mut [&mut [T::Entry]],
        left: &[T::Entry],
    ) -> Result<()> {
        assert_eq!(left.len(), rows.len() * self.depth);
        // Identity matrices and banded input have many rows of zeros.
        let (left, mut rows): (Vec<_>, Vec<_>) = (left.chunks(self.depth).zip(rows))
            .filter(|(factors, _)| factors.iter().any(|&x| x != T::Entry::default()))
            .map(|(factors, row)| (factors, &mut **row))
            .unzip();
        let mut bands = left
            .chunks(FUSED_TASK_ROWS)
            .zip(rows.chunks_mut(FUSED_TASK_ROWS));
        bands.try_for_each(|(left, rows)| self.subtract_in_band(ctx, rows, left))
    }

    /// A shorter band would wait for the right factor, so idle threads take blocks of its columns.
    fn subtract_in_band(
        &self,
        ctx: &Context,
        rows: &mut [&mut [T::Entry]],
        left: &[&[T::Entry]],
    ) -> Result<()> {
        let (side, planes) = (self.side(), self.tiles.planes());
        let nanos = rows.len() * self.depth * self.cols * planes / PRODUCTS_PER_NANO;
        let (height, left) = (
            rows.len().div_ceil(side * T::ROWS),
            self.left_runs(ctx, left)?,
        );
        let blocks = self
            .blocks
            .iter()
            .zip(column_blocks(rows, self.cols, FUSED_BLOCK_COLS));
        ctx.for_each(nanos, blocks, |(right, mut rows)| {
            let strips = rows[0].len() / TILE_COLS;
            let width = strips.div_ceil(side);
            let tiles = vec![T::Tile::zeroed(); side * side * width * height * planes];
            let mut sums = Sums {
                tiles,
                height,
                width,
            };
            self.tiles.kernel().vectorised(
                #[inline(always)]
                || {
                    self.add_leaves([&left, right], strips, &mut sums);
                    self.absorb(&sums, &mut rows);
                },
            );
            Ok(())
        })
    }

    #[inline(always)]
    fn add_leaves(&self, [left, right]: [&[Strip]; 2], strips: usize, sums: &mut Sums<T::Tile>) {
        let (side, leaves, planes) = (self.side(), leaves(self.levels), self.tiles.planes());
        let ([left_len, right_len], per_group) =
            (self.tiles.lengths(self.steps), planes * leaves.len());
        let (height, width) = (sums.height, sums.width);
        let mut targets = Vec::new();
        for index in 0..per_group {
            let (plane, leaf) = (index / leaves.len(), &leaves[index % leaves.len()]);
            for col in 0..width {
                targets.clear();
                for term in leaf
                    .result
                    .iter()
                    .filter(|term| col * side + term.col < strips)
                {
                    let part = term.row * side + term.col;
                    targets.push((
                        (part * width + col) * height * planes + plane,
                        term.is_negative,
                    ));
                }
                if targets.is_empty() {
                    continue;
                }
                let next = if col + 1 < width {
                    (col + 1) * per_group + index
                } else {
                    index + 1
                };
                let next = right.as_ptr().wrapping_add(next * right_len);
                let right = &right[(col * per_group + index) * right_len..][..right_len];
                for row in 0..height {
                    let left = &left[(row * per_group + index) * left_len..][..left_len];
                    // The first four tiles load the next right run between them.
                    let ahead = if row < 4 {
                        next.wrapping_add(row * self.steps / STEPS)
                    } else {
                        left.as_ptr()
                    };
                    self.tiles.multiply(
                        [left, right],
                        ahead,
                        #[inline(always)]
                        |tile| {
                            for &(start, is_negative) in &targets {
                                T::add(&mut sums.tiles[start + row * planes], tile, is_negative);
                            }
                        },
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn absorb(&self, sums: &Sums<T::Tile>, rows: &mut [&mut [T::Entry]]) {
        let (side, planes) = (self.side(), self.tiles.planes());
        for i in 0..rows.len() {
            if let Some(later) = rows.get(i + 2) {
                prefetch(later);
            }
            let (tile_row, strips) = (i / T::ROWS, rows[i].as_chunks_mut().0);
            for (j, entries) in strips.iter_mut().enumerate() {
                let part = (tile_row & (side - 1)) * side + (j & (side - 1));
                let place = (part * sums.width + (j >> self.levels)) * sums.height
                    + (tile_row >> self.levels);
                (self.tiles).absorb(
                    &sums.tiles[place * planes..][..planes],
                    i % T::ROWS,
                    entries,
                );
            }
        }
    }
}
