//! Z^n modulo the rows of a matrix, with coordinates and generators.

use super::diagonal::Diagonal;
use super::free::Splitting;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::multiply;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{changed, modulo, side_by_side, stacked};

pub(crate) struct Cokernel {
    /// The invariants above 1, ascending, then a 0 for each free summand.
    pub invariants: Vec<Int>,
    /// `v * projection` are the coordinates of `v`, each modulo its invariant.
    pub projection: DenseMatrix,
    /// Row `i` has the `i`-th unit vector for coordinates.
    pub generators: DenseMatrix,
}

pub(crate) fn cokernel(ctx: &Context, a: &DenseMatrix) -> Result<Cokernel> {
    let Some(Splitting {
        saturation,
        coordinates,
        kernel,
    }) = Splitting::of(ctx, a)?
    else {
        return finite(ctx, a);
    };
    let Cokernel {
        mut invariants,
        projection,
        generators,
    } = finite(ctx, &multiply(ctx, a, &coordinates)?)?;
    let reduced = |x: DenseMatrix| modulo(ctx, x, |j| &invariants[j]);
    let projection = reduced(multiply(ctx, &coordinates, &projection)?)?;
    let generators = multiply(ctx, &generators, &saturation)?;
    // The generators of the free part must have no torsion coordinates.
    let mut free = kernel.dual(ctx)?;
    if !invariants.is_empty() {
        let torsion = reduced(multiply(ctx, &free, &projection)?)?;
        let excess = multiply(ctx, &torsion, &generators)?;
        free = changed(ctx, free, |i, j, x| *x -= &*excess.row(i).view(j))?;
    }
    invariants.resize(invariants.len() + free.rows(), Int::ZERO);
    Ok(Cokernel {
        invariants,
        projection: side_by_side(ctx, &projection, &kernel.rows.transposed(ctx)?)?,
        generators: stacked(ctx, generators, free)?,
    })
}

/// The cokernel of a matrix with independent columns.
fn finite(ctx: &Context, a: &DenseMatrix) -> Result<Cokernel> {
    let diagonal = Diagonal::of(ctx, a)?;
    Ok(Cokernel {
        projection: diagonal.projection(ctx)?,
        generators: diagonal.generators(ctx)?,
        invariants: diagonal.invariants,
    })
}
