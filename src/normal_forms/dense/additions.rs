//! Additions of columns, which together are a unimodular matrix `E`.

use super::relations::relations;
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::Addition;

/// A homomorphism `x -> x * images` to vectors modulo `modulus`, which is zero on the lattice.
pub(super) struct Homomorphism {
    pub images: DenseMatrix,
    pub modulus: Int,
}

/// `E * a`.
pub(super) fn applied_to_map(
    ctx: &Context,
    a: DenseMatrix,
    all: &[Addition],
) -> Result<DenseMatrix> {
    let steps = all.iter().rev();
    with_rows_added(
        ctx,
        a,
        steps.map(|step| (step.from, step.factor.clone(), step.to)),
    )
}

/// `E^-1 * a`.
pub(super) fn undone_on_map(
    ctx: &Context,
    a: DenseMatrix,
    all: &[Addition],
) -> Result<DenseMatrix> {
    with_rows_added(
        ctx,
        a,
        all.iter().map(|step| (step.from, -&step.factor, step.to)),
    )
}

/// `a * E`.
pub(super) fn applied_to_vectors(
    ctx: &Context,
    a: DenseMatrix,
    all: &[Addition],
) -> Result<DenseMatrix> {
    let steps = all.iter();
    with_columns_added(
        ctx,
        a,
        steps.map(|step| (step.to, step.factor.clone(), step.from)),
    )
}

/// `a * E^-1`.
pub(super) fn undone_on_vectors(
    ctx: &Context,
    a: DenseMatrix,
    all: &[Addition],
) -> Result<DenseMatrix> {
    let steps = all.iter().rev();
    with_columns_added(
        ctx,
        a,
        steps.map(|step| (step.to, -&step.factor, step.from)),
    )
}

fn with_columns_added(
    ctx: &Context,
    a: DenseMatrix,
    steps: impl ExactSizeIterator<Item = (usize, Int, usize)>,
) -> Result<DenseMatrix> {
    if steps.len() == 0 {
        return Ok(a);
    }
    with_rows_added(ctx, a.transposed(ctx)?, steps)?.transposed(ctx)
}

/// The matrix after `row += factor * other` for all `(row, factor, other)` in turn.
fn with_rows_added(
    ctx: &Context,
    a: DenseMatrix,
    steps: impl ExactSizeIterator<Item = (usize, Int, usize)>,
) -> Result<DenseMatrix> {
    if steps.len() == 0 {
        return Ok(a);
    }
    let mut rows = ctx.collect((0..a.rows()).map(|i| Entries::from(a.row(i))))?;
    for (row, factor, other) in steps {
        ctx.check()?;
        let pairs = rows[row].all().iter().zip(rows[other].all().iter());
        rows[row] = pairs
            .map(|(x, y)| x + y * &factor)
            .collect::<Vec<_>>()
            .into();
    }
    DenseMatrix::from_rows(ctx, a.rows(), a.cols(), rows)
}

/// Makes each unit vector, from the last, have the largest order there is modulo the later ones in
/// the image of the `map`. All factors are multiples of `unit`, which is coprime to the modulus.
pub(super) fn align(ctx: &Context, map: &mut Homomorphism, unit: &Int) -> Result<Vec<Addition>> {
    let (mut quotient, m, mut additions) = (map.images.clone(), &map.modulus, Vec::new());
    for from in (0..quotient.rows()).rev() {
        let mut row = quotient.row(from).iter().collect::<Vec<_>>();
        let known = additions.len();
        let mut ideal = gcd_with_all(ctx, m, &row)?;
        for to in (0..from).rev() {
            let other = quotient.row(to);
            let new = other
                .iter()
                .filter(|x| !ideal.is_one() && !x.is_multiple_of(&ideal));
            let (joint, mut factor) = (gcd_with_all(ctx, &ideal, new)?, Int::ZERO);
            // For each prime, at most one class of factors fails.
            while ideal != joint {
                factor += unit;
                (row.iter_mut().zip(other.iter())).for_each(|(x, y)| x.sub_mul(unit, &y));
                ideal = gcd_with_all(ctx, m, &row)?;
            }
            if !factor.is_zero() {
                additions.push(Addition { to, from, factor });
            }
        }
        if ideal == *m {
            break;
        }
        // The combinations of columns that are zero on this vector map onto the quotient by it.
        let column = DenseMatrix::new(row.len(), 1, row.into());
        let columns = undone_on_map(ctx, quotient, &additions[known..])?.transposed(ctx)?;
        let combined = relations(ctx, &column, m, 0)?.basis.times(ctx, &columns)?;
        quotient = combined
            .map(ctx, |_, _, x| x.mod_floor(m))?
            .transposed(ctx)?;
    }
    map.images = undone_on_map(ctx, map.images.clone(), &additions)?;
    Ok(additions)
}
