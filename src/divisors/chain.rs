//! Putting elementary divisors together from their parts at coprime bases.

use std::collections::BTreeMap;
use std::hash::Hasher;

use crate::bigint::{Int, bytes_for, coprime_base, remove_factor, valuation};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::NarrowRing;
use crate::matrix::DenseMatrix;
use crate::modular::{FactorFound, Valuations};

/// An elimination with entries of two bytes, with its packed panel.
const NARROW_BYTES_PER_ENTRY: usize = 5;

/// Divisors that each divide the next, stored as the quotients of neighbours.
pub(super) struct Chain {
    len: usize,
    /// The factors that the last so many divisors have.
    steps: BTreeMap<usize, Int>,
}

/// For `i` from 1 on, how many divisors in these `counts` the base divides `i` times or more.
pub(super) fn multiples(counts: &[usize]) -> Vec<usize> {
    let mut left: usize = counts.iter().sum();
    let remaining = counts.iter().map(|count| {
        left -= count;
        left
    });
    remaining.take_while(|&count| count > 0).collect()
}

/// The valuation of the product of the divisors.
pub(super) fn valuation_sum(counts: &[usize]) -> usize {
    counts
        .iter()
        .enumerate()
        .map(|(exponent, count)| exponent * count)
        .sum()
}

impl Chain {
    /// The chain of `len` ones.
    pub fn new(len: usize) -> Self {
        Self {
            len,
            steps: BTreeMap::new(),
        }
    }

    pub fn multiply_last(&mut self, count: usize, factor: &Int) {
        assert!(count <= self.len);
        *self.steps.entry(count).or_insert(Int::ONE) *= factor;
    }

    pub fn multiply_valuations(&mut self, base: &Int, counts: &[usize]) {
        for run in multiples(counts).chunk_by(|a, b| a == b) {
            self.multiply_last(run[0], &base.pow(run.len()));
        }
    }

    /// Multiplies by the parts at all primes of `numbers`. They are taken apart only as far as
    /// `valuations_at` finds necessary.
    pub fn multiply_parts(
        &mut self,
        ctx: &Context,
        numbers: Vec<Int>,
        mut valuations_at: impl FnMut(&Int) -> Result<Valuations>,
    ) -> Result<()> {
        let mut bases = coprime_base(ctx, numbers)?;
        while let Some(base) = bases.pop() {
            match valuations_at(&base)? {
                Ok(counts) => self.multiply_valuations(&base, &counts),
                Err(FactorFound(factor)) => bases.extend(coprime_base(ctx, [factor, base])?),
            }
        }
        Ok(())
    }

    /// [`Self::multiply_parts`] where `valuations_at` gives all valuations of `a`, so that any
    /// process may find them. The first number bounds the exponents.
    pub fn multiply_parts_of(
        &mut self,
        ctx: &Context,
        a: &DenseMatrix,
        numbers: Vec<Int>,
        valuations_at: impl Fn(&Int) -> Result<Valuations> + Sync,
    ) -> Result<()> {
        let multiple = numbers[0].clone();
        let mut bases = coprime_base(ctx, numbers)?;
        while !bases.is_empty() {
            bases.reverse();
            let nanos = costs::elimination(ctx, (a.rows(), a.cols())) as usize * bases.len();
            let description = |hasher: &mut dyn Hasher| {
                // Checkpoints store this tag.
                hasher.write(b"levels");
                a.describe(hasher);
                bases.iter().for_each(|base| base.describe(hasher));
            };
            let is_narrow = |base: &Int| {
                let power = |word: u64| word.checked_pow(valuation(&multiple, base) as u32);
                base.to().and_then(power).is_some_and(NarrowRing::serves)
            };
            // Other moduli take much memory, or share residues that serve one prime after the
            // other.
            let bytes = match !a.has_long_entries() && bases.iter().all(is_narrow) {
                true => NARROW_BYTES_PER_ENTRY * a.rows() * a.cols(),
                false => usize::MAX,
            };
            let found = ctx.share_bounded((nanos, bytes), &description, bases.len(), |i| {
                ctx.as_part("eliminating", (i, bases.len()), || valuations_at(&bases[i]))
            })?;
            for (base, counts) in std::mem::take(&mut bases).into_iter().zip(found) {
                match counts {
                    Ok(counts) => self.multiply_valuations(&base, &counts),
                    Err(FactorFound(factor)) => bases.extend(coprime_base(ctx, [factor, base])?),
                }
            }
        }
        Ok(())
    }

    /// The chain of the diagonal matrix with `ones` ones and these positive entries.
    pub fn of_diagonal(ctx: &Context, ones: usize, entries: Vec<Int>) -> Result<Self> {
        let mut chain = Self::new(ones + entries.len());
        let mut multiplicities = BTreeMap::new();
        for entry in entries {
            ctx.check()?;
            *multiplicities.entry(entry).or_insert(0) += 1;
        }
        let bases = coprime_base(ctx, multiplicities.keys().cloned())?;
        let words: Vec<_> = bases.iter().map_while(Int::to::<u64>).collect();
        let mut counts = vec![vec![0]; bases.len()];
        for (mut entry, count) in multiplicities {
            let mut next = 0;
            while !entry.is_one() {
                ctx.check()?;
                // A word is most often a base itself, once its small factors are gone.
                next = match entry.to::<u64>() {
                    Some(word) => words.binary_search(&word).unwrap_or_else(|_| {
                        next + words[next..]
                            .iter()
                            .take_while(|&&base| !word.is_multiple_of(base))
                            .count()
                    }),
                    None => bases.binary_search(&entry).unwrap_or(next),
                };
                let exponent = remove_factor(&mut entry, &bases[next]);
                let counts = &mut counts[next];
                counts.resize(counts.len().max(exponent + 1), 0);
                counts[exponent] += count;
                next += 1;
            }
        }
        bases
            .iter()
            .zip(&counts)
            .for_each(|(base, counts)| chain.multiply_valuations(base, counts));
        Ok(chain)
    }

    pub fn product(&self) -> Int {
        self.steps
            .iter()
            .map(|(&count, factor)| factor.pow(count))
            .product()
    }

    /// The divisors, ascending.
    pub fn divisors(&self, ctx: &Context) -> Result<Vec<Int>> {
        let bytes = self
            .steps
            .iter()
            .map(|(&count, factor)| count.saturating_mul(bytes_for(factor.bits()) - bytes_for(0)));
        ctx.require_memory(bytes.fold(0, usize::saturating_add))?;
        let (mut divisors, mut current) = (ctx.with_capacity(self.len)?, Int::ONE);
        for (&count, factor) in self.steps.iter().rev() {
            ctx.check()?;
            divisors.resize(self.len - count, current.clone());
            current *= factor;
        }
        divisors.resize(self.len, current);
        Ok(divisors)
    }
}
