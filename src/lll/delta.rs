//! The constant of Lovász's condition.

use crate::bigint::Int;
use crate::error::{Error, Result};
use crate::float::quotient;

/// A fraction above 1/4 and at most 1, with a positive denominator.
#[derive(Clone)]
pub(crate) struct Delta {
    pub(super) numerator: Int,
    pub(super) denominator: Int,
}

impl Default for Delta {
    fn default() -> Self {
        Self::fraction(99, 100)
    }
}

impl Delta {
    /// A fraction that a user gave. With 1, the time of LLL has no known polynomial bound.
    pub fn new(numerator: Int, denominator: Int) -> Result<Self> {
        if numerator >= denominator || &numerator * 4 <= denominator {
            return Err(Error::argument("delta", "must be above 1/4 and below 1"));
        }
        Ok(Self {
            numerator,
            denominator,
        })
    }

    pub fn fraction(numerator: u32, denominator: u32) -> Self {
        Self {
            numerator: numerator.into(),
            denominator: denominator.into(),
        }
    }

    /// The value, with a relative error below 2^-50.
    pub(super) fn to_float(&self) -> f64 {
        quotient(&self.numerator, &self.denominator)
    }

    /// Two slightly larger constants below 1, for floats: one to aim at, and one to swap by.
    pub(super) fn with_room(&self) -> [f64; 2] {
        let room = (1.0 - self.to_float()).max(1e-5) / 16.0;
        let enough = (self.to_float() + room).min(1.0 - room);
        [enough, enough + room / 2.0]
    }
}
