//! 16-bit factors by widening multiply-adds, which every aarch64 has.

use std::arch::aarch64::{int32x4_t, vget_low_s16, vmlal_high_laneq_s16, vmlal_laneq_s16};

use bytemuck::cast;

use super::block::{self, Block, Pair};
use crate::matmul::kernel::tile::{Line, Tile};

pub(crate) struct Widening;

impl Block for Widening {
    /// Puts the first factors of four columns before their second ones.
    #[inline(always)]
    fn arrange(right: Pair) -> Pair {
        right.map(|words| {
            let [a, b, c, d]: [[i16; 2]; 4] = cast(words);
            cast([a[0], b[0], c[0], d[0], a[1], b[1], c[1], d[1]])
        })
    }

    #[inline]
    #[target_feature(enable = "neon")]
    unsafe fn add(totals: Pair, left: int32x4_t, right: Pair) -> Pair {
        let (factors, first, second) = (cast(left), cast(right[0]), cast(right[1]));
        macro_rules! add_row {
            ($total:expr, $lane:literal) => {{
                let total = vmlal_laneq_s16::<$lane>($total, vget_low_s16(first), factors);
                let total = vmlal_high_laneq_s16::<{ $lane + 1 }>(total, first, factors);
                let total = vmlal_laneq_s16::<{ $lane + 2 }>(total, vget_low_s16(second), factors);
                vmlal_high_laneq_s16::<{ $lane + 3 }>(total, second, factors)
            }};
        }
        [add_row!(totals[0], 0), add_row!(totals[1], 4)]
    }

    #[inline(never)]
    #[target_feature(enable = "neon")]
    unsafe fn tile<const ROWS: usize>(left: &[i32], right: &[Line], sums: &mut Tile) {
        // SAFETY: this function has the feature.
        unsafe { block::tile::<Self, ROWS>(left, right, sums) }
    }
}
