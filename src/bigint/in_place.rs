//! The steps of elimination, done in place.

use std::borrow::Borrow;

use dashu_int::IBig;

use super::limbs::{add_multiple, inverse_of_odd, sub_multiple};
use super::{Int, fourier};

/// Whether dashu's product of so many limbs is worth the copies.
#[inline]
fn are_long(a: &Int, b: &Int) -> bool {
    a.limbs().min(b.limbs()) >= 16 && a.limbs() * b.limbs() >= 768
}

/// From here on a Fourier transform is quicker.
pub(super) const MIN_FOURIER_LIMBS: usize = 96;
/// From here on dashu's square is worth the copies.
const LONG_SQUARE: usize = 32;
/// From here on dashu's division beats an exact one, in limbs of both divisor and quotient.
const LONG_EXACT_DIVISION: usize = 128;

impl Int {
    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.word(), other.word()) {
            return (i128::from(a) * i128::from(b)).into();
        } else if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        } else if are_long(self, other) {
            let is_long = self.limbs().min(other.limbs()) >= MIN_FOURIER_LIMBS;
            let product = is_long.then(|| fourier::product(self, other)).flatten();
            return product.unwrap_or_else(|| (IBig::from(self) * IBig::from(other)).into());
        }
        let mut product = Self::ZERO;
        product.low.reserve_exact(self.limbs() + other.limbs() - 1);
        product.add_mul(self, other);
        product
    }

    /// `self += q * x`.
    #[inline]
    pub fn add_mul(&mut self, q: &Self, x: &Self) {
        self.accumulate::<false>(q, x);
    }

    /// `self -= q * x`.
    #[inline]
    pub fn sub_mul(&mut self, q: &Self, x: &Self) {
        self.accumulate::<true>(q, x);
    }

    #[inline]
    fn accumulate<const SUBTRACT: bool>(&mut self, q: &Self, x: &Self) {
        if self.low.len() | q.low.len() | x.low.len() == 0 {
            let product = i128::from(q.top) * i128::from(x.top);
            self.set_top(i128::from(self.top) + if SUBTRACT { -product } else { product });
        } else if q.low.len() <= x.low.len() {
            self.accumulate_limbs::<SUBTRACT>(q, x);
        } else {
            self.accumulate_limbs::<SUBTRACT>(x, q);
        }
    }

    fn accumulate_limbs<const SUBTRACT: bool>(&mut self, short: &Self, long: &Self) {
        if short.is_zero() {
            return;
        }
        if are_long(short, long) {
            return self.accumulate_limbs::<SUBTRACT>(&Self::ONE, &(short * long));
        }
        let (passes, len) = (short.low.len(), long.low.len());
        self.extend_to(passes + len);
        let mut carry = 0;
        for (j, &factor) in short.low.iter().enumerate() {
            let above = long.add_multiple_to(&mut self.low[j..], factor, SUBTRACT);
            let limb = &mut self.low[j + len];
            let sum = i128::from(*limb) + i128::from(above as u64) + carry;
            (*limb, carry) = (sum as u64, (sum >> 64) + (above >> 64));
        }
        let (factor, subtract) = (short.top.unsigned_abs(), SUBTRACT != short.is_negative());
        carry += long.add_multiple_to(&mut self.low[passes..], factor, subtract);
        for limb in &mut self.low[passes + len..] {
            let sum = i128::from(*limb) + carry;
            (*limb, carry) = (sum as u64, sum >> 64);
        }
        self.set_top(i128::from(self.top) + carry);
    }

    /// Adds or subtracts `factor * self` on as many of `limbs` as `low` has, and returns what is
    /// still to be added above them. That is at most `2^63 * factor` in size.
    #[inline(always)]
    fn add_multiple_to(&self, limbs: &mut [u64], factor: u64, subtract: bool) -> i128 {
        let top = i128::from(self.top) * i128::from(factor);
        if subtract {
            -(top + i128::from(sub_multiple(limbs, &self.low, factor)))
        } else {
            top + i128::from(add_multiple(limbs, &self.low, factor))
        }
    }

    /// Replaces `[x, y]` by `[a x + b y, c x + d y]` in one pass, for factors below 2^62 in size.
    pub(super) fn transform([x, y]: &mut [Self; 2], [[a, b], [c, d]]: [[i64; 2]; 2]) {
        let len = x.low.len().max(y.low.len());
        x.extend_to(len);
        y.extend_to(len);
        let times = |factor: i64, limb: i128| i128::from(factor).wrapping_mul(limb);
        let (mut first, mut second) = (0i128, 0i128);
        for (x, y) in x.low.iter_mut().zip(&mut y.low) {
            first += times(a, (*x).into()) + times(b, (*y).into());
            second += times(c, (*x).into()) + times(d, (*y).into());
            (*x, *y) = (first as u64, second as u64);
            (first, second) = (first >> 64, second >> 64);
        }
        let tops = [x.top, y.top].map(i128::from);
        x.set_top(first + times(a, tops[0]) + times(b, tops[1]));
        y.set_top(second + times(c, tops[0]) + times(d, tops[1]));
    }

    /// Gives `low` at least this length, until the next trim.
    #[inline]
    fn extend_to(&mut self, len: usize) {
        while self.low.len() < len {
            self.low.push(self.top as u64);
            self.top >>= 63;
        }
    }

    /// Divides by a number that is known to divide it, from the low end (Jebelean, "An algorithm
    /// for exact division", 1993).
    pub fn divide_exactly(&mut self, divisor: &ExactDivisor) {
        let shorter = divisor
            .odd
            .len()
            .min(self.limbs().saturating_sub(divisor.value.limbs()));
        if shorter >= LONG_EXACT_DIVISION || self.low.is_empty() {
            return *self /= &divisor.value;
        }
        let sign = (self.top >> 63) as u64;
        self.low.push(self.top as u64);
        let (skipped, shift) = (divisor.twos / 64, divisor.twos % 64);
        let Some(len) = (self.low.len() + 1).checked_sub(skipped + divisor.odd.len()) else {
            return self.clear();
        };
        if divisor.twos > 0 {
            for i in 0..len {
                let above = self.low.get(i + skipped + 1).copied().unwrap_or(sign);
                let pair = u128::from(above) << 64 | u128::from(self.low[i + skipped]);
                self.low[i] = (pair >> shift) as u64;
            }
        }
        self.low.truncate(len);
        divisor.divide_by_odd_part(&mut self.low);
        self.top = self.low.pop().unwrap_or(0) as i64;
        self.trim();
    }

    /// The integer nearest to `self / divisor`, with ties toward zero.
    #[inline]
    pub fn nearest_quotient(&self, divisor: &Self) -> Self {
        match (self.word(), divisor.word()) {
            (Some(a), Some(b)) if a.unsigned_abs() <= b.unsigned_abs() / 2 => Self::default(),
            (Some(a), Some(b)) if a != i64::MIN => {
                let beyond_half = (a % b).unsigned_abs() > b.unsigned_abs() / 2;
                (a / b + i64::from(beyond_half) * a.signum() * b.signum()).into()
            }
            _ => self.nearest_long_quotient(divisor),
        }
    }

    fn nearest_long_quotient(&self, divisor: &Self) -> Self {
        const LIMB: f64 = (1u128 << 64) as f64;
        /// Far more than the relative error of two leading parts and their quotient.
        const ERROR: f64 = 1.0 / (1u64 << 48) as f64;
        let leading = |x: &Self| x.top as f64 + x.low.last().map_or(0.0, |&l| l as f64 / LIMB);
        let scale = match self.low.len() as isize - divisor.low.len() as isize {
            ..=-3 => return Self::default(),
            -2 => 1.0 / (LIMB * LIMB),
            -1 => 1.0 / LIMB,
            0 => 1.0,
            1 => LIMB,
            _ => return self.exact_nearest_quotient(divisor),
        };
        let estimate = leading(self) / leading(divisor) * scale;
        let rounded = (estimate + 0.5f64.copysign(estimate)) as i64;
        if (estimate - rounded as f64).abs() + estimate.abs() * ERROR < 0.5 {
            rounded.into()
        } else {
            self.exact_nearest_quotient(divisor)
        }
    }

    fn exact_nearest_quotient(&self, divisor: &Self) -> Self {
        if divisor.word() == Some(1) {
            return self.clone();
        }
        let (mut quotient, remainder) = self.div_rem(divisor);
        if (remainder * 2).cmp_abs(divisor).is_gt() {
            quotient += self.signum() * divisor.signum();
        }
        quotient
    }
}

