//! A modulus, and the size of entry that holds its residues.

use crate::bigint::Int;

/// Up to here three times the modulus fits an entry, and 31 products fit a sum.
const MAX_NARROW_MODULUS: u64 = 1 << 14;
/// Powers of two need no room: they wrap.
const MAX_POWER_OF_TWO: u64 = 1 << 16;
pub(super) const MAX_WORD_MODULUS: u64 = 1 << 62;

/// `base^exponent`. The base is treated as a prime until a pivot shows a factor of it.
#[derive(Clone, Debug)]
pub(crate) struct Modulus {
    pub base: Int,
    pub exponent: usize,
    pub value: Int,
}

/// The ring that serves a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    Narrow,
    Half,
    Word,
    Long,
}

impl Modulus {
    pub fn new(base: impl Into<Int>, exponent: usize) -> Self {
        let base = base.into();
        Self {
            value: base.pow(exponent),
            base,
            exponent,
        }
    }

    /// The next lower power of the base.
    pub fn lowered(&self) -> Self {
        Self {
            base: self.base.clone(),
            exponent: self.exponent - 1,
            value: &self.value / &self.base,
        }
    }

    pub fn width(&self) -> Width {
        match self.value.to::<u64>() {
            Some(m) if is_narrow(m) => Width::Narrow,
            Some(m) if m <= i32::MAX as u64 => Width::Half,
            Some(m) if m <= MAX_WORD_MODULUS => Width::Word,
            _ => Width::Long,
        }
    }
}

/// Whether residues modulo `m` are factors of the microkernel as they are.
pub(super) fn is_narrow(m: u64) -> bool {
    m <= if m.is_power_of_two() {
        MAX_POWER_OF_TWO
    } else {
        MAX_NARROW_MODULUS
    }
}
