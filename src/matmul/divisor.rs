//! Division with remainder by a fixed word, through floating point so that it vectorises.

/// Adding this leaves the nearest integer in the low bits of a float below 2^51.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// `x` as a float, exactly, for `|x| < 2^51`.
#[inline(always)]
pub(super) fn to_float(x: i64) -> f64 {
    f64::from_bits(ROUNDER.to_bits().wrapping_add_signed(x)) - ROUNDER
}

/// The integer nearest to `x`, for `|x| < 2^51`.
#[inline(always)]
pub(super) fn nearest(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// A divisor from 2 to 2^62. Remainders have at most half its size.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    value: i64,
    reciprocal: f64,
}

impl Divisor {
    pub fn new(value: i64) -> Self {
        assert!((2..=1 << 62).contains(&value));
        Self {
            value,
            reciprocal: 1.0 / value as f64,
        }
    }

    pub fn value(self) -> i64 {
        self.value
    }

    /// Calls `visit(target, quotient, remainder)` for each `word >> shift` and its target.
    #[inline(always)]
    pub fn for_each<T>(
        self,
        words: &[impl Copy + Into<i64>],
        shift: u32,
        targets: impl Iterator<Item = T>,
        visit: impl Fn(T, i64, i64),
    ) {
        let values = words.iter().map(|&word| word.into() >> shift);
        let mut outside = 0;
        for x in values.clone() {
            outside |= x.wrapping_add(1 << 50) as u64 >> 51;
        }
        if outside == 0 {
            for (x, target) in values.zip(targets) {
                let (quotient, remainder) = self.div_rem_short(x);
                visit(target, quotient, remainder);
            }
        } else {
            for (x, target) in values.zip(targets) {
                let (quotient, remainder) = self.div_rem(x);
                visit(target, quotient, remainder);
            }
        }
    }

    /// The quotient and remainder for `|x| <= 2^50`. The quotient's error is then below
    /// `1 / (2 * value)`, too little to round the wrong way, and the remainder is computed exactly.
    #[inline(always)]
    fn div_rem_short(self, x: i64) -> (i64, i64) {
        let x = to_float(x);
        let quotient = x * self.reciprocal;
        let rounded = (quotient + ROUNDER) - ROUNDER;
        (nearest(quotient), nearest(x - rounded * self.value as f64))
    }

    #[inline]
    pub fn div_rem(self, x: i64) -> (i64, i64) {
        let (quotient, remainder) = (x.div_euclid(self.value), x.rem_euclid(self.value));
        if remainder > self.value / 2 {
            (quotient + 1, remainder - self.value)
        } else {
            (quotient, remainder)
        }
    }
}
