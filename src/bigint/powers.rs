//! Long integers modulo a word, by a dot product with the powers of 2^64.

use super::{Int, WordDivisor};

/// So many products with powers below 2^60 fit two words.
const RUN: usize = 16;

/// A modulus from 2 to 2^63 - 1, prepared for integers up to some length.
pub(crate) struct Powers {
    m: WordDivisor,
    /// The powers of 2^64 modulo `m`, without those that are zero.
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

    pub fn modulus(&self) -> u64 {
        self.m.value()
    }

    /// The residue of `x`, in `0..m`.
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
    #[inline(always)]
    pub fn add_limbs(&self, sum: u128, limbs: &[u64]) -> u64 {
        let (total, m) = (Total { sum, above: 0 }, self.m.value());
        let (mut total, done) = match limbs.len() >= RUN && m <= 1 << 60 {
            true => self.add_runs(sum, limbs),
            false => (total, 0),
        };
        let rest = limbs[done..].iter().zip(&self.powers[done..]);
        rest.for_each(|pair| total.add(product(pair)));
        let (mut high, low) = ((total.sum >> 64) as u64, total.sum as u64);
        if m.is_power_of_two() {
            return low & (m - 1);
        } else if total.above > 0 || high >= m {
            let above = if total.above < m {
                total.above
            } else {
                total.above % m
            };
            high = self.m.div_rem(above, high).1;
        }
        self.m.div_rem(high, low).1
    }

    /// `sum` plus whole runs of the limbs, and how many limbs those are.
    fn add_runs(&self, sum: u128, limbs: &[u64]) -> (Total, usize) {
        let runs = limbs
            .as_chunks::<RUN>()
            .0
            .iter()
            .zip(self.powers.as_chunks::<RUN>().0);
        let (mut total, done) = (Total { sum, above: 0 }, runs.len() * RUN);
        runs.for_each(|(limbs, powers)| total.add(limbs.iter().zip(powers).map(product).sum()));
        (total, done)
    }
}

/// A sum in three words.
struct Total {
    sum: u128,
    above: u64,
}

impl Total {
    #[inline(always)]
    fn add(&mut self, term: u128) {
        let carry;
        (self.sum, carry) = self.sum.overflowing_add(term);
        self.above += u64::from(carry);
    }
}

#[inline(always)]
fn product((&limb, &power): (&u64, &u64)) -> u128 {
    u128::from(limb) * u128::from(power)
}
