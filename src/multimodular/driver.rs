//! The multimodular driver: integers of bounded length from their images modulo primes.
//!
//! It chooses the primes, replaces bad ones, and owns the threads, the ranks, the checkpoint and the
//! progress. It stops at the bound or by a check that proves, never because residues have ceased to
//! change.

use std::hash::Hasher;
use std::iter::successors;

use super::images::{Combiner, Image, Images};
use super::primes::Primes;
use crate::bigint::{Int, residue};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// The search for some integers.
pub(crate) struct Multimodular<'a> {
    phase: &'static str,
    primes: Primes<'a>,
    nanos_per_bit: f64,
    /// With a name and the matrix, ranks share the primes and a checkpoint keeps them. Each prime must
    /// then give one residue.
    pub name: Option<(&'static [u8], &'a DenseMatrix)>,
    /// A known common divisor, whose bits need no primes.
    pub divisor: &'a Int,
    /// So many primes share a task.
    pub group: usize,
    /// The working memory of a task.
    pub bytes: usize,
    pub images: Images,
}

/// The image for each of a group of primes, or `None` for one that shows itself bad.
pub(crate) type Imager<'a> = &'a (dyn Fn(&[u64]) -> Result<Vec<Option<Image>>> + Sync);

/// Tries to finish with the primes so far. It must prove what it returns.
pub(crate) type Check<'a> = &'a dyn Fn(&Combiner<'_>) -> Result<Option<Vec<Int>>>;

/// Between two checks, the number of primes grows by this factor.
const GROWTH: u64 = 4;
/// A check that fails may take this share of the whole time.
const CHECK_SHARE: f64 = 0.01;

static ONE: Int = Int::ONE;

impl<'a> Multimodular<'a> {
    pub fn new(phase: &'static str, primes: Primes<'a>, nanos_per_bit: f64) -> Self {
        Self {
            phase,
            primes,
            nanos_per_bit,
            name: None,
            divisor: &ONE,
            group: 1,
            bytes: 0,
            images: Images::default(),
        }
    }

    /// The integers, which have at most `bits` bits and no key, or what a `check` makes of fewer primes.
    pub fn run(
        mut self,
        ctx: &Context,
        bits: u64,
        image: Imager<'_>,
        check: Option<Check<'_>>,
    ) -> Result<Vec<Int>> {
        let unknown = quotient_bits(bits, self.divisor);
        if let Some(check) = check {
            let stages = successors(Some(GROWTH * costs::WORD_PRIME_BITS), |bits| {
                Some(GROWTH * bits)
            });
            for bits in stages.take_while(|bits| 2 * bits < unknown) {
                self.extend(ctx, image, bits)?;
                let combining = self.images.len() as f64 * costs::chinese_remainder(unknown as f64);
                let nanos = CHECK_SHARE * (self.nanos_per_bit * unknown as f64 + combining);
                if costs::reconstruction(0, bits as f64) >= nanos {
                    break;
                } else if let Some(proven) = check(&self.combiner(ctx)?)? {
                    return Ok(proven);
                }
            }
        }
        self.extend(ctx, image, unknown)?;
        self.combiner(ctx)?.all(ctx)
    }

    pub fn combiner(&self, ctx: &Context) -> Result<Combiner<'_>> {
        self.images.combiner(ctx, self.divisor)
    }

    /// Adds images, until those with the least key tell apart all integers of `bits` bits.
    pub fn extend(&mut self, ctx: &Context, image: Imager<'_>, bits: u64) -> Result<()> {
        loop {
            let mut coprime = (&mut self.primes).filter(|&prime| residue(self.divisor, prime) != 0);
            let more = enough_primes(ctx, &mut coprime, &self.images.primes, bits)?;
            if more.is_empty() {
                return Ok(());
            }
            for (&prime, found) in more.iter().zip(self.images_at(ctx, &more, image)?) {
                if let Some(found) = found {
                    self.images.add(prime, found);
                }
            }
        }
    }

    fn images_at(
        &self,
        ctx: &Context,
        primes: &[u64],
        image: Imager<'_>,
    ) -> Result<Vec<Option<Image>>> {
        let (phase, group) = (self.phase, self.group);
        let bits: f64 = primes.iter().map(|prime| f64::from(prime.ilog2())).sum();
        let (nanos, count) = (
            (self.nanos_per_bit * bits) as usize,
            primes.len().div_ceil(group),
        );
        let task = |index: usize| {
            let primes = &primes[index * group..primes.len().min((index + 1) * group)];
            ctx.as_part(phase, (index, count), || image(primes))
        };
        let Some((name, matrix)) = self.name else {
            let groups = ctx.map_within((nanos, self.bytes), count, task)?;
            return Ok(groups.into_iter().flatten().collect());
        };
        let description = |hasher: &mut dyn Hasher| {
            hasher.write(name);
            matrix.describe(hasher);
            hasher.write(bytemuck::cast_slice(primes));
            hasher.write_usize(group);
        };
        let groups: Vec<Vec<u64>> = ctx.share(nanos, Some(&description), count, |index| {
            let images = task(index)?.into_iter().flatten();
            Ok(images.flat_map(|image| image.residues).collect())
        })?;
        let residues = groups.into_iter().flatten();
        Ok(residues.map(|residue| Some(vec![residue].into())).collect())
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
