//! Primality tests, and the sieve of Eratosthenes.

use std::sync::OnceLock;

use super::{Int, WordDivisor, residue};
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
    match n < 1 << 14 {
        true => n >= 2 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor)),
        false => is_word_prime(n.into()),
    }
}

/// The Miller-Rabin test in words, with enough witnesses to decide.
pub(crate) fn is_word_prime(n: u64) -> bool {
    /// These decide all words (Sorenson and Webster), and the first four all numbers below 3 * 10^9.
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || WITNESSES.iter().any(|&p| n.is_multiple_of(p)) {
        return WITNESSES.contains(&n);
    }
    let (m, twos) = (WordDivisor::new(n), (n - 1).trailing_zeros());
    let count = if n < 3_000_000_000 {
        4
    } else {
        WITNESSES.len()
    };
    WITNESSES[..count].iter().all(|&witness| {
        let first = m.power(witness, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(m.product(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The Miller-Rabin test. It only guards arguments: no result relies on a number being prime.
pub(crate) fn is_prime(ctx: &Context, n: &Int) -> Result<bool> {
    if let Some(n) = n.to::<u64>() {
        return Ok(is_word_prime(n));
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
