//! Solving for a few right-hand sides, whose denominator is not known.
//!
//! Now and then a random combination of all entries is tried by rational reconstruction. Once it is
//! a fraction, its denominator `d` gives numerators `N` with `N * A = d * B` modulo `p^k`. If both
//! sides are smaller than that modulus they are equal, so the answer is proven by its size alone.

use super::Solution;
use super::dixon::{Lift, Lifter};
use crate::bigint::{Int, bytes_for, rational_reconstruction, symmetric};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::random::Random;

const PROBE_WEIGHT: i64 = 1 << 7;
/// Room for the factors that the probe's denominator has lost. It doubles when it was too little.
const FIRST_SLACK_BITS: u64 = 64;

/// Fewer entries leave most of the microkernel idle, and are scaled as big integers.
const MIN_DIGITWISE_ENTRIES: usize = 16;

impl Lifter {
    /// The solutions of `X * A = B`, and the number of steps taken.
    pub(super) fn solve_few(&self, ctx: &Context, b: &DenseMatrix) -> Result<(Solution, usize)> {
        let mut lift = Lift::new(ctx, self, b, &[1])?;
        let mut probe = Probe::new(b.rows() * self.rows);
        let target_bits = b.bits();
        let most_bits = 2 * self.minor_bits + self.norm_bits + target_bits;
        let enough_steps = self.radix.digits_for(most_bits + FIRST_SLACK_BITS);
        let (mut next_try, mut slack) = (4, FIRST_SLACK_BITS);
        while !lift.is_finished() {
            lift.step(ctx)?;
            let bits = lift.steps as f64 * self.radix.digit_bits();
            ctx.advance_untimed("lifting a solution", bits / most_bits as f64)?;
            if lift.steps < next_try {
                continue;
            }
            next_try = self.next_try(ctx, lift.steps, enough_steps, b.rows());
            let modulus = self.power(lift.steps);
            let value = probe.value(ctx, self, &lift)?;
            let Some((numerator, denominator)) = rational_reconstruction(ctx, &value, &modulus)?
            else {
                continue;
            };
            let needed = (numerator.bits() + self.norm_bits).max(denominator.bits() + target_bits);
            if needed + 2 >= modulus.bits() {
                continue;
            }
            let steps = self.radix.digits_for(needed + slack).min(lift.steps);
            if let Some(solution) = self.reconstruct(ctx, &lift, steps, denominator, target_bits)? {
                return Ok((solution, lift.steps));
            }
            if steps < lift.steps {
                slack *= 2;
            }
        }
        let rows: Result<Vec<_>> = (0..b.rows())
            .map(|i| lift.row(ctx, i, lift.steps))
            .collect();
        let numerators = DenseMatrix::from_rows(ctx, b.rows(), self.rows, rows?)?;
        Ok((
            Solution {
                numerators,
                denominator: Int::ONE,
                solvable: lift.solvable,
            },
            lift.steps,
        ))
    }

    /// Weighs the rational reconstructions that fail against the steps that are taken in vain. The
    /// last try comes no later than Hadamard's bound makes it sure to succeed.
    fn next_try(&self, ctx: &Context, steps: usize, enough: usize, count: usize) -> usize {
        let bits = steps as f64 * self.radix.digit_bits();
        let euclid_nanos = costs::reconstruction(steps, bits) as usize;
        let gap = ((2 * steps).saturating_mul(euclid_nanos) / self.step_nanos(ctx, count)).isqrt();
        let gap = gap.clamp(steps / 32 + 1, steps);
        if (steps + 1..steps + gap + gap / 2).contains(&enough) {
            enough
        } else {
            steps + gap
        }
    }

    fn power(&self, steps: usize) -> Int {
        Int::from(self.radix.base()).pow(steps)
    }

