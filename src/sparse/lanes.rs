//! Loops over dense rows of short integers, written for the compiler to vectorise.

use crate::bigint::inverse_of_odd;
use bytemuck::Pod;

/// Rows are padded with zeros to a multiple of this.
pub(super) const WIDTH: usize = 32;

pub(super) trait Lane: Pod + Default + Ord + Into<i64> + Send + Sync {
    /// No entry is larger in absolute value.
    const LIMIT: u64;
    /// The value in a lane, exact within the limit.
    fn wrap(value: i32) -> Self;
    fn minus_product(self, factor: Self, other: Self) -> Self;
    fn size(self) -> Self;
    /// The value as an `i32`, exact if it fits.
    fn half_word(self) -> i32;
    /// Whether the absolute value is larger than `limit`.
    fn exceeds(self, limit: u64) -> bool;
    /// The quotient by a modulus that fits, with an error below 1.
    fn near_quotient(self, m: Reciprocal) -> Self;
}

/// A modulus, prepared for the lanes.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal {
    pub modulus: i32,
    float: f64,
    /// The reciprocal times 2^16.
    fixed: i32,
}

impl Reciprocal {
    pub fn new(modulus: i32) -> Self {
        let float = 1.0 / f64::from(modulus);
        Self {
            modulus,
            float,
            fixed: (float * 65536.0).round() as i32,
        }
    }

    /// The rounded quotient, which must be below 2^50. Adding the constant leaves it in the low bits.
    #[inline(always)]
    fn of_float(self, x: f64) -> i64 {
        const ROUNDER: f64 = (3u64 << 51) as f64;
        (x * self.float + ROUNDER)
            .to_bits()
            .wrapping_sub(ROUNDER.to_bits()) as i64
    }

    /// The rounding of the reciprocal adds at most a quarter to the error.
    #[inline(always)]
    fn of_short(self, x: i16) -> i16 {
        ((i32::from(x) * self.fixed + (1 << 15)) >> 16) as i16
    }
}

macro_rules! lane {
    ($type:ty, $quotient:expr) => {
        impl Lane for $type {
            const LIMIT: u64 = Self::MAX as u64;

            #[inline(always)]
            fn wrap(value: i32) -> Self {
                value as Self
            }

            #[inline(always)]
            fn minus_product(self, factor: Self, other: Self) -> Self {
                self.wrapping_sub(factor.wrapping_mul(other))
            }

            #[inline(always)]
            fn size(self) -> Self {
                self.wrapping_abs()
            }

            #[inline(always)]
            fn half_word(self) -> i32 {
                self as i32
            }

            #[inline(always)]
            fn exceeds(self, limit: u64) -> bool {
                self.unsigned_abs() > (limit.min(Self::LIMIT + 1) as Self).unsigned_abs()
            }

            #[inline(always)]
            fn near_quotient(self, m: Reciprocal) -> Self {
                $quotient(m, self)
            }
        }
    };
}
lane!(i8, |m: Reciprocal, x| m.of_short(i16::from(x)) as i8);
lane!(i16, Reciprocal::of_short);
lane!(i32, |m: Reciprocal, x| m.of_float(f64::from(x)) as i32);
lane!(i64, |m: Reciprocal, x| m.of_float(x as f64));

/// Replaces each value by its residue in `]-m/2, m/2]`.
#[inline(always)]
pub(super) fn reduce<L: Lane>(row: &mut [L], m: Reciprocal) {
    let [modulus, highest, below] =
        [m.modulus, m.modulus / 2, m.modulus / 2 - m.modulus].map(L::wrap);
    for value in row {
        let near = value.minus_product(value.near_quotient(m), modulus);
        let above = near.minus_product(L::wrap(1), modulus);
        let under = near.minus_product(L::wrap(-1), modulus);
        *value = if near > highest {
            above
        } else if near <= below {
            under
        } else {
            near
        };
    }
}

#[inline(always)]
pub(super) fn magnitude<L: Lane>(value: L) -> u64 {
    value.into().unsigned_abs()
}

/// The largest absolute value.
#[inline(always)]
pub(super) fn height<L: Lane>(row: &[L]) -> u64 {
    let mut largest = L::default();
    for value in row {
        largest = largest.max(value.size());
    }
    magnitude(largest)
}

/// The number of nonzero entries among fewer than 2^32 places.
#[inline(always)]
pub(super) fn count_nonzero(row: &[i32]) -> usize {
    row.iter().map(|&value| u32::from(value != 0)).sum::<u32>() as usize
}

