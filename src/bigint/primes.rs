//! Primality tests, and the sieve of Eratosthenes.

use std::sync::OnceLock;

use super::{Int, residue};
use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

const SIEVE_LIMIT: usize = 1 << 16;
/// The first 13 primes as witnesses decide all numbers below 2^81 (Sorenson and Webster, "Strong
/// pseudoprimes to twelve prime bases", 2017).
const DECIDING_WITNESSES: usize = 13;
const DECIDED_BITS: u64 = 81;

/// The primes below 2^16.
pub(crate) fn small_primes() -> &'static [u64] {
    static PRIMES: OnceLock<Vec<u64>> = OnceLock::new();
    PRIMES.get_or_init(|| {
        let mut composite = vec![false; SIEVE_LIMIT];
        let mut primes = Vec::new();
        for n in 2..SIEVE_LIMIT {
            if !composite[n] {
                primes.push(n as u64);
                (n * n..SIEVE_LIMIT)
                    .step_by(n)
                    .for_each(|multiple| composite[multiple] = true);
            }
        }
        primes
    })
}

pub(crate) fn is_small_prime(n: u32) -> bool {
    n >= 2 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}

/// The Miller-Rabin test. It only guards arguments: no result relies on a number being prime.
pub(crate) fn is_prime(ctx: &Context, n: &Int) -> Result<bool> {
    if let Some(n) = n.to::<u32>() {
        return Ok(is_small_prime(n));
    }
    if *n < Int::ZERO || residue(n, 2) == 0 {
        return Ok(false);
    }
    let minus_one = n - 1u32;
    let twos = minus_one.trailing_zeros().expect("not zero");
    let odd = &minus_one >> twos;
    let mut random = Random::new(residue(n, u64::MAX));
    for &small in &small_primes()[..DECIDING_WITNESSES] {
        let witness = if n.bits() <= DECIDED_BITS {
            small
        } else {
            random.word() | 2
        };
        let mut power = Int::ONE;
        for bit in (0..odd.bits()).rev() {
            ctx.check()?;
            power = &power * &power * if odd.bit(bit) { witness } else { 1 } % n;
        }
        let mut passes = power.is_one();
        for _ in 0..twos {
            ctx.check()?;
            passes |= power == minus_one;
            power = &power * &power % n;
        }
        if !passes {
            return Ok(false);
        }
    }
    Ok(true)
}
