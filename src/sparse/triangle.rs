//! Sets of unit pivots that form a triangular matrix, found without arithmetic.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pattern::Pattern;
use super::sparse_rows::{Row, SparseRows, poll};
use super::tuning::{LONG_ENTRIES_GAIN, PIVOT_ROW_NORM};
use super::value::Value;
use super::vector::Vector;
use crate::context::Context;
use crate::error::Result;

/// Which unit of a row may be its pivot.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Any,
    /// Only a row's first entry may be, so that the pivot rows belong to an echelon form.
    First,
    /// Only a row's last entry may be, so that each unknown follows from earlier ones.
    Last,
}

/// Rows and columns of pivots. No pivot row has an entry in the column of a later pivot.
pub(super) type Triangle = Vec<(usize, usize)>;

/// A triangle in the first columns, those that have a cost. Where there is a choice, cheap ones
/// become pivots.
pub(super) fn find(
    ctx: &Context,
    rows: &[Vector],
    costs: &[u64],
    choice: Choice,
) -> Result<Triangle> {
    let cols = costs.len();
    if !rows.iter().any(Vector::has_unit) {
        return Ok(Vec::new());
    } else if choice != Choice::Any {
        return at_ends(ctx, rows, cols, choice);
    }
    let mut piece = SparseRows {
        rows: ctx.with_capacity(rows.len())?,
        cols,
    };
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        piece.rows.push(pattern_of(row, cols));
    }
    if piece.rows.len() >= cols {
        return by_substitution(ctx, &piece, |_| 1);
    }
    Ok(flipped(&by_substitution(
        ctx,
        &piece.transposed(ctx)?,
        |j| costs[j],
    )?))
}

/// The first `cols` columns of `row`, with the largest short value in place of long ones.
fn pattern_of(row: &Vector, cols: usize) -> Row<i32> {
    let long = || {
        row.iter()
            .map(|(j, x)| (j as u32, x.narrow().unwrap_or(i32::MAX)))
            .collect()
    };
    let mut pattern = row.short().map_or_else(long, Cow::into_owned);
    pattern.truncate(pattern.partition_point(|&(j, _)| (j as usize) < cols));
    pattern
}

/// The triangle's pivots in the transposed matrix.
pub(super) fn flipped(triangle: &Triangle) -> Triangle {
    triangle.iter().rev().map(|&(i, j)| (j, i)).collect()
}

/// For each column, the shortest row that begins, or ends, with a unit there (Faugère and
/// Lachartre, "Parallel Gaussian elimination for Gröbner bases computations in finite fields",
/// 2010).
fn at_ends(ctx: &Context, rows: &[Vector], cols: usize, choice: Choice) -> Result<Triangle> {
    let mut best: Vec<Option<usize>> = ctx.filled(cols, None)?;
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        let end = match choice {
            Choice::Last => row.iter().rfind(|(j, _)| *j < cols),
            _ => row.iter().next().filter(|(j, _)| *j < cols),
        };
        if let Some((j, value)) = end
            && value.is_unit()
            && best[j].is_none_or(|rival| row.len() < rows[rival].len())
        {
            best[j] = Some(i);
        }
    }
    let pivots = (best.into_iter().enumerate()).filter_map(|(j, i)| Some((i?, j)));
    Ok(match choice {
        Choice::Last => pivots.collect(),
        _ => pivots.rev().collect(),
    })
}

/// The pivots of structured elimination. Long entries in the complement usually cost more than a
/// few more columns do, but not on grids, where nearly all columns can go.
fn by_substitution(
    ctx: &Context,
    piece: &SparseRows<i32>,
    cost: impl Fn(usize) -> u64,
) -> Result<Triangle> {
    let (short, has_refused) = within_limit(ctx, piece, &cost, PIVOT_ROW_NORM)?;
    if !has_refused {
        return Ok(short);
    }
    let (long, _) = within_limit(ctx, piece, &cost, f32::INFINITY)?;
    let is_better = piece.cols - short.len() > LONG_ENTRIES_GAIN * (piece.cols - long.len());
    Ok(if is_better { long } else { short })
}

/// What a column would be in terms of the kept ones, if nothing cancelled.
#[derive(Clone, Copy)]
struct Estimate {
    /// The cost of the pivot rows that go into it.
    weight: u64,
    /// The squared norm.
    norm: f32,
}

/// Takes the lightest pivot that is ready, and tells whether it refused one for its norm.
fn within_limit(
    ctx: &Context,
    piece: &SparseRows<i32>,
    cost: impl Fn(usize) -> u64,
    limit: f32,
) -> Result<(Triangle, bool)> {
    let (mut pattern, mut triangle, mut has_refused) = (Pattern::new(ctx, piece)?, vec![], false);
    let mut estimates = ctx.filled(
        piece.cols,
        Estimate {
            weight: 0,
            norm: 0.0,
        },
    )?;
    let estimate = |i: u32, estimates: &[Estimate]| {
        let (mut weight, mut norm) = (cost(i as usize), 0.0);
        for &(col, value) in &piece.rows[i as usize] {
            weight = weight.saturating_add(estimates[col as usize].weight);
            norm += estimates[col as usize].norm * (value as f32).powi(2);
        }
        Estimate { weight, norm }
    };
    let mut woken: Vec<_> = (0..piece.rows.len() as u32).collect();
    let mut ready = BinaryHeap::new();
    for closed in 0..piece.cols {
        poll(ctx, closed)?;
        for i in woken.drain(..).filter(|&i| pattern.is_pivot_row(i)) {
            match estimate(i, &estimates) {
                Estimate { norm, .. } if norm > limit => has_refused = true,
                Estimate { weight, .. } => ready.push(Reverse((weight, i))),
            }
        }
        let pivot = std::iter::from_fn(|| ready.pop()).find(|row| pattern.is_pivot_row(row.0.1));
        let (col, new) = if let Some(Reverse((_, i))) = pivot {
            let &(col, _) = (pattern.open_entry(&piece.rows[i as usize])).expect("is its pivot");
            triangle.push((i as usize, col as usize));
            (col, estimate(i, &estimates))
        } else {
            let col = pattern.best_to_keep().expect("a column is open");
            (
                col,
                Estimate {
                    weight: 1,
                    norm: 1.0,
                },
            )
        };
        estimates[col as usize] = new;
        pattern.close(col, &mut woken);
    }
    Ok((triangle, has_refused))
}
