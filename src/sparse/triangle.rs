//! Sets of pivots that form a triangular matrix, found without arithmetic.

use super::domain::Domain;
use super::search::{Pivoting, Search};
use super::sparse_rows::{SparseRows, poll};
use super::tuning::{LONG_ENTRIES_GAIN, PIVOT_ROW_NORM};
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
    domain: &Domain,
    rows: &[Vector],
    costs: &[u64],
    choice: Choice,
) -> Result<Triangle> {
    let (cols, is_integral) = (costs.len(), matches!(domain, Domain::Integers));
    if rows.is_empty() || is_integral && !rows.iter().any(Vector::has_unit) {
        return Ok(Vec::new());
    } else if choice != Choice::Any {
        return at_ends(ctx, domain, rows, cols, choice);
    }
    let mut piece = SparseRows {
        rows: ctx.with_capacity(rows.len())?,
        cols,
    };
    let pattern = domain.pattern(cols);
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        piece.rows.push(pattern(row));
    }
    let search = |piece: &SparseRows<i32>, cost: &dyn Fn(usize) -> u64| match is_integral {
        true => by_substitution(ctx, piece, cost),
        false => Ok(within_limit(ctx, piece, cost, f32::INFINITY)?.0),
    };
    if piece.rows.len() >= cols {
        return search(&piece, &|_| 1);
    }
    Ok(flipped(&search(&piece.transposed(ctx)?, &|j| costs[j])?))
}

/// The triangle's pivots in the transposed matrix.
pub(super) fn flipped(triangle: &Triangle) -> Triangle {
    triangle.iter().rev().map(|&(i, j)| (j, i)).collect()
}

/// For each column, the shortest row that begins, or ends, with a unit there (Faugère and
/// Lachartre, "Parallel Gaussian elimination for Gröbner bases computations in finite fields",
/// 2010).
fn at_ends(
    ctx: &Context,
    domain: &Domain,
    rows: &[Vector],
    cols: usize,
    choice: Choice,
) -> Result<Triangle> {
    let is_pivot = domain.pivot_test();
    let mut best: Vec<Option<usize>> = ctx.filled(cols, None)?;
    for (i, row) in rows.iter().enumerate() {
        poll(ctx, i)?;
        let end = match choice {
            Choice::Last => row.iter().rfind(|(j, _)| *j < cols),
            _ => row.iter().next().filter(|(j, _)| *j < cols),
        };
        if let Some((j, value)) = end
            && is_pivot(&value)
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
    cost: &dyn Fn(usize) -> u64,
) -> Result<Triangle> {
    let (short, has_refused) = within_limit(ctx, piece, cost, PIVOT_ROW_NORM)?;
    if !has_refused {
        return Ok(short);
    }
    let (long, _) = within_limit(ctx, piece, cost, f32::INFINITY)?;
    let is_better = piece.cols - short.len() > LONG_ENTRIES_GAIN * (piece.cols - long.len());
    Ok(if is_better { long } else { short })
}

/// What a column would be in terms of the kept ones, if nothing cancelled.
#[derive(Clone, Copy, Default)]
struct Estimate {
    /// The cost of the pivot rows that go into it.
    weight: u64,
    /// The squared norm.
    norm: f32,
}

/// The cost of a row is its weight. One whose norm exceeds the `limit` is refused.
struct Lightest<'a> {
    piece: &'a SparseRows<i32>,
    cost: &'a dyn Fn(usize) -> u64,
    limit: f32,
    estimates: Vec<Estimate>,
}

impl Lightest<'_> {
    fn estimate(&self, i: u32) -> Estimate {
        let (mut weight, mut norm) = ((self.cost)(i as usize), 0.0);
        for &(col, value) in &self.piece.rows[i as usize] {
            weight = weight.saturating_add(self.estimates[col as usize].weight);
            norm += self.estimates[col as usize].norm * (value as f32).powi(2);
        }
        Estimate { weight, norm }
    }
}

impl Pivoting for Lightest<'_> {
    fn cost(&self, i: u32) -> Option<u64> {
        let Estimate { weight, norm } = self.estimate(i);
        (norm <= self.limit).then_some(weight)
    }

    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>) {
        let kept = Estimate {
            weight: 1,
            norm: 1.0,
        };
        self.estimates[col as usize] = pivot.map_or(kept, |(i, _)| self.estimate(i));
    }
}

/// The lightest pivots, and whether one was refused for its squared norm.
pub(super) fn within_limit(
    ctx: &Context,
    piece: &SparseRows<i32>,
    cost: &dyn Fn(usize) -> u64,
    limit: f32,
) -> Result<(Triangle, bool)> {
    let mut rule = Lightest {
        piece,
        cost,
        limit,
        estimates: ctx.filled(piece.cols, Estimate::default())?,
    };
    let search = Search::run(ctx, piece, &mut rule)?;
    let pivots = (search.triangle.iter()).map(|&(i, j)| (i as usize, j as usize));
    Ok((pivots.collect(), search.refusals > 0))
}
