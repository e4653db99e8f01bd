//! The packed product with up to two levels of Strassen's fused into it: the sums of its factors are
//! made while packing, and each tile goes from the registers to all the sums in which it counts.
//! That pays at half the depth at which separate passes do.

mod leaves;
mod multiply;
mod wide;
mod wrapping;

use bytemuck::{Pod, Zeroable};

use super::kernel::wrapping::STEPS;
use super::kernel::{Kernel, Strip, TILE_COLS, prefetch};
use super::tuning::{FUSED_BLOCK_COLS, MIN_LEAF_COLS, MIN_LEAF_DEPTH};
use crate::context::Context;
use crate::error::Result;
use leaves::{Leaf, MAX_LEVELS, Term, leaves};
pub(crate) use {wide::Prepared, wrapping::Wrapping};

/// How entries become the factors of a tile. These come in *runs* of strips: of `ROWS` rows on the
/// left, and of `TILE_COLS` columns on the right. Runs add up lane by lane until they are finished.
pub(crate) trait Tiles: Sync {
    type Entry: Copy + Send + Sync;
    type Tile: Pod;

    const ROWS: usize;

    fn kernel(&self) -> Kernel;
    fn planes(&self) -> usize;
    /// The strips of a left and of a right run of this depth.
    fn lengths(&self, depth: usize) -> [usize; 2];

    /// Puts `factors` at the start of a row of a left run.
    fn write_left(&self, plane: usize, factors: &[Self::Entry], row: usize, run: &mut [Strip]);
    /// Puts two rows of a right run in their place.
    fn write_right(&self, plane: usize, rows: [&[Self::Entry]; 2], place: &mut [Strip; 2]);
    fn finish_left(&self, run: &mut [Strip], depth: usize);
    fn finish_right(&self, run: &mut [Strip]);

    /// Hands the product of two finished runs to `take`. It may start loading a strip from `ahead`
    /// on for each `STEPS` products of a sum.
    fn multiply(&self, runs: [&[Strip]; 2], ahead: *const Strip, take: impl FnOnce(&Self::Tile));
    fn add(sums: &mut Self::Tile, tile: &Self::Tile, is_negative: bool);
    /// Subtracts a row of the tiles of all planes from `out`.
    fn absorb(&self, tiles: &[Self::Tile], row: usize, out: &mut [Self::Entry; TILE_COLS]);
}

/// A right factor.
pub(crate) struct Fused<T> {
    tiles: T,
    depth: usize,
    cols: usize,
    levels: usize,
    /// The depth of a leaf.
    steps: usize,
    /// The runs of each block of columns, by group of strips, plane and leaf.
    blocks: Vec<Vec<Strip>>,
}

/// How many levels pay for a right factor of this shape.
fn levels_for(depth: usize, cols: usize) -> usize {
    let side = (depth / MIN_LEAF_DEPTH).min(cols / MIN_LEAF_COLS);
    (side.max(1).ilog2() as usize).min(MAX_LEVELS)
}

fn packed_bytes(levels: usize, entries: usize) -> usize {
    (entries >> (2 * levels)) * leaves(levels).len() * size_of::<u16>()
}

/// The memory of a right factor of one plane.
pub(super) fn factor_bytes(depth: usize, cols: usize) -> usize {
    packed_bytes(levels_for(depth, cols), depth * cols)
}

/// Whether a ring with this `fused_depth` takes a level for a right factor of this shape.
pub(super) fn has_levels(fused_depth: usize, (depth, cols): (usize, usize)) -> bool {
    depth <= fused_depth && levels_for(depth, cols) > 0
}

impl<T: Tiles> Fused<T> {
    pub fn new(ctx: &Context, tiles: T, rows: &[&[T::Entry]]) -> Result<Self> {
        let (depth, cols) = (rows.len(), rows[0].len());
        assert!(cols.is_multiple_of(TILE_COLS));
        let (levels, entries) = (levels_for(depth, cols), depth * cols * tiles.planes());
        ctx.require_memory(packed_bytes(levels, entries))?;
        let nanos = (entries / 4) << levels;
        let mut fused = Self {
            tiles,
            depth,
            cols,
            levels,
            steps: depth.div_ceil(STEPS << levels) * STEPS,
            blocks: Vec::new(),
        };
        let firsts = (0..cols).step_by(FUSED_BLOCK_COLS);
        fused.blocks = ctx.map(nanos, firsts, |first| fused.right_runs(ctx, rows, first))?;
        Ok(fused)
    }

    /// Each factor is cut into this many parts both ways.
    fn side(&self) -> usize {
        1 << self.levels
    }

