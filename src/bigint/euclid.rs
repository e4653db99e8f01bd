//! Euclid's algorithm, many steps at a time.
//!
//! The leading `k` bits of two numbers decide the steps that shorten them by almost `k / 2` bits
//! (Lehmer). Applied recursively, that makes it subquadratic (Schönhage's half-gcd, with the stop
//! condition of Möller, Math. Comp. 77, 2008).

use std::mem::take;

use super::Int;
use crate::error::Result;

/// A quotient of this length hardly occurs by chance. [`Euclid::skip_to`] stops before one.
pub(super) const LARGE_QUOTIENT_BITS: u64 = 24;
/// So many bits are skipped with arithmetic on double words.
const WORD_SKIP: u64 = 62;
/// Shorter distances are skipped in such pieces, and longer ones recursively.
const MIN_RECURSIVE_SKIP: u64 = 2000;

pub(super) type Poll<'a> = &'a dyn Fn() -> Result<()>;

/// Two consecutive remainders, the larger first, and other pairs that take the same steps.
pub(super) struct Euclid<const N: usize> {
    pub remainders: [Int; 2],
    pub factors: [[Int; 2]; N],
}

impl<const N: usize> Euclid<N> {
    pub fn step(&mut self) {
        let (quotient, remainder) = self.remainders[0].div_rem(&self.remainders[1]);
        self.accept(&quotient, remainder);
    }

    fn accept(&mut self, quotient: &Int, remainder: Int) {
        self.remainders = [take(&mut self.remainders[1]), remainder];
        for [earlier, later] in &mut self.factors {
            earlier.sub_mul(quotient, later);
            std::mem::swap(earlier, later);
        }
    }

    /// The bits that the next quotient has, give or take one.
    pub fn gap(&self) -> u64 {
        self.remainders[0].bits() - self.remainders[1].bits()
    }

    /// Takes steps without a large quotient, for as long as they leave both the smaller remainder
    /// and the difference longer than `floor` bits.
    pub fn skip_to(&mut self, floor: u64, poll: Poll<'_>) -> Result<()> {
        while self.remainders[1].bits() > floor && self.gap() < LARGE_QUOTIENT_BITS {
            let bits = self.remainders[0].bits();
            let skip = match bits - floor {
                far if far >= MIN_RECURSIVE_SKIP && bits >= 4 * MIN_RECURSIVE_SKIP => {
                    far.min(bits / 4)
                }
                far => far.min(WORD_SKIP).min(bits / 2),
            };
            if bits > 1 << 12 {
                poll()?;
            }
            if self.skip(skip, poll)? {
                continue;
            }
            let (quotient, remainder) = self.remainders[0].div_rem(&self.remainders[1]);
            if remainder
                .bits()
                .min((&self.remainders[1] - &remainder).bits())
                <= floor
            {
                break;
            }
            self.accept(&quotient, remainder);
        }
        Ok(())
    }

    /// Takes the steps that the leading `2 * bits` bits decide, and says whether there were any.
    ///
    /// The factors stay below 2^(bits - 2). So the bits that were left out change a remainder or a
    /// difference by less than half of it, and the steps are those of the whole numbers.
    fn skip(&mut self, bits: u64, poll: Poll<'_>) -> Result<bool> {
        let (shift, floor) = (self.remainders[0].bits() - 2 * bits, bits + 2);
        if bits <= WORD_SKIP {
            let leading = self.remainders.each_ref().map(|x| x.double_word_at(shift));
            let steps = skip_in_words(leading, floor);
            let pairs = self.factors.iter_mut().chain([&mut self.remainders]);
            return Ok(steps
                .map(|steps| pairs.for_each(|pair| Int::transform(pair, steps)))
                .is_some());
        }
        let mut part = Euclid {
            remainders: self.remainders.each_ref().map(|x| x >> shift),
            factors: [[Int::ONE, Int::ZERO], [Int::ZERO, Int::ONE]],
        };
        part.skip_to(floor, poll)?;
        let [first, second] = part.factors;
        if second[0].is_zero() {
            return Ok(false);
        }
        for pair in self.factors.iter_mut().chain([&mut self.remainders]) {
            *pair = [0, 1].map(|i| {
                let mut sum = &first[i] * &pair[0];
                sum.add_mul(&second[i], &pair[1]);
                sum
            });
        }
        Ok(true)
    }
}

/// The matrix of the steps that [`Euclid::skip_to`] would take, if there are any.
fn skip_in_words([mut x, mut y]: [u128; 2], floor: u64) -> Option<[[i64; 2]; 2]> {
    let [mut earlier, mut later] = [[1i64, 0], [0, 1]];
    while y >> floor != 0 {
        // From the leading words the quotient is right, or for the rest to show that it is not.
        let shift = 64u32.saturating_sub(x.leading_zeros());
        let quotient = (x >> shift) as u64 / ((y >> shift) as u64).max(1);
        if quotient >> (LARGE_QUOTIENT_BITS - 1) != 0 {
            break;
        }
        let rest = x.wrapping_sub(u128::from(quotient) * y);
        if rest >= y || rest.min(y - rest) >> floor == 0 {
            break;
        }
        (x, y) = (y, rest);
        (earlier, later) = (
            later,
            [0, 1].map(|i| earlier[i] - quotient as i64 * later[i]),
        );
    }
    (earlier[1] != 0).then_some([earlier, later])
}
