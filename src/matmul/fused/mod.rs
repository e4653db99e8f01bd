//! The product modulo a power of two up to 2^16, with up to two levels of Strassen's fused into it
//! (Huang, Smith, Henry and van de Geijn, "Strassen's algorithm reloaded", 2016).
//!
//! The sums of its factors are made while packing, and each tile goes from the registers to all the
//! sums in which it counts. That pays because everything may wrap at 16 bits. With sums of 32 bits,
//! for other moduli, the additions cost what the levels save.

mod leaves;
mod multiply;

use bytemuck::{Zeroable, cast_slice_mut};

use super::kernel::wrapping::{ROWS, STEPS, Strip, left_len, right_len};
use super::kernel::{Kernel, TILE_COLS, prefetch};
use super::tuning::{FUSED_BLOCK_COLS, MIN_LEAF_COLS, MIN_LEAF_DEPTH};
use crate::context::Context;
use crate::error::Result;
use leaves::{Leaf, MAX_LEVELS, Term, leaves};

/// A right factor, packed as the sums that the leaves multiply.
pub(crate) struct FusedStrassen {
    kernel: Kernel,
    /// One less than the modulus.
    mask: u16,
    depth: usize,
    cols: usize,
    levels: usize,
    /// The depth of a leaf.
    steps: usize,
    /// The runs of each block of columns, by group of strips and leaf.
    blocks: Vec<Vec<Strip>>,
}

/// How many levels pay for a right factor of this shape.
pub(super) fn levels_for(depth: usize, cols: usize) -> usize {
    let side = (depth / MIN_LEAF_DEPTH).min(cols / MIN_LEAF_COLS);
    (side.max(1).ilog2() as usize).min(MAX_LEVELS)
}

/// The approximate memory of a packed right factor.
pub(crate) fn factor_bytes(depth: usize, cols: usize) -> usize {
    let levels = levels_for(depth, cols);
    ((depth * cols) >> (2 * levels)) * leaves(levels).len() * size_of::<u16>()
}

impl FusedStrassen {
    /// Packs `rows`, whose length is a multiple of `TILE_COLS`.
    pub fn new(ctx: &Context, mask: u16, rows: &[&[u16]]) -> Result<Self> {
        let (depth, cols) = (rows.len(), rows[0].len());
        assert!(cols.is_multiple_of(TILE_COLS));
        let (levels, bytes) = (levels_for(depth, cols), factor_bytes(depth, cols));
        ctx.require_memory(bytes)?;
        let mut fused = Self {
            kernel: Kernel::of(ctx),
            mask,
            depth,
            cols,
            levels,
            steps: depth.div_ceil(STEPS << levels) * STEPS,
            blocks: Vec::new(),
        };
        let firsts = (0..cols).step_by(FUSED_BLOCK_COLS);
        fused.blocks = ctx.map(bytes / 8, firsts, |first| {
            fused.right_runs(ctx, rows, first)
        })?;
        Ok(fused)
    }

    /// Each factor is cut into this many parts both ways.
    fn side(&self) -> usize {
        1 << self.levels
    }

    /// Packs a block of the right factor. Neighbouring strips go to different parts.
    fn right_runs(&self, ctx: &Context, rows: &[&[u16]], first: usize) -> Result<Vec<Strip>> {
        let (side, len) = (self.side(), right_len(self.steps));
        let (end, width) = (self.cols.min(first + FUSED_BLOCK_COLS), side * TILE_COLS);
        self.runs(
            ctx,
            ((end - first).div_ceil(width), len),
            |leaf| &leaf.right,
            #[inline(always)]
            |group, parts| {
                let cols = first + group * width..end.min(first + (group + 1) * width);
                for (i, rows) in rows.chunks(self.steps).enumerate() {
                    for (k, row) in rows.iter().enumerate() {
                        if let Some(later) = rows.get(k + 8) {
                            prefetch(&later[cols.clone()]);
                        }
                        for (j, &entries) in row[cols.clone()].as_chunks().0.iter().enumerate() {
                            parts[(j * side + i) * len + k] = Strip(entries);
                        }
                    }
                }
            },
            #[inline(always)]
            |run| self.kernel.finish_right(run),
        )
    }

    /// Packs the left factor. Neighbouring tiles of rows go to different parts.
    fn left_runs(&self, ctx: &Context, rows: &[&[u16]]) -> Result<Vec<Strip>> {
        let (side, len) = (self.side(), left_len(self.steps));
        self.runs(
            ctx,
            (rows.len().div_ceil(side * ROWS), len),
            |leaf| &leaf.left,
            #[inline(always)]
            |group, parts| {
                let rows = rows[group * side * ROWS..].iter().take(side * ROWS);
                for (i, row) in rows.enumerate() {
                    for (j, factors) in row.chunks(self.steps).enumerate() {
                        let run = cast_slice_mut(&mut parts[(i / ROWS * side + j) * len..][..len]);
                        let start = i % ROWS * run.len() / ROWS;
                        run[start..][..factors.len()].copy_from_slice(factors);
                    }
                }
            },
            #[inline(always)]
            |run| self.kernel.finish_left(run, self.steps),
        )
    }

    /// The finished runs of `len` strips, by group and leaf. `write` gives a run of each part of a
    /// group, row by row. In the last group it may leave the runs of an earlier one: they stand for
    /// rows or columns beyond the product's.
    #[inline(always)]
    fn runs(
        &self,
        ctx: &Context,
        (groups, len): (usize, usize),
        terms: fn(&Leaf) -> &[Term],
        write: impl Fn(usize, &mut [Strip]),
        finish: impl Fn(&mut [Strip]),
    ) -> Result<Vec<Strip>> {
        let (side, leaves) = (self.side(), leaves(self.levels));
        let mut parts = vec![Strip::zeroed(); side * side * len];
        let mut runs: Vec<Strip> = ctx.with_capacity(groups * leaves.len() * len)?;
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for group in 0..groups {
                    write(group, &mut parts);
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
            sum = sum.lanewise(parts[i][k], |x, y| x.wrapping_add(y.wrapping_mul(signs[i])));
        }
        strips.push(sum);
    }
}
