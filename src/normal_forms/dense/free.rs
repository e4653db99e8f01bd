//! The saturation of the rows of a matrix, and the free part of its cokernel.

use super::points::integer_points;
use super::systems::solutions;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{Basis, Solution, dependencies};
use crate::matmul::multiply;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::{delta, interleaved, places, table};

/// A basis of all integer vectors in a subspace, in Hermite form at the columns `pivots`.
pub(super) struct Saturated {
    pub rows: DenseMatrix,
    pivots: Vec<usize>,
    /// The rows whose pivot is not 1.
    essential: Vec<usize>,
}

impl Saturated {
    /// The subspace has the identity at the columns `pivots`, and `numerators / d` at the `others`.
    fn new(
        ctx: &Context,
        numerators: DenseMatrix,
        d: &Int,
        [pivots, others]: [&[usize]; 2],
    ) -> Result<Self> {
        let points = integer_points(ctx, numerators, d, 0)?;
        let shape = (pivots.len(), pivots.len() + others.len());
        let parts = [
            (points.left.to_matrix(ctx)?, pivots),
            (points.right, others),
        ];
        Ok(Self {
            rows: interleaved(ctx, shape, parts)?,
            pivots: pivots.to_vec(),
            essential: points.left.essential,
        })
    }

    /// The span of the rows of a matrix, from the dependencies among its columns.
    fn span(ctx: &Context, (basis, others): &(Basis, Solution)) -> Result<Self> {
        let numerators = others.numerators.transposed(ctx)?;
        Self::new(
            ctx,
            numerators,
            &others.denominator,
            [basis.rows(), basis.other_rows()],
        )
    }

    /// The vectors orthogonal to the rows, from those dependencies.
    fn complement(ctx: &Context, (basis, others): &(Basis, Solution)) -> Result<Self> {
        let numerators = others.numerators.map(ctx, |_, _, x| -x)?;
        Self::new(
            ctx,
            numerators,
            &others.denominator,
            [basis.other_rows(), basis.rows()],
        )
    }

    /// An `X` with `X * rows^T = I`. At a pivot 1 a unit vector will do, so few rows need solving.
    pub fn dual(&self, ctx: &Context) -> Result<DenseMatrix> {
        let (count, cols, few) = (self.rows.rows(), self.rows.cols(), self.essential.len());
        let (places, owners) = (
            places(ctx, &self.essential, count)?,
            places(ctx, &self.pivots, cols)?,
        );
        // Their own pivots come first: that minor is the short one. They are zero at the others.
        let own = self.essential.iter().map(|&i| self.pivots[i]);
        let used = Vec::from_iter(own.chain((0..cols).filter(|&j| owners[j].is_none())));
        let essential = self.rows.submatrix(ctx, &self.essential, &used)?;
        let identity = table(ctx, (few, few), delta)?;
        let (solved, _) = solutions(ctx, &essential.transposed(ctx)?, &identity)?;
        let solved = interleaved(ctx, (few, cols), [(solved, &used[..])])?;
        let products = multiply(ctx, &self.rows, &solved.transposed(ctx)?)?;
        table(ctx, (count, cols), |i, j| match (places[i], owners[j]) {
            (None, _) => delta(self.pivots[i], j),
            (Some(k), Some(row)) if places[row].is_none() => {
                solved.entry(k, j) - products.entry(row, k)
            }
            (Some(k), _) => solved.entry(k, j),
        })
    }
}

/// The Hermite basis of the integer vectors in the rational span of the rows.
pub(crate) fn saturation(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    Ok(Saturated::span(ctx, &dependencies(ctx, &a.transposed(ctx)?)?)?.rows)
}

/// Z^n as the sum of the saturation of a matrix and a free complement.
pub(super) struct Splitting {
    pub saturation: DenseMatrix,
    /// `saturation * coordinates = I`.
    pub coordinates: DenseMatrix,
    /// Its rows are orthogonal to the saturation.
    pub kernel: Saturated,
}

impl Splitting {
    /// The splitting, unless the columns of `a` are independent.
    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Option<Self>> {
        let columns = dependencies(ctx, &a.transposed(ctx)?)?;
        if columns.0.rank() == a.cols() {
            return Ok(None);
        }
        let span = Saturated::span(ctx, &columns)?;
        Ok(Some(Self {
            coordinates: span.dual(ctx)?.transposed(ctx)?,
            saturation: span.rows,
            kernel: Saturated::complement(ctx, &columns)?,
        }))
    }
}
