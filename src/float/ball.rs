//! Interval arithmetic by midpoint and radius.

use std::ops::{Mul, Sub};

/// A real number that is at most `radius` away from `middle`. After an overflow no bound is a number.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ball {
    pub middle: f64,
    radius: f64,
}

impl Ball {
    /// Widens `radius` by the rounding of `middle`, by its own, and by any underflow.
    #[inline]
    pub fn rounded(middle: f64, radius: f64) -> Self {
        let radius =
            radius * (1.0 + 8.0 * f64::EPSILON) + (middle.abs() * 8.0 * f64::EPSILON + 1e-150);
        Self { middle, radius }
    }

    /// Rounding keeps the order of two floats, so this is exact.
    pub fn is_positive(self) -> bool {
        self.middle > self.radius
    }

    /// `1 / self`, if that is surely positive.
    pub fn reciprocal(self) -> Option<Self> {
        let middle = 1.0 / self.middle;
        let radius = self.radius / (self.middle - self.radius) * middle;
        self.is_positive().then(|| Self::rounded(middle, radius))
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.middle - other.middle, self.radius + other.radius)
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let radius =
            self.middle.abs() * other.radius + self.radius * (other.middle.abs() + other.radius);
        Self::rounded(self.middle * other.middle, radius)
    }
}
