//! Integers of any size.

use num_bigint::{BigInt, Sign};

use super::call::{Outcome, array};
use crate::bigint::from_limbs;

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
    pub(super) unsafe fn read(self, name: &'static str) -> Outcome<BigInt> {
        // SAFETY: the caller's promise.
        let limbs = unsafe { array(name, self.limbs, self.size.unsigned_abs()) }?;
        let sign = if self.size < 0 {
            Sign::Minus
        } else {
            Sign::Plus
        };
        Ok(from_limbs(sign, limbs))
    }
}
