//! Rational reconstruction: fractions from residues, by the Euclidean algorithm.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::gcd;
use crate::{Context, Error, Result};

/// A quotient of this length hardly occurs by chance.
const TELLING_BITS: u64 = 24;
/// Lehmer's steps look at this many leading bits.
const LEADING_BITS: u64 = 124;

/// Two consecutive remainders of `m` and `x`, with `remainders[i] = factors[i] * x` modulo `m`.
struct Euclid {
    remainders: [BigInt; 2],
    factors: [BigInt; 2],
}

impl Euclid {
    fn new(x: &BigInt, m: &BigInt) -> Self {
        Self {
            remainders: [m.clone(), x.mod_floor(m)],
            factors: [BigInt::ZERO, BigInt::one()],
        }
    }

    fn step(&mut self) {
        let (quotient, remainder) = self.remainders[0].div_rem(&self.remainders[1]);
        self.remainders[0] = remainder;
        let product = quotient * &self.factors[1];
        self.factors[0] -= product;
        self.remainders.swap(0, 1);
        self.factors.swap(0, 1);
    }

    /// Takes the steps that the leading bits decide, up to a telling quotient (Knuth's Algorithm
    /// L). They shorten the remainders by less than `LEADING_BITS`. Says whether there were any.
    fn skip_ahead(&mut self) -> bool {
        let shift = self.remainders[0].bits().saturating_sub(LEADING_BITS);
        let [mut x, mut y] =
            [0, 1].map(|i| (&self.remainders[i] >> shift).to_i128().expect("124 bits"));
        let [mut a, mut b, mut c, mut d] = [1i128, 0, 0, 1];
        while y + c > 0 && y + d > 0 {
            let q = (x + a) / (y + c);
            let telling = q >> (TELLING_BITS - 1) != 0;
            if telling || q != (x + b) / (y + d) || (b - q * d).abs() > i64::MAX.into() {
                break;
            }
            [a, b, c, d, x, y] = [c, d, a - q * c, b - q * d, y, x - q * y];
        }
        if b == 0 {
            return false;
        }
        let [a, b, c, d] = [a, b, c, d].map(|entry| entry as i64);
        for pair in [&mut self.remainders, &mut self.factors] {
            let [u, v] = std::mem::take(pair);
            *pair = [&u * a + &v * b, u * c + v * d];
        }
        true
    }

    /// The current remainder over its factor, with a positive denominator.
    fn fraction(&self) -> (BigInt, BigInt) {
        (
            &self.remainders[1] * self.factors[1].signum(),
            self.factors[1].abs(),
        )
    }
}

/// The fraction congruent to `x` modulo `m` that is smallest in numerator times denominator, if it
/// stands out (Monagan's maximal quotient). A guess, to be proven by the caller.
pub(crate) fn likeliest_fraction(
    ctx: &Context,
    x: &BigInt,
    m: &BigInt,
) -> Result<Option<(BigInt, BigInt)>> {
    let mut euclid = Euclid::new(x, m);
    let (mut best, mut gap_to_beat) = (None, TELLING_BITS - 1);
    while euclid.remainders[0].bits() > gap_to_beat {
        ctx.check()?;
        let gap = euclid.remainders[0].bits() - euclid.remainders[1].bits();
        if gap > gap_to_beat {
            (best, gap_to_beat) = (Some(euclid.fraction()), gap);
        }
        if euclid.remainders[1].is_zero() {
            break;
        }
        if !euclid.skip_ahead() {
            euclid.step();
        }
    }
    Ok(best)
}

/// The fraction `r / s` congruent to `x` modulo `n` with `|r| < k`, `0 < s <= l` and `s` coprime to
/// `n`, as `(r, s)`. It is unique, and found if it exists, provided that `2 k l <= n`.
pub fn rational_from_residue(
    ctx: &Context,
    n: &BigInt,
    k: &BigInt,
    l: &BigInt,
    x: &BigInt,
) -> Result<Option<(BigInt, BigInt)>> {
    if !n.is_positive() {
        return Err(Error::argument("n", "must be positive"));
    }
    if !k.is_positive() {
        return Ok(None);
    }
    let mut euclid = Euclid::new(x, n);
    while euclid.remainders[1] >= *k {
        ctx.check()?;
        let far = euclid.remainders[1].bits() > k.bits() + LEADING_BITS;
        if !(far && euclid.skip_ahead()) {
            euclid.step();
        }
    }
    Ok(Some(euclid.fraction()).filter(|(_, s)| s <= l && gcd(s, n).is_one()))
}
