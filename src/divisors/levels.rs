//! The elementary divisors at one base, to a fixed precision.
//!
//! Over Z/b^k, eliminate with unit pivots. What remains is divisible by b: divide, lower k, repeat.
//! The pivots of round `i` count the divisors that b divides exactly `i` times.

use crate::bigint::{Int, gcd_with_all, valuation};
use crate::context::{Context, Words};
use crate::error::Result;
use crate::matmul::{Modulus, Residues, Ring, Width, with_ring};
use crate::matrix::DenseMatrix;
use crate::modular::{Goal, Split, eliminate, rank};

/// After so many levels without a pivot, one gcd of all entries is cheaper than going on.
const LONG_GAP: usize = 8;
/// With so few entries it always is.
const MAX_TINY_ENTRIES: usize = 64;

/// For each `i`, how many divisors the base divides exactly `i` times; or a factor of the base.
pub(crate) type Levels = std::result::Result<Vec<usize>, Split>;

impl Words for Levels {
    fn into_words(self) -> Vec<u64> {
        match self {
            Ok(counts) => counts
                .iter()
                .map(|&count| count as u64)
                .chain([0])
                .collect(),
            Err(Split(factor)) => factor.magnitude().chain([1]).collect(),
        }
    }

    fn from_words(mut words: Vec<u64>) -> Self {
        match words.pop() {
            Some(0) => Ok(words.iter().map(|&count| count as usize).collect()),
            _ => Err(Split(Int::from_limbs(false, words))),
        }
    }
}

/// How a matrix lies in memory. This process holds the crossing of some rows and some columns.
pub(crate) trait Layout {
    /// Whether those are all of them.
    const IS_WHOLE: bool;

    /// Eliminates with unit pivots, after levels with these `counts`.
    fn eliminate<R: Ring>(
        &self,
        ctx: &Context,
        matrix: &mut Residues<R>,
        counts: &[usize],
    ) -> Result<std::result::Result<Complement, Split>>;

    /// The least of the values that the processes give.
    fn least(&self, value: usize) -> Result<usize>;
}

/// What an elimination leaves.
pub(crate) struct Complement {
    pub rank: usize,
    /// Of all processes together.
    pub shape: (usize, usize),
    /// This process has its part in these rows, from this column on.
    pub rows: Vec<usize>,
    pub first_col: usize,
}

pub(super) struct Whole;

impl Layout for Whole {
    const IS_WHOLE: bool = true;

    fn eliminate<R: Ring>(
        &self,
        ctx: &Context,
        matrix: &mut Residues<R>,
        _: &[usize],
    ) -> Result<std::result::Result<Complement, Split>> {
        Ok(eliminate(ctx, matrix, Goal::Complement)?.map(|echelon| {
            let (rank, mut rows) = (echelon.rank(), echelon.row_order);
            rows.drain(..rank);
            Complement {
                rank,
                shape: (rows.len(), matrix.cols - rank),
                rows,
                first_col: rank,
            }
        }))
    }

    fn least(&self, value: usize) -> Result<usize> {
        Ok(value)
    }
}

/// The sum of the exponents.
pub(super) fn weight(levels: &[usize]) -> usize {
    levels
        .iter()
        .enumerate()
        .map(|(level, count)| level * count)
        .sum()
}

/// The levels below the exponent of `modulus`. The list ends early when no row or column is left.
pub(super) fn levels(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Levels> {
    let mut counts = Vec::new();
    let descent = reduce_and_descend(ctx, &Whole, a, modulus, &mut counts)?;
    finish(ctx, &Whole, descent, counts)
}

/// The same for residues in any layout.
pub(crate) fn levels_of_residues<R: Ring>(
    ctx: &Context,
    layout: &impl Layout,
    matrix: Residues<R>,
) -> Result<Levels> {
    let mut counts = Vec::new();
    let descent = descend(ctx, layout, matrix, &mut counts)?;
    finish(ctx, layout, descent, counts)
}

/// Goes on after each pause, past the levels without a pivot.
fn finish(
    ctx: &Context,
    layout: &impl Layout,
    mut descent: Descent,
    mut counts: Vec<usize>,
) -> Result<Levels> {
    loop {
        let (mut rest, lower) = match descent {
            Descent::Finished => return Ok(Ok(counts)),
            Descent::Split(split) => return Ok(Err(split)),
            Descent::Paused(rest, lower) => (rest, lower),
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
        descent = reduce_and_descend(ctx, layout, &rest, modulus, &mut counts)?;
    }
}

fn reduce_and_descend<L: Layout>(
    ctx: &Context,
    layout: &L,
    a: &DenseMatrix,
    modulus: Modulus,
    counts: &mut Vec<usize>,
) -> Result<Descent> {
    if L::IS_WHOLE && modulus.exponent <= 1 {
        let last = rank(ctx, a, &modulus.base)?.map(|rank| counts.push(rank));
        return Ok(last.map_or_else(Descent::Split, |()| Descent::Finished));
    }
    with_ring!(ctx, modulus, |ring| {
        descend(ctx, layout, Residues::of(ctx, ring, a)?, counts)
    })
}

enum Descent {
    Finished,
    Split(Split),
    /// What is left and its modulus, which suits a narrower ring or may skip many levels.
    Paused(DenseMatrix, Modulus),
}

/// Adds the counts of the next levels, for as long as this kind of ring serves them.
fn descend<R: Ring>(
    ctx: &Context,
    layout: &impl Layout,
    mut matrix: Residues<R>,
    counts: &mut Vec<usize>,
) -> Result<Descent> {
    let mut empty_levels = 0;
    loop {
        let mut rest = match layout.eliminate(ctx, &mut matrix, counts)? {
            Ok(rest) => rest,
            Err(split) => return Ok(Descent::Split(split)),
        };
        let (modulus, (rows, cols)) = (matrix.ring.modulus(), rest.shape);
        counts.push(rest.rank);
        if modulus.exponent == 1 || rows.min(cols) == 0 {
            return Ok(Descent::Finished);
        }
        empty_levels = if rest.rank == 0 { empty_levels + 1 } else { 0 };
        let lower = modulus.lowered();
        rest.rows.sort_unstable();
        let shape = (&rest.rows[..], matrix.cols - rest.first_col);
        let divide = |ring: &R, old: &[R::Word], row: &mut [R::Word]| {
            let entries = &old[rest.first_col * ring.width()..];
            if !entries.is_empty() {
                ring.divide_by_base(entries, row);
            }
        };
        let is_tiny = rows * cols <= MAX_TINY_ENTRIES;
        let skips =
            empty_levels > 0 && is_tiny || empty_levels >= LONG_GAP && lower.width() == Width::Long;
        if skips || lower.width() != modulus.width() {
            let modulus = modulus.clone();
            let rest = matrix.shrunk(ctx, modulus, shape, divide)?;
            return Ok(Descent::Paused(rest.lift(ctx)?, lower));
        }
        matrix = matrix.shrunk(ctx, lower, shape, divide)?;
    }
}
