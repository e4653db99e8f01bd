//! Integers as balanced digits.
//!
//! A row of `n` integers becomes planes of `n` digits each, lowest first. Multiplying by a digit
//! and shifting by a plane is then all the big-integer arithmetic that an inner loop needs.

use super::divisor::Divisor;
use super::kernel::Kernel;
use crate::bigint::{Int, WordDivisor};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{Entries, Slice};

/// The largest odd base whose digits allow 256 products in a sum. It is a prime.
pub(crate) const MAX_NARROW_BASE: i64 = 5791;
/// Larger bases take two limbs, and up to here 2^20 products of digits fit an `i64`.
pub(crate) const MAX_BASE: i64 = 1 << 22;

/// Longer integers are split and joined by halves.
const MAX_QUADRATIC_WORDS: usize = 128;

/// A base from 3 to [`MAX_BASE`], with digits of at most half its size.
#[derive(Clone, Copy)]
pub(crate) struct Radix {
    base: Divisor,
    kernel: Kernel,
    /// The most digits that the vector lanes divide, and the base to that power.
    per_word: usize,
    word_base: i64,
    word_divisor: WordDivisor,
}

impl Radix {
    pub fn new(ctx: &Context, base: i64) -> Self {
        assert!((3..=MAX_BASE).contains(&base));
        let per_word = (1i64 << 50).ilog(base);
        Self {
            base: Divisor::new(base),
            kernel: Kernel::of(ctx),
            per_word: per_word as usize,
            word_base: base.pow(per_word),
            word_divisor: WordDivisor::new(base.pow(per_word) as u64),
        }
    }

    pub fn base(&self) -> i64 {
        self.base.value()
    }

    pub fn digit_bits(&self) -> f64 {
        (self.base() as f64).log2()
    }

    /// The number of digits for any integer of `bits` bits. A base of 2^k needs one bit more than
    /// an odd one.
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
        if len == 0 {
            return Ok(());
        }
        let (mut rest, mut quotients) = (ctx.zeroed(len)?, ctx.zeroed(len)?);
        let mut chunks = Vec::new();
        match row {
            Slice::Words { words, shift } => {
                (rest.iter_mut().zip(words)).for_each(|(rest, word)| *rest = word >> shift);
            }
            Slice::Short { .. } => return self.split(ctx, Entries::from(row).all(), count, planes),
            Slice::Big(values) => {
                chunks = ctx.zeroed(count.div_ceil(self.per_word) * len)?;
                let (mut meter, mut limbs) = (Meter::new(ctx), Vec::new());
                for (j, value) in values.iter().enumerate() {
                    self.split_into_words(&mut meter, value, &mut chunks[j..], len, &mut limbs)?;
                }
            }
        }
        let mut chunks = chunks.chunks(len);
        for (index, plane) in planes.chunks_mut(len).take(count).enumerate() {
            let chunk = (index % self.per_word == 0)
                .then(|| chunks.next())
                .flatten();
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    for (rest, word) in rest.iter_mut().zip(chunk.unwrap_or_default()) {
                        *rest += word;
                    }
                    let targets = plane.iter_mut().zip(&mut quotients);
                    self.base
                        .for_each(&rest, 0, targets, |(digit, quotient), q, r| {
                            (*digit, *quotient) = (r as i32, q)
                        });
                },
            );
            std::mem::swap(&mut rest, &mut quotients);
        }
        assert!(rest.iter().fold(0, |any, x| any | x) == 0, "too few digits");
        Ok(())
    }

    /// Writes the digits of `value` in `word_base`, all with its sign, to every `stride`-th word.
    fn split_into_words(
        &self,
        meter: &mut Meter,
        value: &Int,
        words: &mut [i64],
        stride: usize,
        limbs: &mut Vec<u64>,
    ) -> Result<()> {
        if value.limbs() > MAX_QUADRATIC_WORDS {
            let half = value.limbs() / 2;
            let (high, low) = value.div_rem(&Int::from(self.word_base).pow(half));
            self.split_into_words(meter, &low, words, stride, limbs)?;
            return self.split_into_words(meter, &high, &mut words[half * stride..], stride, limbs);
        }
        value.write_magnitude(limbs);
        meter.spend(1 + 4 * limbs.len().pow(2))?;
        for index in (0..).step_by(stride) {
            if limbs.is_empty() {
                break;
            }
            let mut remainder = 0;
            for limb in limbs.iter_mut().rev() {
                (*limb, remainder) = self.word_divisor.div_rem(remainder, *limb);
            }
            limbs.pop_if(|limb| *limb == 0);
            words[index] = value.signum() * remainder as i64;
        }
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
        let per_word = i64::MAX.ilog(self.base());
        let (per_word, word_base) = (per_word as usize, self.base().pow(per_word));
        let mut words: Vec<i64> = ctx.zeroed(planes.len().div_ceil(per_word).max(1) * len)?;
        self.kernel.vectorised(
            #[inline(always)]
            || {
                for (planes, words) in planes.chunks(per_word).zip(words.chunks_mut(len.max(1))) {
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
        let mut powers = Vec::<Int>::new();
        while MAX_QUADRATIC_WORDS << powers.len() < words.len() / len {
            let first = || Int::from(word_base).pow(MAX_QUADRATIC_WORDS);
            powers.push(powers.last().map_or_else(first, |power| power * power));
        }
        let (mut column, mut limbs) = (Vec::new(), Vec::new());
        let values = (0..len).map(|j| {
            if j % 16 == 0 || planes.len() > 1 << 10 {
                ctx.check()?;
            }
            column.clear();
            column.extend(words[j..].iter().step_by(len));
            Ok(join_words(word_base, &powers, &mut column, &mut limbs))
        });
        values.collect::<Result<_>>().map(Entries::Big)
    }
}

/// Horner's rule on balanced digits in `word_base`, whose top one gives the sign. Long runs
/// are halved first: `powers` holds the weights of the upper halves, the largest last.
fn join_words(word_base: i64, powers: &[Int], words: &mut [i64], limbs: &mut Vec<u64>) -> Int {
    if let Some((power, smaller)) = powers.split_last() {
        let (low, high) = words.split_at_mut(words.len().min(MAX_QUADRATIC_WORDS << smaller.len()));
        let mut sum = join_words(word_base, smaller, low, limbs);
        sum.add_mul(&join_words(word_base, smaller, high, limbs), power);
        return sum;
    }
    let negative = words
        .iter()
        .rfind(|&&word| word != 0)
        .is_some_and(|&top| top < 0);
    let mut borrow = 0;
    for word in words.iter_mut() {
        let value = if negative { -*word } else { *word } - borrow;
        borrow = i64::from(value < 0);
        *word = value + borrow * word_base;
    }
    limbs.clear();
    for &word in words.iter().rev() {
        let mut carry = word as u64;
        for limb in limbs.iter_mut() {
            let sum = u128::from(*limb) * u128::from(word_base as u64) + u128::from(carry);
            (*limb, carry) = (sum as u64, (sum >> 64) as u64);
        }
        if carry != 0 {
            limbs.push(carry);
        }
    }
    Int::from_slice(negative, limbs)
}
