//! The Hermite form of any matrix, from that of its independent columns.

use super::blocks;
use super::lattice::hermite_by_divisors;
use super::systems::lifted_transform;
use crate::bigint::ExactDivisor;
use crate::context::Context;
use crate::error::Result;
use crate::exact::{self, AugmentedHermite};
use crate::lifting::dependencies;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{changed, interleaved, stacked};
use crate::sparse::{Vector, diagonal_blocks, merged_rows};

/// So many dependent columns are worked on at once, which limits the memory of their products.
const BAND: usize = 64;

/// The Hermite form, with the zero rows last.
pub(crate) fn hermite(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    with_zero_rows(ctx, basis(ctx, a)?, a.rows())
}

/// `(H, L)` with `L * a = H` and `L` unimodular.
pub(crate) fn hermite_with_transform(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    if a.rows() <= AugmentedHermite::MAX_ROWS {
        return AugmentedHermite::of(ctx, a)?.form_and_transform(ctx);
    } else if let Some(parts) = diagonal_blocks(ctx, a)? {
        return blocks::hermite_with_transform(ctx, a, &parts, |a| hermite_with_transform(ctx, a));
    }
    let basis = basis(ctx, a)?;
    let transform = lifted_transform(ctx, a, &basis)?;
    Ok((with_zero_rows(ctx, basis, a.rows())?, transform))
}

fn with_zero_rows(ctx: &Context, basis: DenseMatrix, rows: usize) -> Result<DenseMatrix> {
    let zeros = DenseMatrix::zero(ctx, rows - basis.rows(), basis.cols())?;
    match zeros.rows() {
        0 => Ok(basis),
        _ => stacked(ctx, basis, zeros),
    }
}

/// The nonzero rows of the Hermite form.
fn basis(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    let Some(blocks) = diagonal_blocks(ctx, a)? else {
        return match exact::hermite_by_blocks(ctx, a, &|a| connected_basis(ctx, a))? {
            Some(basis) => Ok(basis),
            None => connected_basis(ctx, a),
        };
    };
    merged_rows(ctx, &blocks, a.cols(), Vector::lead, |block| {
        Ok((basis(ctx, &block.of(ctx, a)?)?, &block.cols))
    })
}

/// [`basis`] without a look for blocks.
fn connected_basis(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    exact::hermite_basis(ctx, a)?.map_or_else(|| lifted_basis(ctx, a), Ok)
}

/// [`basis`] without exact elimination. Its columns depend on each other as those of `a` do.
pub(super) fn lifted_basis(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    let transpose = a.transposed(ctx)?;
    let (profile, others) = dependencies(ctx, &transpose)?;
    let (pivots, rank) = (profile.rows(), profile.rank());
    if rank == a.cols() {
        return hermite_by_divisors(ctx, [a, &transpose], false)?
            .0
            .to_matrix(ctx);
    }
    let independent = transpose.select_rows(ctx, pivots)?;
    drop(transpose);
    let (left, _) = hermite_by_divisors(ctx, [&independent.transposed(ctx)?, &independent], false)?;
    let denominator = ExactDivisor::from(&others.denominator);
    let (all, count) = (ctx.collect(0..rank)?, others.numerators.rows());
    let mut parts = vec![(left.to_matrix(ctx)?, pivots)];
    for (first, cols) in (0..).step_by(BAND).zip(profile.other_rows().chunks(BAND)) {
        ctx.advance("finding dependent columns", first as f64 / count as f64)?;
        let band = ctx.collect(first..first + cols.len())?;
        let numerators = others.numerators.select_rows(ctx, &band)?.transposed(ctx)?;
        let band = changed(ctx, left.times(ctx, &numerators)?, |_, _, x| {
            x.divide_exactly(&denominator)
        })?;
        // A copy has no room left from the longer products.
        parts.push((band.select_rows(ctx, &all)?, cols));
    }
    drop(others);
    interleaved(ctx, (rank, a.cols()), parts)
}
