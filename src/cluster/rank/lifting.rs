//! Dixon's lifting for `M x + d b = 0`, where `M` has the minor's columns and all rows.
//!
//! Each rank keeps the residual in its own rows, and finds its own entries of each digit. Vectors
//! are held as rows, so both factors are transposed.

use super::minor::Minor;
use crate::bigint::{Int, WordDivisor};
use crate::cluster::team::Team;
use crate::context::Context;
use crate::error::Result;
use crate::lifting::Projections;
use crate::matmul::{IntegerFactor, TASK_ROWS, TILE_COLS};
use crate::matrix::{DenseMatrix, Entries};

pub(super) enum Outcome<T> {
    Found(T),
    /// A vector does not depend on the minor's columns, so the prime was unlucky.
    Independent,
    /// The steps did not suffice.
    Open,
}

/// Factors are cut into parts of so many columns, so that threads can share a few vectors.
pub(super) fn part_len(ctx: &Context, len: usize) -> usize {
    (len / ctx.threads() / 4 + 1).next_multiple_of(TILE_COLS)
}

/// The transpose of these `cols` of `rows`, in parts.
pub(super) fn columns_in_parts(
    ctx: &Context,
    rows: &DenseMatrix,
    cols: &[usize],
) -> Result<Vec<DenseMatrix>> {
    let all = ctx.collect(0..rows.rows())?;
    let parts = all.chunks(part_len(ctx, all.len()));
    ctx.map(all.len() * cols.len(), parts, |part| {
        rows.submatrix(ctx, part, cols)?.transposed(ctx)
    })
}

pub(super) struct Lifter<'a> {
    ctx: &'a Context,
    world: &'a Team,
    minor: &'a Minor,
    inverse: Vec<IntegerFactor<'a>>,
    matrix: Vec<IntegerFactor<'a>>,
}

/// The state of lifting some vectors together.
struct Lift<'a> {
    lifter: &'a Lifter<'a>,
    targets: &'a DenseMatrix,
    /// The digits of `d` that are still to come.
    scale: Int,
    /// For each vector, `(M x + d b) / p^steps` without those digits.
    residuals: Vec<Vec<Int>>,
    /// On all ranks.
    is_exact: bool,
}

