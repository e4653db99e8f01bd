//! A few rows that may span the same lattice as all rows of a tall matrix.
//!
//! A lattice and a sublattice with the same divisors are equal. So the divisors, which sampling finds
//! without writing the Schur complement out, tell whether a choice of rows is enough.

use super::pivoting::shortest;
use super::sampling::{Exponent, SampledSchur};
use super::schur::Schur;
use super::search::Triangle;
use super::sparse_rows::SparseRows;
use super::tuning::is_tall;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;

/// A smaller matrix, and a complement with fewer entries, are eliminated whole.
const MIN_ENTRIES: usize = 1 << 15;
const MIN_COMPLEMENT_ENTRIES: usize = 1 << 18;

/// What the samples of a matrix have shown.
#[derive(Default)]
pub(crate) struct Spanning {
    pub triangle: Triangle,
    /// Rows that span a sublattice of finite index, with those of the triangle, and the divisors
    /// above 1 and the rank of the whole lattice.
    pub sample: Option<(Vec<usize>, Vec<Int>, usize)>,
}

/// Samples a large and tall matrix of units without an empty row.
pub(crate) fn spanning_rows(
    ctx: &Context,
    a: &SparseMatrix,
    exponent: Exponent<'_>,
) -> Result<Spanning> {
    let mut found = Spanning::default();
    if a.positions().len() < MIN_ENTRIES || a.rows() < a.cols() || a.values().bits() > 1 {
        return Ok(found);
    }
    let piece = SparseRows::new(ctx, a)?;
    if (piece.rows.len(), piece.cols) != (a.rows(), a.cols()) {
        return Ok(found);
    }
    let pivots = shortest(ctx, (&piece.rows, piece.cols))?;
    if pivots.refusals > 0 {
        return Ok(found);
    }
    let schur = Schur::new(ctx, (&piece.rows, piece.cols), &pivots)?;
    found.triangle = pivots.triangle;
    let rest = SampledSchur::new(ctx, &schur)?;
    let (rows, cols, length) = rest.estimate_shape()?;
    if is_tall(rows, cols) && rows * length >= MIN_COMPLEMENT_ENTRIES {
        found.sample = rest.divisors(Some(exponent))?.map(|(round, sampled)| {
            let rows = sampled.iter().map(|&k| pivots.others[k as usize] as usize);
            let rank = round.units + round.diagonal.len();
            (rows.collect(), round.diagonal, rank)
        });
    }
    Ok(found)
}
