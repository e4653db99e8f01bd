//! A tile whose sums wrap at 16 bits, which is all that a power of two needs.
//!
//! A left run is four rows of the left factor, one after the other. A right run is a strip of each
//! row of the right factor. Both end in spare room, which [`Kernel::finish_left`] and
//! [`Kernel::finish_right`] may use.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

use bytemuck::{Pod, Zeroable, cast_slice};

use super::{Kernel, TILE_COLS};
use crate::context::Simd;

pub(crate) const ROWS: usize = 4;
/// The depth of a run is a multiple of this.
pub(crate) const STEPS: usize = 4;
/// The spare entries of a left row.
const SPARE: usize = 16;

/// A cache line of entries.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Strip(pub [u16; TILE_COLS]);

impl Strip {
    /// On copies, since the compiler leaves lanes that may overlap unvectorised.
    #[inline(always)]
    pub fn lanewise(mut self, other: Self, step: impl Fn(u16, u16) -> u16) -> Self {
        for j in 0..TILE_COLS {
            self.0[j] = step(self.0[j], other.0[j]);
        }
        self
    }
}

pub(crate) type Tile = [Strip; ROWS];

/// The strips of a left run of this depth.
pub(crate) const fn left_len(depth: usize) -> usize {
    ROWS * (depth.next_multiple_of(SPARE) + SPARE) / TILE_COLS
}

/// Those of a right run.
pub(crate) const fn right_len(depth: usize) -> usize {
    depth + 1
}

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
    pub fn wrapping_tile(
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

/// The rows of a left run, with their spare room.
#[inline(always)]
fn rows_of(left: &[Strip]) -> [&[u16]; ROWS] {
    let entries: &[u16] = cast_slice(left);
    super::rows_of(entries, entries.len() / ROWS)
}
