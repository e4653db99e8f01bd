//! The images of some integers modulo primes, and the integers or fractions that they suggest.

use std::ops::Range;

use super::crt::Crt;
use crate::bigint::{Int, WordDivisor, invert_word, rational_reconstruction, symmetric};
use crate::context::{Context, costs};
use crate::error::Result;

/// What one prime makes of the integers.
#[derive(Default)]
pub(crate) struct Image {
    /// A degree or a rank profile. Good primes give the least key, and bad ones a greater one, so a
    /// bad prime shows only beside a better one.
    pub key: Vec<usize>,
    pub residues: Vec<u64>,
}

impl From<Vec<u64>> for Image {
    fn from(residues: Vec<u64>) -> Self {
        let key = Vec::new();
        Self { key, residues }
    }
}

/// The images with the least key so far.
#[derive(Default)]
pub(crate) struct Images {
    pub key: Vec<usize>,
    pub(super) primes: Vec<u64>,
    residues: Vec<Vec<u64>>,
}

impl Images {
    pub(super) fn add(&mut self, prime: u64, Image { key, residues }: Image) {
        if self.primes.is_empty() || key < self.key {
            *self = Self {
                key,
                ..Self::default()
            };
        } else if key > self.key {
            return;
        }
        self.primes.push(prime);
        self.residues.push(residues);
    }

    /// The residues for one prime, and that prime. There must be one.
    pub fn first(&self) -> (&[u64], u64) {
        (&self.residues[0], self.primes[0])
    }

    /// The number of integers. There must be a prime.
    pub fn len(&self) -> usize {
        self.residues[0].len()
    }

    /// Prepares the CRT for integers that are multiples of `divisor`.
    pub fn combiner<'a>(&'a self, ctx: &Context, divisor: &'a Int) -> Result<Combiner<'a>> {
        Ok(Combiner {
            crt: Crt::new(ctx, &self.primes, divisor)?,
            images: self,
            divisor,
        })
    }
}

pub(crate) struct Combiner<'a> {
    crt: Crt,
    images: &'a Images,
    divisor: &'a Int,
}

impl Combiner<'_> {
    /// The product of the primes.
    pub fn modulus(&self) -> &Int {
        self.crt.modulus()
    }

    /// The smallest integer with the residues of number `index`.
    pub fn integer(&self, ctx: &Context, index: usize) -> Result<Int> {
        let residues = self.images.residues.iter().map(|residues| residues[index]);
        let quotient = self.crt.combine(ctx, residues)?;
        Ok(match self.divisor.is_one() {
            true => quotient,
            false => quotient * self.divisor,
        })
    }

    /// About the time for so many integers.
    pub fn nanos(&self, count: usize) -> usize {
        (count as f64 * costs::chinese_remainder(self.modulus().bits() as f64)) as usize
    }

    pub fn all(&self, ctx: &Context) -> Result<Vec<Int>> {
        let len = self.images.len();
        ctx.map(self.nanos(len), 0..len, |k| self.integer(ctx, k))
    }

    /// Guesses numerators and then a positive denominator, in the proportions of the integers in
    /// `range`. No prime may divide the last of those. A numerator that is `margin` bits shorter than
    /// the modulus is taken to be right. The caller must prove the guess.
    pub fn fractions(
        &self,
        ctx: &Context,
        range: Range<usize>,
        margin: u64,
    ) -> Result<Option<Vec<Int>>> {
        let (
            Images {
                primes, residues, ..
            },
            last,
        ) = (self.images, range.end - 1);
        let inverses = Vec::from_iter(primes.iter().zip(residues).map(|(&prime, image)| {
            let inverse = invert_word(image[last] as i64, prime as i64).expect("a good prime");
            (WordDivisor::new(prime), inverse as u64, image)
        }));
        let (modulus, mut denominator, mut entries) = (self.modulus(), Int::ONE, Vec::new());
        for k in range.start..last {
            let residues = inverses.iter().map(|&(m, x, image)| m.product(x, image[k]));
            let mut numerator = self.crt.combine(ctx, residues)?;
            if !denominator.is_one() {
                ctx.check()?;
                numerator = symmetric(&(numerator * &denominator), modulus);
            }
            if numerator.bits() + margin > modulus.bits() {
                match rational_reconstruction(ctx, &numerator, modulus)? {
                    Some((short, factor)) if denominator < *modulus => {
                        entries.iter_mut().for_each(|x| *x *= &factor);
                        (numerator, denominator) = (short, denominator * factor);
                    }
                    _ => return Ok(None),
                }
            }
            entries.push(numerator);
        }
        entries.push(denominator);
        Ok(Some(entries))
    }
}
