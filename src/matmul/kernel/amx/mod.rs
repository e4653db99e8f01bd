//! A 32 x 32 tile in Intel's matrix unit, which multiplies only bytes.
//!
//! A 16-bit factor is an unsigned low byte and a signed high one, so its products take four
//! products of bytes, or three where only 16 bits of the sums matter.

#[cfg(target_arch = "x86_64")]
mod registers;

#[cfg(target_arch = "x86_64")]
pub(crate) use registers::Registers;

use super::tile::Lanes;

pub(crate) const ROWS: usize = 32;

/// The words of a row that one instruction takes.
const STEP_WORDS: usize = 16;

/// A run of the microkernel is a multiple of this many words.
pub(crate) fn group_words(lanes: Lanes) -> usize {
    match lanes {
        Lanes::Halves => 2 * STEP_WORDS,
        _ => STEP_WORDS,
    }
}

/// Moves the low bytes of each group of 16-bit factors to its first half, and the high ones to its
/// second. `width` is the number of runs that lie side by side in `words`.
#[inline(always)]
pub(crate) fn separate_bytes(words: &mut [i32], width: usize) {
    const LOW: i32 = 0x00ff_00ff;
    for group in words.chunks_exact_mut(2 * STEP_WORDS * width) {
        let (first, second) = group.split_at_mut(STEP_WORDS * width);
        for (x, y) in first.iter_mut().zip(second) {
            (*x, *y) = (*x & LOW | (*y & LOW) << 8, *x >> 8 & LOW | *y & !LOW);
        }
    }
}

/// A proof that the processor has the unit, and that the system lets this process use it.
#[derive(Clone, Copy)]
pub(crate) struct Unit(());

impl Unit {
    pub(super) fn request() -> Option<Self> {
        crate::context::matrix_unit::is_permitted().then_some(Self(()))
    }
}
