//! Solving for many right-hand sides.
//!
//! A few random combinations of them give the common denominator `d`, but for bad luck. Then
//! `X * A = d * B` has integral solutions: they take half the digits and no reconstruction, and a
//! residual of zero proves them. Rows that do not get there go round again.

use std::borrow::Cow;
use std::hash::Hasher;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Solution;
use super::dixon::{Lift, Lifter};
use super::tails::digits_of;
use crate::bigint::{Int, bytes_for, lcm};
use crate::context::{Context, Description, Words};
use crate::error::Result;
use crate::matmul::{TASK_ROWS, TILE_ROWS, multiply};
use crate::matrix::{DenseMatrix, Entries};
use crate::random::Random;

/// So many combinations all lose a prime q from the denominator with a chance of q to the minus
/// this.
pub(super) const SAMPLE_ROWS: usize = TILE_ROWS;
pub(super) const SAMPLE_WEIGHT_BITS: u64 = 10;
/// A row's solution may by chance be this much longer than the sample's.
const MARGIN_BITS: u64 = 8;

/// Right-hand sides.
#[derive(Clone, Copy)]
pub(crate) enum Rhs<'a> {
    /// The first so many rows of the identity matrix.
    Identity(usize),
    Rows(&'a DenseMatrix),
}

/// What lifting `d * b` made of a row.
pub(super) enum Outcome {
    /// The solution, or nothing if only its existence was asked for.
    Integral(Entries),
    Unsolvable,
    /// The solution is not integral, or longer than allowed.
    Open,
}

impl Outcome {
    pub fn integral(self) -> Option<Entries> {
        match self {
            Self::Integral(row) => Some(row),
            _ => None,
        }
    }
}

/// Only the kinds of outcome are encoded, without the solutions.
impl Words for Vec<Outcome> {
    fn into_words(self) -> Vec<u64> {
        let word = |outcome| match outcome {
            Outcome::Integral(_) => 0,
            Outcome::Unsolvable => 1,
            Outcome::Open => 2,
        };
        self.into_iter().map(word).collect()
    }

    fn from_words(words: Vec<u64>) -> Self {
        let outcome = |word| match word {
            0 => Outcome::Integral(Entries::default()),
            1 => Outcome::Unsolvable,
            _ => Outcome::Open,
        };
        words.into_iter().map(outcome).collect()
    }
}

impl<'a> Rhs<'a> {
    pub(super) fn count(self) -> usize {
        match self {
            Self::Identity(count) => count,
            Self::Rows(b) => b.rows(),
        }
    }

    pub(super) fn all(self, ctx: &Context, cols: usize) -> Result<Cow<'a, DenseMatrix>> {
        match self {
            Self::Rows(b) if b.cols() == cols => Ok(Cow::Borrowed(b)),
            _ => Rhs::Identity(0)
                .select(ctx, &ctx.collect(0..self.count())?, cols)
                .map(Cow::Owned),
        }
    }

    fn select(self, ctx: &Context, rows: &[usize], cols: usize) -> Result<DenseMatrix> {
        match self {
            Self::Identity(_) => {
                let mut words = ctx.zeroed(rows.len() * cols)?;
                rows.iter()
                    .enumerate()
                    .for_each(|(k, &i)| words[k * cols + i] = 1);
                DenseMatrix::from_words(rows.len(), cols, words)
            }
            Self::Rows(b) => b.select_rows(ctx, rows),
        }
    }

    /// `count` random combinations of `rows`.
    pub(super) fn combine(
        self,
        ctx: &Context,
        random: &mut Random,
        rows: &[usize],
        count: usize,
        cols: usize,
    ) -> Result<DenseMatrix> {
        let len = if let Self::Rows(b) = self {
            b.rows()
        } else {
            cols
        };
        let mut weights = ctx.zeroed(count * len)?;
        for k in 0..count {
            rows.iter()
                .for_each(|&i| weights[k * len + i] = random.within(1 << SAMPLE_WEIGHT_BITS));
        }
        let weights = DenseMatrix::from_words(count, len, weights)?;
        if let Self::Rows(b) = self {
            multiply(ctx, &weights, b)
        } else {
            Ok(weights)
        }
    }
}

