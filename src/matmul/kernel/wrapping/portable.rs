//! The wrapping microkernel in plain Rust, two rows at a time for the sake of 16 registers.

use super::strip::{Strip, Tile, rows_of};
use crate::matmul::kernel::tile::TILE_COLS;

#[inline(never)]
pub(super) fn tile(left: &[Strip], right: &[Strip]) -> Tile {
    let [a, b, c, d] = rows_of(left);
    let right = &right[..right.len() - 1];
    bytemuck::cast([two_rows(a, b, right), two_rows(c, d, right)])
}

#[inline(never)]
fn two_rows(upper: &[u16], lower: &[u16], right: &[Strip]) -> [Strip; 2] {
    let mut totals = [[0u16; TILE_COLS]; 2];
    for ((&a, &b), Strip(columns)) in upper.iter().zip(lower).zip(right) {
        for (totals, factor) in totals.iter_mut().zip([a, b]) {
            for (total, &column) in totals.iter_mut().zip(columns) {
                *total = total.wrapping_add(factor.wrapping_mul(column));
            }
        }
    }
    totals.map(Strip)
}