    /// Neighbouring strips go to different parts.
    fn right_runs(&self, ctx: &Context, rows: &[&[T::Entry]], first: usize) -> Result<Vec<Strip>> {
        let (side, [_, len]) = (self.side(), self.tiles.lengths(self.steps));
        let (end, width) = (self.cols.min(first + FUSED_BLOCK_COLS), side * TILE_COLS);
        self.runs(
            ctx,
            ((end - first).div_ceil(width), len),
            |leaf| &leaf.right,
            #[inline(always)]
            |group, plane, parts| {
                let cols = first + group * width..end.min(first + (group + 1) * width);
                for (i, rows) in rows.chunks(self.steps).enumerate() {
                    for k in (0..rows.len()).step_by(2) {
                        for later in rows.iter().skip(k + 8).take(2) {
                            prefetch(&later[cols.clone()]);
                        }
                        // A missing row meets only zeros of the left factor.
                        let upper = rows[k][cols.clone()].as_chunks::<TILE_COLS>().0;
                        let lower = rows[(k + 1).min(rows.len() - 1)][cols.clone()]
                            .as_chunks::<TILE_COLS>()
                            .0;
                        for (j, (upper, lower)) in upper.iter().zip(lower).enumerate() {
                            let place = parts[(j * side + i) * len + k..].first_chunk_mut();
                            (self.tiles).write_right(
                                plane,
                                [upper, lower],
                                place.expect("an even depth"),
                            );
                        }
                    }
                }
            },
            #[inline(always)]
            |run| self.tiles.finish_right(run),
        )
    }

    /// Neighbouring tiles of rows go to different parts.
    fn left_runs(&self, ctx: &Context, rows: &[&[T::Entry]]) -> Result<Vec<Strip>> {
        let (side, [len, _]) = (self.side(), self.tiles.lengths(self.steps));
        self.runs(
            ctx,
            (rows.len().div_ceil(side * T::ROWS), len),
            |leaf| &leaf.left,
            #[inline(always)]
            |group, plane, parts| {
                let rows = rows[group * side * T::ROWS..].iter().take(side * T::ROWS);
                for (i, row) in rows.enumerate() {
                    for (j, factors) in row.chunks(self.steps).enumerate() {
                        let run = &mut parts[(i / T::ROWS * side + j) * len..][..len];
                        self.tiles.write_left(plane, factors, i % T::ROWS, run);
                    }
                }
            },
            #[inline(always)]
            |run| self.tiles.finish_left(run, self.steps),
        )
    }

    /// The finished runs of `len` strips, by group, plane and leaf. `write` gives a run of each part
    /// of a group, row by row. In the last group it may leave the runs of an earlier one: they
    /// stand for rows or columns beyond the product's.
    #[inline(always)]
    fn runs(
        &self,
        ctx: &Context,
        (groups, len): (usize, usize),
        terms: fn(&Leaf) -> &[Term],
        write: impl Fn(usize, usize, &mut [Strip]),
        finish: impl Fn(&mut [Strip]),
    ) -> Result<Vec<Strip>> {
        let (side, leaves, planes) = (self.side(), leaves(self.levels), self.tiles.planes());
        let mut parts = vec![Strip::zeroed(); side * side * len];
        let mut runs: Vec<Strip> = ctx.with_capacity(groups * planes * leaves.len() * len)?;
        self.tiles.kernel().vectorised(
            #[inline(always)]
            || {
                for index in 0..groups * planes {
                    write(index / planes, index % planes, &mut parts);
                    let part = |term: &Term| &parts[(term.row * side + term.col) * len..][..len];
                    for terms in leaves.iter().map(terms) {
                        let start = runs.len();
                        match terms.len() {
                            1 => push_sum::<1>(&mut runs, terms, part),
                            2 => push_sum::<2>(&mut runs, terms, part),
                            _ => push_sum::<4>(&mut runs, terms, part),
                        }
                        finish(&mut runs[start..]);
                    }
                }
            },
        );
        Ok(runs)
    }
}

/// Appends the sum of the parts of `N` terms.
#[inline(always)]
fn push_sum<'a, const N: usize>(
    strips: &mut Vec<Strip>,
    terms: &[Term],
    part: impl Fn(&Term) -> &'a [Strip],
) {
    let len = part(&terms[0]).len();
    let parts: [_; N] = std::array::from_fn(|i| &part(&terms[i])[..len]);
    let signs: [_; N] = std::array::from_fn(|i| if terms[i].is_negative { u16::MAX } else { 1 });
    for (k, &first) in parts[0].iter().enumerate() {
        let mut sum = first;
        for i in 1..N {
            for (sum, x) in sum.0.iter_mut().zip(&parts[i][k].0) {
                *sum = sum.wrapping_add(x.wrapping_mul(signs[i]));
            }
        }
        strips.push(sum);
    }
}