impl<'a> Lifter<'a> {
    pub fn new(
        ctx: &'a Context,
        world: &'a Team,
        minor: &'a Minor,
        columns: &'a [DenseMatrix],
    ) -> Result<Self> {
        let left = (TASK_ROWS, (&minor.prime / 2).bits());
        let prepare = |parts: &'a [DenseMatrix]| {
            ctx.map(usize::MAX, parts.iter(), |part| {
                IntegerFactor::new(ctx, part, left)
            })
        };
        Ok(Self {
            ctx,
            world,
            minor,
            inverse: prepare(&minor.inverse)?,
            matrix: prepare(columns)?,
        })
    }

    /// Whether `scale` times the `targets` have integral solutions, of about so many digits at most.
    pub fn is_integral(
        &self,
        targets: &DenseMatrix,
        scale: &Int,
        steps: usize,
    ) -> Result<Outcome<()>> {
        let mut lift = Lift::new(self, targets, scale)?;
        for _ in 0..steps + scale.bits().div_ceil(self.minor.prime.bits() - 1) as usize {
            if lift.step()?.is_none() {
                return Ok(Outcome::Independent);
            } else if lift.is_exact {
                return Ok(Outcome::Found(()));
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
        let mut lift = Lift::new(self, targets, scale)?;
        let mut projections = Projections::new(self.minor.prime.clone(), seed);
        let (mut steps, mut next_try) = (0, 4);
        loop {
            let Some(digits) = lift.step()? else {
                return Ok(Outcome::Independent);
            };
            projections.add(&digits);
            steps += 1;
            if steps >= next_try {
                next_try += next_try / 4;
                if let Some(denominator) = projections.denominator(self.ctx)? {
                    return Ok(Outcome::Found((denominator, steps)));
                }
            }
        }
    }

    /// The rows of `left` times the `parts` side by side.
    fn product(&self, left: &DenseMatrix, parts: &[IntegerFactor<'_>]) -> Result<Vec<DenseMatrix>> {
        let nanos = left.rows() * left.cols() * self.minor.rows.len() / 16;
        (self.ctx).map(nanos, parts.iter(), |part| part.times(self.ctx, left))
    }

    /// The symmetric residues of `count` vectors with an entry for each pivot, of which this rank
    /// has `mine`, vector after vector.
    fn pool(&self, count: usize, mine: impl Iterator<Item = Int>) -> Result<DenseMatrix> {
        let Minor { prime, owners, .. } = self.minor;
        let prime = prime.to::<i32>().expect("a short prime");
        let divisor = WordDivisor::new(prime as u64);
        let digit = |x: Int| match x.residue(divisor) as i32 {
            residue if residue > prime / 2 => residue - prime,
            residue => residue,
        };
        let mine = Vec::from_iter(mine.flat_map(|x| digit(x).to_le_bytes()));
        let all = self.world.gather(&mine)?;
        let mut parts = Vec::from_iter(all.iter().map(|part| part.as_chunks().0.iter()));
        let mut words = self.ctx.with_capacity(count * owners.len())?;
        for _ in 0..count {
            let mut next = |owner: usize| *parts[owner].next().expect("a whole message");
            words.extend((owners.iter()).map(|&owner| i64::from(i32::from_le_bytes(next(owner)))));
        }
        Ok(DenseMatrix::new(count, owners.len(), Entries::Words(words)))
    }
}

fn row_of(parts: &[DenseMatrix], i: usize) -> impl Iterator<Item = Int> {
    parts.iter().flat_map(move |part| part.row(i).iter())
}

impl<'a> Lift<'a> {
    fn new(lifter: &'a Lifter<'a>, targets: &'a DenseMatrix, scale: &Int) -> Result<Self> {
        assert!(scale.is_positive());
        let zeros = |_| lifter.ctx.filled(targets.cols(), Int::ZERO);
        Ok(Self {
            lifter,
            targets,
            scale: scale.clone(),
            residuals: (0..targets.rows()).map(zeros).collect::<Result<_>>()?,
            is_exact: false,
        })
    }

    /// The next digits of the solutions. `None` if a row outside the minor contradicts them.
    fn step(&mut self) -> Result<Option<DenseMatrix>> {
        const NANOS_PER_ENTRY: usize = 20;
        let (lifter, targets) = (self.lifter, self.targets);
        let Lifter { ctx, minor, .. } = *lifter;
        let (count, fed) = (targets.rows(), &self.scale % &minor.prime);
        self.scale /= &minor.prime;
        let nanos = count * targets.cols() * NANOS_PER_ENTRY;
        ctx.for_each(nanos, self.residuals.iter_mut().enumerate(), |(i, sums)| {
            let terms = sums.iter_mut().zip(targets.row(i).iter());
            terms.for_each(|(sum, target)| sum.add_mul(&fed, &target));
            Ok(())
        })?;

        let residuals = self.residuals.iter();
        let at_pivots = residuals.flat_map(|sums| minor.rows.iter().map(|&row| -&sums[row]));
        let mine = lifter.product(&lifter.pool(count, at_pivots)?, &lifter.inverse)?;
        let digits = lifter.pool(count, (0..count).flat_map(|i| row_of(&mine, i)))?;
        let images = lifter.product(&digits, &lifter.matrix)?;
        let divides = ctx.map(nanos, self.residuals.iter_mut().enumerate(), |(i, sums)| {
            Ok(sums.iter_mut().zip(row_of(&images, i)).all(|(sum, image)| {
                let quotient = (image + &*sum).exact_quotient(&minor.prime);
                quotient.map(|quotient| *sum = quotient).is_some()
            }))
        })?;

        let is_zero = self.residuals.iter().flatten().all(Int::is_zero);
        let mine = [!divides.contains(&false), is_zero].map(u8::from);
        let all = lifter.world.gather(&mine)?;
        let [divides, is_zero] = [0, 1].map(|k| all.iter().all(|theirs| theirs[k] == 1));
        self.is_exact = is_zero && self.scale.is_zero();
        Ok(divides.then_some(digits))
    }
}

#[cfg(test)]
mod proofs {
    use super::super::FIRST_PRIME;
    use super::*;
    use crate::matmul::{Modulus, NarrowRing, Ring};

    #[test]
    fn a_residual_of_zero_counts_only_after_the_last_digit_of_the_scale() {
        let (ctx, world) = (&Context::default(), &Team::new(None));
        let a = DenseMatrix::from_words(2, 2, vec![1, 0, 0, FIRST_PRIME.into()]).unwrap();
        let ring = NarrowRing::new(ctx, Modulus::new(FIRST_PRIME, 1));
        let minor = Minor::find(ctx, world, ring, &a).unwrap();
        let parts = columns_in_parts(ctx, &a, &minor.cols[..1]).unwrap();
        let (lifter, other) = (
            Lifter::new(ctx, world, &minor, &parts),
            a.select_rows(ctx, &[1]),
        );
        let scale = Int::from(FIRST_PRIME).pow(2);
        let outcome = lifter.unwrap().is_integral(&other.unwrap(), &scale, 9);
        assert!(matches!(outcome, Ok(Outcome::Independent)));
    }
}
