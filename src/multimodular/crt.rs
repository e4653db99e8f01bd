//! The Chinese remainder theorem (CRT) along a subproduct tree; see von zur Gathen and Gerhard,
//! "Modern Computer Algebra", chapter 10.

use crate::bigint::limbs::add_multiple;
use crate::bigint::{Int, WordDivisor, check_if_long, invert_word, symmetric};
use crate::context::Context;
use crate::error::Result;

/// So many primes share a leaf of the tree, where sums of limbs take the place of products.
const LEAF_PRIMES: usize = 32;

/// Distinct primes below 2^62, prepared for the CRT.
pub(super) struct Crt {
    /// The product of each leaf, the products of their pairs, and so on up to the product of all.
    levels: Vec<Vec<Int>>,
    terms: Vec<Term>,
}

/// What one prime adds to its leaf.
struct Term {
    prime: WordDivisor,
    /// The inverse of the divisor times all other primes.
    weight: u64,
    /// The limbs of the product of the other primes of the leaf, and room for the sum.
    cofactor: Vec<u64>,
}

impl Crt {
    /// Needs at least one prime. Residues will be divided by `divisor`, which is coprime to all.
    pub fn new(ctx: &Context, primes: &[u64], divisor: &Int) -> Result<Self> {
        let leaves = primes.chunks(LEAF_PRIMES);
        let mut levels =
            vec![ctx.collect(leaves.clone().map(|leaf| leaf.iter().copied().product()))?];
        while let Some(level) = levels.last().filter(|level: &&Vec<Int>| level.len() > 1) {
            levels.push(ctx.map(0, level.chunks(2), |pair| Ok(pair.iter().product()))?);
        }
        let mut others = vec![Int::ONE];
        for level in levels.iter().rev().skip(1) {
            others = ctx.map(0, level.iter().enumerate(), |(i, node)| {
                let sibling = level.get(i ^ 1).cloned().unwrap_or(Int::ONE);
                Ok(&others[i / 2] % node * sibling % node)
            })?;
        }
        let mut terms = ctx.with_capacity(primes.len())?;
        for ((leaf, product), others) in leaves.zip(&levels[0]).zip(&others) {
            ctx.check()?;
            terms.extend(leaf.iter().map(|&p| {
                let (prime, cofactor) = (WordDivisor::new(p), product / p);
                let factors = [others, divisor, &cofactor].map(|x| x.residue(prime));
                let all = factors.into_iter().fold(1, |x, y| prime.product(x, y));
                let weight = invert_word(all as i64, p as i64).expect("all are coprime") as u64;
                let cofactor = (0..=product.limbs()).map(|k| cofactor.limb(k)).collect();
                Term {
                    prime,
                    weight,
                    cofactor,
                }
            }));
        }
        Ok(Self { levels, terms })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Int {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The smallest integer that has these residues once it is multiplied by the divisor.
    pub fn combine(&self, ctx: &Context, mut residues: impl Iterator<Item = u64>) -> Result<Int> {
        let mut sums = self.terms.chunks(LEAF_PRIMES).map(|leaf| {
            let (mut room, len) = ([0; LEAF_PRIMES + 1], leaf[0].cofactor.len());
            for (term, residue) in leaf.iter().zip(&mut residues).filter(|pair| pair.1 != 0) {
                let factor = term.prime.product(term.weight, residue);
                add_multiple(&mut room[..len], &term.cofactor, factor);
            }
            Int::from_twos_complement(len, |k| room[k])
        });
        let (all, below) = self.levels.split_last().expect("there is a prime");
        if below.is_empty() {
            return Ok(symmetric(&sums.next().expect("one leaf"), &all[0]));
        }
        let mut sums = Vec::from_iter(sums);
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