/// A square has each mixed product of limbs twice, so those are summed apart and doubled once.
pub(crate) fn sum_of_squares(values: impl Iterator<Item = impl Borrow<Int>>) -> Int {
    let (mut mixed, mut pure, mut limbs, mut long) =
        (Vec::new(), Vec::new(), Vec::new(), Int::ZERO);
    let carry_into = |sums: &mut [u64], mut carry: u128| {
        for limb in sums {
            if carry == 0 {
                break;
            }
            let over;
            (*limb, over) = limb.overflowing_add(carry as u64);
            carry = (carry >> 64) + u128::from(over);
        }
    };
    for value in values {
        let value = value.borrow();
        if value.limbs() >= LONG_SQUARE {
            long += Int::from(&IBig::from(value).sqr());
            continue;
        }
        value.write_magnitude(&mut limbs);
        // One more limb than a square holds a sum of them.
        let len = mixed.len().max(2 * limbs.len() + 1);
        mixed.resize(len, 0);
        pure.resize(len, 0);
        for (i, &limb) in limbs.iter().enumerate() {
            let carry = add_multiple(&mut mixed[2 * i + 1..], &limbs[i + 1..], limb);
            carry_into(&mut mixed[i + limbs.len()..], carry.into());
            carry_into(&mut pure[2 * i..], u128::from(limb) * u128::from(limb));
        }
    }
    long.add_mul(&2.into(), &Int::from_limbs(false, mixed));
    long + Int::from_limbs(false, pure)
}

