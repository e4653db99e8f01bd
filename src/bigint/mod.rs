//! Number theory on single integers.

use dashu_int::{UBig, ops::Gcd};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// The nonnegative gcd. num-bigint's binary algorithm is slow on long input; dashu has Lehmer's.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() || b.is_zero() {
        return (a + b).abs();
    }
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return Integer::gcd(&a, &b).into();
    }
    let convert = |x: &BigInt| UBig::from_le_bytes(&x.magnitude().to_bytes_le());
    BigInt::from_bytes_le(Sign::Plus, &convert(a).gcd(convert(b)).to_le_bytes())
}

/// The lcm of two positive integers.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    a / gcd(a, b) * b
}
