//! The register tile of the microkernel, and how factors are packed into its words.

use bytemuck::{Pod, Zeroable};

pub(crate) const TILE_ROWS: usize = 8;
pub(crate) const TILE_COLS: usize = 32;

/// One 32-bit word for each column of a tile: a sum, or a group of consecutive factors.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line(pub [i32; TILE_COLS]);

pub(crate) type Tile = [Line; TILE_ROWS];

/// How factors share a word, the first in memory first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lanes {
    /// Four bytes: unsigned on the left, signed on the right.
    Bytes,
    /// Four signed bytes.
    SignedBytes,
    /// [`Self::Bytes`] whose products are first summed in 16 bits, four from each of `run` groups of
    /// words. Where a pair of products overflows it saturates, and where a longer sum does it wraps.
    SmallBytes { run: u16 },
    /// Two signed 16-bit factors.
    Halves,
}

impl Lanes {
    pub fn per_word(self) -> usize {
        match self {
            Self::Halves => 2,
            _ => 4,
        }
    }
}

/// The most products, of factors at most this large, whose sum is sure to fit an `i32`.
pub(crate) const fn exact_depth(left: u64, right: u64) -> usize {
    (i32::MAX as u64 / (left * right)) as usize
}

/// The first `ROWS` rows of `len` items, cut so that indexing them needs no further check.
#[inline(always)]
pub(super) fn rows_of<T, const ROWS: usize>(left: &[T], len: usize) -> [&[T]; ROWS] {
    let mut rows = [&left[..len]; ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &left[i * len..][..len];
    }
    rows
}
