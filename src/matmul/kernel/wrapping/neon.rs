//! The wrapping microkernel by multiply-adds, which take twice as many lanes as the widening ones.

use std::arch::aarch64::{uint16x4_t, uint16x8_t, vmlaq_lane_u16};

use bytemuck::{Zeroable, cast};

use super::strip::{ROWS, STEPS, Strip, Tile, rows_of};
use crate::matmul::kernel::prefetch::prefetch_line;

const VECTORS: usize = 4;

#[inline(never)]
#[target_feature(enable = "neon")]
pub(super) fn tile(left: &[Strip], right: &[Strip], ahead: *const Strip) -> Tile {
    let mut totals = <[[uint16x8_t; VECTORS]; ROWS]>::zeroed();
    let [a, b, c, d] = rows_of(left).map(|row| row.as_chunks::<STEPS>().0);
    let turns = right
        .as_chunks::<STEPS>()
        .0
        .iter()
        .zip(a)
        .zip(b)
        .zip(c)
        .zip(d);
    for (turn, ((((strips, &a), &b), &c), &d)) in turns.enumerate() {
        prefetch_line(ahead.wrapping_add(turn));
        let factors: [uint16x4_t; ROWS] = [cast(a), cast(b), cast(c), cast(d)];
        macro_rules! step {
            ($($k:literal)+) => {$(
                let columns: [uint16x8_t; VECTORS] = cast(strips[$k]);
                unrolled!(|j in ..VECTORS| {
                    unrolled!(|i in ..ROWS| {
                        totals[i][j] = vmlaq_lane_u16::<$k>(totals[i][j], columns[j], factors[i]);
                    });
                });
            )+};
        }
        step!(0 1 2 3);
    }
    cast(totals)
}
