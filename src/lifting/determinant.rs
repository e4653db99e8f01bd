//! The determinant, of which a large divisor is known, by Chinese remainders.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::bigint::{invert_word, is_small_prime, residue, symmetric};
use crate::modular::{MAX_BASE, determinant};
use crate::{Context, DenseMatrix, Result};

/// Up to here the kernel sums 128 products at a time, which gives the most bits a second.
pub(super) const LAST_NARROW_PRIME: u32 = 8191;
pub(crate) const BITS_PER_PRIME: u64 = 12;

/// The absolute value of the determinant, which `divisor` divides and which has at most `bits` bits.
pub(crate) fn absolute_determinant(
    ctx: &Context,
    a: &DenseMatrix,
    divisor: &BigInt,
    bits: u64,
) -> Result<BigInt> {
    let wide = (LAST_NARROW_PRIME + 1..MAX_BASE as u32)
        .rev()
        .chain(MAX_BASE as u32..);
    let mut candidates = (2..=LAST_NARROW_PRIME)
        .rev()
        .chain(wide)
        .filter(|&n| is_small_prime(n));
    // The quotient has at most `bits - divisor.bits() + 1` bits, and a sign.
    let mut missing = (bits + 3).saturating_sub(divisor.bits()) as f64;
    let mut primes = Vec::new();
    while missing > 0.0 {
        ctx.check()?;
        let prime = candidates.next().expect("enough primes below 2^32");
        if residue(divisor, prime.into()) != 0 {
            missing -= f64::from(prime).log2();
            primes.push(i64::from(prime));
        }
    }
    let nanos = a.rows().saturating_pow(3).saturating_mul(primes.len()) / 100;
    let residues = ctx.map(nanos, primes.iter().enumerate(), |(index, &prime)| {
        ctx.as_part("finding the determinant", (index, primes.len()), || {
            determinant(ctx, a, prime)
        })
    })?;
    let (mut quotient, mut modulus) = (BigInt::ZERO, BigInt::one());
    for (prime, value) in primes.into_iter().zip(residues) {
        ctx.check()?;
        let reduce = |x: &BigInt| residue(x, prime as u64) as i64;
        let divide = |x: i64, y: &BigInt| {
            i128::from(x) * i128::from(invert_word(reduce(y), prime).expect("coprime"))
                % i128::from(prime)
        };
        let difference = divide(reduce(&value), divisor) as i64 - reduce(&quotient);
        quotient += &modulus * divide(difference, &modulus);
        modulus *= prime;
    }
    Ok(symmetric(&quotient, &modulus).abs() * divisor)
}
