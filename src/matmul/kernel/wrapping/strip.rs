//! The layout of factors and sums that wrap at 16 bits.

use bytemuck::{Pod, Zeroable, cast_slice};

use crate::matmul::kernel::tile::{self, TILE_COLS};

pub(crate) const ROWS: usize = 4;
/// The depth of a run is a multiple of this.
pub(crate) const STEPS: usize = 4;
/// The spare entries of a left row.
pub(super) const SPARE: usize = 16;

/// A cache line of entries.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Strip(pub [u16; TILE_COLS]);

impl Strip {
    /// Applies `step` to each lane. It takes copies: lanes that may overlap are not vectorised.
    #[inline(always)]
    pub fn lanewise(mut self, other: Self, step: impl Fn(u16, u16) -> u16) -> Self {
        for j in 0..TILE_COLS {
            self.0[j] = step(self.0[j], other.0[j]);
        }
        self
    }
}

pub(crate) type Tile = [Strip; ROWS];

/// The strips of a left run of this depth.
pub(crate) const fn left_len(depth: usize) -> usize {
    ROWS * (depth.next_multiple_of(SPARE) + SPARE) / TILE_COLS
}

/// The strips of a right run of this depth.
pub(crate) const fn right_len(depth: usize) -> usize {
    depth + 1
}

/// The rows of a left run, with their spare room.
#[inline(always)]
pub(super) fn rows_of(left: &[Strip]) -> [&[u16]; ROWS] {
    let entries: &[u16] = cast_slice(left);
    tile::rows_of(entries, entries.len() / ROWS)
}
