//! One round of elimination, as every method reports it.

use std::borrow::Cow;

use super::domain::Domain;
use super::sparse_rows::{Row, SparseRows};
use super::substitution::substitute;
use super::triangle::within_limit;
use super::tuning::SUBSTITUTION_SHARE;
use super::value::Value;
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

/// What a round leaves: a matrix equivalent to the one it got, up to signs.
pub(super) struct Round<T> {
    pub units: usize,
    pub diagonal: Vec<Int>,
    pub rest: SparseRows<T>,
}

impl<T> Round<T> {
    pub fn idle(rest: SparseRows<T>) -> Self {
        Self {
            units: 0,
            diagonal: Vec::new(),
            rest,
        }
    }

    /// Whether the round removed enough of the `cols` columns to be worth its fill.
    pub fn is_substantial(&self, cols: usize) -> bool
    where
        T: Value,
    {
        SUBSTITUTION_SHARE * self.units > cols || self.rest.nonzeros() == 0
    }
}

/// The round that takes the lightest unit pivots whose rows seem to have a squared norm within
/// `limit`, and whether that has cost pivots. `None` if it needs over `budget` operations on words.
pub(super) fn by_substitution<T: Value>(
    ctx: &Context,
    piece: &SparseRows<T>,
    limit: f32,
    budget: Option<f64>,
) -> Result<Option<(Round<Int>, bool)>> {
    let pattern = piece.converted(ctx, |value| value.narrow().unwrap_or(i32::MAX))?;
    let (triangle, has_refused) = within_limit(ctx, &pattern, &|_| 1, limit)?;
    let vector = |row: &Row<T>| -> Vector {
        let entries = row
            .iter()
            .map(|(j, x)| (*j as usize, Cow::Owned(x.clone().into())));
        entries.collect()
    };
    let mut rows = ctx.collect(piece.rows.iter().map(vector))?;
    for &(i, j) in &triangle {
        let pivot = rows[i].get(j);
        Domain::Integers.normalise(&mut rows[i], &pivot);
    }
    let matrix = (&mut rows[..], piece.cols);
    let Some(rest) = substitute(ctx, &Domain::Integers, matrix, &triangle, budget)? else {
        return Ok(None);
    };
    let wide = |row: Vector| {
        row.iter()
            .map(|(j, x)| (j as u32, x.into_owned()))
            .collect()
    };
    let round = Round {
        units: triangle.len(),
        diagonal: Vec::new(),
        rest: SparseRows {
            rows: ctx.collect(rest.rows.into_iter().map(wide))?,
            cols: piece.cols - triangle.len(),
        },
    };
    Ok(Some((round, has_refused)))
}
