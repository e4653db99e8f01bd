//! The multimodular driver: integers of bounded length from their images modulo primes.
//!
//! It chooses the primes, replaces bad ones, and owns the threads, the ranks, the checkpoint and the
//! progress. It stops at the bound or by a check that proves, never because residues have ceased to
//! change.

use std::hash::Hasher;
use std::iter::successors;

use super::crt::Crt;
use super::primes::{Primes, congruent_words};
use crate::bigint::{Int, residue};
use crate::context::{Context, Description, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// This value stands for each residue of a bad prime.
const BAD: u64 = u64::MAX;

/// Some integers that depend on a matrix.
pub(super) struct Multimodular<'a> {
    pub phase: &'static str,
    /// With a name that the matrix completes, ranks share the primes and a checkpoint keeps them.
    pub name: Option<&'static [u8]>,
    pub matrix: &'a DenseMatrix,
    /// How many integers there are: at least one.
    pub len: usize,
    /// No integer has more bits.
    pub bits: u64,
    /// A known common divisor, whose bits need no primes.
    pub divisor: &'a Int,
    pub primes: Primes<'a>,
    /// So many primes share a task, and a pass over the long entries of the matrix.
    pub group: usize,
    pub nanos_per_bit: f64,
}

/// The residues of the integers modulo a prime, given a matrix that is congruent to theirs. `None`
/// says that the prime is bad.
pub(super) type Image<'a> = &'a (dyn Fn(&DenseMatrix, u64) -> Result<Option<Vec<u64>>> + Sync);

/// Tries to finish with the primes so far and their images. It must prove what it returns.
pub(super) type Check<'a> = &'a dyn Fn(&[u64], &[Vec<u64>]) -> Result<Option<Vec<Int>>>;

/// Between two checks, the number of primes grows by this factor.
const GROWTH: u64 = 4;
/// A check that fails may take this share of the whole time.
const CHECK_SHARE: f64 = 0.01;

impl Multimodular<'_> {
    /// The integers, or what a `check` makes of fewer primes.
    pub fn run(
        mut self,
        ctx: &Context,
        image: Image<'_>,
        check: Option<Check<'_>>,
    ) -> Result<Vec<Int>> {
        let (divisor, len) = (self.divisor, self.len);
        let unknown = quotient_bits(self.bits, divisor);
        let combining = len as f64 * costs::chinese_remainder(unknown as f64);
        let (mut primes, mut images) = (Vec::new(), Vec::new());
        if let Some(check) = check {
            let nanos = CHECK_SHARE * (self.nanos_per_bit * unknown as f64 + combining);
            let stages = successors(Some(GROWTH * costs::WORD_PRIME_BITS), |bits| {
                Some(GROWTH * bits)
            });
            let is_cheap =
                |&bits: &u64| 2 * bits < unknown && costs::reconstruction(0, bits as f64) < nanos;
            for bits in stages.take_while(is_cheap) {
                self.extend(ctx, image, bits, &mut primes, &mut images)?;
                if let Some(proven) = check(&primes, &images)? {
                    return Ok(proven);
                }
            }
        }
        self.extend(ctx, image, unknown, &mut primes, &mut images)?;
        let crt = Crt::new(ctx, &primes, divisor)?;
        ctx.map(combining as usize, 0..len, |k| {
            let quotient = crt.combine(ctx, images.iter().map(|residues| residues[k]))?;
            Ok(if divisor.is_one() {
                quotient
            } else {
                quotient * divisor
            })
        })
    }

    /// Adds good `primes` with their `images`, until they tell apart all integers of `bits` bits.
    fn extend(
        &mut self,
        ctx: &Context,
        image: Image<'_>,
        bits: u64,
        primes: &mut Vec<u64>,
        images: &mut Vec<Vec<u64>>,
    ) -> Result<()> {
        loop {
            let mut coprime = (&mut self.primes).filter(|&prime| residue(self.divisor, prime) != 0);
            let more = enough_primes(ctx, &mut coprime, primes, bits)?;
            if more.is_empty() {
                return Ok(());
            }
            let found = more.iter().zip(self.images(ctx, &more, image)?);
            for (&prime, residues) in found.filter(|found| found.1[0] != BAD) {
                primes.push(prime);
                images.push(residues);
            }
        }
    }

    /// The residues for each of these primes.
    fn images(&self, ctx: &Context, primes: &[u64], image: Image<'_>) -> Result<Vec<Vec<u64>>> {
        let Self {
            phase,
            name,
            matrix,
            len,
            group,
            ..
        } = *self;
        let description = |hasher: &mut dyn Hasher| {
            hasher.write(name.unwrap_or_default());
            matrix.describe(hasher);
            hasher.write(bytemuck::cast_slice(primes));
            hasher.write_usize(group);
        };
        let description = name.map(|_| &description as Description<'_>);
        let bits: f64 = primes.iter().map(|prime| f64::from(prime.ilog2())).sum();
        let (nanos, count) = (self.nanos_per_bit * bits, primes.len().div_ceil(group));
        let groups: Vec<Vec<u64>> = ctx.share(nanos as usize, description, count, |index| {
            let primes = &primes[index * group..primes.len().min((index + 1) * group)];
            ctx.as_part(phase, (index, count), || {
                let words = (group > 1)
                    .then(|| congruent_words(ctx, matrix, primes))
                    .transpose()?;
                let mut residues = ctx.with_capacity(primes.len() * len)?;
                for &prime in primes {
                    let found = image(words.as_deref().unwrap_or(matrix), prime)?;
                    residues.extend(found.unwrap_or_else(|| vec![BAD; len]));
                }
                Ok(residues)
            })
        })?;
        Ok(match group {
            1 => groups,
            _ => groups.concat().chunks(len).map(<[_]>::to_vec).collect(),
        })
    }
}

/// The most bits of a quotient by `divisor` of a number of `bits` bits.
pub(super) fn quotient_bits(bits: u64, divisor: &Int) -> u64 {
    (bits + 1).saturating_sub(divisor.bits())
}

/// The next `candidates` that are needed besides `known` to tell apart all integers of `bits` bits.
pub(super) fn enough_primes(
    ctx: &Context,
    candidates: &mut impl Iterator<Item = u64>,
    known: &[u64],
    bits: u64,
) -> Result<Vec<u64>> {
    let log = |prime: &u64| (*prime as f64).log2();
    // One bit for the sign, and a little for the rounding of the logarithms.
    let mut missing = bits as f64 + 1.1 - known.iter().map(log).sum::<f64>();
    let mut primes = Vec::new();
    while missing > 0.0 {
        ctx.check()?;
        primes.push(
            candidates
                .next()
                .expect("more primes than memory holds residues"),
        );
        missing -= log(&primes[primes.len() - 1]);
    }
    Ok(primes)
}
