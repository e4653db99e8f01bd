//! Babai's nearest planes in floats, for coefficients of any length.

use crate::bigint::Int;
use crate::float::{Ldl, nearest_integer, times_power};

/// The multiples of the first vectors whose sum is near a target. That has the orthonormal
/// coordinates `target * 2^exponent`, one for each of those vectors. Only about 50 leading bits of
/// the longest coordinate are used up.
pub(super) fn nearest_plane(ldl: &Ldl, mut target: Vec<f64>, exponent: i64) -> Vec<Int> {
    let mut multiples = vec![Int::ZERO; target.len()];
    for k in (0..target.len()).rev() {
        let (row, shift) = (&ldl.factor[k], exponent - ldl.exponents[k]);
        let mut scaled = target[k] / row[k];
        let multiple = times_power(scaled, shift);
        if multiple.abs() > 0.5 && scaled.is_finite() {
            multiples[k] = nearest_integer(scaled, shift);
            if multiple.is_finite() {
                scaled = times_power(multiple.round_ties_even(), -shift);
            }
            (target.iter_mut().zip(row)).for_each(|(x, y)| *x -= scaled * y);
        }
    }
    multiples
}
