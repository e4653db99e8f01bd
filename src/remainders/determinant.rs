//! The determinant, of which a large divisor is known, by Chinese remainders.

use crate::bigint::{Int, invert_word, is_small_prime, residue, symmetric};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::{MAX_BASE, determinant};

/// Up to here the kernel sums 128 products at a time, which gives the most bits a second.
pub(crate) const LAST_NARROW_PRIME: u32 = 8191;
pub(crate) const BITS_PER_PRIME: u64 = 12;

/// The absolute value of the determinant, which `divisor` divides and which has at most `bits` bits.
pub(crate) fn absolute_determinant(
    ctx: &Context,
    a: &DenseMatrix,
    divisor: &Int,
    bits: u64,
) -> Result<Int> {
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
    let (mut quotient, mut modulus) = (Int::ZERO, Int::ONE);
    for (prime, value) in primes.into_iter().zip(residues) {
        ctx.check()?;
        let reduce = |x: &Int| residue(x, prime as u64) as i64;
        let divide = |x: i64, y: &Int| {
            i128::from(x) * i128::from(invert_word(reduce(y), prime).expect("coprime"))
                % i128::from(prime)
        };
        let difference = divide(reduce(&value), divisor) as i64 - reduce(&quotient);
        quotient += &modulus * divide(difference, &modulus) as i64;
        modulus *= prime;
    }
    Ok(symmetric(&quotient, &modulus).abs() * divisor)
}
