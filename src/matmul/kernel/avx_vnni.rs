//! The subtiles of [`super::avx2`] by VNNI's dot products.
//!
//! The same instructions have two encodings: VEX in AVX-VNNI, and EVEX in AVX-512.

use std::arch::asm;
use std::arch::x86_64::__m256i;

use super::avx2::Subtile;
use super::groups::{Group, Groups};
use super::tile::{Line, Tile};

/// # Safety
/// The processor has AVX2, and either AVX-VNNI or AVX-512's VNNI and VL.
#[inline]
pub(super) unsafe fn tile<const ROWS: usize, const BYTES: bool>(
    left: &[i32],
    right: &[Line],
    sums: &mut Tile,
) {
    // SAFETY: a processor without the first encoding has the second.
    unsafe {
        if is_x86_feature_detected!("avxvnni") {
            encoded_tile::<ROWS, BYTES, true>(left, right, sums);
        } else {
            encoded_tile::<ROWS, BYTES, false>(left, right, sums);
        }
    }
}

/// # Safety
/// The processor has the dot products in this encoding.
#[inline(never)]
#[target_feature(enable = "avx2")]
unsafe fn encoded_tile<const ROWS: usize, const BYTES: bool, const VEX: bool>(
    left: &[i32],
    right: &[Line],
    sums: &mut Tile,
) {
    let add_dot = |mut total: __m256i, a: __m256i, b: __m256i| {
        macro_rules! by {
            ($instruction:literal) => {
                // SAFETY: the caller vouches for the instruction, which touches only its operands.
                unsafe {
                    asm!(
                        concat!($instruction, " {}, {}, {}"),
                        inout(ymm_reg) total, in(ymm_reg) a, in(ymm_reg) b,
                        options(pure, nomem, nostack, preserves_flags),
                    )
                }
            };
        }
        match (VEX, BYTES) {
            (true, true) => by!("{{vex}} vpdpbusd"),
            (true, false) => by!("{{vex}} vpdpwssd"),
            (false, true) => by!("{{evex}} vpdpbusd"),
            (false, false) => by!("{{evex}} vpdpwssd"),
        }
        total
    };
    let groups = Groups::<ROWS>::new(left, right);
    let add = |total, a: Group<_>, b: Group<_>| add_dot(add_dot(total, a[0], b[0]), a[1], b[1]);
    macro_rules! subtile {
        ($rows:tt x $vectors:tt at $top:expr, $first:expr) => {
            Subtile::<$rows, $vectors>::at($top, $first)
                .fold(groups, add)
                .store(sums, |_, total| total)
        };
    }
    if ROWS <= 2 {
        return subtile!(ROWS x 4 at 0, 0);
    }
    for first in [0, 2] {
        for top in 0..ROWS / 4 {
            subtile!(4 x 2 at 4 * top, first);
        }
    }
}
