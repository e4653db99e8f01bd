//! Dixon's lifting for `M x = d b`, where `M` has the minor's columns and all rows.
//!
//! Vectors are held as rows, so each rank lifts with the transpose of its own rows. It finds its own
//! entries of each digit, and the ranks gather them. The method is that of J. D. Dixon, "Exact
//! solution of linear equations using p-adic expansions", Numer. Math. 40 (1982).

use super::minor::Minor;
use crate::bigint::Int;
use crate::cluster::communicator::Communicator;
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Lift, Lifter, Projections, digits_of};
use crate::matmul::Radix;
use crate::matrix::DenseMatrix;

pub(super) enum Outcome<T> {
    Found(T),
    /// A vector does not depend on the minor's columns, so the prime was unlucky.
    Independent,
    /// The steps did not suffice.
    Open,
}

pub(super) struct DistributedLifter<'a> {
    ctx: &'a Context,
    world: &'a Communicator,
    radix: Radix,
    /// The rank that has each pivot.
    owners: Vec<usize>,
    lifter: Lifter,
}

impl<'a> DistributedLifter<'a> {
    /// Prepares this rank's `rows`. Also returns their columns outside the minor, as the targets.
    pub fn new(
        ctx: &'a Context,
        world: &'a Communicator,
        rows: DenseMatrix,
        minor: Minor,
    ) -> Result<(Self, DenseMatrix)> {
        let (radix, rank, pivots) = (Radix::new(ctx, minor.prime), minor.rank(), minor.rows.len());
        let Minor {
            cols,
            owners,
            rows: mut order,
            inverse,
            ..
        } = minor;
        let packed = radix.pack_remainders(ctx, (rank, pivots), |i| inverse.row(i).into())?;
        drop(inverse);
        let mut has_pivot = ctx.filled(rows.rows(), false)?;
        order.iter().for_each(|&i| has_pivot[i] = true);
        order.extend((0..rows.rows()).filter(|&i| !has_pivot[i]));
        let (own, others) = cols.split_at(rank);
        let [mut own, others] = [
            rows.submatrix(ctx, &order, own)?,
            rows.submatrix(ctx, &order, others)?,
        ];
        drop(rows);
        own = own.transposed(ctx)?;
        let lifter = Lifter::with_part_of_inverse(ctx, &own, radix, (packed, pivots))?;
        let this = Self {
            ctx,
            world,
            radix,
            owners,
            lifter,
        };
        Ok((this, others.transposed(ctx)?))
    }

    /// Whether `scale` times the `targets` have integral solutions, of about so many digits at most.
    pub fn is_integral(
        &self,
        targets: &DenseMatrix,
        scale: &Int,
        steps: usize,
    ) -> Result<Outcome<()>> {
        let digits = digits_of(self.ctx, self.radix, scale)?;
        let mut lift = Lift::new(self.ctx, &self.lifter, targets, &digits)?;
        let bits = (steps as f64 * self.radix.digit_bits()) as u64 + scale.bits();
        for _ in 0..self.world.all_max(lift.steps_for(bits))? {
            match self.step(&mut lift)? {
                Outcome::Open => {}
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::Open)
    }

    /// A guess at the denominator of the solutions for `scale` times the `targets`, and the steps
    /// that it took. Another `seed` finds the factors that one has lost.
    pub fn denominator(
        &self,
        targets: &DenseMatrix,
        scale: &Int,
        seed: u64,
    ) -> Result<Outcome<(Int, usize)>> {
        let (ctx, count) = (self.ctx, targets.rows());
        let digits = digits_of(ctx, self.radix, scale)?;
        let mut lift = Lift::new(ctx, &self.lifter, targets, &digits)?;
        let (mut projections, mut next_try) = (Projections::new(self.radix.base().into(), seed), 4);
        while !matches!(self.step(&mut lift)?, Outcome::Independent) {
            let digits = (0..count).flat_map(|i| lift.digits(lift.steps - 1, i));
            let digits = digits.map(|&digit| digit.into()).collect();
            projections.add(&DenseMatrix::from_words(count, self.owners.len(), digits)?);
            if lift.steps >= next_try {
                next_try += next_try / 4;
                if let Some(denominator) = projections.denominator(ctx)? {
                    return Ok(Outcome::Found((denominator, lift.steps)));
                }
            }
        }
        Ok(Outcome::Independent)
    }

    /// Lifts one more digit. The solutions are found once the residuals are zero on all ranks.
    fn step(&self, lift: &mut Lift<'_>) -> Result<Outcome<()>> {
        let count = lift.solvable.len();
        lift.forget_digits();
        lift.step_together(self.ctx, &|entries| self.gather(count, entries))?;
        let mine = [!lift.solvable.contains(&false), lift.is_finished()].map(u8::from);
        let all = self.world.all_gather(&mine)?;
        let holds = |k: usize| all.iter().all(|theirs| theirs[k] == 1);
        Ok(match [0, 1].map(holds) {
            [false, _] => Outcome::Independent,
            [true, false] => Outcome::Open,
            [true, true] => Outcome::Found(()),
        })
    }

    /// Replaces this rank's `entries` of `count` vectors by the entries at all pivots.
    fn gather(&self, count: usize, entries: &mut Vec<i32>) -> Result<()> {
        let all = self.world.all_gather(bytemuck::cast_slice(entries))?;
        let mut parts = Vec::from_iter(all.iter().map(|part| part.as_chunks().0.iter()));
        entries.clear();
        for &owner in (0..count).flat_map(|_| &self.owners) {
            let bytes = parts[owner].next().expect("a whole message");
            entries.push(i32::from_ne_bytes(*bytes));
        }
        Ok(())
    }
}

#[cfg(test)]
mod proofs {
    use super::*;
    use crate::matmul::{Modulus, NarrowRing, Ring};

    const PRIME: i64 = 4093;

    #[test]
    fn a_residual_of_zero_counts_only_after_the_last_digit_of_the_scale() {
        let (ctx, world) = (&Context::default(), &Communicator::new(None));
        let a = DenseMatrix::from_words(2, 2, vec![1, 0, 0, PRIME]).unwrap();
        let ring = NarrowRing::new(ctx, Modulus::new(PRIME, 1));
        let minor = Minor::find(ctx, world, ring, &a).unwrap();
        let (lifter, other) = DistributedLifter::new(ctx, world, a, minor).unwrap();
        let outcome = lifter.is_integral(&other, &Int::from(PRIME).pow(2), 9);
        assert!(matches!(outcome, Ok(Outcome::Independent)));
    }
}
