//! Blocked Gaussian elimination with unit pivots over Z/b^k.
//!
//! Rows are taken in order. One that has a unit becomes a pivot row, and that unit's column is
//! swapped to the front. One that has none is set aside: no later step can give it a unit. A panel
//! of rows is brought to reduced echelon form by halving, and then updates all other rows in one
//! product, while one thread already works on the next panel.

use std::ops::Range;

use super::kernel::prefetch;
use super::strassen::Factor;
use super::tuning::{MATRIX_UNIT_TASK_ROWS, TASK_ROWS};
use super::{Residues, Ring};
use crate::bigint::{Int, gcd};
use crate::context::Context;
use crate::error::Result;

/// A proper factor of the base, shown by a pivot that is neither a unit nor a multiple of it.
#[derive(Debug)]
pub(crate) struct Split(pub Int);

/// What an elimination is to leave in the matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The rows set aside hold the Schur complement, from column `rank` on.
    Complement,
    /// The first `rank` columns of the pivot rows hold the inverse of the minor.
    Inverse,
}

/// The outcome of an elimination.
pub(crate) struct Echelon {
    /// The pivot rows, ascending, then the others, ascending.
    pub row_order: Vec<usize>,
    /// The original index of each column, after the swaps. The pivot columns come first.
    pub col_order: Vec<usize>,
    /// Their product is the determinant of the minor in these orders.
    pub pivots: Vec<Int>,
}

impl Echelon {
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }
}

struct Row<'a, E> {
    index: usize,
    entries: &'a mut [E],
}

/// Consecutive pivots. Pivot number `first + k` was found in column `swaps[k]`.
struct Pivots {
    first: usize,
    swaps: Vec<usize>,
    values: Vec<Int>,
    non_unit: Option<Int>,
}

impl Pivots {
    fn starting_at(first: usize) -> Self {
        Self {
            first,
            swaps: Vec::new(),
            values: Vec::new(),
            non_unit: None,
        }
    }

    fn end(&self) -> usize {
        self.first + self.swaps.len()
    }
}

/// Pivot rows, ready to clear their columns in other rows.
struct Update<R: Ring> {
    columns: Range<usize>,
    swaps: Vec<(usize, usize)>,
    width: usize,
    factor: Factor<R>,
}

struct Eliminator<'a, R> {
    ctx: &'a Context,
    ring: &'a R,
    goal: Goal,
}

/// Eliminates in place. Columns are swapped physically; rows stay where they are.
pub(crate) fn eliminate<R: Ring>(
    ctx: &Context,
    matrix: &mut Residues<R>,
    goal: Goal,
) -> Result<std::result::Result<Echelon, Split>> {
    let (height, cols) = (matrix.rows, matrix.cols);
    let (ring, rows) = matrix.split();
    let rows = rows
        .enumerate()
        .map(|(index, entries)| Row { index, entries });
    let mut waiting = ctx.collect(rows)?.into_iter();
    let eliminator = Eliminator { ctx, ring, goal };
    // Modulo the base itself, rows set aside are zero and stay so.
    let keeps_complement = goal == Goal::Complement && ring.modulus().exponent > 1;
    let (mut done, mut aside) = (Vec::new(), Vec::new());
    let (mut col_order, mut values) = (ctx.collect(0..cols)?, Vec::new());

    let mut panel = Vec::new();
    let mut pivots = Pivots::starting_at(0);
    let mut update = None;
    while panel.len() + waiting.len() > 0 {
        if let Some(entry) = pivots.non_unit {
            return Ok(Err(Split(gcd(&entry, &ring.modulus().base))));
        }
        eliminator.report(height, cols, pivots.first, done.len() + aside.len())?;
        let count = eliminator.panel_rows(waiting.len(), cols, pivots.end());
        let mut next_panel = ctx.collect(waiting.by_ref().take(count))?;
        let mut next_pivots = Pivots::starting_at(pivots.end());
        let (pivot_rows, _) = panel.split_at(pivots.swaps.len());
        let earlier = match goal {
            Goal::Inverse => &mut done[..],
            Goal::Complement if keeps_complement => &mut aside[..],
            Goal::Complement => &mut [],
        };
        if update.is_none() && next_panel.len() + earlier.len() > 0 {
            update = eliminator.prepare(pivot_rows, &pivots, pivots.first)?;
        }
        update = eliminator.round(
            update,
            (&mut next_panel, &mut next_pivots),
            [waiting.as_mut_slice(), earlier],
        )?;

        ctx.grow(&mut aside, panel.len())?;
        aside.extend(panel.drain(pivots.swaps.len()..));
        done.append(&mut panel);
        for (k, &col) in pivots.swaps.iter().enumerate() {
            col_order.swap(pivots.first + k, col);
        }
        values.append(&mut pivots.values);
        (panel, pivots) = (next_panel, next_pivots);
    }
    let mut row_order = ctx.with_capacity(height)?;
    row_order.extend(done.iter().chain(&aside).map(|row| row.index));
    Ok(Ok(Echelon {
        row_order,
        col_order,
        pivots: values,
    }))
}

