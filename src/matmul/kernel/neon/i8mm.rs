//! Signed bytes by products of a 2 x 8 and an 8 x 2 matrix.

use std::arch::aarch64::int32x4_t;
use std::arch::asm;

use bytemuck::cast;

use super::block::{self, Block, Pair};
use crate::matmul::kernel::tile::{Line, Tile};

pub(crate) struct I8mm;

impl Block for I8mm {
    /// Puts the eight factors of each column in a run.
    #[inline(always)]
    fn arrange(right: Pair) -> Pair {
        let [x, y]: [[i32; 4]; 2] = cast(right);
        cast([x[0], y[0], x[1], y[1], x[2], y[2], x[3], y[3]])
    }

    #[inline]
    #[target_feature(enable = "i8mm")]
    unsafe fn add([mut first, mut second]: Pair, left: int32x4_t, right: Pair) -> Pair {
        // SAFETY: this function's feature has the instruction, which touches only its operands.
        unsafe {
            asm!(
                "smmla {0:v}.4s, {2:v}.16b, {3:v}.16b",
                "smmla {1:v}.4s, {2:v}.16b, {4:v}.16b",
                inout(vreg) first, inout(vreg) second,
                in(vreg) left, in(vreg) right[0], in(vreg) right[1],
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        [first, second]
    }

    /// Each vector holds both rows of two columns.
    #[inline(always)]
    fn finish(totals: Pair) -> Pair {
        let [x, y]: [[i64; 2]; 2] = cast(totals);
        cast([x[0], y[0], x[1], y[1]])
    }

    #[inline(never)]
    #[target_feature(enable = "i8mm")]
    unsafe fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
        // SAFETY: this function has the feature.
        unsafe { block::tile::<Self, ROWS>(left, right, sums) }
    }
}
