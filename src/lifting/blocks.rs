//! Fractions for a block diagonal matrix, from those of its blocks. Each keeps its own denominators.

use std::borrow::Cow;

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
    blocks: Vec<Placed<'_>>,
) -> Result<RationalMatrix> {
    const ZERO: u32 = u32::MAX;
    let mut denominator_index = ctx.filled(rows.saturating_mul(cols), ZERO)?;
    let (mut denominators, mut numerators) = (Factors::new(), Vec::new());
    for Placed {
        fractions,
        rows,
        cols: places,
    } in blocks
    {
        let mut indices = ctx.filled(fractions.denominators.len(), None)?;
        let of_rows = fractions.denominator_index.chunks(places.len().max(1));
        for (i, owns) in rows
            .iter()
            .zip(of_rows)
            .filter_map(|(&i, owns)| Some((i?, owns)))
        {
            ctx.check()?;
            for (&j, &own) in places.iter().zip(owns) {
                let new = || denominators.index_of(fractions.denominators[own as usize].clone());
                denominator_index[i * cols + j] = *indices[own as usize].get_or_insert_with(new);
            }
        }
        numerators.push((fractions.numerators.into_entries(ctx)?, rows, places));
    }
    if denominator_index.contains(&ZERO) {
        let one = denominators.index_of(Int::ONE);
        (denominator_index.iter_mut().filter(|index| **index == ZERO))
            .for_each(|index| *index = one);
    }
    // The numerators move, so that no long one is held twice.
    let placed = numerators.into_iter().flat_map(|(entries, rows, places)| {
        let place = move |(k, x): (usize, Int)| {
            Some((
                rows[k / places.len()]?,
                places[k % places.len()],
                Cow::Owned(x),
            ))
        };
        entries
            .into_integers()
            .into_iter()
            .enumerate()
            .filter_map(place)
    });
    let mut common_denominator = Int::ONE;
    for denominator in &denominators.list {
        ctx.check()?;
        if !common_denominator.is_multiple_of(denominator) {
            common_denominator = lcm(&common_denominator, denominator);
        }
    }
    Ok(RationalMatrix {
        numerators: dense_from(ctx, (rows, cols), placed)?,
        denominators: denominators.list,
        denominator_index,
        common_denominator,
        exported: Default::default(),
    })
}
