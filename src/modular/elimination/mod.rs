//! Blocked Gaussian elimination with unit pivots over Z/b^k.
//!
//! Rows are taken in order. One that has a unit becomes a pivot row, and that unit's column is
//! swapped to the front. One that has none is set aside: no later step can give it a unit. A panel
//! of rows is brought to reduced echelon form by halving, and then updates all other rows in one
//! product, while one thread already works on the next panel.
//!
//! See Dumas, Giorgi and Pernet, "Dense linear algebra over word-size prime fields: the FFLAS and
//! FFPACK packages" (2008), for the reduction of elimination to products.

mod window;

use std::collections::BTreeMap;
use std::iter::once;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

use super::outcome::{Echelon, FactorFound, OrFactor, RankProfile};
use crate::bigint::{Int, gcd};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::tuning::{FUSED_PANELS, SMALL_FACTOR_BYTES};
use crate::matmul::{
    ModMatrix, Residues, Ring, Row, Update, factor_bytes, swap_entries, with_residues,
};

/// What an elimination is to leave in the matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The rows set aside hold the Schur complement, from column `rank` on.
    Complement,
    /// The rows of each panel hold their part of `-L`, the inverse of their diagonal block, and
    /// their part of `U`.
    Factors,
    /// The first `rank` columns of the pivot rows hold the inverse of the minor.
    Inverse,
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

struct Eliminator<'a, R> {
    ctx: &'a Context,
    ring: &'a R,
    goal: Goal,
    /// Whether a window has missed a pivot.
    has_missed: AtomicBool,
}

/// [`eliminate_residues`] for any modulus.
pub(crate) fn eliminate(
    ctx: &Context,
    matrix: &mut ModMatrix,
    goal: Goal,
) -> Result<OrFactor<(Echelon, Vec<usize>)>> {
    with_residues!(matrix, |matrix| eliminate_residues(ctx, matrix, goal))
}

