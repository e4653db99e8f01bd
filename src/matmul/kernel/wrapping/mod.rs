//! A microkernel whose sums wrap at 16 bits, which is all that a power of two needs.
//!
//! A left run is four rows of the left factor, one after the other. A right run is a strip of each
//! row of the right factor. Both end in spare room, which [`Kernel::finish_left`] and
//! [`Kernel::finish_right`] may use.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod strip;

use super::Kernel;
use crate::context::Simd;
pub(crate) use strip::{ROWS, STEPS, Strip, Tile, left_len, right_len};

impl Kernel {
    /// Whether this tile beats the one with sums of 32 bits. VNNI adds those for free.
    pub fn prefers_wrapping(self) -> bool {
        !matches!(self.vectors, Simd::Avx512 | Simd::AvxVnni)
    }

    /// Readies a left run, whose rows have zeros after their `depth`.
    #[inline(always)]
    pub fn finish_left(self, run: &mut [Strip], depth: usize) {
        match self.vectors {
            // SAFETY: a context holds a back end only after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => unsafe { avx2::finish_left(run, depth) },
            _ => _ = (run, depth),
        }
    }

    #[inline(always)]
    pub fn finish_right(self, run: &mut [Strip]) {
        match self.vectors {
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => unsafe { avx2::finish_right(run) },
            _ => _ = run,
        }
    }

    /// Hands the product of two finished runs to `take`. It may start loading the strips from `ahead` on, one for
    /// each [`STEPS`] of the depth.
    #[inline(always)]
    pub fn wrapping_microkernel(
        self,
        left: &[Strip],
        right: &[Strip],
        ahead: *const Strip,
        take: impl FnOnce(Tile),
    ) {
        match self.vectors {
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => take(unsafe { avx2::tile(left, right, ahead) }),
            // SAFETY: as above.
            #[cfg(target_arch = "aarch64")]
            Simd::I8mm | Simd::Dotprod | Simd::Neon => {
                take(unsafe { neon::tile(left, right, ahead) })
            }
            _ => take(portable::tile(left, right)),
        }
    }
}
