//! The local Smith form modulo b^k, where the base b is treated as a prime.
//!
//! Over Z/b^k, eliminate with unit pivots. What remains is divisible by b: divide, lower k, repeat.
//! The pivots of round `i` count the divisors of valuation `i`. See Dumas, Saunders and Villard, "On
//! efficient sparse integer matrix Smith normal form computations" (2001).

use super::elimination::{Goal, eliminate};
use super::outcome::{FactorFound, OrFactor};
use super::pluq::rank;
use crate::bigint::{Int, gcd_with_all, valuation};
use crate::context::{Context, Words};
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus, Width};
use crate::matrix::DenseMatrix;

/// After so many rounds without a pivot, one gcd of all entries is cheaper than going on.
const LONG_GAP: usize = 8;
/// With so few entries, that gcd is always cheaper.
const MAX_TINY_ENTRIES: usize = 64;

/// For each `i`, how many divisors the base divides exactly `i` times; or a factor of the base.
pub(crate) type Valuations = OrFactor<Vec<usize>>;

impl Words for Valuations {
    fn into_words(self) -> Vec<u64> {
        match self {
            Ok(counts) => counts
                .iter()
                .map(|&count| count as u64)
                .chain([0])
                .collect(),
            Err(FactorFound(factor)) => factor.magnitude().chain([1]).collect(),
        }
    }

    fn from_words(mut words: Vec<u64>) -> Self {
        match words.pop() {
            Some(0) => Ok(words.iter().map(|&count| count as usize).collect()),
            _ => Err(FactorFound(Int::from_limbs(false, words))),
        }
    }
}

/// How a matrix lies in memory. This process holds the crossing of some rows and some columns.
pub(crate) trait Layout {
    /// Whether this process holds the whole matrix.
    fn is_whole(&self) -> bool;

    /// Eliminates with unit pivots, after rounds that found these `counts`.
    fn eliminate(
        &self,
        ctx: &Context,
        matrix: &mut ModMatrix,
        counts: &[usize],
    ) -> Result<OrFactor<Complement>>;

    /// The least of the values that the processes give.
    fn least(&self, value: usize) -> Result<usize>;
}

/// The Schur complement that an elimination leaves.
pub(crate) struct Complement {
    pub rank: usize,
    /// The shape of the whole Schur complement.
    pub shape: (usize, usize),
    /// This process has its part in these rows, from this column on.
    pub rows: Vec<usize>,
    pub first_col: usize,
}

pub(crate) struct Whole;

impl Layout for Whole {
    fn is_whole(&self) -> bool {
        true
    }

    fn eliminate(
        &self,
        ctx: &Context,
        matrix: &mut ModMatrix,
        _: &[usize],
    ) -> Result<OrFactor<Complement>> {
        Ok(
            eliminate(ctx, matrix, Goal::Complement)?.map(|(echelon, _)| {
                let (rank, mut rows) = (echelon.profile.rank, echelon.profile.rows);
                rows.drain(..rank);
                Complement {
                    rank,
                    shape: (rows.len(), matrix.cols() - rank),
                    rows,
                    first_col: rank,
                }
            }),
        )
    }

    fn least(&self, value: usize) -> Result<usize> {
        Ok(value)
    }
}

/// Counts the valuations below the exponent of `modulus`. The list ends early when no row or column
/// is left.
pub(crate) fn valuations(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Valuations> {
    let mut counts = Vec::new();
    let stage = reduce_and_count(ctx, &Whole, a, modulus, &mut counts)?;
    finish(ctx, &Whole, stage, counts)
}

/// [`valuations`] for residues in any layout.
pub(crate) fn valuations_of_residues(
    ctx: &Context,
    layout: &dyn Layout,
    matrix: ModMatrix,
) -> Result<Valuations> {
    let mut counts = Vec::new();
    let stage = count_rounds(ctx, layout, matrix, &mut counts)?;
    finish(ctx, layout, stage, counts)
}

/// Goes on after each pause, past the valuations that no divisor has.
fn finish(
    ctx: &Context,
    layout: &dyn Layout,
    mut stage: Stage,
    mut counts: Vec<usize>,
) -> Result<Valuations> {
    loop {
        let (mut rest, lower) = match stage {
            Stage::Finished => return Ok(Ok(counts)),
            Stage::FactorFound(factor) => return Ok(Err(factor)),
            Stage::Paused(rest, lower) => (rest, lower),
        };
        let entries = rest.nonempty_rows().flat_map(|row| row.iter());
        let common = gcd_with_all(ctx, &lower.value, entries)?;
        let empty = layout.least(valuation(&common, &lower.base))?;
        counts.resize(counts.len() + empty, 0);
        if empty == lower.exponent {
            return Ok(Ok(counts));
        } else if empty > 0 {
            let divisor = lower.base.pow(empty);
            rest = rest.map(ctx, |_, _, x| x / &divisor)?;
        }
        let modulus = Modulus::new(lower.base, lower.exponent - empty);
        stage = reduce_and_count(ctx, layout, &rest, modulus, &mut counts)?;
    }
}

fn reduce_and_count(
    ctx: &Context,
    layout: &dyn Layout,
    a: &DenseMatrix,
    modulus: Modulus,
    counts: &mut Vec<usize>,
) -> Result<Stage> {
    if layout.is_whole() && modulus.exponent <= 1 {
        let last = rank(ctx, a, &modulus.base)?.map(|rank| counts.push(rank));
        return Ok(last.map_or_else(Stage::FactorFound, |()| Stage::Finished));
    }
    count_rounds(ctx, layout, ModMatrix::of(ctx, modulus, a)?, counts)
}

enum Stage {
    Finished,
    FactorFound(FactorFound),
    /// The Schur complement and its modulus, which suits a narrower ring or may skip many rounds.
    Paused(DenseMatrix, Modulus),
}

/// Adds the counts of the next valuations, for as long as this kind of ring serves them.
fn count_rounds(
    ctx: &Context,
    layout: &dyn Layout,
    mut matrix: ModMatrix,
    counts: &mut Vec<usize>,
) -> Result<Stage> {
    let mut empty_rounds = 0;
    loop {
        let mut rest = match layout.eliminate(ctx, &mut matrix, counts)? {
            Ok(rest) => rest,
            Err(factor) => return Ok(Stage::FactorFound(factor)),
        };
        let (modulus, (rows, cols)) = (matrix.modulus(), rest.shape);
        counts.push(rest.rank);
        if modulus.exponent == 1 || rows.min(cols) == 0 {
            return Ok(Stage::Finished);
        }
        empty_rounds = if rest.rank == 0 { empty_rounds + 1 } else { 0 };
        let lower = modulus.lowered();
        rest.rows.sort_unstable();
        let is_tiny = rows * cols <= MAX_TINY_ENTRIES;
        let skips =
            empty_rounds > 0 && is_tiny || empty_rounds >= LONG_GAP && lower.width() == Width::Long;
        if skips || lower.width() != modulus.width() {
            let modulus = modulus.clone();
            let rest = matrix.divided(ctx, modulus, &rest.rows, rest.first_col)?;
            return Ok(Stage::Paused(rest.lift(ctx)?, lower));
        }
        matrix = matrix.divided(ctx, lower, &rest.rows, rest.first_col)?;
    }
}
