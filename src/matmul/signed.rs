//! The two sizes of signed entry, so that residues below 2^31 fill twice as many lanes.

use std::ops::{Add, BitAnd, Shr, Sub};

use bytemuck::Pod;

use super::divisor::to_float;
use crate::bigint::Int;

pub(crate) trait Signed:
    Pod
    + Default
    + Ord
    + From<u8>
    + Into<Int>
    + Into<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + BitAnd<Output = Self>
    + Shr<u32, Output = Self>
    + Send
    + Sync
{
    /// The low bits of `word`.
    fn wrap(word: i64) -> Self;

    /// The value as a float, exact below 2^51.
    fn float(self) -> f64;

    #[inline(always)]
    fn word(self) -> i64 {
        self.into()
    }

    /// `self + a * b`, wrapping.
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        Self::wrap(self.word().wrapping_add(a.word().wrapping_mul(b.word())))
    }

    /// The residue in `0..m` of a value in `-m..m`.
    #[inline(always)]
    fn nonnegative(self, m: Self) -> Self {
        self + if self < 0.into() { m } else { 0.into() }
    }
}

impl Signed for i32 {
    #[inline(always)]
    fn wrap(word: i64) -> Self {
        word as Self
    }

    #[inline(always)]
    fn float(self) -> f64 {
        self.into()
    }
}

impl Signed for i64 {
    #[inline(always)]
    fn wrap(word: i64) -> Self {
        word
    }

    #[inline(always)]
    fn float(self) -> f64 {
        to_float(self)
    }
}
