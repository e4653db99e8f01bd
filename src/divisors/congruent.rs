//! One pass over long entries for several small primes.

use std::sync::Mutex;

use crate::bigint::{Int, is_small_prime, valuation};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::multimodular::{Primes, congruent_words};

/// Larger primes seldom divide a divisor together.
const MAX_SHARING_PRIME: u32 = 1 << 10;

/// Residues in words of a matrix whose divisors all divide `multiple`.
pub(super) struct SharedResidues<'a> {
    a: &'a DenseMatrix,
    multiple: &'a Int,
    /// The latest residues, and the primes that they serve.
    latest: Mutex<Option<(DenseMatrix, Vec<u64>)>>,
}

impl<'a> SharedResidues<'a> {
    pub fn new(a: &'a DenseMatrix, multiple: &'a Int) -> Self {
        Self {
            a,
            multiple,
            latest: Mutex::default(),
        }
    }

    /// Runs `work` on a matrix that is congruent to `a` modulo a higher power of `base` than
    /// `multiple` has. It prepares for the next smaller primes too.
    pub fn at<T>(
        &self,
        ctx: &Context,
        base: &Int,
        work: impl FnOnce(&DenseMatrix) -> Result<T>,
    ) -> Result<T> {
        let is_small = |&prime: &u32| prime <= MAX_SHARING_PRIME && is_small_prime(prime);
        let Some(prime) = base
            .to()
            .filter(is_small)
            .filter(|_| self.a.has_long_entries())
        else {
            return work(self.a);
        };
        let mut latest = self.latest.lock().expect("a panic ends the work");
        if latest
            .as_ref()
            .is_none_or(|(_, primes)| !primes.contains(&prime.into()))
        {
            *latest = None;
            let (mut primes, mut modulus) = (Vec::new(), Int::ONE);
            for next in Primes::descending(2..=prime) {
                let exponent = valuation(self.multiple, &next.into());
                if exponent == 0 {
                    continue;
                }
                let larger = &modulus * Int::from(next).pow(exponent + 1);
                if larger.bits() > 62 {
                    break;
                }
                primes.push(next);
                modulus = larger;
            }
            if let (Some(modulus), [_, _, ..]) = (modulus.to(), &primes[..]) {
                *latest = Some((
                    congruent_words(ctx, self.a, &[modulus])?.into_owned(),
                    primes,
                ));
            }
        }
        work(latest.as_ref().map_or(self.a, |(short, _)| short))
    }
}
