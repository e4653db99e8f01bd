//! The elementary divisors at one base, to a fixed precision.
//!
//! Over Z/b^k, eliminate with unit pivots. What remains is divisible by b: divide, lower k, repeat.
//! The pivots of round `i` count the divisors that b divides exactly `i` times.

use std::borrow::Cow;

use crate::bigint::{gcd_with_all, valuation};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::{Goal, Modulus, Residues, Ring, Split, Width, eliminate, rank, with_ring};

/// After so many levels without a pivot, one gcd of all entries is cheaper than going on.
const LONG_GAP: usize = 8;
/// With so few entries it always is.
const MAX_TINY_ENTRIES: usize = 64;

/// For each `i`, how many divisors the base divides exactly `i` times; or a factor of the base.
pub(super) type Levels = std::result::Result<Vec<usize>, Split>;

/// The sum of the exponents.
pub(super) fn weight(levels: &[usize]) -> usize {
    levels
        .iter()
        .enumerate()
        .map(|(level, count)| level * count)
        .sum()
}

/// The levels below the exponent of `modulus`. The list ends early when no row or column is left.
pub(super) fn levels(ctx: &Context, a: &DenseMatrix, mut modulus: Modulus) -> Result<Levels> {
    let (mut a, mut counts) = (Cow::Borrowed(a), Vec::new());
    while modulus.exponent > 1 {
        let descent = with_ring!(ctx, modulus, |ring| descend(
            ctx,
            Residues::of(ctx, ring, &a)?,
            &mut counts
        ))?;
        let (rest, lower) = match descent {
            Descent::Finished => return Ok(Ok(counts)),
            Descent::Split(split) => return Ok(Err(split)),
            Descent::Paused(rest, lower) => (rest, lower),
        };
        let entries = rest.nonempty_rows().flat_map(|row| row.iter());
        let empty = valuation(&gcd_with_all(ctx, &lower.value, entries)?, &lower.base);
        counts.resize(counts.len() + empty, 0);
        if empty == lower.exponent {
            return Ok(Ok(counts));
        }
        let divisor = lower.base.pow(empty);
        a = Cow::Owned(if empty == 0 {
            rest
        } else {
            rest.map(ctx, |_, _, x| x / &divisor)?
        });
        modulus = Modulus::new(lower.base, lower.exponent - empty);
    }
    Ok(rank(ctx, &a, &modulus.base)?.map(|rank| [counts, vec![rank]].concat()))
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
    mut matrix: Residues<R>,
    counts: &mut Vec<usize>,
) -> Result<Descent> {
    let mut empty_levels = 0;
    loop {
        let echelon = match eliminate(ctx, &mut matrix, Goal::Complement)? {
            Ok(echelon) => echelon,
            Err(split) => return Ok(Descent::Split(split)),
        };
        let (rank, modulus) = (echelon.rank(), matrix.ring.modulus());
        counts.push(rank);
        if modulus.exponent == 1 || rank == matrix.rows.min(matrix.cols) {
            return Ok(Descent::Finished);
        }
        empty_levels = if rank == 0 { empty_levels + 1 } else { 0 };
        let (lower, shape) = (modulus.lowered(), (matrix.rows - rank, matrix.cols - rank));
        let divide = |_: &R, i: usize, row: &mut [R::Word]| {
            let rest = &matrix.row(echelon.row_order[rank + i])[rank * matrix.ring.width()..];
            matrix.ring.divide_by_base(rest, row);
        };
        let is_tiny = shape.0 * shape.1 <= MAX_TINY_ENTRIES;
        let skips =
            empty_levels > 0 && is_tiny || empty_levels >= LONG_GAP && lower.width() == Width::Long;
        if skips || lower.width() != modulus.width() {
            let rest = Residues::from_fn(ctx, R::new(ctx, modulus.clone()), shape, divide)?;
            drop(matrix);
            return Ok(Descent::Paused(rest.lift(ctx)?, lower));
        }
        matrix = Residues::from_fn(ctx, R::new(ctx, lower), shape, divide)?;
    }
}
