//! The projection onto a cokernel, which may be kept as a substitution.

use super::found::Found;
use super::sparse::on_sparse_rows;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix};
use crate::sparse::rows::{into_sparse, rows_of, transposed};
use crate::sparse::{Recurrence, Sums, Vector};

/// The matrix `P` for which row `k` of `steps` times `P` is the row of `start` at `pivots[k]`. Its
/// other rows are those of `start`. A step is 1 at its pivot, and 0 at all earlier pivots.
#[derive(Clone, Debug)]
pub(crate) struct Projection {
    pub start: Matrix,
    pub steps: Matrix,
    pub pivots: Vec<usize>,
}

impl Projection {
    pub(super) fn explicit(ctx: &Context, start: Matrix) -> Result<Self> {
        Ok(Self {
            steps: into_sparse(ctx, Vec::new(), start.rows())?.into(),
            start,
            pivots: Vec::new(),
        })
    }

    /// The `recurrence`, whose first columns are to be reduced by the `moduli`.
    pub(super) fn factored(
        ctx: &Context,
        mut recurrence: Recurrence,
        moduli: &[Int],
    ) -> Result<Self> {
        recurrence.reduce(ctx, moduli)?;
        let (pivots, steps) = recurrence.steps.into_iter().unzip();
        Ok(Self {
            steps: into_sparse(ctx, steps, recurrence.start.len())?.into(),
            start: into_sparse(ctx, recurrence.start, recurrence.width)?.into(),
            pivots,
        })
    }
}

/// The steps with their pivots, if they are those of a projection with this `start`.
fn checked_steps(ctx: &Context, (start, steps, pivots): Factors) -> Result<Vec<(usize, Vector)>> {
    if (steps.rows(), steps.cols()) != (pivots.len(), start.rows()) {
        let problem = "must have a row for each pivot, and a column for each row of start";
        return Err(Error::argument("steps", problem));
    }
    let (rows, mut is_earlier) = (rows_of(ctx, steps)?, ctx.zeroed::<bool>(start.rows())?);
    for (&pivot, row) in pivots.iter().zip(&rows) {
        if !row.get(pivot).is_one() || row.iter().any(|(j, _)| is_earlier[j]) {
            return Err(Error::argument(
                "steps",
                "must be 1 at their pivot, and 0 at earlier ones",
            ));
        }
        is_earlier[pivot] = true;
    }
    Ok(pivots.iter().copied().zip(rows).collect())
}

/// The start, steps and pivots of a [`Projection`].
pub(crate) type Factors<'a> = (&'a Matrix, &'a Matrix, &'a [usize]);

/// The projection as a sparse matrix.
pub(crate) fn written(ctx: &Context, factors: Factors) -> Result<SparseMatrix> {
    let recurrence = Recurrence {
        steps: checked_steps(ctx, factors)?,
        start: rows_of(ctx, factors.0)?,
        width: factors.0.cols(),
    };
    into_sparse(ctx, recurrence.solve(ctx, &[])?, factors.0.cols())
}

/// `v` times the projection, stored as `v` is.
pub(crate) fn coordinates(ctx: &Context, factors: Factors, v: &Matrix) -> Result<Matrix> {
    let (start, steps) = (factors.0, checked_steps(ctx, factors)?);
    if v.rows() > 0 && v.cols() != start.rows() {
        let problem = format!(
            "must have rows of length {}, not {}",
            start.rows(),
            v.cols()
        );
        return Err(Error::argument("V", problem));
    }
    // This is forward substitution with the steps, on all rows of `v` at once.
    let mut columns = transposed(ctx, &rows_of(ctx, v)?, start.rows())?;
    let (pivots, steps): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
    let by_column = transposed(ctx, &steps, start.rows())?;
    let mut sums = Sums::new(ctx, v.rows())?;
    let mut factors = ctx.filled(pivots.len(), Vector::default())?;
    for (k, &j) in pivots.iter().enumerate() {
        factors[k] =
            sums.minus_product(std::mem::take(&mut columns[j]), &by_column[j], &factors)?;
    }
    for (column, terms) in columns.iter_mut().zip(&by_column) {
        *column = sums.minus_product(std::mem::take(column), terms, &factors)?;
    }
    (pivots.into_iter().zip(factors)).for_each(|(j, factor)| columns[j] = factor);
    let reduced = Found::Columns(columns, v.rows()).stored(ctx, true)?;
    let images = Found::Rows(on_sparse_rows(ctx, &reduced, start)?, start.cols());
    images.stored(ctx, matches!(v, Matrix::Sparse(_)))
}
