//! Numbers of about 104 bits as sums of two floats: T. J. Dekker, "A floating-point technique for
//! extending the available precision" (1971).
//!
//! Not every processor has a fused multiply-add, so none is used.

use super::scaling::{nearest_integer, times_power};
use crate::bigint::Int;

#[derive(Clone, Copy, Default)]
pub(super) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

impl DoubleDouble {
    /// `a + b`, exactly.
    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        let low = (a - (high - part)) + (b - part);
        Self { high, low }
    }

    /// About `x / 2^shift`.
    pub fn of(x: &Int, shift: i64) -> Self {
        let dropped = x.bits().saturating_sub(104);
        let leading = x.double_word_at(dropped) as i128;
        let (upper, lower) = ((leading >> 52) as i64, leading as i64 & ((1 << 52) - 1));
        let Self { high, low } = Self::sum(times_power(upper as f64, 52), lower as f64);
        let [high, low] = [high, low].map(|part| times_power(part, dropped as i64 - shift));
        Self { high, low }
    }

    /// An integer within 1 of `self * 2^shift`.
    pub fn to_integer(self, shift: i64) -> Int {
        nearest_integer(self.high, shift) + nearest_integer(self.low, shift)
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let halves = |x: f64| {
            let spread = x * 134_217_729.0;
            let upper = spread - (spread - x);
            (upper, x - upper)
        };
        let ((a, b), (c, d)) = (halves(self.high), halves(other.high));
        let high = self.high * other.high;
        let error = ((a * c - high) + a * d + b * c) + b * d;
        let low = error + (self.high * other.low + self.low * other.high);
        Self { high, low }
    }

    pub fn reciprocal(self) -> Self {
        let high = 1.0 / self.high;
        let product = self.times(Self { high, low: 0.0 });
        Self::sum(high, high * ((1.0 - product.high) - product.low))
    }
}

/// A row, with the two parts of its entries apart so that its loops vectorise.
#[derive(Clone)]
pub(super) struct Row {
    pub high: Vec<f64>,
    low: Vec<f64>,
}

impl Row {
    pub fn zeros(len: usize) -> Self {
        let (high, low) = (vec![0.0; len], vec![0.0; len]);
        Self { high, low }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> DoubleDouble {
        let (high, low) = (self.high[index], self.low[index]);
        DoubleDouble { high, low }
    }

    pub fn set(&mut self, index: usize, value: DoubleDouble) {
        (self.high[index], self.low[index]) = (value.high, value.low);
    }

    /// Subtracts `factor * other[start..]`, as far as both rows go. Call [`Self::normalise`] before
    /// the entries are read.
    #[inline(always)]
    pub fn sub_multiple(&mut self, factor: DoubleDouble, other: &Self, start: usize) {
        let sources = other.high[start..].iter().zip(&other.low[start..]);
        let targets = self.high.iter_mut().zip(&mut self.low);
        for ((upper, lower), (&high, &low)) in targets.zip(sources) {
            let product = factor.times(DoubleDouble { high, low });
            let sum = DoubleDouble::sum(*upper, -product.high);
            (*upper, *lower) = (sum.high, *lower + (sum.low - product.low));
        }
    }

    #[inline(always)]
    pub fn normalise(&mut self) {
        for (high, low) in self.high.iter_mut().zip(&mut self.low) {
            let sum = DoubleDouble::sum(*high, *low);
            (*high, *low) = (sum.high, sum.low);
        }
    }
}
