//! Integers of any size.

use super::call::{Outcome, array};
use crate::bigint::Int;
use crate::matrix::Magnitude;

/// A borrowed integer of any size, laid out as in GMP.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct EdimInteger {
    /// The absolute value, least significant limb first. Leading zeros are allowed.
    pub limbs: *const u64,
    /// The number of limbs, negated for a negative integer.
    pub size: isize,
}

impl EdimInteger {
    /// The number of limbs. It is hidden from the optimiser: once LLVM 22.1.2 has inferred a range
    /// for `abs`, it folds `(x == 0 ? 0 : abs(x)) == 0` to false.
    pub(super) fn limb_count(self) -> usize {
        std::hint::black_box(self.size.unsigned_abs())
    }

    /// `limbs` must not be null, and must point to as many limbs as `size` says, unchanged for `'a`.
    pub(super) unsafe fn borrow<'a>(self) -> Magnitude<'a> {
        Magnitude {
            is_negative: self.size < 0,
            // SAFETY: the caller's promise.
            limbs: unsafe { std::slice::from_raw_parts(self.limbs, self.limb_count()) },
        }
    }

    /// `limbs` must point to as many limbs as `size` says.
    pub(super) unsafe fn read(self, name: &'static str) -> Outcome<Int> {
        // SAFETY: the caller's promise.
        let limbs = unsafe { array(name, self.limbs, self.limb_count()) }?;
        Ok(Int::from_slice(self.size < 0, limbs))
    }
}
