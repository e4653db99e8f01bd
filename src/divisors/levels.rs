//! The elementary divisors at one base, to a fixed precision.
//!
//! Over Z/b^k, eliminate with unit pivots. What remains is divisible by b: divide, lower k, repeat.
//! The pivots of round `i` count the divisors that b divides exactly `i` times.

use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::modular::{Goal, Modulus, Residues, Ring, Split, eliminate, rank, with_ring};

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
pub(super) fn levels(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Levels> {
    if modulus.exponent == 1 {
        return Ok(rank(ctx, a, &modulus.base)?.map(|rank| vec![rank]));
    }
    with_ring!(ctx, modulus, |ring| descend(
        ctx,
        Residues::of(ctx, ring, a)?
    ))
}

fn descend<R: Ring>(ctx: &Context, mut matrix: Residues<R>) -> Result<Levels> {
    let mut counts = Vec::new();
    loop {
        let echelon = match eliminate(ctx, &mut matrix, Goal::Complement)? {
            Ok(echelon) => echelon,
            Err(split) => return Ok(Err(split)),
        };
        let (rank, modulus) = (echelon.rank(), matrix.ring.modulus());
        counts.push(rank);
        if modulus.exponent == 1 || rank == matrix.rows.min(matrix.cols) {
            return Ok(Ok(counts));
        }
        let (lower, shape) = (modulus.lowered(), (matrix.rows - rank, matrix.cols - rank));
        let narrower = lower.width() != modulus.width();
        let divide = |_: &R, i: usize, row: &mut [R::Word]| {
            let rest = &matrix.row(echelon.row_order[rank + i])[rank * matrix.ring.width()..];
            matrix.ring.divide_by_base(rest, row);
        };
        if narrower {
            let rest = Residues::from_fn(ctx, R::new(ctx, modulus.clone()), shape, divide)?;
            drop(matrix);
            let rest = { rest }.lift(ctx)?;
            return Ok(levels(ctx, &rest, lower)?.map(|deeper| [counts, deeper].concat()));
        }
        matrix = Residues::from_fn(ctx, R::new(ctx, lower), shape, divide)?;
    }
}
