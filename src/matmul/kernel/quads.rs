//! Arithmetic on four words at once, for loops that the compiler does not vectorise well.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

#[cfg(target_arch = "x86_64")]
use bytemuck::cast;

use super::Kernel;

pub(crate) type Quad = [u64; 4];

#[derive(Clone, Copy)]
pub(crate) struct Quads {
    /// A constant once the work has been inlined.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    has_avx2: bool,
}

impl Kernel {
    /// Like [`Self::vectorised`].
    #[inline(always)]
    pub fn with_quads<T>(self, work: impl FnOnce(Quads) -> T) -> T {
        if cfg!(target_arch = "x86_64") && self.vectors != super::Simd::Portable {
            return self.vectorised(
                #[inline(always)]
                || work(Quads { has_avx2: true }),
            );
        }
        work(Quads { has_avx2: false })
    }
}

/// Defines each operation on one lane, and by its instruction.
macro_rules! operations {
    ($($name:ident: $lane:expr, $instruction:ident;)+) => {$(
        #[inline(always)]
        pub fn $name(self, a: Quad, b: Quad) -> Quad {
            #[cfg(target_arch = "x86_64")]
            if self.has_avx2 {
                // SAFETY: the flag is set only for back ends that have these instructions.
                return cast(unsafe { $instruction(cast(a), cast(b)) });
            }
            let lane: fn(u64, u64) -> u64 = $lane;
            [lane(a[0], b[0]), lane(a[1], b[1]), lane(a[2], b[2]), lane(a[3], b[3])]
        }
    )+};
}

impl Quads {
    operations! {
        add: |a, b| a + b, _mm256_add_epi64;
        times_low_halves: |a, b| u64::from(a as u32) * u64::from(b as u32), _mm256_mul_epu32;
        and: |a, b| a & b, _mm256_and_si256;
        or: |a, b| a | b, _mm256_or_si256;
        xor: |a, b| a ^ b, _mm256_xor_si256;
        shift_left: |a, b| a.unbounded_shl(b as u32), _mm256_sllv_epi64;
        shift_right: |a, b| a.unbounded_shr(b as u32), _mm256_srlv_epi64;
    }

    #[inline(always)]
    pub fn transposed(self, [a, b, c, d]: [Quad; 4]) -> [Quad; 4] {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            let halves = |x: Quad, y: Quad, k: usize| cast([x[k], x[k + 1], y[k], y[k + 1]]);
            let (low, high) = (
                [halves(a, c, 0), halves(b, d, 0)],
                [halves(a, c, 2), halves(b, d, 2)],
            );
            // SAFETY: the flag is set only for back ends that have these instructions.
            return cast(unsafe {
                [
                    _mm256_unpacklo_epi64(low[0], low[1]),
                    _mm256_unpackhi_epi64(low[0], low[1]),
                    _mm256_unpacklo_epi64(high[0], high[1]),
                    _mm256_unpackhi_epi64(high[0], high[1]),
                ]
            });
        }
        [0, 1, 2, 3].map(|k| [a[k], b[k], c[k], d[k]])
    }
}
