//! The local Smith form at a base b, where few divisors are multiples of b, but of high powers of it.
//!
//! Let `[M B; C D]` be the matrix, with `M` a largest minor that is invertible modulo b. Its pivots
//! are units, so the other divisors are those of the Schur complement `D - C M^-1 B`. Dixon's lifting
//! gives that modulo b^k, in a time that grows only linearly with k.

use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;
use crate::lifting::{Lift, Lifter};
use crate::matmul::{MAX_NARROW_BASE, ModMatrix, Modulus, multiply};
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::changed;
use crate::modular::{RankProfile, Valuations, inverse_of_residues, rank_profile, valuations};

/// About how long [`valuations_by_complement`] takes for a modulus of so many bits, if `a` has so many
/// unit pivots.
pub(super) fn complement_nanos(
    ctx: &Context,
    a: &DenseMatrix,
    base: &Int,
    units: usize,
    bits: u64,
) -> f64 {
    match units > 0 && *base <= MAX_NARROW_BASE.into() {
        true => costs::lifted_complement(ctx, (a.rows(), a.cols()), units, [a.bits(), bits]),
        false => f64::INFINITY,
    }
}

/// [`valuations`] for a base of at most [`MAX_NARROW_BASE`].
pub(super) fn valuations_by_complement(
    ctx: &Context,
    a: &DenseMatrix,
    modulus: Modulus,
) -> Result<Valuations> {
    if a.rows() > a.cols() {
        // Each row of `C` is a right-hand side.
        return valuations_by_complement(ctx, &a.transposed(ctx)?, modulus);
    }
    let RankProfile { rank, rows, cols } = match rank_profile(ctx, a, &modulus.base)? {
        Ok(profile) => profile,
        Err(factor) => return Ok(Err(factor)),
    };
    let ((rows, other_rows), (cols, other_cols)) = (rows.split_at(rank), cols.split_at(rank));
    let per_step = MAX_NARROW_BASE.ilog(modulus.base.word().expect("a short base")) as usize;
    let lifter = {
        let minor = a.submatrix(ctx, rows, cols)?;
        let residues = ModMatrix::of(ctx, Modulus::new(modulus.base.clone(), per_step), &minor)?;
        match inverse_of_residues(ctx, residues)? {
            Ok(inverse) => Lifter::with_inverse(ctx, &minor, inverse.expect("unit pivots"))?,
            Err(factor) => return Ok(Err(factor)),
        }
    };
    let mut lift = Lift::new(ctx, &lifter, &a.submatrix(ctx, other_rows, cols)?, &[1])?;
    let steps = modulus.exponent.div_ceil(per_step);
    while lift.steps < steps {
        ctx.advance("lifting a complement", lift.steps as f64 / steps as f64)?;
        lift.step(ctx)?;
    }
    let weights = ctx.map(0, 0..other_rows.len(), |i| lift.row(ctx, i, steps))?;
    let weights = DenseMatrix::from_row_list(ctx, rank, weights)?;
    let product = multiply(ctx, &weights, &a.submatrix(ctx, rows, other_cols)?)?;
    let complement = changed(ctx, product, |i, j, x| {
        *x -= &*a.row(other_rows[i]).view(other_cols[j])
    })?;
    Ok(valuations(ctx, &complement, modulus)?.map(|mut counts| {
        counts[0] += rank;
        counts
    }))
}
