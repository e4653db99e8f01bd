//! Guessing the denominator of some solutions from their digits, without keeping those.

use crate::bigint::{Int, rational_reconstruction, symmetric};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::random::Random;

/// The solutions take turns in so many combinations. Each loses a factor 2 of its own half of the
/// time.
const COUNT: usize = 16;
pub(super) const WEIGHT: i64 = 16;

/// Random combinations of the entries of each solution.
pub(crate) struct Projections {
    base: Int,
    seed: u64,
    sums: Vec<Int>,
    modulus: Int,
}

impl Projections {
    pub fn new(base: Int, seed: u64) -> Self {
        Self {
            base,
            seed,
            sums: vec![Int::ZERO; COUNT],
            modulus: Int::ONE,
        }
    }

    /// Adds the next digits, of at most 32 bits, with a row for each solution.
    pub fn add(&mut self, digits: &DenseMatrix) {
        let mut random = Random::new(self.seed);
        for (k, sum) in self.sums.iter_mut().enumerate() {
            let digits = digits.row(k % digits.rows());
            let words = (0..digits.len()).filter_map(|j| digits.word(j));
            let terms = words.map(|digit| i128::from(digit * random.within(WEIGHT)));
            sum.add_mul(&self.modulus, &terms.sum::<i128>().into());
        }
        self.modulus *= &self.base;
    }

    /// The common denominator by rational reconstruction, or `None` while the digits are too few.
    pub fn denominator(&self, ctx: &Context) -> Result<Option<Int>> {
        let mut common = Int::ONE;
        for sum in &self.sums {
            match rational_reconstruction(ctx, &(sum * &common), &self.modulus)? {
                Some((_, denominator)) => common *= denominator,
                None => return Ok(None),
            }
        }
        Ok(Some(common))
    }

    /// The bits of the longest combination, times its `denominator`.
    pub(super) fn numerator_bits(&self, denominator: &Int) -> u64 {
        let bits = |sum| symmetric(&(sum * denominator), &self.modulus).bits();
        self.sums.iter().map(bits).fold(0, u64::max)
    }
}
