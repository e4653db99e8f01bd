//! The usual operators. Division truncates and shifts round down, as for Rust's own integers.

use std::borrow::Cow;
use std::iter::{Product, Sum};
use std::ops::*;

use dashu_int::IBig;
use dashu_int::ops::{DivRem, SquareRoot, UnsignedAbs};

use super::Int;
use super::in_place::MIN_FOURIER_LIMBS;
use super::limbs::{self, LongDivisor};

/// From this many limbs in both divisor and quotient on, dashu's division is worth the copies.
const LONG_DIVISION: usize = 24;

/// What may stand to the right of an operator.
pub(crate) trait Operand {
    fn int(&self) -> Cow<'_, Int>;
}

impl Operand for Int {
    #[inline]
    fn int(&self) -> Cow<'_, Int> {
        Cow::Borrowed(self)
    }
}

impl Operand for &Int {
    #[inline]
    fn int(&self) -> Cow<'_, Int> {
        Cow::Borrowed(self)
    }
}

macro_rules! primitive_operands {
    ($($type:ty)+) => {$(
        impl Operand for $type {
            #[inline]
            fn int(&self) -> Cow<'_, Int> {
                Cow::Owned((*self).into())
            }
        }
    )+};
}
primitive_operands!(u8 u32 u64 usize i32 i64);

impl Int {
    pub fn abs(&self) -> Self {
        self * self.signum()
    }

    /// The quotient rounded toward zero, and its remainder.
    #[inline]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        match (self.word(), divisor.word()) {
            (Some(a), Some(b)) if a != i64::MIN => ((a / b).into(), (a % b).into()),
            _ => self.div_rem_limbs(divisor),
        }
    }

    fn div_rem_limbs(&self, divisor: &Self) -> (Self, Self) {
        if divisor.is_unit() {
            return (self * divisor, Self::ZERO);
        } else if self.bits() < divisor.bits() {
            return (Self::ZERO, self.clone());
        } else if divisor.limbs() >= 2 * MIN_FOURIER_LIMBS
            && self.limbs() >= divisor.limbs() + MIN_FOURIER_LIMBS
        {
            let (quotient, remainder) = self.abs().div_rem_by_halves(&divisor.abs());
            let sign = self.signum();
            return (quotient * (sign * divisor.signum()), remainder * sign);
        } else if divisor.limbs() >= LONG_DIVISION
            && self.limbs() >= divisor.limbs() + LONG_DIVISION
        {
            let (quotient, remainder) = IBig::from(self).div_rem(IBig::from(divisor));
            return (quotient.into(), remainder.into());
        }
        let prepared = LongDivisor::new(divisor.magnitude().collect());
        let (len, mut limbs) = (prepared.len(), Vec::new());
        self.write_magnitude(&mut limbs);
        limbs.push(0);
        prepared.divide(len, &mut limbs);
        let signs_differ = self.is_negative() != divisor.is_negative();
        (
            Self::from_slice(signs_differ, &limbs[len..]),
            Self::from_slice(self.is_negative(), &limbs[..len]),
        )
    }

    /// Divides long positive numbers by products of half their length (Burnikel and Ziegler, "Fast
    /// recursive division", 1998).
    fn div_rem_by_halves(&self, divisor: &Self) -> (Self, Self) {
        let quotient_limbs = self.limbs() - divisor.limbs();
        let cut = |x: &Self, limbs: usize| {
            (
                x >> (64 * limbs as u64),
                Self::from_slice(false, &x.low[..limbs]),
            )
        };
        if 4 * quotient_limbs > 3 * divisor.limbs() {
            let ((high, low), shift) = (
                cut(self, quotient_limbs / 2),
                64 * (quotient_limbs / 2) as u64,
            );
            let (upper, rest) = high.div_rem(divisor);
            let (lower, rest) = ((rest << shift) + low).div_rem(divisor);
            return ((upper << shift) + lower, rest);
        }
        // The leading limbs give the quotient, or one more.
        let dropped = divisor.limbs() - quotient_limbs - 4;
        let [(high, low), (divisor_high, divisor_low)] = [self, divisor].map(|x| cut(x, dropped));
        let (mut quotient, rest) = high.div_rem(&divisor_high);
        let mut rest = (rest << (64 * dropped as u64)) + low - &quotient * divisor_low;
        while rest.is_negative() {
            quotient -= 1;
            rest += divisor;
        }
        (quotient, rest)
    }

    /// The quotient rounded down, and its remainder, for a positive `m`.
    #[inline]
    pub fn div_mod_floor(&self, m: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.div_rem(m);
        if remainder.is_negative() {
            (quotient - 1, remainder + m)
        } else {
            (quotient, remainder)
        }
    }

    /// The residue in `0..m`.
    #[inline]
    pub fn mod_floor(&self, m: &Self) -> Self {
        self.div_mod_floor(m).1
    }

    /// The quotient, if `divisor` divides.
    #[inline]
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    #[inline]
    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        self.is_zero() || !divisor.is_zero() && self.exact_quotient(divisor).is_some()
    }

    pub fn pow(&self, exponent: usize) -> Self {
        let small = || self.word()?.checked_pow(exponent.try_into().ok()?);
        small().map_or_else(|| IBig::from(self).pow(exponent).into(), Self::from)
    }

    /// The integer part of the square root of the absolute value.
    pub fn sqrt(&self) -> Self {
        match self.word() {
            Some(word) => word.unsigned_abs().isqrt().into(),
            None => (&IBig::from(self).unsigned_abs().sqrt()).into(),
        }
    }

    /// The integer part of the `n`-th root of the absolute value.
    pub fn nth_root(&self, n: usize) -> Self {
        (&IBig::from(self).unsigned_abs().nth_root(n)).into()
    }
}

