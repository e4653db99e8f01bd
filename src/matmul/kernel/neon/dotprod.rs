//! Signed bytes by dot products of four.

use std::arch::aarch64::int32x4_t;
use std::arch::asm;

use super::block::{self, Block, Pair};
use crate::matmul::kernel::tile::{Line, Tile};

pub(crate) struct Dotprod;

impl Block for Dotprod {
    #[inline]
    #[target_feature(enable = "dotprod")]
    unsafe fn add([mut upper, mut lower]: Pair, left: int32x4_t, right: Pair) -> Pair {
        // SAFETY: this function's feature has the instruction, which touches only its operands.
        unsafe {
            asm!(
                "sdot {0:v}.4s, {3:v}.16b, {2:v}.4b[0]",
                "sdot {1:v}.4s, {3:v}.16b, {2:v}.4b[2]",
                "sdot {0:v}.4s, {4:v}.16b, {2:v}.4b[1]",
                "sdot {1:v}.4s, {4:v}.16b, {2:v}.4b[3]",
                inout(vreg) upper, inout(vreg) lower,
                in(vreg) left, in(vreg) right[0], in(vreg) right[1],
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        [upper, lower]
    }

    #[inline(never)]
    #[target_feature(enable = "dotprod")]
    unsafe fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
        // SAFETY: this function has the feature.
        unsafe { block::tile::<Self, ROWS>(left, right, sums) }
    }
}
