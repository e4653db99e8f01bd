//! Sets of unit pivots that form a triangular matrix, found without arithmetic.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pattern::Pattern;
use super::piece::{Piece, Row, poll};
use super::value::Value;
use super::vector::Vector;
use crate::context::Context;
use crate::error::Result;

/// Which unit of a row may be its pivot.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Any,
    /// Only its first entry, so that the pivot rows belong to an echelon form.
    First,
    /// Only its last entry, so that each unknown follows from earlier ones.
    Last,
}

/// Rows and columns of pivots. No pivot row has an entry in the column of a later pivot.
pub(super) type Triangle = Vec<(usize, usize)>;

/// Looks only at the first columns, those that have a cost. Where there is a choice, cheap ones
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
    let mut piece = Piece {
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

/// The first `cols` columns of `row`, with 2 in place of each long entry.
fn pattern_of(row: &Vector, cols: usize) -> Row<i32> {
    let long = || {
        row.iter()
            .map(|(j, x)| (j as u32, x.narrow().unwrap_or(2)))
            .collect()
    };
    let mut pattern = row.short().map_or_else(long, Cow::into_owned);
    pattern.truncate(pattern.partition_point(|&(j, _)| (j as usize) < cols));
    pattern
}

/// The same pivots in the transposed matrix.
pub(super) fn flipped(triangle: &Triangle) -> Triangle {
    triangle.iter().rev().map(|&(i, j)| (j, i)).collect()
}

/// For each column, the shortest row that begins, or ends, with a unit there.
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

/// The pivots of structured elimination. Among those that are ready, the one goes first whose
/// column depends on the fewest others, counted as if nothing cancelled.
fn by_substitution(
    ctx: &Context,
    piece: &Piece<i32>,
    cost: impl Fn(usize) -> u64,
) -> Result<Triangle> {
    let (mut pattern, mut triangle) = (Pattern::new(ctx, piece)?, Vec::new());
    let (mut weights, mut ready) = (ctx.zeroed::<u64>(piece.cols)?, BinaryHeap::new());
    let mut woken: Vec<_> = (0..piece.rows.len() as u32).collect();
    for closed in 0..piece.cols {
        poll(ctx, closed)?;
        for i in woken.drain(..).filter(|&i| pattern.is_ready(i)) {
            let row = &piece.rows[i as usize];
            if pattern.open_entry(row).is_some() {
                let parts = row.iter().map(|&(col, _)| weights[col as usize]);
                ready.push(Reverse((
                    parts.fold(cost(i as usize), u64::saturating_add),
                    i,
                )));
            }
        }
        let pivot = std::iter::from_fn(|| ready.pop()).find_map(|Reverse((weight, i))| {
            let &(col, _) = pattern.open_entry(&piece.rows[i as usize])?;
            triangle.push((i as usize, col as usize));
            Some((col, weight))
        });
        let kept = || (pattern.best_to_keep().expect("a column is open"), 1);
        let (col, weight) = pivot.unwrap_or_else(kept);
        weights[col as usize] = weight;
        pattern.close(piece, col, &mut woken);
    }
    Ok(triangle)
}