/// `x` modulo `m`, in `]-m/2, m/2]`.
pub(crate) fn symmetric(x: &Int, m: &Int) -> Int {
    let rest = x.mod_floor(m);
    if rest > m >> 1 { rest - m } else { rest }
}

/// An operator in all its forms, from its assigning one.
macro_rules! in_place_operator {
    ($trait:ident $name:ident, $assign_trait:ident $assign:ident, $step:ident) => {
        impl<T: Operand> $assign_trait<T> for Int {
            #[inline]
            fn $assign(&mut self, other: T) {
                self.$step(&Self::ONE, &other.int());
            }
        }

        impl<T: Operand> $trait<T> for Int {
            type Output = Self;

            #[inline]
            fn $name(mut self, other: T) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<T: Operand> $trait<T> for &Int {
            type Output = Int;

            #[inline]
            fn $name(self, other: T) -> Int {
                self.clone().$name(other)
            }
        }
    };
}
in_place_operator!(Add add, AddAssign add_assign, add_mul);
in_place_operator!(Sub sub, SubAssign sub_assign, sub_mul);

/// An operator in all its forms, from the one that borrows.
macro_rules! borrowing_operator {
    ($trait:ident $name:ident, $assign_trait:ident $assign:ident, $value:expr) => {
        impl<T: Operand> $trait<T> for &Int {
            type Output = Int;

            #[inline]
            fn $name(self, other: T) -> Int {
                let value: fn(&Int, &Int) -> Int = $value;
                value(self, &other.int())
            }
        }

        impl<T: Operand> $trait<T> for Int {
            type Output = Self;

            #[inline]
            fn $name(self, other: T) -> Self {
                (&self).$name(other)
            }
        }

        impl<T: Operand> $assign_trait<T> for Int {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = (&*self).$name(other);
            }
        }
    };
}
borrowing_operator!(Mul mul, MulAssign mul_assign, Int::times);
borrowing_operator!(Div div, DivAssign div_assign, |a, b| a.div_rem(b).0);
borrowing_operator!(Rem rem, RemAssign rem_assign, |a, b| a.div_rem(b).1);

impl Neg for Int {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        self.negate();
        self
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        -self.clone()
    }
}

impl Shl<u64> for &Int {
    type Output = Int;

    fn shl(self, shift: u64) -> Int {
        let (skipped, shift) = ((shift / 64) as usize, (shift % 64) as u32);
        let mut low = vec![0; skipped];
        low.extend((0..=self.limbs()).map(|i| self.limb(i)));
        limbs::shift_left(&mut low[skipped..], shift);
        let top = low.pop().expect("two limbs or more") as i64;
        let mut int = Int { top, low };
        int.trim();
        int
    }
}

impl Shr<u64> for &Int {
    type Output = Int;

    fn shr(self, shift: u64) -> Int {
        let (skipped, shift) = ((shift / 64) as usize, (shift % 64) as u32);
        let limb = |i: usize| self.limb(i) >> shift | self.limb(i + 1).unbounded_shl(64 - shift);
        let last = self.low.len().max(skipped);
        let mut int = Int {
            top: limb(last) as i64,
            low: (skipped..last).map(limb).collect(),
        };
        int.trim();
        int
    }
}

impl Shl<u64> for Int {
    type Output = Self;

    fn shl(self, shift: u64) -> Self {
        &self << shift
    }
}

impl<T: Operand> Sum<T> for Int {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl<T: Operand> Product<T> for Int {
    /// Multiplies factors of like length, where long products are fast.
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        let (mut pending, mut short) = (Vec::<Self>::new(), Self::ONE);
        for factor in factors {
            short *= factor;
            if short.limbs() < 4 {
                continue;
            }
            let mut product = std::mem::replace(&mut short, Self::ONE);
            while let Some(other) = pending.pop_if(|other| other.limbs() <= 2 * product.limbs()) {
                product *= other;
            }
            pending.push(product);
        }
        pending.into_iter().rev().fold(short, Mul::mul)
    }
}
