//! The Chinese remainder theorem (CRT) along a subproduct tree; see von zur Gathen and Gerhard,
//! "Modern Computer Algebra", chapter 10.

use crate::bigint::{Int, WordDivisor, check_if_long, invert_word, symmetric};
use crate::context::Context;
use crate::error::Result;

/// Distinct primes, prepared for the CRT.
pub(super) struct Crt {
    /// The primes, the products of their pairs, and so on up to the product of all.
    levels: Vec<Vec<Int>>,
    /// Each prime, and modulo it the inverse of the divisor times the other primes.
    weights: Vec<(WordDivisor, u64)>,
}

impl Crt {
    /// Needs at least one prime. Residues will be divided by `divisor`, which is coprime to all.
    pub fn new(ctx: &Context, primes: &[u64], divisor: &Int) -> Result<Self> {
        let mut levels = vec![ctx.collect(primes.iter().map(|&prime| Int::from(prime)))?];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(ctx.map(0, level.chunks(2), |pair| Ok(pair.iter().product()))?);
        }
        let mut others = vec![Int::ONE];
        for level in levels.iter().rev().skip(1) {
            others = ctx.map(0, level.iter().enumerate(), |(i, node)| {
                let sibling = level.get(i ^ 1).cloned().unwrap_or(Int::ONE);
                Ok(&others[i / 2] % node * sibling % node)
            })?;
        }
        let weight = |(&prime, others): (&u64, &Int)| {
            let m = WordDivisor::new(prime);
            let product = m.product(others.residue(m), divisor.residue(m));
            let inverse = invert_word(product as i64, prime as i64);
            (m, inverse.expect("all are coprime") as u64)
        };
        let weights = primes.iter().zip(&others).map(weight).collect();
        Ok(Self { levels, weights })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Int {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The smallest integer that has these residues once it is multiplied by the divisor.
    pub fn combine(&self, ctx: &Context, residues: impl Iterator<Item = u64>) -> Result<Int> {
        let term = |(&(prime, weight), residue): (&(WordDivisor, u64), _)| {
            prime.product(weight, residue).into()
        };
        let mut sums: Vec<Int> = self.weights.iter().zip(residues).map(term).collect();
        let (all, below) = self.levels.split_last().expect("there is a prime");
        for level in below {
            for i in (0..sums.len()).step_by(2) {
                check_if_long(ctx, &level[i])?;
                let mut sum = std::mem::take(&mut sums[i]);
                if let Some(right) = sums.get(i + 1) {
                    sum *= &level[i + 1];
                    sum.add_mul(right, &level[i]);
                }
                sums[i / 2] = sum;
            }
            sums.truncate(sums.len().div_ceil(2));
        }
        Ok(symmetric(&sums[0], &all[0]))
    }
}