    /// The solution, if the first `steps` digits prove one over a small multiple of `denominator`.
    pub(super) fn reconstruct(
        &self,
        ctx: &Context,
        lift: &Lift<'_>,
        steps: usize,
        mut denominator: Int,
        target_bits: u64,
    ) -> Result<Option<Solution>> {
        let (modulus, count) = (self.power(steps), lift.solvable.len());
        let is_short = |numerator: &Int| is_proven(numerator, self.norm_bits, &modulus);
        ctx.require_memory(count * self.rows * bytes_for(2 * modulus.bits()))?;

        let scale = |entries: &mut [Int], factor: &Int| {
            let nanos = entries.len() * (modulus.bits() as usize / 64 + 8).pow(2);
            ctx.for_each(nanos, entries.iter_mut(), |entry| {
                *entry = symmetric(&(&*entry * factor), &modulus);
                Ok(())
            })
        };
        let mut numerators = Vec::new();
        if count * self.rows >= MIN_DIGITWISE_ENTRIES && steps <= self.radix.max_products() {
            numerators = lift.scaled_rows(ctx, &denominator, steps)?;
        } else {
            for i in 0..count {
                numerators.append(&mut lift.row(ctx, i, steps)?.into_integers());
            }
            scale(&mut numerators, &denominator)?;
        }
        // An entry that stays long has a factor in its denominator that the probe lost.
        while let Some(long) = numerators.iter().find(|numerator| !is_short(numerator)) {
            match rational_reconstruction(ctx, long, &modulus)? {
                Some((_, factor)) if !factor.is_one() && denominator < modulus => {
                    scale(&mut numerators, &factor)?;
                    denominator *= factor;
                }
                _ => return Ok(None),
            }
        }
        if !is_proven(&denominator, target_bits, &modulus) {
            return Ok(None);
        }
        let solution = Solution {
            numerators: DenseMatrix::new(count, self.rows, numerators.into()),
            denominator,
            solvable: lift.solvable.clone(),
        };
        solution.cancelled(ctx).map(Some)
    }
}

/// Whether `factor` times any number below 2^bits is so short that two such products are equal if they
/// are congruent.
fn is_proven(factor: &Int, bits: u64, modulus: &Int) -> bool {
    factor.bits() + bits + 2 <= modulus.bits()
}

/// A fixed random combination of the entries of the rows that have a solution.
struct Probe {
    weights: Vec<i32>,
    /// For each step so far, the combination of its digits.
    sums: Vec<i64>,
    rows: Vec<bool>,
}

impl Probe {
    fn new(len: usize) -> Self {
        let mut random = Random::new(len as u64);
        let weights = (0..len)
            .map(|_| random.below(PROBE_WEIGHT as u64) as i32 + 1)
            .collect();
        Self {
            weights,
            sums: Vec::new(),
            rows: Vec::new(),
        }
    }

    fn value(&mut self, ctx: &Context, lifter: &Lifter, lift: &Lift<'_>) -> Result<Int> {
        if self.rows != lift.solvable {
            self.rows.clone_from(&lift.solvable);
            self.sums.clear();
        }
        for step in self.sums.len()..lift.steps {
            let rows = self
                .weights
                .chunks(lifter.rows.max(1))
                .enumerate()
                .filter(|&(i, _)| self.rows[i]);
            let products = rows.flat_map(|(i, weights)| weights.iter().zip(lift.digits(step, i)));
            self.sums.push(
                products
                    .map(|(&weight, &digit)| i64::from(weight * digit))
                    .sum(),
            );
        }
        ctx.check()?;
        Ok(evaluate(&self.sums, lifter))
    }
}

/// The polynomial with these coefficients, at p.
fn evaluate(coefficients: &[i64], lifter: &Lifter) -> Int {
    if coefficients.len() <= 64 {
        return coefficients
            .iter()
            .rev()
            .fold(Int::ZERO, |value, &c| value * lifter.radix.base() + c);
    }
    let (low, high) = coefficients.split_at(coefficients.len() / 2);
    evaluate(high, lifter) * lifter.power(low.len()) + evaluate(low, lifter)
}
