//! The loops of the NEON microkernel, over any instruction that multiplies a small block.

use std::arch::aarch64::int32x4_t;

use bytemuck::{Zeroable, cast, cast_mut, cast_ref};

use crate::matmul::kernel::groups::{GROUP_WORDS, Group, Groups};
use crate::matmul::kernel::tile::{Line, TILE_COLS, Tile};

type Vectors = [int32x4_t; TILE_COLS / 4];
pub(super) type Pair = [int32x4_t; 2];

/// The product of a block of two rows, two words and four columns.
pub(crate) trait Block: Sized {
    /// Reorders the block's two words of the right factor into what [`Self::add`] takes.
    #[inline(always)]
    fn arrange(right: Pair) -> Pair {
        right
    }

    /// Adds the product to `totals`. `left` holds the words of the upper row, then those of the
    /// lower one.
    ///
    /// # Safety
    /// The processor has this kind of multiplication.
    unsafe fn add(totals: Pair, left: int32x4_t, right: Pair) -> Pair;

    /// Reorders what [`Self::add`] gives into the sums of the two rows.
    #[inline(always)]
    fn finish(totals: Pair) -> Pair {
        totals
    }

    /// [`tile`], compiled with this kind of multiplication.
    ///
    /// # Safety
    /// The processor has it.
    unsafe fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile);
}

#[inline(always)]
pub(crate) fn arrange<B: Block>(lines: &mut [Line]) {
    for [first, second] in lines.as_chunks_mut::<GROUP_WORDS>().0 {
        let second = cast_mut::<_, Vectors>(second);
        for (x, y) in cast_mut::<_, Vectors>(first).iter_mut().zip(second) {
            [*x, *y] = B::arrange([*x, *y]);
        }
    }
}

/// # Safety
/// As for [`Block::add`].
#[inline(always)]
pub(super) unsafe fn tile<B: Block, const ROWS: usize>(
    left: &[i32],
    right: &[Line],
    sums: &mut Tile,
) {
    let groups = Groups::<ROWS>::new(left, right);
    // SAFETY: the caller's promise.
    unsafe {
        // With its rows and columns about as many, a subtile loads the least.
        match ROWS {
            ..=2 => subtile::<B, ROWS, 1, 8>(groups, 0, sums),
            4 => {
                for first in [0, 4] {
                    subtile::<B, ROWS, 2, 4>(groups, first, sums)
                }
            }
            _ => {
                for first in [0, 2, 4, 6] {
                    subtile::<B, ROWS, 4, 2>(groups, first, sums)
                }
            }
        }
    }
}

/// The sums of all `PAIRS` pairs of rows in `VECTORS` vectors from `first` on.
///
/// # Safety
/// As for [`Block::add`].
#[inline(always)]
unsafe fn subtile<B: Block, const ROWS: usize, const PAIRS: usize, const VECTORS: usize>(
    groups: Groups<'_, ROWS>,
    first: usize,
    sums: &mut Tile,
) {
    let mut totals = [[Pair::zeroed(); VECTORS]; PAIRS];
    for (words, lines) in groups.iter() {
        let [upper, lower] = cast_ref::<_, Group<Vectors>>(lines);
        let (upper, lower) = (&upper[first..][..VECTORS], &lower[first..][..VECTORS]);
        unrolled!(|j in ..VECTORS| {
            unrolled!(|i in ..PAIRS| {
                // A single row stands in for its partner too.
                let factors = cast([words[2 * i % ROWS], words[(2 * i + 1) % ROWS]]);
                // SAFETY: the caller's promise.
                totals[i][j] = unsafe { B::add(totals[i][j], factors, [upper[j], lower[j]]) };
            });
        });
    }
    for (i, line) in sums[..ROWS].iter_mut().enumerate() {
        let sums = &mut cast_mut::<_, Vectors>(line)[first..][..VECTORS];
        for (sum, totals) in sums.iter_mut().zip(totals[i / 2]) {
            *sum = B::finish(totals)[i % 2];
        }
    }
}