impl Lifter {
    /// The solutions of `X * A = B`; unless they are to be kept, without their numerators.
    pub(super) fn solve_many(&self, ctx: &Context, b: Rhs<'_>, keep: bool) -> Result<Solution> {
        let count = b.count();
        let mut open = ctx.collect(0..count)?;
        if count <= SAMPLE_ROWS {
            return Ok(self.solve_few(ctx, &b.select(ctx, &open, self.cols)?)?.0);
        }
        let mut random = Random::new(count as u64);
        let (mut denominator, mut solvable) = (Int::ONE, ctx.filled(count, true)?);
        let mut rows = ctx.filled(count, Entries::default())?;
        for round in 0.. {
            let sample = b.combine(ctx, &mut random, &open, SAMPLE_ROWS, self.cols)?;
            let (sample, steps) = self.solve_few(ctx, &sample)?;
            let larger = lcm(&denominator, &sample.denominator);
            rescale(ctx, &mut rows, &(&larger / denominator))?;
            denominator = larger;
            let mut bits = sample.numerators.bits() + (&denominator / sample.denominator).bits();
            if sample.solvable.contains(&false) {
                // Lift far enough to find the rows that spoiled the sample.
                let reach = steps as f64 * self.radix.digit_bits();
                bits = bits.max(reach as u64 + denominator.bits());
            }
            let bits = bits + (MARGIN_BITS << round.min(16));
            let outcomes = self.lift_scaled(ctx, b, &open, &denominator, bits, keep)?;
            for (i, outcome) in std::mem::take(&mut open).into_iter().zip(outcomes) {
                match outcome {
                    Outcome::Integral(row) => rows[i] = row,
                    Outcome::Unsolvable => solvable[i] = false,
                    Outcome::Open => ctx.grow(&mut open, 1).map(|()| open.push(i))?,
                }
            }
            if open.is_empty() {
                break;
            }
        }
        let len = if keep { self.rows } else { 0 };
        let filled = rows.into_iter().map(|row| {
            if row.len() == len {
                row
            } else {
                Entries::Words(vec![0; len])
            }
        });
        Ok(Solution {
            numerators: DenseMatrix::from_rows(ctx, count, len, filled)?,
            denominator,
            solvable,
        })
    }

    /// Looks for integral solutions of at most `bits` bits for `scale` times these `rows` of `b`.
    pub(super) fn lift_scaled(
        &self,
        ctx: &Context,
        b: Rhs<'_>,
        rows: &[usize],
        scale: &Int,
        bits: u64,
        keep: bool,
    ) -> Result<Vec<Outcome>> {
        let digits = digits_of(ctx, self.radix, scale)?;
        let steps = self.radix.digits_for(bits);
        if keep {
            let entry_bytes = if bits <= 80 {
                2 * size_of::<i64>()
            } else {
                bytes_for(bits)
            };
            ctx.require_memory((rows.len() * self.rows).saturating_mul(entry_bytes))?;
        }
        let nanos = self.step_nanos(ctx, rows.len()).saturating_mul(steps);
        let share = rows
            .len()
            .div_ceil(if keep {
                ctx.threads_for(nanos)
            } else {
                ctx.workers_for(nanos)
            })
            .next_multiple_of(TILE_ROWS);
        let band = share.clamp(1, TASK_ROWS);
        let count = rows.len().div_ceil(band);
        let (all_steps, steps_done) = (count * steps, AtomicUsize::new(0));
        let description = |hasher: &mut dyn Hasher| {
            hasher.write(b"lifting");
            hasher.write_u128(self.fingerprint.unwrap_or_default());
            if let Rhs::Rows(b) = b {
                b.describe(hasher);
            }
            scale.describe(hasher);
            let plan = [self.radix.base() as usize, bits as usize, band];
            rows.iter()
                .chain(&plan)
                .for_each(|&x| hasher.write_usize(x));
        };
        let is_shared = !keep && self.fingerprint.is_some();
        let description = is_shared.then_some::<Description<'_>>(&description);
        let bands = ctx.share(nanos, description, count, |index| {
            let rows = &rows[index * band..rows.len().min((index + 1) * band)];
            let mut lift = Lift::new(ctx, self, &b.select(ctx, rows, self.cols)?, &digits)?;
            while !lift.is_finished() && lift.steps < lift.steps_for(bits) {
                lift.step(ctx)?;
                let done =
                    steps_done.fetch_add(usize::from(lift.steps <= steps), Ordering::Relaxed);
                ctx.advance_shared("lifting", done as f64 / all_steps as f64)?;
            }
            steps_done.fetch_add(steps.saturating_sub(lift.steps), Ordering::Relaxed);
            let outcome = |i: usize| {
                Ok(match (lift.solvable[i], lift.is_exact(i)) {
                    (false, _) => Outcome::Unsolvable,
                    (true, false) => Outcome::Open,
                    (true, true) if keep => Outcome::Integral(lift.row(ctx, i, lift.steps)?),
                    (true, true) => Outcome::Integral(Entries::default()),
                })
            };
            (0..rows.len()).map(outcome).collect::<Result<Vec<_>>>()
        })?;
        let mut outcomes = ctx.with_capacity(rows.len())?;
        outcomes.extend(bands.into_iter().flatten());
        Ok(outcomes)
    }
}

fn rescale(ctx: &Context, rows: &mut [Entries], factor: &Int) -> Result<()> {
    for row in rows
        .iter_mut()
        .filter(|row| row.len() > 0 && !factor.is_one())
    {
        ctx.check()?;
        *row = row
            .all()
            .iter()
            .map(|x| x * factor)
            .collect::<Vec<_>>()
            .into();
    }
    Ok(())
}
