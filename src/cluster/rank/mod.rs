//! The rank over Q of a matrix whose rows are scattered over the ranks.
//!
//! A minor that is invertible modulo a prime is a lower bound. Lifting then writes a multiple of
//! each other column as an integral combination of the minor's, and a residual of zero in all rows
//! proves that. A wide matrix is transposed first, so that those columns are few. So is a square
//! one, whose rows more often have short relations than its columns.

mod lifting;
mod minor;
mod transpose;

use std::cell::Cell;
use std::hash::Hasher;

use xxhash_rust::xxh3::Xxh3Default;

use super::input::Input;
use super::process::Process;
use super::wire::{bytes_of, to_numbers};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{largest_base, no_lucky_prime};
use crate::matmul::{Modulus, TASK_ROWS, TILE_ROWS, multiply, with_ring};
use crate::matrix::DenseMatrix;
use crate::multimodular::Primes;
use crate::random::Random;
use lifting::{DistributedLifter, Outcome};
use minor::Minor;

/// The saved steps of a proof are named by the columns of its minor, which depend on this prime.
pub(super) const FIRST_PRIME: i64 = 4093;
const WEIGHT: i64 = 1 << 10;

/// The rank of the `input`, which has this shape.
pub(super) fn proven_rank(
    ctx: &Context,
    process: &Process,
    input: Input<'_>,
    shape: (usize, usize),
) -> Result<usize> {
    let (grid, world) = (&process.grid, &process.grid.world);
    let rank = Journal::new(process, &[]).recall_or(b"rank", 0, || {
        let largest = Cell::new(0);
        for prime in Primes::lifting(FIRST_PRIME, || largest.get()) {
            let mut rows = input.exact_rows(ctx, grid, shape)?;
            if shape.0 <= shape.1 {
                rows = transpose::transposed(ctx, world, rows, shape.0)?;
            }
            let base = largest_base(ctx, shape.0.min(shape.1), rows.bits());
            largest.set(world.all_min(base as usize)? as i64);
            let minor = with_ring!(ctx, Modulus::new(prime, 1), |ring| {
                Minor::find(ctx, world, ring, &rows)?
            });
            let rank = minor.rank();
            if is_maximal(ctx, process, rows, minor)? {
                return Ok(Some(vec![rank as u64]));
            }
        }
        Err(no_lucky_prime())
    })?;
    Ok(rank.expect("some prime is lucky")[0] as usize)
}

/// Whether all other columns depend on those of the minor. This rank has these `rows`.
fn is_maximal(ctx: &Context, process: &Process, rows: DenseMatrix, minor: Minor) -> Result<bool> {
    // The order of a transpose's columns depends on the number of ranks.
    let counts = [process.grid.world.size(), minor.rank()];
    let journal = Journal::new(process, &[&counts, &minor.cols[..]].concat());
    let (lifter, others) = DistributedLifter::new(ctx, &process.grid.world, rows, minor)?;

    let (mut scale, mut steps, mut round) = (Int::ONE, 0, 0);
    let all = ctx.collect(0..others.rows())?;
    for band in all.chunks(TASK_ROWS) {
        let prove = || loop {
            if round > 0 {
                match lifter.is_integral(&others.select_rows(ctx, band)?, &scale, steps)? {
                    Outcome::Found(()) => return Ok(Some(Vec::new())),
                    Outcome::Independent => return Ok(None),
                    Outcome::Open => {}
                }
            }
            let guess = journal.recall_or(b"scale", round, || {
                let Outcome::Found((factor, taken)) =
                    lifter.denominator(&sample(ctx, &others, round)?, &scale, round as u64)?
                else {
                    return Ok(None);
                };
                let steps = (2 * steps).max(taken) as u64;
                Ok(Some((&scale * factor).magnitude().chain([steps]).collect()))
            })?;
            let Some(mut guess) = guess else {
                return Ok(None);
            };
            steps = guess.pop().expect("was stored last") as usize;
            (scale, round) = (Int::from_limbs(false, guess), round + 1);
        };
        if journal.recall_or(b"band", band[0], prove)?.is_none() {
            return Ok(false);
        }
        ctx.advance("proving the rank", band[0] as f64 / all.len() as f64)?;
    }
    Ok(true)
}

/// A few vectors that are likely to need the same denominator as all `vectors`.
fn sample(ctx: &Context, vectors: &DenseMatrix, seed: usize) -> Result<DenseMatrix> {
    let (count, mut random) = (vectors.rows(), Random::new(seed as u64));
    if count <= TILE_ROWS {
        return Ok(vectors.clone());
    }
    let weights = ctx.collect((0..TILE_ROWS * count).map(|_| random.within(WEIGHT)))?;
    let weights = DenseMatrix::from_words(TILE_ROWS, count, weights)?;
    multiply(ctx, &weights, vectors)
}

/// The finished steps of a proof, in the checkpoint if there is one.
struct Journal<'a> {
    process: &'a Process,
    /// This hasher has been fed what the steps depend on.
    hasher: Xxh3Default,
}

impl<'a> Journal<'a> {
    fn new(process: &'a Process, subject: &[usize]) -> Self {
        let mut hasher = Xxh3Default::new();
        hasher.write(bytes_of(&to_numbers(subject)));
        Self { process, hasher }
    }

    /// The result of a step, which all ranks `work` on unless it is known. A failure is not kept.
    fn recall_or(
        &self,
        step: &[u8],
        index: usize,
        work: impl FnOnce() -> Result<Option<Vec<u64>>>,
    ) -> Result<Option<Vec<u64>>> {
        let Some(checkpoint) = self.process.checkpoint.get() else {
            return work();
        };
        let mut hasher = self.hasher.clone();
        hasher.write(step);
        hasher.write_usize(index);
        let key = hasher.digest128();
        if let Some(result) = checkpoint.recall(key) {
            return Ok(Some(result));
        }
        let result = work()?;
        if let Some(result) = &result {
            checkpoint.remember(key, result);
            let save = || checkpoint.save_results().map(|()| vec![0]);
            self.process.grid.world.on_root(save)?;
        }
        Ok(result)
    }
}
