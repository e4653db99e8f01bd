//! Shrinking a sparse matrix by unimodular operations, until the dense engine is the cheaper way.
//!
//! The work goes in rounds. Between them the matrix is split into its connected components, each
//! is divided by its content, and each goes on by the first [`Method`] that still pays.
//!
//! That keeps only the equivalence class. A [`Record`] also keeps what bases need.

mod black_box;
mod blocks;
mod buckets;
mod complement;
mod dense;
mod duplicates;
mod images;
mod lanes;
mod local_smith;
mod long_rows;
mod markowitz;
mod pattern;
#[cfg(test)]
mod proofs;
mod record;
mod recurrence;
mod reducer;
mod round;
pub(crate) mod rows;
mod sampling;
mod schur;
mod sparse_rows;
mod strategy;
mod substitution;
mod sums;
#[cfg(test)]
pub(crate) mod tests;
mod triangle;
mod tuning;
mod value;
mod vector;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;
pub(crate) use blocks::{Part, diagonal_blocks, merged_rows, principal_blocks, triangular_blocks};
pub(crate) use record::Record;
pub(crate) use recurrence::Recurrence;
pub(crate) use reducer::{Block, DenseEngine, Reduction};
use reducer::{Method, Reducer};
use round::Round;
use schur::{PivotSearch, Schur};
use sparse_rows::AnyRows;
pub(crate) use sums::Sums;
pub(crate) use triangle::Choice;
use value::Value;
pub(crate) use vector::Vector;

/// Rows and columns of unit pivots. No such row has an entry in the column of a later one.
pub(crate) type UnitTriangle = Vec<(usize, usize)>;

/// A matrix that is equivalent to `a` over Z.
pub(crate) fn reduce(
    ctx: &Context,
    a: &SparseMatrix,
    engine: &dyn DenseEngine,
) -> Result<Reduction> {
    Reducer::new(ctx, engine).finish(Some(AnyRows::new(ctx, a)?))
}

/// A large triangle in `a`, which must have no empty row or column.
pub(crate) fn unit_triangle(ctx: &Context, a: &SparseMatrix) -> Result<UnitTriangle> {
    Ok(match AnyRows::new(ctx, a)? {
        AnyRows::Narrow(piece) => {
            in_shape_of(a, &PivotSearch::run(ctx, &piece.tall(ctx)?)?.triangle)
        }
        AnyRows::Wide(_) => Vec::new(),
    })
}

/// [`reduce`] and [`unit_triangle`], which share the search.
pub(crate) fn reduce_with_triangle(
    ctx: &Context,
    a: &SparseMatrix,
    engine: &dyn DenseEngine,
) -> Result<(Reduction, UnitTriangle)> {
    let mut reducer = Reducer::new(ctx, engine);
    let piece = match AnyRows::new(ctx, a)? {
        AnyRows::Narrow(piece) if piece.values().any(Value::is_unit) => piece.tall(ctx)?,
        other => return Ok((reducer.finish(Some(other))?, Vec::new())),
    };
    let schur = Schur::new(ctx, &piece)?;
    let (round, was_limited) = (reducer.complement(&schur)?, schur.was_limited);
    let triangle = in_shape_of(a, &schur.triangle);
    drop(schur);
    if !reducer.accept_substitution(&piece, round, was_limited, &Int::ONE)? {
        reducer.accept(Round::idle(piece), Int::ONE, Method::FillFree)?;
    }
    Ok((reducer.finish(None)?, triangle))
}

/// A triangle of `a` from one of its tall form.
fn in_shape_of(a: &SparseMatrix, triangle: &[(u32, u32)]) -> UnitTriangle {
    let pivots = triangle.iter().map(|&(i, j)| (i as usize, j as usize));
    if a.rows() >= a.cols() {
        pivots.collect()
    } else {
        pivots.rev().map(|(i, j)| (j, i)).collect()
    }
}
