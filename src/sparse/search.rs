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
use super::vector::Vector;
use crate::context::Context;
use crate::error::Result;

/// How to choose among the rows that could be the next pivot row.
pub(super) trait Pivoting {
    /// The cost of row `i`, or `None` if it is refused.
    fn cost(&self, i: u32) -> Option<u64>;
    /// Hears that `col` has closed: as the pivot of a row with this unit, or else as a kept column.
    fn close(&mut self, col: u32, pivot: Option<(u32, i32)>);
}

/// Rows and columns of pivots. No pivot row has an entry in the column of a later pivot.
pub(crate) type Triangle = Vec<(usize, usize)>;

/// The triangle's pivots in the transposed matrix.
pub(super) fn flipped(triangle: &Triangle) -> Triangle {
    triangle.iter().rev().map(|&(i, j)| (j, i)).collect()
}

/// A triangle, and the columns and rows of its Schur complement.
#[derive(Default)]
pub(super) struct Pivots {
    pub triangle: Triangle,
    pub kept: Vec<u32>,
    pub others: Vec<u32>,
    /// How often the search refused a row.
    pub refusals: usize,
}

impl Pivots {
    /// A triangle whose other lines are not listed.
    pub fn of(triangle: Triangle) -> Self {
        Self {
            triangle,
            ..Self::default()
        }
    }

    /// The same pivots in the transposed matrix.
    pub fn flipped(self) -> Self {
        Self {
            triangle: flipped(&self.triangle),
            kept: self.others,
            others: self.kept,
            ..self
        }
    }

    /// A known triangle, with all other rows and the other columns that are `wanted`, ascending.
    pub fn beside(
        ctx: &Context,
        triangle: &Triangle,
        rows: usize,
        mut wanted: Vec<bool>,
    ) -> Result<Self> {
        let mut is_other = ctx.filled(rows, true)?;
        (triangle.iter()).for_each(|&(i, j)| (is_other[i], wanted[j]) = (false, false));
        let listed = |flags: Vec<bool>| (0..).zip(flags).filter(|x| x.1).map(|x| x.0).collect();
        Ok(Self {
            triangle: triangle.clone(),
            kept: listed(wanted),
            others: listed(is_other),
            refusals: 0,
        })
    }

    /// Takes the cheapest pivot row that is ready, until all columns have closed. All lines are listed
    /// in the order of closing, which keeps neighbours close. The rows must be short.
    pub fn search(
        ctx: &Context,
        (rows, cols): (&[Vector], usize),
        rule: &mut dyn Pivoting,
    ) -> Result<Self> {
        let (mut search, mut pattern) = (Self::default(), Pattern::new(ctx, (rows, cols))?);
        let mut is_placed = ctx.filled(rows.len(), false)?;
        let mut woken = ctx.collect(0..rows.len() as u32)?;
        let mut ready = BinaryHeap::new();
        let mut best_offers = ctx.filled(cols, (u64::MAX, u32::MAX))?;
        for closed in 0..=cols {
            if closed % 1024 == 1023 {
                ctx.advance_untimed(PHASE, closed as f64 / cols as f64)?;
            }
            for i in woken.drain(..).filter(|&i| pattern.is_ready(i)) {
                if pattern.is_pivot_row(i) {
                    match rule.cost(i) {
                        Some(cost) => {
                            let (col, _) = pattern.pivot_of(i);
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
            let mut offers = std::iter::from_fn(|| ready.pop()).map(|key| key.0.1);
            let col = if let Some(i) = offers.find(|&i| pattern.is_pivot_row(i)) {
                let (col, unit) = pattern.pivot_of(i);
                rule.close(col, Some((i, unit)));
                is_placed[i as usize] = true;
                search.triangle.push((i as usize, col as usize));
                col
            } else if closed < cols {
                let col = pattern.best_to_keep();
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
