//! The planes of a scheme, in the tile with sums of 32 bits.
//!
//! Strassen's identities hold modulo 2^32, so only the sums of the whole product must fit.

use bytemuck::{Zeroable, cast_mut, cast_slice, cast_slice_mut};

use super::{Fused, MAX_LEVELS, Tiles, has_levels};
use crate::context::Context;
use crate::error::Result;
use crate::modular::kernel::{Kernel, Lanes, Line, Strip, TILE_COLS, TILE_ROWS, Tile, exact_depth};
use crate::modular::product::{Packed, Scheme, interleave};
use crate::modular::tuning::MIN_LEAF_DEPTH;

// Winograd's pairs add a left and a right factor of a leaf in 16 bits. Factors that are too long for
// that allow too short a sum for a level.
const TOO_LONG: u64 = (1 << 15) / (2 << MAX_LEVELS);
const _: () = assert!(exact_depth(TOO_LONG, TOO_LONG) < 2 * MIN_LEAF_DEPTH);

pub(crate) struct Wide<S> {
    kernel: Kernel,
    scheme: S,
}

/// A right factor, with fused levels where they pay.
pub(crate) enum Prepared<S> {
    Plain(Packed<S>),
    Fused(Fused<Wide<S>>),
}

impl<E, S> Prepared<S>
where
    E: Copy + Default + PartialEq + Send + Sync,
    S: Scheme<Factor = E, Sum = E>,
{
    /// The scheme must allow sums of `fused_depth` products, with one bound for both factors.
    pub fn new(ctx: &Context, scheme: S, fused_depth: usize, rows: &[&[E]]) -> Result<Self> {
        let (kernel, cols) = (Kernel::of(ctx), rows[0].len());
        if !has_levels(fused_depth, (rows.len(), cols)) {
            return Packed::new(ctx, scheme, rows, cols).map(Self::Plain);
        }
        Fused::new(ctx, Wide { kernel, scheme }, rows).map(Self::Fused)
    }

    /// `rows -= left * self`, where `left` holds `rows.len()` rows one after the other.
    pub fn subtract_product(&self, ctx: &Context, rows: &mut [&mut [E]], left: &[E]) -> Result<()> {
        match self {
            Self::Plain(right) => right.apply(ctx, left, left.len() / rows.len(), rows),
            Self::Fused(right) => right.subtract_product(ctx, rows, left),
        }
    }
}

impl<E, S> Tiles for Wide<S>
where
    E: Copy + Send + Sync,
    S: Scheme<Factor = E, Sum = E>,
{
    type Entry = E;
    type Tile = Tile;

    const ROWS: usize = TILE_ROWS;

    fn kernel(&self) -> Kernel {
        self.kernel
    }

    fn planes(&self) -> usize {
        self.scheme.planes()
    }

    /// Each run ends in its terms of Winograd's inner product.
    fn lengths(&self, depth: usize) -> [usize; 2] {
        [TILE_ROWS * depth / TILE_COLS + 1, depth + 2]
    }

    #[inline(always)]
    fn write_left(&self, plane: usize, factors: &[E], row: usize, run: &mut [Strip]) {
        let depth = (run.len() - 1) * TILE_COLS / TILE_ROWS;
        let small = &mut cast_slice_mut(run)[row * depth..][..factors.len()];
        self.scheme.split_left(plane, factors, small);
    }

    #[inline(always)]
    fn write_right(&self, plane: usize, rows: [&[E]; 2], place: &mut [Strip; 2]) {
        let mut small = [[0; TILE_COLS]; 2];
        for (row, small) in rows.into_iter().zip(&mut small) {
            self.scheme.split(plane, row, small);
        }
        interleave(Lanes::Halves, &small, 1, cast_mut(place));
    }

    #[inline(always)]
    fn finish_left(&self, run: &mut [Strip], depth: usize) {
        let (words, terms) = cast_slice_mut(run).split_at_mut(TILE_ROWS * depth / 2);
        if let Some(pairing) = self.kernel.pairing() {
            for (term, row) in terms.iter_mut().zip(words.chunks(depth / 2)) {
                *term = pairing.row_term(row);
            }
        }
        self.kernel.arrange_left(words, TILE_ROWS, &mut Vec::new());
    }

    #[inline(always)]
    fn finish_right(&self, run: &mut [Strip]) {
        let (terms, lines) = cast_slice_mut(run)
            .split_last_mut()
            .expect("room for the terms");
        self.kernel.arrange_right(Lanes::Halves, lines);
        if let Some(pairing) = self.kernel.pairing() {
            *terms = pairing.column_terms(lines);
        }
    }

    #[inline(always)]
    fn multiply(
        &self,
        [left, right]: [&[Strip]; 2],
        ahead: *const Strip,
        take: impl FnOnce(&Tile),
    ) {
        let (column_terms, lines): (&Line, _) = cast_slice(right).split_last().expect("the terms");
        let mut tile = Tile::zeroed();
        let left = cast_slice(left).split_at(TILE_ROWS * lines.len());
        self.kernel
            .paired_tile(left, (lines, column_terms), ahead, &mut tile);
        take(&tile);
    }

    #[inline(always)]
    fn add(sums: &mut Tile, tile: &Tile, is_negative: bool) {
        let pairs = cast_slice_mut::<_, i32>(sums)
            .iter_mut()
            .zip(cast_slice(tile));
        match is_negative {
            true => pairs.for_each(|(sum, &term)| *sum = sum.wrapping_sub(term)),
            false => pairs.for_each(|(sum, &term)| *sum = sum.wrapping_add(term)),
        }
    }

    #[inline(always)]
    fn absorb(&self, tiles: &[Tile], row: usize, out: &mut [E; TILE_COLS]) {
        self.scheme.absorb(tiles, row, out);
    }
}
