//! Integers as balanced digits.
//!
//! A row of `n` integers becomes planes of `n` digits each, lowest first. Multiplying by a digit
//! and shifting by a plane is then all the big-integer arithmetic that an inner loop needs.

use super::divisor::Divisor;
use super::kernel::Kernel;
use crate::bigint::{Int, WordDivisor};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{Entries, Slice};

/// The largest odd base whose digits allow 256 products in a sum. It is a prime.
pub(crate) const MAX_NARROW_BASE: i64 = 5791;
/// Larger bases take two limbs, and up to here 2^20 products of digits fit an `i64`.
pub(crate) const MAX_BASE: i64 = 1 << 22;

/// A base from 3 to [`MAX_BASE`], with digits of at most half its size.
#[derive(Clone, Copy)]
pub(crate) struct Radix {
    base: Divisor,
    kernel: Kernel,
    /// The most digits that fit a word, and the base to that power.
    per_word: usize,
    word_base: i64,
}

impl Radix {
    pub fn new(ctx: &Context, base: i64) -> Self {
        assert!((3..=MAX_BASE).contains(&base));
        let per_word = i64::MAX.ilog(base);
        Self {
            base: Divisor::new(base),
            kernel: Kernel::of(ctx),
            per_word: per_word as usize,
            word_base: base.pow(per_word),
        }
    }

    pub fn base(&self) -> i64 {
        self.base.value()
    }

    pub fn digit_bits(&self) -> f64 {
        (self.base() as f64).log2()
    }

    /// Digits enough for any integer of `bits` bits. A base of 2^k needs one bit more than an odd one.
    pub fn digits_for(&self, bits: u64) -> usize {
        let sign_bits = if self.base() % 2 == 1 { 1.001 } else { 2.001 };
        ((bits as f64 + sign_bits) / self.digit_bits()).ceil() as usize
    }

    /// How many products of digits an `i64` can sum, with as much again to spare for carries. One
    /// factor may have 15 bits.
    pub fn max_products(&self) -> usize {
        ((1 << 62) / (self.base() / 2 * (self.base() / 2).max(1 << 15))) as usize
    }

    /// Writes `count` planes of `row`, which must be enough, to the start of `planes`.
    pub fn split(
        &self,
        ctx: &Context,
        row: Slice<'_>,
        count: usize,
        planes: &mut [i32],
    ) -> Result<()> {
        let len = row.len();
        match row {
            _ if len == 0 => {}
            Slice::Words { words, shift } => {
                let (mut rest, mut quotients) = (ctx.zeroed(len)?, ctx.zeroed(len)?);
                let (mut source, mut shift) = (words, shift);
                for plane in planes.chunks_mut(len).take(count) {
                    self.kernel.vectorised(
                        #[inline(always)]
                        || {
                            let targets = plane.iter_mut().zip(&mut quotients);
                            self.base.for_each(
                                source,
                                shift,
                                targets,
                                |(digit, quotient), q, r| (*digit, *quotient) = (r as i32, q),
                            );
                        },
                    );
                    std::mem::swap(&mut rest, &mut quotients);
                    (source, shift) = (&rest, 0);
                }
                assert!(rest.iter().fold(0, |any, x| any | x) == 0, "too few digits");
            }
            Slice::Big(values) => {
                for (j, value) in values.iter().enumerate() {
                    if j % 64 == 63 {
                        ctx.check()?;
                    }
                    self.split_one(ctx, value, planes[j..].iter_mut().step_by(len).take(count))?;
                }
            }
        }
        Ok(())
    }