impl<R: Ring> Eliminator<'_, R> {
    /// Long panels allow Strassen's product, but one thread reduces each while the others must
    /// have enough to update. The matrix unit loses by them.
    fn panel_rows(&self, waiting: usize, cols: usize, rank: usize) -> usize {
        let size = if self.goal == Goal::Inverse {
            cols
        } else {
            waiting.min(cols - rank)
        };
        let long = self.ring.strassen_rows();
        match rank == cols {
            true => waiting,
            false if self.ring.uses_matrix_unit() => self.ring.panel_rows(),
            false if size >= 2 * long * self.ctx.threads().max(2) => long,
            false => self.ring.panel_rows(),
        }
    }

    /// The height of the bands in which `rows` rows are updated, in about `nanos` nanoseconds.
    fn task_rows(&self, update: &Update<R>, rows: usize, nanos: usize) -> usize {
        match self.ctx.threads_for(nanos) {
            _ if !self.ring.uses_matrix_unit() => TASK_ROWS << u8::from(update.factor.is_halved()),
            1 => MATRIX_UNIT_TASK_ROWS,
            threads => (rows / (8 * threads) + 1)
                .next_multiple_of(TASK_ROWS)
                .min(MATRIX_UNIT_TASK_ROWS),
        }
    }

    /// Applies `update` to the next panel and all `others`, and reduces that panel. While other
    /// threads are busy, it may also prepare and return that panel's update.
    fn round<'a>(
        &self,
        update: Option<Update<R>>,
        (panel, pivots): (&mut [Row<'a, R::Word>], &mut Pivots),
        others: [&mut [Row<'a, R::Word>]; 2],
    ) -> Result<Option<Update<R>>> {
        let Some(update) = update else {
            return self.reduce(panel, pivots).map(|()| None);
        };
        let count = panel.len() + others[0].len() + others[1].len();
        let nanos = self.ring.nanos(count * update.columns.len() * update.width);
        // Strassen's factors are large, and have threads of their own.
        let prepares = self.ctx.threads_for(nanos) > 1 && !update.factor.is_halved();
        let height = self.task_rows(&update, count, nanos);
        let bands = others.into_iter().flat_map(|rows| rows.chunks_mut(height));
        let mut next = None;
        let tasks = [(panel, Some((pivots, &mut next)))]
            .into_iter()
            .chain(bands.map(|rows| (rows, None)));
        self.ctx.for_each(nanos, tasks, |(rows, panel)| {
            self.apply(&update, rows)?;
            if let Some((pivots, next)) = panel {
                self.reduce(rows, pivots)?;
                if prepares {
                    *next = self.prepare(&rows[..pivots.swaps.len()], pivots, pivots.first)?;
                }
            }
            Ok(())
        })?;
        Ok(next)
    }

    /// Brings `rows` to reduced echelon form, pivot rows first, and adds to `pivots`.
    fn reduce(&self, rows: &mut [Row<'_, R::Word>], pivots: &mut Pivots) -> Result<()> {
        if rows.len() <= R::UNBLOCKED_ROWS {
            return self.reduce_unblocked(rows, pivots);
        }
        let middle = (rows.len() / 2).next_multiple_of(R::UNBLOCKED_ROWS);
        let (upper, lower) = rows.split_at_mut(middle);
        let mut reduce_half = |half: &mut [Row<'_, R::Word>], other: &mut [Row<'_, R::Word>]| {
            let start = pivots.end();
            self.reduce(half, pivots)?;
            let found = pivots.end() - start;
            if let Some(update) = self.prepare(&half[..found], pivots, start)? {
                self.apply(&update, other)?;
            }
            Ok(found)
        };
        let in_upper = reduce_half(upper, lower)?;
        let in_lower = reduce_half(lower, upper)?;
        rows[in_upper..middle + in_lower].rotate_right(in_lower);
        Ok(())
    }

    fn reduce_unblocked(&self, rows: &mut [Row<'_, R::Word>], pivots: &mut Pivots) -> Result<()> {
        let (ctx, ring) = (self.ctx, self.ring);
        let (mut found, width) = (0, ring.width());
        let mut factor = vec![R::Word::default(); width];
        for i in 0..rows.len() {
            let col = pivots.end();
            if pivots.non_unit.is_some() {
                break;
            }
            let Some(offset) = ring.find_pivot(&rows[i].entries[col * width..]) else {
                continue;
            };
            factor.copy_from_slice(&rows[i].entries[(col + offset) * width..][..width]);
            let value = ring.value(&factor);
            if !ring.invert(&mut factor) {
                pivots.non_unit = Some(value);
                break;
            }
            rows[found..=i].rotate_right(1);
            for row in rows.iter_mut() {
                self.swap(row.entries, col, col + offset);
            }
            let (above, rest) = rows.split_at_mut(found);
            let (pivot, below) = rest.split_first_mut().expect("the row just found");
            pivots.values.push(value);
            pivots.swaps.push(col + offset);
            // As in Gauss-Jordan inversion in place, the cleared column takes one of the inverse.
            let (live, place) = (
                self.first_live_word(col + 1),
                col * width..(col + 1) * width,
            );
            pivot.entries[place.clone()].fill(0.into());
            pivot.entries[place.start] = 1.into();
            ring.scale(ctx, &mut pivot.entries[live..], &factor)?;
            for row in above.iter_mut().chain(below) {
                factor.fill(0.into());
                factor.swap_with_slice(&mut row.entries[place.clone()]);
                ring.subtract_multiple(
                    ctx,
                    &mut row.entries[live..],
                    &factor,
                    &pivot.entries[live..],
                )?;
            }
            found += 1;
        }
        Ok(())
    }

    /// `rows` are the rows of the last `pivots`, from number `start` on.
    fn prepare(
        &self,
        rows: &[Row<'_, R::Word>],
        pivots: &Pivots,
        start: usize,
    ) -> Result<Option<Update<R>>> {
        if rows.is_empty() {
            return Ok(None);
        }
        let live = self.first_live_word(pivots.end());
        let slices: Vec<_> = rows.iter().map(|row| &row.entries[live..]).collect();
        let swaps = (start..).zip(pivots.swaps[start - pivots.first..].iter().copied());
        Ok(Some(Update {
            columns: start..pivots.end(),
            swaps: swaps.filter(|(k, col)| k != col).collect(),
            width: slices[0].len() / self.ring.width(),
            factor: Factor::new(self.ctx, self.ring, &slices)?,
        }))
    }

    fn apply(&self, update: &Update<R>, rows: &mut [Row<'_, R::Word>]) -> Result<()> {
        let Range { start, end } = update.columns;
        let live = self.first_live_word(end);
        let nanos = self.ring.nanos(rows.len() * (end - start) * update.width);
        let (start, end) = (start * self.ring.width(), end * self.ring.width());
        let height = self.task_rows(update, rows.len(), nanos);
        self.ctx.for_each(nanos, rows.chunks_mut(height), |rows| {
            let mut factors = self.ctx.zeroed(rows.len() * (end - start))?;
            for (i, factors) in factors.chunks_mut(end - start).enumerate() {
                if let Some(later) = rows.get(i + 2) {
                    prefetch(&later.entries[start..end]);
                }
                let row = &mut rows[i];
                update
                    .swaps
                    .iter()
                    .for_each(|&(k, col)| self.swap(row.entries, k, col));
                factors.swap_with_slice(&mut row.entries[start..end]);
            }
            let mut targets: Vec<_> = rows
                .iter_mut()
                .map(|row| &mut row.entries[live..])
                .collect();
            update
                .factor
                .subtract_product(self.ctx, self.ring, &mut targets, &factors)
        })
    }

    #[inline]
    fn swap(&self, row: &mut [R::Word], a: usize, b: usize) {
        let width = self.ring.width();
        (0..width).for_each(|k| row.swap(a * width + k, b * width + k));
    }

    /// What a row has before this word no longer matters once there are `rank` pivots.
    fn first_live_word(&self, rank: usize) -> usize {
        match self.goal {
            Goal::Complement => (rank - rank % R::ALIGN) * self.ring.width(),
            Goal::Inverse => 0,
        }
    }

    /// Assumes that every row still to come has a pivot.
    fn report(&self, rows: usize, cols: usize, rank: usize, seen: usize) -> Result<()> {
        let products = |rows: usize, cols: usize| {
            let (short, long) = (rows.min(cols) as f64, rows.max(cols) as f64);
            short * short * (long - short / 3.0)
        };
        match self.goal {
            Goal::Inverse => self
                .ctx
                .advance("inverting modulo a prime", seen as f64 / rows as f64),
            Goal::Complement => {
                let left = products(rows - seen, cols - rank) / products(rows, cols);
                self.ctx.advance("eliminating", 1.0 - left)
            }
        }
    }
}
