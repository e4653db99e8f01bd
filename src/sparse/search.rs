//! The search for a triangle of pivots, which looks at the pattern and does no elimination.
//!
//! Read the rows as relations between the columns. A row with one open column, and a unit there,
//! expresses that column by the closed ones. When there is no such row, we keep the column that
//! opens the way for most. This is structured Gaussian elimination (LaMacchia and Odlyzko, "Solving
//! large sparse linear systems over finite fields", 1990): it keeps columns few rather than rows
//! short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::pattern::Pattern;
use super::sparse_rows::PHASE;
use super::sparse_rows::SparseRows;
use crate::context::Context;
use crate::error::Result;

/// How to choose among the rows that could be the next pivot row.
pub(super) trait Pivoting {
    /// The cost of row `i`, or `None` if it is refused.
    fn cost(&self, i: u32) -> Option<u64>;
    /// Hears that `col` has closed: as the pivot of a row with this unit, or else as a kept column.
    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>);
}

/// Takes the rows as they come.
pub(super) struct AnyPivot;

impl Pivoting for AnyPivot {
    fn cost(&self, _: u32) -> Option<u64> {
        Some(0)
    }

    fn close(&mut self, _: u32, _: Option<(u32, i32)>) {}
}

/// The pivots, kept columns and other rows, in the order of closing, which keeps neighbours close.
#[derive(Default)]
pub(super) struct Search {
    /// The rows and columns of the pivots. No such row has an entry in the column of a later one.
    pub triangle: Vec<(u32, u32)>,
    pub kept: Vec<u32>,
    pub others: Vec<u32>,
    /// How often a row was refused.
    pub refusals: usize,
}

impl Search {
    /// Takes the cheapest pivot row that is ready, until all columns have closed.
    pub fn run(ctx: &Context, piece: &SparseRows<i32>, rule: &mut dyn Pivoting) -> Result<Self> {
        let (mut search, mut pattern) = (Self::default(), Pattern::new(ctx, piece)?);
        let mut is_placed = ctx.filled(piece.rows.len(), false)?;
        let mut woken = ctx.collect(0..piece.rows.len() as u32)?;
        let mut ready = BinaryHeap::new();
        let mut best_offers = ctx.filled(piece.cols, (u64::MAX, u32::MAX))?;
        let pivot_of = |pattern: &Pattern<i32>, i: u32| {
            *pattern
                .open_entry(&piece.rows[i as usize])
                .expect("is a pivot row")
        };
        for closed in 0..=piece.cols {
            if closed % 1024 == 1023 {
                ctx.advance_untimed(PHASE, closed as f64 / piece.cols as f64)?;
            }
            for i in woken.drain(..).filter(|&i| pattern.is_ready(i)) {
                if pattern.is_pivot_row(i) {
                    match rule.cost(i) {
                        Some(cost) => {
                            let (col, _) = pivot_of(&pattern, i);
                            if (cost, i) < best_offers[col as usize] {
                                best_offers[col as usize] = (cost, i);
                                ready.push(Reverse((cost, i)));
                            }
                        }
                        None => search.refusals += 1,
                    }
                } else if !replace(&mut is_placed[i as usize], true) {
                    search.others.push(i);
                }
            }
            let mut rows = std::iter::from_fn(|| ready.pop()).map(|key| key.0.1);
            let col = if let Some(i) = rows.find(|&i| pattern.is_pivot_row(i)) {
                let (col, unit) = pivot_of(&pattern, i);
                rule.close(col, Some((i, unit)));
                is_placed[i as usize] = true;
                search.triangle.push((i, col));
                col
            } else if closed < piece.cols {
                let col = pattern.best_to_keep().expect("a column is open");
                rule.close(col, None);
                search.kept.push(col);
                col
            } else {
                break;
            };
            pattern.close(col, &mut woken);
        }
        Ok(search)
    }
}
