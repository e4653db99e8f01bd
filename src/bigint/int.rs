//! The one integer type: its layout, its size and its conversions.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::{IBig, Sign, UBig};
use num_bigint::BigInt;

use super::limbs::{self, WordDivisor};
use crate::context::Context;
use crate::error::Result;

/// `top * 2^(64 * low.len()) + low`, with `low` as short as possible: a word needs no heap.
///
/// Elimination is millions of steps `y -= q * x` on a few limbs. A general library allocates for
/// each product and branches on three signs; this type does neither. Long operands go to dashu.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Int {
    pub(super) top: i64,
    pub(super) low: Vec<u64>,
}

impl Int {
    pub const ZERO: Self = Self::from_word(0);
    pub const ONE: Self = Self::from_word(1);

    const fn from_word(top: i64) -> Self {
        let low = Vec::new();
        Self { top, low }
    }

    /// The integer with this absolute value, which may have leading zeros.
    pub fn from_limbs(negative: bool, limbs: Vec<u64>) -> Self {
        let mut int = Self { top: 0, low: limbs };
        while int.low.pop_if(|limb| *limb == 0).is_some() {}
        int.trim();
        if negative {
            int.negate();
        }
        int.word().map_or(int, Self::from_word)
    }

    /// [`Self::from_limbs`], which allocates nothing for a word.
    #[inline]
    pub fn from_slice(negative: bool, limbs: &[u64]) -> Self {
        match *limbs {
            [limb] if limb as i64 >= 0 && negative => Self::from_word(-(limb as i64)),
            [limb] if limb as i64 >= 0 => Self::from_word(limb as i64),
            _ => Self::from_limbs(negative, limbs.to_vec()),
        }
    }

    /// The integer with these limbs in two's complement; there must be one.
    #[inline]
    pub fn from_twos_complement(len: usize, limb: impl Fn(usize) -> u64) -> Self {
        let is_needed = |&k: &usize| limb(k - 1) as i64 >> 63 != limb(k) as i64;
        let last = (1..len).rfind(is_needed).unwrap_or(0);
        Self {
            top: limb(last) as i64,
            low: (0..last).map(limb).collect(),
        }
    }

    /// The number that a string of decimal digits stands for.
    pub fn from_decimal(digits: &str) -> Option<Self> {
        digits.parse::<UBig>().ok().map(|value| (&value).into())
    }

    /// The limbs of the absolute value, lowest first and without leading zeros.
    #[inline]
    pub fn magnitude(&self) -> impl ExactSizeIterator<Item = u64> + '_ {
        let (flip, mut carry) = ((self.top >> 63) as u64, self.is_negative());
        (0..self.bits().div_ceil(64) as usize).map(move |i| {
            let limb;
            (limb, carry) = (self.limb(i) ^ flip).overflowing_add(carry.into());
            limb
        })
    }

    /// Replaces the content of `limbs` by [`Self::magnitude`], and leaves room for one more.
    #[inline]
    pub fn write_magnitude(&self, limbs: &mut Vec<u64>) {
        limbs.clear();
        limbs.reserve(self.limbs() + 1);
        limbs.extend_from_slice(&self.low);
        limbs.push(self.top as u64);
        if self.is_negative() {
            limbs::negate(limbs);
        }
        limbs.pop_if(|limb| *limb == 0);
    }

    /// A limb in two's complement.
    #[inline]
    pub fn limb(&self, index: usize) -> u64 {
        match self.low.get(index) {
            Some(&limb) => limb,
            None if index == self.low.len() => self.top as u64,
            None => (self.top >> 63) as u64,
        }
    }

    /// The 128 bits from number `shift` on.
    #[inline]
    pub fn double_word_at(&self, shift: u64) -> u128 {
        let (index, shift) = ((shift / 64) as usize, (shift % 64) as u32);
        let [low, middle, high] = [0, 1, 2].map(|k| u128::from(self.limb(index + k)));
        (middle << 64 | low) >> shift | high.unbounded_shl(128 - shift)
    }

    /// The number of limbs in two's complement.
    #[inline]
    pub fn limbs(&self) -> usize {
        self.low.len() + 1
    }

    /// The top limb, which has the sign, and the others.
    #[inline]
    pub fn parts(&self) -> (i64, &[u64]) {
        (self.top, &self.low)
    }

    #[inline]
    pub fn word(&self) -> Option<i64> {
        self.low.is_empty().then_some(self.top)
    }

    /// The value, if it is a word and fits `T`.
    #[inline]
    pub fn to<T: TryFrom<i64>>(&self) -> Option<T> {
        T::try_from(self.word()?).ok()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.word() == Some(0)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.word() == Some(1)
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.word(), Some(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.top < 0
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn bit(&self, index: u64) -> bool {
        self.limb((index / 64) as usize) >> (index % 64) & 1 == 1
    }

    pub fn signum(&self) -> i64 {
        i64::from(self.is_positive()) - i64::from(self.is_negative())
    }

    /// The length of the absolute value.
    #[inline]
    pub fn bits(&self) -> u64 {
        if self.low.is_empty() {
            return (i64::BITS - self.top.unsigned_abs().leading_zeros()).into();
        }
        let borrows = self.is_negative() && self.low.iter().any(|&limb| limb != 0);
        let top = self.top.unsigned_abs() - u64::from(borrows);
        // Under a top of 0 or -1, the next limb of the absolute value has its top bit set.
        64 * self.limbs() as u64 - u64::from(top.leading_zeros())
    }

    /// The number of trailing zero bits, or `None` for zero.
    pub fn trailing_zeros(&self) -> Option<u64> {
        let index = (0..self.limbs()).find(|&i| self.limb(i) != 0)?;
        Some(64 * index as u64 + u64::from(self.limb(index).trailing_zeros()))
    }

    /// The value modulo a word, in `0..m`.
    #[inline]
    pub fn residue(&self, m: WordDivisor) -> u64 {
        let top = match self.top.unsigned_abs() {
            top if top < m.value() => top,
            top => m.div_rem(0, top).1,
        };
        let top = if self.is_negative() && top != 0 {
            m.value() - top
        } else {
            top
        };
        (self.low.iter()).rfold(top, |rest, &limb| m.div_rem(rest, limb).1)
    }

    pub fn cmp_abs(&self, other: &Self) -> Ordering {
        match (self.word(), other.word()) {
            (Some(a), Some(b)) => a.unsigned_abs().cmp(&b.unsigned_abs()),
            _ => self.bits().cmp(&other.bits()).then_with(|| {
                let pairs = self.magnitude().zip(other.magnitude());
                pairs.fold(Ordering::Equal, |below, (a, b)| a.cmp(&b).then(below))
            }),
        }
    }

    /// Sets it to zero and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        self.top = 0;
        self.low.clear();
    }

    #[inline]
    pub fn negate(&mut self) {
        let carry = limbs::negate(&mut self.low);
        self.set_top(i128::from(!self.top) + i128::from(carry));
    }

    #[inline]
    pub(super) fn set_top(&mut self, top: i128) {
        if let Ok(top) = i64::try_from(top) {
            self.top = top;
            self.trim();
        } else {
            self.low.push(top as u64);
            self.top = (top >> 64) as i64;
        }
    }

    #[inline]
    pub(super) fn trim(&mut self) {
        while let Some(&limb) = self.low.last()
            && limb as i64 >> 63 == self.top
        {
            self.top = limb as i64;
            self.low.pop();
        }
    }
}