/// A positive number, prepared for exact divisions by it.
pub(crate) struct ExactDivisor {
    value: Int,
    twos: usize,
    odd: Vec<u64>,
    /// The inverse of `odd` modulo 2^64.
    inverse: u64,
}

impl ExactDivisor {
    /// The division is modulo the power of two that the limbs span.
    #[inline]
    fn divide_by_odd_part(&self, limbs: &mut [u64]) {
        let mut pending = false;
        for i in 0..limbs.len() {
            let digit = limbs[i].wrapping_mul(self.inverse);
            let borrow = sub_multiple(&mut limbs[i..], &self.odd, digit);
            if let Some(limb) = limbs.get_mut(i + self.odd.len()) {
                let rest = i128::from(*limb) - i128::from(borrow) - i128::from(pending);
                (*limb, pending) = (rest as u64, rest < 0);
            }
            limbs[i] = digit;
        }
    }
}

impl From<&Int> for ExactDivisor {
    fn from(value: &Int) -> Self {
        let limbs = value.low.iter().copied().chain([value.top as u64]);
        let mut odd: Vec<u64> = limbs.skip_while(|&limb| limb == 0).collect();
        let shift = odd[0].trailing_zeros() as usize;
        let twos = 64 * (value.limbs() - odd.len()) + shift;
        for i in 0..odd.len() {
            let above = odd.get(i + 1).copied().unwrap_or(0);
            odd[i] = ((u128::from(above) << 64 | u128::from(odd[i])) >> shift) as u64;
        }
        odd.pop_if(|limb| *limb == 0);
        let inverse = inverse_of_odd(odd[0]);
        Self {
            value: value.clone(),
            twos,
            odd,
            inverse,
        }
    }
}
