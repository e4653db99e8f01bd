//! Conversions between integers of any length and floats times powers of two.
//!
//! They use only operations that IEEE 754 rounds correctly, so every processor gives the same bits.

use crate::bigint::Int;

/// `x * 2^exponent`, which is exact unless it overflows or underflows.
#[inline]
pub(crate) fn times_power(x: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-2000, 2000);
    x * power(exponent / 2) * power(exponent - exponent / 2)
}

/// `x / 2^shift`, with a relative error below 2^-52 unless it overflows or underflows.
#[inline]
pub(crate) fn to_float(x: &Int, shift: i64) -> f64 {
    if let Some(word) = x.word() {
        return times_power(word as f64, -shift);
    }
    let dropped = x.bits() - 62;
    times_power(
        x.double_word_at(dropped) as i64 as f64,
        dropped as i64 - shift,
    )
}

/// `x / y`, with a relative error below 2^-50 unless it overflows or underflows.
pub(crate) fn quotient(x: &Int, y: &Int) -> f64 {
    let shift = y.bits() as i64;
    to_float(x, shift) / to_float(y, shift)
}

/// The integer nearest to `x * 2^shift`, for a finite `x`.
pub(crate) fn nearest_integer(x: f64, shift: i64) -> Int {
    let exponent = (x.to_bits() >> 52 & 0x7ff) as i64 - 1023;
    let excess = (exponent + shift - 60).max(0);
    let word = Int::from(times_power(x, shift - excess).round_ties_even() as i64);
    match excess {
        0 => word,
        _ => word << excess as u64,
    }
}