/// Eliminates in place. Columns are swapped physically; rows stay where they are. With the factors
/// comes the rank after each panel.
pub(crate) fn eliminate_residues<R: Ring>(
    ctx: &Context,
    matrix: &mut Residues<R>,
    goal: Goal,
) -> Result<OrFactor<(Echelon, Vec<usize>)>> {
    let (height, cols) = (matrix.rows, matrix.cols);
    let (ring, rows) = matrix.numbered_rows();
    let mut waiting = ctx.collect(rows)?.into_iter();
    let eliminator = Eliminator::new(ctx, ring, goal);
    // Modulo the base itself, rows set aside are zero and stay so.
    let keeps_complement = goal != Goal::Inverse && ring.modulus().exponent > 1;
    let (mut done, mut aside) = (Vec::<Row<_>>::new(), Vec::new());
    let (mut col_order, mut values) = (ctx.collect(0..cols)?, Vec::new());

    let (mut panel, mut ranks) = (Vec::new(), Vec::new());
    let mut pivots = Pivots::starting_at(0);
    let mut update = None;
    while panel.len() + waiting.len() > 0 {
        if let Some(entry) = pivots.non_unit {
            return Ok(Err(FactorFound(gcd(&entry, &ring.modulus().base))));
        }
        eliminator.report(height, cols, pivots.first, done.len() + aside.len())?;
        let count = eliminator.panel_rows((height, cols), waiting.len(), pivots.end());
        let mut next_panel = ctx.collect(waiting.by_ref().take(count))?;
        let mut next_pivots = Pivots::starting_at(pivots.end());
        let (pivot_rows, _) = panel.split_at(pivots.swaps.len());
        let earlier = match goal {
            Goal::Inverse => &mut done[..],
            _ if keeps_complement => &mut aside[..],
            _ => &mut [],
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
        for (k, &col) in (pivots.first..)
            .zip(&pivots.swaps)
            .filter(|(k, col)| k != *col)
        {
            col_order.swap(k, col);
            if goal == Goal::Factors {
                (done.iter_mut()).for_each(|row| swap_entries(ring, row.entries, k, col));
            }
        }
        done.append(&mut panel);
        if goal == Goal::Factors {
            ranks.push(done.len());
        }
        values.append(&mut pivots.values);
        (panel, pivots) = (next_panel, next_pivots);
    }
    let mut row_order = ctx.with_capacity(height)?;
    row_order.extend(done.iter().chain(&aside).map(|row| row.index));
    let profile = RankProfile {
        rank: values.len(),
        rows: row_order,
        cols: col_order,
    };
    Ok(Ok((
        Echelon {
            profile,
            pivots: values,
        },
        ranks,
    )))
}

/// One panel of an inversion modulo a prime, after `first` pivots. Its pivot rows come to the
/// front, and the columns in which their pivots were found are returned.
pub(crate) fn invert_panel<R: Ring>(
    ctx: &Context,
    ring: &R,
    rows: &mut [Row<'_, R::Word>],
    first: usize,
) -> Result<Vec<usize>> {
    let mut pivots = Pivots::starting_at(first);
    Eliminator::new(ctx, ring, Goal::Inverse).reduce(rows, &mut pivots)?;
    Ok(pivots.swaps)
}

impl<'c, R: Ring> Eliminator<'c, R> {
    fn new(ctx: &'c Context, ring: &'c R, goal: Goal) -> Self {
        Self {
            ctx,
            ring,
            goal,
            has_missed: AtomicBool::new(false),
        }
    }

    /// Long panels allow Strassen's product, but take more work to reduce. Unless it is fused, one
    /// thread reduces each while the others must have enough to update. The matrix unit loses
    /// by them.
    fn panel_rows(&self, (height, cols): (usize, usize), waiting: usize, rank: usize) -> usize {
        let size = if self.goal == Goal::Inverse {
            cols
        } else {
            waiting.min(cols - rank)
        };
        let (ring, long) = (self.ring, self.ring.strassen_rows());
        let room = SMALL_FACTOR_BYTES.max(height * cols * size_of::<R::Word>() / 2);
        let pays = |&rows: &usize| {
            let width = cols.saturating_sub(self.first_live_word(rank, rank + rows));
            2 * size >= 5 * rows && factor_bytes(rows, width) <= room
        };
        match rank == cols {
            true => waiting,
            false if ring.uses_matrix_unit() => ring.panel_rows(),
            false if ring.fuses() => FUSED_PANELS
                .into_iter()
                .find(pays)
                .unwrap_or(ring.panel_rows()),
            false if size >= 2 * long * self.ctx.threads().max(2) => long,
            false => ring.panel_rows(),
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
            return self.reduce_panel(panel, pivots).map(|()| None);
        };
        let count = panel.len() + others[0].len() + others[1].len();
        let nanos = update.nanos(self.ctx, self.ring, count);
        let threads = self.ctx.threads_for(nanos);
        // With no other thread to keep busy, the update is freed before the panel takes memory.
        if self.ctx.threads() == 1 || count == panel.len() {
            for rows in others.into_iter().chain([&mut *panel]) {
                update.apply(self.ctx, self.ring, rows)?;
            }
            drop(update);
            return self.reduce_panel(panel, pivots).map(|()| None);
        }
        // Strassen's factors are large, and have threads of their own.
        let prepares = threads > 1 && !update.takes_strassen();
        // One thread would need longer for the panel than the others for all the rest.
        let is_shared = 2 * panel.len() * threads > count + panel.len();
        if is_shared {
            update.apply(self.ctx, self.ring, panel)?;
        }
        let (mut next, [waiting, earlier]) = (None, others);
        let bands = |rows, later| {
            let bands = update.bands(self.ctx, self.ring, rows).followed_by(later);
            bands.map(|(_, band)| (band, None))
        };
        let (earlier, waiting) = (bands(earlier, waiting.len()), bands(waiting, 0));
        let tasks = once((panel, Some((pivots, &mut next))))
            .chain(earlier)
            .chain(waiting);
        self.ctx.for_each(nanos, tasks, |(rows, panel)| {
            let Some((pivots, next)) = panel else {
                return update.apply_to_band(self.ctx, self.ring, rows);
            };
            if !is_shared {
                update.apply(self.ctx, self.ring, rows)?;
            }
            self.reduce_panel(rows, pivots)?;
            if prepares {
                *next = self.prepare(&rows[..pivots.swaps.len()], pivots, pivots.first)?;
            }
            Ok(())
        })?;
        Ok(next)
    }

    /// [`Self::reduce`] for a whole panel, whose entries of `L` it leaves alone.
    fn reduce_panel(&self, rows: &mut [Row<'_, R::Word>], pivots: &mut Pivots) -> Result<()> {
        let margin = self.margin(pivots);
        if margin.is_empty() {
            return self.reduce(rows, pivots);
        }
        let mut kept = BTreeMap::new();
        for row in rows.iter_mut() {
            kept.insert(row.index, row.entries[margin.clone()].to_vec());
            row.entries[margin.clone()].fill(0.into());
        }
        self.reduce(rows, pivots)?;
        for row in rows {
            row.entries[margin.clone()].copy_from_slice(&kept[&row.index]);
        }
        Ok(())
    }

    /// The words of `L` that share an aligned run with a panel's first pivot.
    fn margin(&self, panel: &Pivots) -> Range<usize> {
        match self.goal {
            Goal::Factors => {
                first_live_word(self.ring, panel.first)..panel.first * self.ring.width()
            }
            Goal::Complement | Goal::Inverse => 0..0,
        }
    }

    /// Brings `rows` to reduced echelon form, pivot rows first, and adds to `pivots`.
    fn reduce(&self, rows: &mut [Row<'_, R::Word>], pivots: &mut Pivots) -> Result<()> {
        if rows.len() <= R::UNBLOCKED_ROWS {
            return self.reduce_unblocked(rows, pivots);
        } else if self.reduce_by_window(rows, pivots)? {
            return Ok(());
        }
        let middle = (rows.len() / 2).next_multiple_of(R::UNBLOCKED_ROWS);
        let (upper, lower) = rows.split_at_mut(middle);
        let mut reduce_half = |half: &mut [Row<'_, R::Word>], other: &mut [Row<'_, R::Word>]| {
            let start = pivots.end();
            self.reduce(half, pivots)?;
            let found = pivots.end() - start;
            if let Some(update) = self.prepare(&half[..found], pivots, start)? {
                update.apply(self.ctx, self.ring, other)?;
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
                swap_entries(ring, row.entries, col, col + offset);
            }
            let (above, rest) = rows.split_at_mut(found);
            let (pivot, below) = rest.split_first_mut().expect("the row just found");
            pivots.values.push(value);
            pivots.swaps.push(col + offset);
            // As in Gauss-Jordan inversion in place, the cleared column takes one of the inverse.
            let live = self.first_live_word(pivots.first, col + 1);
            let place = col * width..(col + 1) * width;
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
        let live = self.first_live_word(pivots.first, pivots.end());
        let mut slices: Vec<_> = rows.iter().map(|row| &row.entries[live..]).collect();
        let (margin, mut cleared) = (self.margin(pivots).len(), Vec::new());
        if margin > 0 {
            let len = slices[0].len();
            cleared.extend(slices.concat());
            (cleared.chunks_mut(len)).for_each(|row| row[..margin].fill(0.into()));
            slices = cleared.chunks(len).collect();
        }
        let found_in = &pivots.swaps[start - pivots.first..];
        Update::with_few_swaps(self.ctx, self.ring, (&slices, live), (start, found_in)).map(Some)
    }

    /// No work reaches before this word once there are `rank` pivots, `settled` of them in earlier
    /// panels.
    fn first_live_word(&self, settled: usize, rank: usize) -> usize {
        match self.goal {
            Goal::Complement => first_live_word(self.ring, rank),
            Goal::Factors => first_live_word(self.ring, settled),
            Goal::Inverse => 0,
        }
    }

    fn report(&self, rows: usize, cols: usize, rank: usize, seen: usize) -> Result<()> {
        match self.goal {
            Goal::Inverse => self
                .ctx
                .advance("inverting modulo a prime", seen as f64 / rows as f64),
            Goal::Complement | Goal::Factors => {
                report_elimination(self.ctx, (rows, cols), (rows - seen, cols - rank))
            }
        }
    }
}

/// Where work on a row starts if only the columns from `col` on matter.
pub(crate) fn first_live_word<R: Ring>(ring: &R, col: usize) -> usize {
    (col - col % R::ALIGN) * ring.width()
}

/// Notes that a block of this shape is `left`, assuming that each of its rows has a pivot.
pub(crate) fn report_elimination(
    ctx: &Context,
    shape: (usize, usize),
    left: (usize, usize),
) -> Result<()> {
    let products = |(rows, cols): (usize, usize)| {
        let (short, long) = (rows.min(cols) as f64, rows.max(cols) as f64);
        short * short * (long - short / 3.0)
    };
    ctx.advance("eliminating", 1.0 - products(left) / products(shape))
}
