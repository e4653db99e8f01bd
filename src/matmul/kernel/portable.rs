//! The microkernel in plain Rust, shaped as widening multiply-adds for the compiler's vectoriser.

use bytemuck::{cast, cast_ref};

use super::tile::{Line, TILE_COLS, Tile, rows_of};

#[inline(never)]
pub(super) fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
    for (row, sums) in rows_of::<_, ROWS>(left, right.len()).into_iter().zip(sums) {
        let mut totals = [0i32; TILE_COLS];
        for (&factors, line) in row.iter().zip(right) {
            let [first, second] = cast::<_, [i16; 2]>(factors).map(i32::from);
            let columns: &[[i16; 2]; TILE_COLS] = cast_ref(line);
            for (total, pair) in totals.iter_mut().zip(columns) {
                let products =
                    (first * i32::from(pair[0])).wrapping_add(second * i32::from(pair[1]));
                *total = total.wrapping_add(products);
            }
        }
        sums.0 = totals;
    }
}
