//! Integer solutions of `x * A = b`, and the kernel.
//!
//! Over Q, the entries of `x` at the dependent rows of `A` are free, and fix all others. The integer
//! solutions are the integer points of that affine space.

use super::points::{Points, integer_points, without_rows};
use super::rounding;
use crate::bigint::lcm;
use crate::context::Context;
use crate::error::Result;
use crate::exact::AugmentedHermite;
use crate::lifting::{Basis, Solution, dependencies, proven_basis};
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{delta, interleaved, places, stacked, table};
use crate::sparse::{Vector, diagonal_blocks, merged_rows};

/// So many dependent rows mostly generate, with the independent ones, as much as all do.
const FIRST_DEPENDENT_ROWS: usize = 8;
/// With independent rows, lifting has little to do, and wins from so many on.
const MIN_LIFTED_ROWS: usize = 7;
/// Below this, the entries of a transform are too short for rounding to pay.
const MIN_ROUNDED_RANK: usize = 32;

fn is_tiny(a: &DenseMatrix) -> bool {
    let may_be_independent = a.rows() <= a.cols();
    a.rows()
        < if may_be_independent {
            MIN_LIFTED_ROWS
        } else {
            AugmentedHermite::MAX_ROWS
        }
        && a.bits() < 64
}

/// The Hermite basis of all `x` with `x * a = 0`.
pub(crate) fn kernel(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    if let Some(blocks) = diagonal_blocks(ctx, a)? {
        return merged_rows(ctx, &blocks, a.rows(), Vector::lead, |block| {
            Ok((kernel(ctx, &block.of(ctx, a)?)?, &block.rows))
        });
    }
    match is_tiny(a) {
        true => AugmentedHermite::of(ctx, a)?.kernel(ctx),
        false => lifted_transform(ctx, a, &DenseMatrix::zero(ctx, 0, a.cols())?),
    }
}

/// For each row of `b` an `x` with `x * a = b`, or zeros and `false`.
pub(crate) fn solutions(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<(DenseMatrix, Vec<bool>)> {
    b.require_cols("B", a.cols())?;
    match is_tiny(a) {
        true => AugmentedHermite::of(ctx, a)?.solutions(ctx, b),
        false => lifted_solutions(ctx, a, b),
    }
}

/// Solutions for the rows of `b`, which must have some, above the Hermite basis of the kernel. If
/// `b` is a basis of the lattice of `a`, this is unimodular.
pub(super) fn transform(ctx: &Context, a: &DenseMatrix, b: &DenseMatrix) -> Result<DenseMatrix> {
    if a.rows() > AugmentedHermite::MAX_ROWS {
        return lifted_transform(ctx, a, b);
    }
    let echelon = AugmentedHermite::of(ctx, a)?;
    stacked(ctx, echelon.solutions(ctx, b)?.0, echelon.kernel(ctx)?)
}

/// [`transform`] without exact elimination.
pub(super) fn lifted_transform(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<DenseMatrix> {
    if a.rows().min(a.cols()) >= MIN_ROUNDED_RANK
        && let Some(transform) = rounding::transform(ctx, a, b)?
    {
        return Ok(transform);
    }
    transform_by_points(ctx, a, b)
}

/// [`transform`] for any rank and any divisors.
pub(super) fn transform_by_points(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<DenseMatrix> {
    // The pivots of the kernel are at the rows that depend on later ones.
    let reversed = a.select_rows(ctx, &ctx.collect((0..a.rows()).rev())?)?;
    let (basis, dependent) = dependencies(ctx, &reversed)?;
    let targets = basis.express(ctx, &reversed, b, &ctx.collect(0..b.rows())?)?;
    let points = affine_points(ctx, &targets, dependent)?;
    assert!(points.failed.is_empty() && !targets.solvable.contains(&false));
    let original = |&i: &usize| a.rows() - 1 - i;
    let free = ctx.collect(basis.other_rows().iter().rev().map(original))?;
    let bound = ctx.collect(basis.rows().iter().map(original))?;
    let left = free_entries(ctx, &points, b.rows(), points.left.size())?;
    interleaved(
        ctx,
        (left.rows(), a.rows()),
        [(left, &free[..]), (points.right, &bound[..])],
    )
}

/// [`solutions`] without exact elimination. It takes more and more dependent rows into account.
pub(super) fn lifted_solutions(
    ctx: &Context,
    a: &DenseMatrix,
    b: &DenseMatrix,
) -> Result<(DenseMatrix, Vec<bool>)> {
    let (basis, all) = (proven_basis(ctx, a)?, ctx.collect(0..b.rows())?);
    let targets = basis.express(ctx, a, b, &all)?;
    let (free, points) = with_enough_rows(ctx, a, &basis, &targets)?;
    let mut solvable = targets.solvable;
    points.failed.iter().for_each(|&i| solvable[i] = false);
    let left = free_entries(ctx, &points, b.rows(), b.rows())?;
    let left = without_rows(ctx, left, &points.failed)?;
    let parts = [
        (left, &free[..]),
        (points.right.select_rows(ctx, &all)?, basis.rows()),
    ];
    Ok((interleaved(ctx, (b.rows(), a.rows()), parts)?, solvable))
}

/// A target fails for good only with all dependent rows. Also returns those used, last first.
fn with_enough_rows(
    ctx: &Context,
    a: &DenseMatrix,
    basis: &Basis,
    targets: &Solution,
) -> Result<(Vec<usize>, Points)> {
    let others = basis.other_rows();
    let mut count = if targets.denominator.is_one() {
        0
    } else {
        FIRST_DEPENDENT_ROWS
    };
    loop {
        let used = &others[..count.min(others.len())];
        let points = affine_points(ctx, targets, basis.express(ctx, a, a, used)?)?;
        if points.failed.is_empty() || used.len() == others.len() {
            return Ok((ctx.collect(used.iter().rev().copied())?, points));
        }
        count *= FIRST_DEPENDENT_ROWS;
    }
}

/// The integer points, from the `targets` and the `dependent` rows in terms of the independent
/// ones. The dependent rows are taken last first.
fn affine_points(ctx: &Context, targets: &Solution, dependent: Solution) -> Result<Points> {
    let d = lcm(&targets.denominator, &dependent.denominator);
    let scales = [&d / &targets.denominator, -(&d / &dependent.denominator)];
    let (count, dependent) = (targets.numerators.rows(), dependent.numerators);
    let size = count + dependent.rows();
    let numerators = table(ctx, (size, dependent.cols()), |i, j| match i < count {
        true => &*targets.numerators.row(i).view(j) * &scales[0],
        false => &*dependent.row(size - 1 - i).view(j) * &scales[1],
    })?;
    drop(dependent);
    integer_points(ctx, numerators, &d, count)
}

/// The first `rows` rows of the left part, without the columns of the `targets`.
fn free_entries(
    ctx: &Context,
    points: &Points,
    targets: usize,
    rows: usize,
) -> Result<DenseMatrix> {
    let left = &points.left;
    let places = places(ctx, &left.essential, left.size())?;
    table(ctx, (rows, left.size() - targets), |i, j| {
        places[targets + j].map_or_else(|| delta(i, targets + j), |k| left.columns.entry(i, k))
    })
}
