//! Long integers modulo a word, by a dot product with the powers of 2^64.

use super::{Int, WordDivisor};

/// A modulus from 2 to 2^63 - 1, prepared for integers up to some length.
pub(crate) struct Powers {
    m: WordDivisor,
    /// Without those that are zero.
    powers: Vec<u64>,
}

impl Powers {
    pub fn new(m: WordDivisor, bits: u64) -> Self {
        let next = |&power: &u64| Some(m.div_rem(power, 0).1).filter(|&next| next != 0);
        let powers = std::iter::successors(Some(1), next).take(bits as usize / 64 + 1);
        Self {
            m,
            powers: powers.collect(),
        }
    }

    /// In `0..m`.
    #[inline]
    pub fn residue(&self, x: &Int) -> u64 {
        let (top, low) = x.parts();
        let power = self.powers.get(low.len()).copied().unwrap_or(0);
        let signed_power = if top < 0 {
            self.m.value() - power
        } else {
            power
        };
        self.add_limbs(
            u128::from(top.unsigned_abs()) * u128::from(signed_power),
            low,
        )
    }

    /// `sum` plus the number with these limbs, in `0..m`.
    #[inline]
    pub fn add_limbs(&self, mut sum: u128, limbs: &[u64]) -> u64 {
        /// So many products with powers below 2^60 fit two words.
        const RUN: usize = 16;
        let (mut above, len) = (0, limbs.len().min(self.powers.len()));
        let product = |(&limb, &power): (&u64, &u64)| u128::from(limb) * u128::from(power);
        let mut add = |term: u128| {
            let carry;
            (sum, carry) = sum.overflowing_add(term);
            above += u64::from(carry);
        };
        let in_runs = if self.m.value() <= 1 << 60 {
            len / RUN * RUN
        } else {
            0
        };
        let runs = limbs[..in_runs].as_chunks::<RUN>().0.iter();
        for (limbs, powers) in runs.zip(self.powers.as_chunks::<RUN>().0) {
            add(limbs.iter().zip(powers).map(product).sum());
        }
        let rest = limbs[in_runs..].iter().zip(&self.powers[in_runs..]);
        rest.map(product).for_each(add);
        if self.m.value().is_power_of_two() {
            return sum as u64 & (self.m.value() - 1);
        }
        let above = if above < self.m.value() {
            above
        } else {
            above % self.m.value()
        };
        let middle = self.m.div_rem(above, (sum >> 64) as u64).1;
        self.m.div_rem(middle, sum as u64).1
    }
}