#[inline(always)]
pub(super) fn is_within<L: Lane>(row: &[L], limit: u64) -> bool {
    let mut exceeds = false;
    for value in row {
        exceeds |= value.exceeds(limit);
    }
    !exceeds
}

#[inline(always)]
pub(super) fn has_unit<L: Lane>(row: &[L]) -> bool {
    for chunk in row.as_chunks::<WIDTH>().0 {
        let mut found = false;
        for value in chunk {
            found |= value.size() == L::wrap(1);
        }
        if found {
            return true;
        }
    }
    false
}

#[inline(always)]
fn square<L: Lane>(value: L) -> f32 {
    let value = value.half_word() as f32;
    value * value
}

/// The squared Euclidean norm, summed in an order that no back end changes.
#[inline(always)]
pub(super) fn norm<L: Lane>(row: &[L]) -> f32 {
    let mut sums = [0.0; WIDTH];
    for chunk in row.as_chunks::<WIDTH>().0 {
        add_squares(&mut sums, chunk);
    }
    sums.iter().sum()
}

#[inline(always)]
pub(super) fn add_squares<L: Lane>(sums: &mut [f32], row: &[L]) {
    for (sum, &value) in sums.iter_mut().zip(row) {
        *sum += square(value);
    }
}

pub(super) fn content<L: Lane>(row: &[L]) -> i32 {
    let mut content = 0;
    for value in row.iter().map(|value| value.half_word()) {
        if value != 0 && value.checked_rem(content) != Some(0) {
            content = num_integer::gcd(content, value);
            if content == 1 {
                break;
            }
        }
    }
    content
}

/// The function that divides a multiple of the positive `d` by it, through the inverse modulo 2^32
/// (Granlund and Montgomery, "Division by invariant integers using multiplication", 1994).
#[inline(always)]
fn exact_division(d: i32) -> impl Fn(i32) -> i32 {
    let shift = d.trailing_zeros();
    let inverse = inverse_of_odd((d >> shift) as u64) as i32;
    move |value| (value >> shift).wrapping_mul(inverse)
}

/// Whether the positive `d` divides all entries, of which none is the least `i32`.
#[inline(always)]
pub(super) fn are_multiples(row: &[i32], d: i32) -> bool {
    let (quotient, limit, mut all) = (exact_division(d), (i32::MAX / d) as u32, true);
    for &value in row {
        let q = quotient(value);
        // Within the limit, the product does not wrap.
        all &= (q.unsigned_abs() <= limit) & (q.wrapping_mul(d) == value);
    }
    all
}

#[inline(always)]
pub(super) fn divide_exactly(row: &mut [i32], d: i32) {
    let quotient = exact_division(d);
    row.iter_mut().for_each(|value| *value = quotient(*value));
}

/// The scalar product, summed as the norm is.
#[inline(always)]
pub(super) fn dot<L: Lane>(a: &[L], b: &[L]) -> f32 {
    let mut sums = [0.0; WIDTH];
    for (a, b) in a
        .as_chunks::<WIDTH>()
        .0
        .iter()
        .zip(b.as_chunks::<WIDTH>().0)
    {
        for k in 0..WIDTH {
            sums[k] += a[k].half_word() as f32 * b[k].half_word() as f32;
        }
    }
    sums.iter().sum()
}

/// The scalar product modulo 2^32.
#[inline(always)]
pub(super) fn wrapping_dot(a: &[i32], b: &[i32]) -> i32 {
    let mut sum = 0i32;
    for (a, b) in a.iter().zip(b) {
        sum = sum.wrapping_add(a.wrapping_mul(*b));
    }
    sum
}

/// `row -= factor * source`, which wraps unless the result fits.
#[inline(always)]
pub(super) fn subtract<L: Lane>(row: &mut [L], factor: L, source: &[L]) {
    for (value, &other) in row.iter_mut().zip(source) {
        *value = value.minus_product(factor, other);
    }
}

/// The first of the columns with the least nonnegative norm among those where `row` has a unit.
#[inline(always)]
pub(super) fn lightest_unit<L: Lane>(row: &[L], norms: &[f32]) -> Option<usize> {
    let key = |value: L, norm: f32| {
        if value.size() == L::wrap(1) {
            norm.to_bits()
        } else {
            u32::MAX
        }
    };
    let mut best = u32::MAX;
    for (&value, &norm) in row.iter().zip(norms) {
        best = best.min(key(value, norm));
    }
    let mut entries = row.iter().zip(norms);
    entries
        .position(|(&value, &norm)| key(value, norm) == best)
        .filter(|_| best != u32::MAX)
}