/// `x` modulo `m`, in `0..m`.
pub(crate) fn residue(x: &Int, m: u64) -> u64 {
    x.residue(WordDivisor::new(m))
}

/// [`Context::check`] for a loop that is over in a moment unless `x` is long. On a short number a
/// check would cost as much as a step.
pub(crate) fn check_if_long(ctx: &Context, x: &Int) -> Result<()> {
    if x.limbs() > 64 {
        ctx.check()?;
    }
    Ok(())
}

/// About the memory of an integer of this length.
pub(crate) fn bytes_for(bits: u64) -> usize {
    size_of::<Int>() + if bits < 64 { 0 } else { bits as usize / 8 + 24 }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.low.len().cmp(&other.low.len()) {
            Ordering::Equal => (self.top.cmp(&other.top))
                .then_with(|| self.low.iter().rev().cmp(other.low.iter().rev())),
            Ordering::Greater => self.signum().cmp(&0),
            Ordering::Less => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! from_primitives {
    ($($type:ty)+) => {$(
        impl From<$type> for Int {
            #[inline]
            fn from(value: $type) -> Self {
                let mut int = Self::ZERO;
                int.set_top(value as i128);
                int
            }
        }
    )+};
}
from_primitives!(u8 u16 u32 u64 usize i32 i64 i128);

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Self {
        let negative = value.sign() == num_bigint::Sign::Minus;
        let long = |_| Self::from_limbs(negative, value.iter_u64_digits().collect());
        i64::try_from(value).map_or_else(long, Self::from_word)
    }
}

impl From<&Int> for BigInt {
    fn from(int: &Int) -> Self {
        if let Some(word) = int.word() {
            return word.into();
        }
        let halves = (int.magnitude()).flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
        let value = Self::new(num_bigint::Sign::Plus, halves.collect());
        if int.is_negative() { -value } else { value }
    }
}

impl From<&UBig> for Int {
    fn from(value: &UBig) -> Self {
        Self::from_slice(false, value.as_words())
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Self {
        let (sign, limbs) = value.as_sign_words();
        Self::from_slice(sign == Sign::Negative, limbs)
    }
}

impl From<&Int> for IBig {
    fn from(int: &Int) -> Self {
        let magnitude = {
            let mut limbs = Vec::new();
            int.write_magnitude(&mut limbs);
            UBig::from_words(&limbs)
        };
        Self::from_parts(int.is_negative().into(), magnitude)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&IBig::from(self), f)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
