//! The loops around the microkernel.

use bytemuck::Zeroable;

use super::left::PackedLeft;
use super::{Packed, Scheme};
use crate::context::{Context, costs};
use crate::error::Result;
#[cfg(target_arch = "x86_64")]
use crate::matmul::kernel::amx;
use crate::matmul::kernel::{Line, TILE_COLS, TILE_ROWS, prefetch};

/// The factors of one call of the microkernel, and the numbers of their first runs of words.
struct MicroPanels<'a> {
    rows: usize,
    left: &'a [i32],
    right: &'a [Line],
    left_index: usize,
    right_index: usize,
}

/// A left factor times one block of the right one, which goes to `out` from `first_col` on.
struct BlockProduct<'a, 'b, T> {
    left: &'a PackedLeft,
    block: &'a [Line],
    first_col: usize,
    out: &'a mut [&'b mut [T]],
}

/// The pieces of all `rows` in each block of their first `cols` columns.
pub(crate) fn column_blocks<'a, T: Send>(
    rows: &'a mut [&mut [T]],
    cols: usize,
    block_cols: usize,
) -> impl Iterator<Item = Vec<&'a mut [T]>> + Send {
    let mut pieces = Vec::from_iter(
        rows.iter_mut()
            .map(|row| row[..cols].chunks_mut(block_cols)),
    );
    (0..cols.div_ceil(block_cols)).map(move |_| {
        let next = pieces
            .iter_mut()
            .map(|row| row.next().expect("a piece for each block"));
        next.collect()
    })
}

impl<S: Scheme> Packed<S> {
    /// Folds `left * self` into the first columns of `out`, on one thread. Row `i` of the left
    /// factor starts at `left[i * stride]`.
    pub fn apply(
        &self,
        ctx: &Context,
        left: &[S::Factor],
        stride: usize,
        out: &mut [&mut [S::Sum]],
    ) -> Result<()> {
        let left = self.pack_left(left, stride, out.len());
        let heavy = costs::thin_product(ctx, self.multiply_adds(out.len())) > 100_000;
        for (index, block) in self.blocks().enumerate() {
            if heavy {
                ctx.check()?;
            }
            self.apply_block(&left, block, index * self.block_strips * TILE_COLS, out);
        }
        Ok(())
    }

    /// [`Self::apply`] with the columns spread over threads, for a left factor of few rows.
    pub fn apply_by_columns(
        &self,
        ctx: &Context,
        left: &[S::Factor],
        stride: usize,
        out: &mut [&mut [S::Sum]],
    ) -> Result<()> {
        let nanos = costs::thin_product(ctx, self.multiply_adds(out.len()));
        if ctx.threads_for(nanos) == 1 {
            return self.apply(ctx, left, stride, out);
        }
        let left = self.pack_left(left, stride, out.len());
        let (cols, block_cols) = (self.strips * TILE_COLS, self.block_strips * TILE_COLS);
        let blocks = self.blocks().zip(column_blocks(out, cols, block_cols));
        ctx.for_each(nanos, blocks, |(block, mut out)| {
            self.apply_block(&left, block, 0, &mut out);
            Ok(())
        })
    }

    fn apply_block(
        &self,
        left: &PackedLeft,
        (block, column_terms): (&[Line], &[Line]),
        first_col: usize,
        out: &mut [&mut [S::Sum]],
    ) {
        let (kernel, lanes) = (self.kernel, self.scheme.lanes());
        let product = BlockProduct {
            left,
            block,
            first_col,
            out,
        };
        #[cfg(target_arch = "x86_64")]
        if let Some(unit) = self.matrix_unit {
            let (mut registers, wrap) =
                (amx::Registers::claim(unit), self.scheme.wraps_in_16_bits());
            return self.for_each_tile(
                product,
                #[inline(always)]
                |run, sums| registers.tile(lanes, wrap, run.left, run.right, sums),
            );
        }
        self.for_each_tile(
            product,
            #[inline(always)]
            |run, sums| match left.row_terms.get(run.left_index..) {
                Some(row_terms @ [_, ..]) if 2 * run.rows > TILE_ROWS => kernel
                    .winograd_microkernel(
                        (run.left, row_terms),
                        (run.right, &column_terms[run.right_index]),
                        sums,
                    ),
                _ => kernel.microkernel(lanes, run.rows, run.left, run.right, sums),
            },
        );
    }

    /// Folds the product with one block into its output, in tiles of `ROWS` rows that `multiply`
    /// computes.
    fn for_each_tile<const ROWS: usize>(
        &self,
        BlockProduct {
            left,
            block,
            first_col,
            out,
        }: BlockProduct<'_, '_, S::Sum>,
        mut multiply: impl FnMut(MicroPanels<'_>, &mut [Line; ROWS]),
    ) {
        let (planes, height) = (self.scheme.planes(), self.padded_height(out.len()));
        let strips = block.len() / (planes * self.words);
        let mut tiles = vec![[Line::zeroed(); ROWS]; planes];
        let lefts = left.words[left.start..].chunks(planes * height * self.slab_words);
        let slabs = block.chunks(strips * planes * self.slab_words);
        for (slab, (right, left)) in slabs.zip(lefts).enumerate() {
            let words = right.len() / (strips * planes);
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    for (band, out) in out.chunks_mut(ROWS).enumerate() {
                        let band_in =
                            |plane: usize| &left[(plane * height + band * ROWS) * words..];
                        // Identity matrices and banded input make many of these zero.
                        if (0..planes).all(|plane| {
                            band_in(plane)[..out.len().next_power_of_two() * words]
                                .iter()
                                .all(|&x| x == 0)
                        }) {
                            continue;
                        }
                        for (strip, right) in right.chunks_exact(planes * words).enumerate() {
                            let col = first_col + strip * TILE_COLS;
                            for row in out.iter() {
                                prefetch(&row[col..][..TILE_COLS]);
                            }
                            for (plane, tile) in tiles.iter_mut().enumerate() {
                                let run = MicroPanels {
                                    rows: out.len(),
                                    left: band_in(plane),
                                    right: &right[plane * words..][..words],
                                    left_index: (slab * planes + plane) * height + band * ROWS,
                                    right_index: (slab * strips + strip) * planes + plane,
                                };
                                multiply(run, tile);
                            }
                            for (i, row) in out.iter_mut().enumerate() {
                                let entries =
                                    row[col..].first_chunk_mut().expect("rows are padded");
                                self.scheme.delayed_reduction(&tiles, i, entries);
                            }
                        }
                    }
                },
            );
        }
    }
}
