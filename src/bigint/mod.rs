//! Number theory on single integers.

mod factors;
mod fractions;
mod primes;
#[cfg(test)]
mod tests;

use std::borrow::Borrow;

use dashu_int::ops::{ExtendedGcd, Gcd, SquareRoot};
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::{Context, Result};

pub(crate) use factors::{cheap_factors, coprime_base, part_coprime_to, remove_factor};
pub(crate) use fractions::likeliest_fraction;
pub use fractions::rational_from_residue;
pub(crate) use primes::{is_prime, is_small_prime};

/// On long numbers, dashu's gcd, inverse and square root are far quicker than num-bigint's.
fn to_dashu(x: &BigInt) -> UBig {
    UBig::from_le_bytes(&x.magnitude().to_bytes_le())
}

fn from_dashu(x: &UBig) -> BigInt {
    BigInt::from_bytes_le(Sign::Plus, &x.to_le_bytes())
}

/// The nonnegative gcd.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() || b.is_zero() {
        return (a + b).abs();
    }
    match (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        (Some(a), Some(b)) => Integer::gcd(&a, &b).into(),
        (Some(word), None) => Integer::gcd(&word, &residue(b, word)).into(),
        (None, Some(word)) => Integer::gcd(&word, &residue(a, word)).into(),
        (None, None) => from_dashu(&to_dashu(a).gcd(to_dashu(b))),
    }
}

/// The gcd of a positive integer and all `others`.
pub(crate) fn gcd_with_all(
    ctx: &Context,
    first: &BigInt,
    others: impl IntoIterator<Item = impl Borrow<BigInt>>,
) -> Result<BigInt> {
    let mut common = first.clone();
    for other in others {
        if common.is_one() {
            break;
        }
        ctx.check()?;
        common = gcd(&common, other.borrow());
    }
    Ok(common)
}

/// The integer part of the square root of `x >= 0`.
pub(crate) fn square_root(x: &BigInt) -> BigInt {
    from_dashu(&to_dashu(x).sqrt())
}

/// The lcm of two positive integers.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    a / gcd(a, b) * b
}

/// `(g, s, t)` with `g = gcd(a, b) = s * a + t * b`, for `a >= 0` and `b > 0`.
pub(crate) fn bezout(a: &BigInt, b: &BigInt) -> (BigInt, BigInt, BigInt) {
    if let (Some(a), Some(b)) = (a.to_i64(), b.to_i64()) {
        let euclid = a.extended_gcd(&b);
        return (euclid.gcd.into(), euclid.x.into(), euclid.y.into());
    }
    let (gcd, s, t) = to_dashu(a).gcd_ext(to_dashu(b));
    let signed = |x: IBig| BigInt::from_signed_bytes_le(&x.to_le_bytes());
    (from_dashu(&gcd), signed(s), signed(t))
}

/// The inverse of `a` in `0..m`, for `m >= 1`.
pub(crate) fn invert(a: &BigInt, m: &BigInt) -> Option<BigInt> {
    let (gcd, factor, _) = bezout(&a.mod_floor(m), m);
    gcd.is_one().then(|| factor.mod_floor(m))
}

/// The same for `0 <= a < m <= 2^62`.
pub(crate) fn invert_word(a: i64, m: i64) -> Option<i64> {
    let euclid = a.extended_gcd(&m);
    (euclid.gcd == 1).then(|| euclid.x.rem_euclid(m))
}

/// `x` modulo `m`, in `0..m`.
pub(crate) fn residue(x: &BigInt, m: u64) -> u64 {
    let shift_in =
        |rest: u64, limb: u64| ((u128::from(rest) << 64 | u128::from(limb)) % u128::from(m)) as u64;
    let rest = x.iter_u64_digits().rev().fold(0, shift_in);
    if x.is_negative() && rest != 0 {
        m - rest
    } else {
        rest
    }
}

/// `x` modulo `m`, in `]-m/2, m/2]`.
pub(crate) fn symmetric(x: &BigInt, m: &BigInt) -> BigInt {
    let rest = x.mod_floor(m);
    if &rest << 1 > *m { rest - m } else { rest }
}

/// The integer with these limbs, lowest first.
pub(crate) fn from_limbs(sign: Sign, limbs: &[u64]) -> BigInt {
    if cfg!(target_endian = "little") {
        return BigInt::from_slice(sign, bytemuck::cast_slice(limbs));
    }
    BigInt::new(
        sign,
        limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32])
            .collect(),
    )
}

/// [`Context::check`] for a loop that is over in a moment unless `x` is long. On a short number a
/// check would cost as much as a step.
pub(crate) fn check_if_long(ctx: &Context, x: &BigInt) -> Result<()> {
    if x.bits() > 1 << 12 {
        ctx.check()?;
    }
    Ok(())
}

/// About the memory of an integer of this length.
pub(crate) fn bytes_for(bits: u64) -> usize {
    size_of::<BigInt>()
        + if bits <= 64 {
            0
        } else {
            bits as usize / 8 + 24
        }
}
