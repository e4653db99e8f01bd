//! The microkernel: a register tile of a product of 8- or 16-bit integers, summed in 32 bits.

/// A loop of up to eight turns. The compiler does not unroll one that holds assembly.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! unrolled {
    (|$index:ident in ..$end:ident| $body:block) => {
        unrolled!($index, $end, $body, 0 1 2 3 4 5 6 7)
    };
    ($index:ident, $end:ident, $body:block, $($value:literal)+) => {
        $({
            let $index: usize = $value;
            if const { $value < $end } $body
        })+
    };
}

pub(super) mod amx;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod avx_vnni;
mod groups;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod prefetch;
mod tile;
mod winograd;
pub(super) mod wrapping;

use super::tuning::MIN_SMALL_BYTE_WORDS;
use crate::context::{Context, Simd};
#[cfg(target_arch = "aarch64")]
use neon::Block;
pub(crate) use prefetch::prefetch;
pub(crate) use tile::{Lanes, Line, TILE_COLS, TILE_ROWS, Tile, exact_depth};
pub(crate) use winograd::Pairing;

/// A back end that this processor runs, since only a [`Context`] can make one.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    /// The vector instructions: never `Amx`, whose vectors are those of `Avx512`.
    vectors: Simd,
    pub wants_matrix_unit: bool,
}

impl Kernel {
    pub fn of(ctx: &Context) -> Self {
        let wants_matrix_unit = ctx.simd() == Simd::Amx;
        Self {
            vectors: if wants_matrix_unit {
                Simd::Avx512
            } else {
                ctx.simd()
            },
            wants_matrix_unit,
        }
    }

    /// The matrix unit, if it is wanted and permitted. The first call asks the system.
    pub fn matrix_unit(self) -> Option<amx::Unit> {
        self.wants_matrix_unit.then(amx::Unit::request).flatten()
    }

    /// Whether the back end multiplies any two bytes.
    pub fn has_bytes(self) -> bool {
        self.lanes_modulo(256) != Lanes::Halves
    }

    /// The narrowest lanes for residues modulo `m`: at most `m / 2` in size where they are signed,
    /// and below `m` where they are not.
    pub fn lanes_modulo(self, m: u32) -> Lanes {
        match self.vectors {
            _ if m > 256 => Lanes::Halves,
            Simd::Avx512 | Simd::AvxVnni => Lanes::Bytes,
            Simd::I8mm | Simd::Dotprod => Lanes::SignedBytes,
            Simd::Avx2 => match (i16::MAX as u32 / (2 * (m - 1) * (m / 2)).max(1)) as u16 {
                1.. if m.is_power_of_two() => Lanes::SmallBytes { run: u16::MAX },
                pairs @ MIN_SMALL_BYTE_WORDS.. => Lanes::SmallBytes { run: pairs / 2 },
                _ => Lanes::Halves,
            },
            _ => Lanes::Halves,
        }
    }

    /// Whether residues modulo every number that fits a byte are multiplied as bytes.
    pub fn has_all_bytes(self) -> bool {
        self.lanes_modulo(255) != Lanes::Halves
    }

    /// How [`Self::winograd_microkernel`] groups its words, where that is the faster tile.
    pub fn pairing(self) -> Option<Pairing> {
        #[cfg(target_arch = "x86_64")]
        if self.vectors == Simd::Avx512 && !avx512::has_idle_adders() {
            return None;
        }
        self.any_pairing()
    }

    /// The grouping of the back end's Winograd tile, whether that is faster or not.
    pub fn any_pairing(self) -> Option<Pairing> {
        match self.vectors {
            Simd::Avx512 => Some(Pairing::TwoOfThree),
            Simd::Avx2 => Some(Pairing::All),
            _ => None,
        }
    }

    /// A run of [`Self::microkernel`] is a multiple of this many words.
    pub fn group_words(self) -> usize {
        match self.vectors {
            Simd::Avx512 | Simd::Portable => 1,
            _ => groups::GROUP_WORDS,
        }
    }

    /// Reorders the runs of `rows` left rows, a power of two, as [`Self::microkernel`] reads them.
    #[inline(always)]
    pub fn arrange_left(self, band: &mut [i32], rows: usize, scratch: &mut Vec<i32>) {
        if rows > 1 && self.group_words() > 1 {
            groups::interleave(band, rows, scratch);
        }
    }

