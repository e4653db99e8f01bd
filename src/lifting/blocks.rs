//! Fractions for a block diagonal matrix, from those of its blocks. Each keeps its own denominators.

use super::lowest_terms::Factors;
use crate::bigint::{Int, lcm};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::RationalMatrix;
use crate::sparse::rows::dense_from;

/// A matrix of fractions, and the places of its rows and columns in a larger one.
pub(super) struct Placed<'a> {
    pub fractions: RationalMatrix,
    /// A row without a place is left out.
    pub rows: Vec<Option<usize>>,
    pub cols: &'a [usize],
}

/// The matrix of this shape that has these `blocks`, and otherwise zeros.
pub(super) fn assembled(
    ctx: &Context,
    (rows, cols): (usize, usize),
    blocks: &[Placed<'_>],
) -> Result<RationalMatrix> {
    let (mut denominators, mut nonzeros) = (Factors::new(), Vec::new());
    let mut denominator_index = ctx.filled(rows.saturating_mul(cols), None)?;
    for block in blocks {
        let (x, width) = (&block.fractions, block.cols.len());
        let mut indices = ctx.filled(x.denominators.len(), None)?;
        for (k, i) in (block.rows.iter().enumerate()).filter_map(|(k, &i)| Some((k, i?))) {
            ctx.check()?;
            ctx.grow(&mut nonzeros, width)?;
            for (l, &j) in block.cols.iter().enumerate() {
                let own = x.denominator_index[k * width + l] as usize;
                let new = || denominators.index_of(x.denominators[own].clone());
                denominator_index[i * cols + j] = Some(*indices[own].get_or_insert_with(new));
                nonzeros.push((i, j, x.numerators.row(k).view(l)));
            }
        }
    }
    let mut one = None;
    let mut of_zero = || *one.get_or_insert_with(|| denominators.index_of(Int::ONE));
    let indices = denominator_index.into_iter();
    let denominator_index = ctx.collect(indices.map(|index| index.unwrap_or_else(&mut of_zero)))?;
    let mut common_denominator = Int::ONE;
    for denominator in &denominators.list {
        ctx.check()?;
        if !common_denominator.is_multiple_of(denominator) {
            common_denominator = lcm(&common_denominator, denominator);
        }
    }
    Ok(RationalMatrix {
        numerators: dense_from(ctx, (rows, cols), nonzeros.into_iter())?,
        denominators: denominators.list,
        denominator_index,
        common_denominator,
        exported: Default::default(),
    })
}
