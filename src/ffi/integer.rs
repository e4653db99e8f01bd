//! Integers of any size.

use super::call::{Outcome, array};
use crate::bigint::Int;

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
    /// `limbs` must point to as many limbs as `size` says.
    pub(super) unsafe fn read(self, name: &'static str) -> Outcome<Int> {
        // SAFETY: the caller's promise.
        let limbs = unsafe { array(name, self.limbs, self.size.unsigned_abs()) }?;
        Ok(Int::from_slice(self.size < 0, limbs))
    }
}