    /// Reorders the factors in whole runs of a right factor as [`Self::microkernel`] reads them.
    #[inline(always)]
    pub fn arrange_right(self, lanes: Lanes, right: &mut [Line]) {
        match (self.vectors, lanes) {
            #[cfg(target_arch = "aarch64")]
            (Simd::I8mm | Simd::Dotprod | Simd::Neon, Lanes::Halves) => {
                neon::arrange::<neon::Widening>(right);
            }
            #[cfg(target_arch = "aarch64")]
            (Simd::I8mm, _) => neon::arrange::<neon::I8mm>(right),
            _ => _ = right,
        }
    }

    /// Compiles `work` for this back end. That reaches only what is inlined into it, so mark the
    /// closure and all that it calls in its loops `#[inline(always)]`.
    #[inline(always)]
    pub fn vectorised<T>(self, work: impl FnOnce() -> T) -> T {
        match self.vectors {
            // SAFETY: a context holds a back end only after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => unsafe { avx512::run(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Simd::AvxVnni | Simd::Avx2 => unsafe { avx2::run(work) },
            _ => work(),
        }
    }

    /// Sets the first `rows` lines of `sums` to `left * right` modulo 2^32; later lines may change.
    /// `left` holds `rows` rounded up to a power of two rows, of `right.len()` words each.
    #[inline]
    pub fn microkernel(
        self,
        lanes: Lanes,
        rows: usize,
        left: &[i32],
        right: &[Line],
        sums: &mut Tile,
    ) {
        match rows {
            1 => self.microkernel_of::<1>(lanes, left, right, sums),
            2 => self.microkernel_of::<2>(lanes, left, right, sums),
            3 | 4 => self.microkernel_of::<4>(lanes, left, right, sums),
            _ => self.microkernel_of::<TILE_ROWS>(lanes, left, right, sums),
        }
    }

    /// A whole [`Self::microkernel`] of 16-bit factors, each given with its terms from [`Pairing`]. Where a
    /// left and a right factor overflow 16 bits together, the sums hold modulo 2^16 only.
    #[inline]
    pub fn winograd_microkernel(
        self,
        left: (&[i32], &[i32]),
        right: (&[Line], &Line),
        sums: &mut Tile,
    ) {
        match self.vectors {
            // SAFETY: a context holds a back end only after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => unsafe { avx512::winograd_tile(left, right, sums) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => unsafe { avx2::winograd_tile(left, right, sums) },
            _ => self.microkernel_of::<TILE_ROWS>(Lanes::Halves, left.0, right.0, sums),
        }
    }

    #[inline]
    fn microkernel_of<const ROWS: usize>(
        self,
        lanes: Lanes,
        left: &[i32],
        right: &[Line],
        sums: &mut Tile,
    ) {
        use {Lanes::*, Simd::*};
        // SAFETY: a context holds a back end only after detecting its features.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            match (self.vectors, lanes) {
                (Avx512, Bytes) => return avx512::tile::<ROWS, true>(left, right, sums),
                (Avx512, Halves) => return avx512::tile::<ROWS, false>(left, right, sums),
                (AvxVnni, Bytes) => return avx_vnni::tile::<ROWS, true>(left, right, sums),
                (AvxVnni, Halves) => return avx_vnni::tile::<ROWS, false>(left, right, sums),
                (Avx2, Halves) => return avx2::tile::<ROWS>(left, right, sums),
                (Avx2, SmallBytes { run }) => {
                    return avx2::small_byte_tile::<ROWS>(run.into(), left, right, sums);
                }
                _ => {}
            }
        }
        // SAFETY: as above.
        #[cfg(target_arch = "aarch64")]
        unsafe {
            match (self.vectors, lanes) {
                (I8mm, SignedBytes) => return neon::I8mm::tile::<ROWS>(left, right, sums),
                (Dotprod, SignedBytes) => return neon::Dotprod::tile::<ROWS>(left, right, sums),
                (I8mm | Dotprod | Neon, Halves) => {
                    return neon::Widening::tile::<ROWS>(left, right, sums);
                }
                _ => {}
            }
        }
        assert_eq!((self.vectors, lanes), (Portable, Halves), "no such tile");
        portable::tile::<ROWS>(left, right, sums);
    }
}
