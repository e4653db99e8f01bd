//! Powers of two up to 2^16, in lanes of 16 bits throughout.

use bytemuck::cast_slice_mut;

use super::Tiles;
use crate::modular::kernel::wrapping::{ROWS, Tile, left_len, right_len};
use crate::modular::kernel::{Kernel, Strip, TILE_COLS};

pub(crate) struct Wrapping {
    pub kernel: Kernel,
    /// One less than the modulus.
    pub mask: u16,
}

impl Tiles for Wrapping {
    type Entry = u16;
    type Tile = Tile;

    const ROWS: usize = ROWS;

    fn kernel(&self) -> Kernel {
        self.kernel
    }

    fn planes(&self) -> usize {
        1
    }

    fn lengths(&self, depth: usize) -> [usize; 2] {
        [left_len(depth), right_len(depth)]
    }

    #[inline(always)]
    fn write_left(&self, _: usize, factors: &[u16], row: usize, run: &mut [Strip]) {
        let entries = cast_slice_mut(run);
        let start = row * entries.len() / ROWS;
        entries[start..][..factors.len()].copy_from_slice(factors);
    }

    #[inline(always)]
    fn write_right(&self, _: usize, rows: [&[u16]; 2], place: &mut [Strip; 2]) {
        for (Strip(strip), row) in place.iter_mut().zip(rows) {
            strip.copy_from_slice(row);
        }
    }

    #[inline(always)]
    fn finish_left(&self, run: &mut [Strip], depth: usize) {
        self.kernel.finish_left(run, depth);
    }

    #[inline(always)]
    fn finish_right(&self, run: &mut [Strip]) {
        self.kernel.finish_right(run);
    }

    #[inline(always)]
    fn multiply(
        &self,
        [left, right]: [&[Strip]; 2],
        ahead: *const Strip,
        take: impl FnOnce(&Tile),
    ) {
        self.kernel.wrapping_tile(left, right, ahead, take);
    }

    #[inline(always)]
    fn add(sums: &mut Tile, tile: &Tile, is_negative: bool) {
        #[inline(always)]
        fn each(sums: &mut Tile, tile: &Tile, step: impl Fn(u16, u16) -> u16) {
            for (sums, Strip(terms)) in sums.iter_mut().zip(tile) {
                for (sum, &term) in sums.0.iter_mut().zip(terms) {
                    *sum = step(*sum, term);
                }
            }
        }
        match is_negative {
            true => each(sums, tile, u16::wrapping_sub),
            false => each(sums, tile, u16::wrapping_add),
        }
    }

    #[inline(always)]
    fn absorb(&self, tiles: &[Tile], row: usize, out: &mut [u16; TILE_COLS]) {
        let (Strip(sums), mut entries) = (tiles[0][row], *out);
        for j in 0..TILE_COLS {
            entries[j] = entries[j].wrapping_sub(sums[j]) & self.mask;
        }
        *out = entries;
    }
}