    fn split_one<'a>(
        &self,
        ctx: &Context,
        value: &Int,
        digits: impl Iterator<Item = &'a mut i32>,
    ) -> Result<()> {
        let word_base = WordDivisor::new(self.word_base as u64);
        let sign = if value.is_negative() { -1 } else { 1 };
        let (mut rest, mut word) = (value.magnitude().collect::<Vec<_>>(), 0);
        for (index, digit) in digits.enumerate() {
            if index % self.per_word == 0 && !rest.is_empty() {
                if rest.len() > 64 {
                    ctx.check()?;
                }
                let mut remainder = 0;
                for limb in rest.iter_mut().rev() {
                    (*limb, remainder) = word_base.div_rem(remainder, *limb);
                }
                rest.pop_if(|limb| *limb == 0);
                word += remainder as i64;
            }
            let (quotient, remainder) = self.base.div_rem(word);
            (word, *digit) = (quotient, sign * remainder as i32);
        }
        assert!(word == 0 && rest.is_empty(), "too few digits");
        Ok(())
    }

    /// Sets `digits` to the remainders of `sums`, and adds the quotients to `next`.
    pub fn carry(&self, sums: &[i64], digits: &mut [i32], next: &mut [i64]) {
        self.kernel.vectorised(
            #[inline(always)]
            || {
                let targets = digits.iter_mut().zip(next);
                self.base
                    .for_each(sums, 0, targets, |(digit, next), quotient, remainder| {
                        *digit = remainder as i32;
                        *next += quotient;
                    });
            },
        );
    }

    /// Sets `digits` to the remainders of `sums`.
    pub fn remainders(&self, sums: &[i64], digits: &mut [i32]) {
        self.kernel.vectorised(
            #[inline(always)]
            || {
                self.base
                    .for_each(sums, 0, digits.iter_mut(), |digit, _, r| *digit = r as i32)
            },
        );
    }

    /// Turns planes of `len` sums into planes of digits, and drops the last carry.
    pub fn normalise(&self, mut sums: &mut [i64], len: usize, digits: &mut [i32]) {
        for plane in digits.chunks_mut(len) {
            let (lowest, rest) = sums.split_at_mut(len);
            self.carry(lowest, plane, rest);
            sums = rest;
        }
    }

    /// The `len` integers with these planes of digits.
    pub fn join(&self, ctx: &Context, planes: &[&[i32]], len: usize) -> Result<Entries> {
        let mut words: Vec<i64> = ctx.zeroed(planes.len().div_ceil(self.per_word).max(1) * len)?;
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for (planes, words) in planes
                    .chunks(self.per_word)
                    .zip(words.chunks_mut(len.max(1)))
                {
                    for plane in planes.iter().rev() {
                        for (word, &digit) in words.iter_mut().zip(*plane) {
                            *word = *word * self.base() + i64::from(digit);
                        }
                    }
                }
            },
        );
        if words[len..].iter().all(|&word| word == 0) {
            words.truncate(len);
            return Ok(Entries::Words(words));
        }
        let (mut column, mut limbs) = (Vec::new(), Vec::new());
        let values = (0..len).map(|j| {
            if j % 16 == 0 || planes.len() > 1 << 10 {
                ctx.check()?;
            }
            column.clear();
            column.extend(words[j..].iter().step_by(len));
            Ok(self.join_words(&mut column, &mut limbs))
        });
        values.collect::<Result<_>>().map(Entries::Big)
    }

    /// Horner's rule on balanced digits in `word_base`, whose top one gives the sign.
    fn join_words(&self, words: &mut [i64], limbs: &mut Vec<u64>) -> Int {
        let negative = words
            .iter()
            .rfind(|&&word| word != 0)
            .is_some_and(|&top| top < 0);
        let mut borrow = 0;
        for word in words.iter_mut() {
            let value = if negative { -*word } else { *word } - borrow;
            borrow = i64::from(value < 0);
            *word = value + borrow * self.word_base;
        }
        limbs.clear();
        for &word in words.iter().rev() {
            let mut carry = word as u64;
            for limb in limbs.iter_mut() {
                let sum = u128::from(*limb) * u128::from(self.word_base as u64) + u128::from(carry);
                (*limb, carry) = (sum as u64, (sum >> 64) as u64);
            }
            if carry != 0 {
                limbs.push(carry);
            }
        }
        Int::from_slice(negative, limbs)
    }
}
