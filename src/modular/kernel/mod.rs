//! The one hot loop: a register tile of a product of 8- or 16-bit integers, summed in 32 bits.

pub(super) mod amx;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(super) mod paired;
mod portable;

use bytemuck::{Pod, Zeroable};

use crate::context::{Context, Simd};

pub(crate) const TILE_ROWS: usize = 8;
pub(crate) const TILE_COLS: usize = 32;

/// One 32-bit word for each column of a tile: a sum, or a group of consecutive factors.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line(pub [i32; TILE_COLS]);

pub(crate) type Tile = [Line; TILE_ROWS];

/// How factors share a word, the first in memory first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lanes {
    /// Four: unsigned on the left, signed on the right.
    Bytes,
    /// Two, signed.
    Halves,
}

impl Lanes {
    pub fn per_word(self) -> usize {
        match self {
            Self::Bytes => 4,
            Self::Halves => 2,
        }
    }
}

/// The most products, of factors at most this large, whose sum is sure to fit an `i32`.
pub(crate) const fn exact_depth(left: u64, right: u64) -> usize {
    (i32::MAX as u64 / (left * right)) as usize
}

/// A back end that this processor runs, since only a [`Context`] can make one.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    /// Never `Amx`, whose vectors are those of `Avx512`.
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

    /// The first call asks the system for it.
    pub fn matrix_unit(self) -> Option<amx::Unit> {
        self.wants_matrix_unit.then(amx::Unit::request).flatten()
    }

    /// Byte products of other instruction sets saturate, or are no faster than 16-bit ones.
    pub fn has_bytes(self) -> bool {
        self.vectors == Simd::Avx512
    }

    /// Whether [`Self::paired_tile`] is the faster one.
    pub fn gains_by_pairing(self) -> bool {
        match self.vectors {
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => avx512::has_idle_adders(),
            _ => false,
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
            Simd::Avx2 => unsafe { avx2::run(work) },
            _ => work(),
        }
    }

    /// Sets the first `rows` lines of `sums` to `left * right` modulo 2^32; later lines may change.
    /// `left` holds `rows` rounded up to a power of two rows, of `right.len()` words each.
    #[inline]
    pub fn tile(self, lanes: Lanes, rows: usize, left: &[i32], right: &[Line], sums: &mut Tile) {
        match rows {
            1 => self.tile_of::<1>(lanes, left, right, sums),
            2 => self.tile_of::<2>(lanes, left, right, sums),
            3 | 4 => self.tile_of::<4>(lanes, left, right, sums),
            _ => self.tile_of::<TILE_ROWS>(lanes, left, right, sums),
        }
    }

    /// A whole [`Self::tile`] of 16-bit factors, each given with its terms from [`paired`]. Where a
    /// left and a right factor overflow 16 bits together, the sums hold modulo 2^16 only.
    #[inline]
    pub fn paired_tile(self, left: (&[i32], &[i32]), right: (&[Line], &Line), sums: &mut Tile) {
        match self.vectors {
            // SAFETY: a context holds a back end only after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => unsafe { avx512::paired_tile(left, right, sums) },
            _ => self.tile_of::<TILE_ROWS>(Lanes::Halves, left.0, right.0, sums),
        }
    }

    #[inline]
    fn tile_of<const ROWS: usize>(
        self,
        lanes: Lanes,
        left: &[i32],
        right: &[Line],
        sums: &mut Tile,
    ) {
        match (self.vectors, lanes) {
            // SAFETY: a context holds a back end only after detecting its features.
            #[cfg(target_arch = "x86_64")]
            (Simd::Avx512, Lanes::Bytes) => unsafe {
                avx512::tile::<ROWS, true>(left, right, sums)
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            (Simd::Avx512, Lanes::Halves) => unsafe {
                avx512::tile::<ROWS, false>(left, right, sums)
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            (Simd::Avx2, Lanes::Halves) => unsafe { avx2::tile::<ROWS>(left, right, sums) },
            (_, Lanes::Halves) => portable::tile::<ROWS>(left, right, sums),
            (_, Lanes::Bytes) => unreachable!("this back end has no byte lanes"),
        }
    }
}

/// The first `ROWS` rows of `len` words, cut so that indexing them needs no further check.
#[inline(always)]
fn rows_of<const ROWS: usize>(left: &[i32], len: usize) -> [&[i32]; ROWS] {
    let mut rows = [&left[..len]; ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &left[i * len..][..len];
    }
    rows
}

/// Starts loading the cache lines of `items`.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T]) {
    items
        .iter()
        .step_by(64 / size_of::<T>())
        .for_each(prefetch_line);
    if let Some(last) = items.last() {
        prefetch_line(last);
    }
}

#[inline(always)]
fn prefetch_line<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, and it has no visible effect.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}
