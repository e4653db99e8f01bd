//! One round of elimination, as every method reports it.

use std::borrow::Cow;

use super::domain::Domain;
use super::sparse_rows::{Row, SparseRows};
use super::substitution::substitute;
use super::triangle::{Triangle, within_limit};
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

/// The round of the lightest unit pivots whose rows seem to have a squared norm within `limit`, unless
/// it leaves long entries, and whether the limit has cost pivots.
pub(super) fn with_short_entries(
    ctx: &Context,
    piece: &SparseRows<i32>,
    limit: f32,
) -> Result<(Option<Round<i32>>, bool)> {
    let (triangle, has_refused) = within_limit(ctx, piece, &|_| 1, limit)?;
    let rows = ctx.collect(piece.rows.iter().cloned().map(Vector::of_short))?;
    let round = substituted(ctx, (rows, piece.cols), &triangle, None, Vector::into_short)?;
    Ok((round, has_refused))
}

/// The round of all those pivots, unless it needs over `budget` operations on words.
pub(super) fn with_long_entries<T: Value>(
    ctx: &Context,
    piece: &SparseRows<T>,
    budget: f64,
) -> Result<Option<Round<Int>>> {
    let pattern = piece.converted(ctx, |value| value.narrow().unwrap_or(i32::MAX))?;
    let (triangle, _) = within_limit(ctx, &pattern, &|_| 1, f32::INFINITY)?;
    let vector = |row: &Row<T>| -> Vector {
        let entries = row
            .iter()
            .map(|(j, x)| (*j as usize, Cow::Owned(x.clone().into())));
        entries.collect()
    };
    let rows = ctx.collect(piece.rows.iter().map(vector))?;
    substituted(ctx, (rows, piece.cols), &triangle, Some(budget), |row| {
        Some(
            row.iter()
                .map(|(j, x)| (j as u32, x.into_owned()))
                .collect(),
        )
    })
}

fn substituted<T>(
    ctx: &Context,
    (mut rows, cols): (Vec<Vector>, usize),
    triangle: &Triangle,
    budget: Option<f64>,
    convert: fn(Vector) -> Option<Row<T>>,
) -> Result<Option<Round<T>>> {
    for &(i, j) in triangle {
        let pivot = rows[i].get(j);
        Domain::Integers.normalise(&mut rows[i], &pivot);
    }
    let rest = substitute(ctx, &Domain::Integers, (&mut rows, cols), triangle, budget)?;
    let rows = rest.and_then(|rest| rest.rows.into_iter().map(convert).collect());
    Ok(rows.map(|rows| Round {
        units: triangle.len(),
        diagonal: Vec::new(),
        rest: SparseRows {
            rows,
            cols: cols - triangle.len(),
        },
    }))
}
