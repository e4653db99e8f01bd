//! Clearing the columns of some pivots in other rows, by one product.

use std::ops::Range;

use super::Ring;
use super::fused::levels_for;
use super::kernel::prefetch;
use super::strassen::Factor;
use super::tuning::{FUSED_TASK_ROWS, MATRIX_UNIT_TASK_ROWS, MIN_TASK_ROWS, TASK_ROWS};
use crate::context::{Bands, Context};
use crate::error::Result;

/// A row with its padding, and its place in the matrix.
pub(crate) struct Row<'a, E> {
    pub index: usize,
    pub entries: &'a mut [E],
}

/// Pivot rows, ready to clear their columns in other rows.
pub(crate) struct Update<R: Ring> {
    /// Where the pivot columns are after the swaps. Other ranks may hold more of them.
    columns: Range<usize>,
    swaps: Vec<(usize, usize)>,
    /// The first word of a row that changes.
    live: usize,
    /// The multiply-adds for each row that is updated.
    products: usize,
    factor: Factor<R>,
    /// Whether the ring's product takes a level of Strassen's.
    is_fused: bool,
}

impl<R: Ring> Update<R> {
    /// Prepares at least one pivot row, given from word `live` on. Column `found_in[k]` of the
    /// other rows is to be swapped with column `first + k`, as it has been in these.
    pub fn new(
        ctx: &Context,
        ring: &R,
        (rows, live): (&[&[R::Word]], usize),
        (first, found_in): (usize, &[usize]),
    ) -> Result<Self> {
        let swaps = (first..).zip(found_in.iter().copied());
        Ok(Self {
            columns: first..first + found_in.len(),
            swaps: swaps.filter(|(k, col)| k != col).collect(),
            live,
            products: rows.len() * (rows[0].len() / ring.width()),
            factor: Factor::new(ctx, ring, rows)?,
            is_fused: ring.fuses() && levels_for(rows.len(), rows[0].len()) > 0,
        })
    }

    /// [`Self::new`] where this process has all pivot columns and no other rank sees the factors.
    /// The order of the terms of a product does not matter, so the `rows` are reordered in place of
    /// most swaps. Only a pivot column from beyond the others still moves.
    pub fn with_few_swaps(
        ctx: &Context,
        ring: &R,
        (rows, live): (&[&[R::Word]], usize),
        (first, found_in): (usize, &[usize]),
    ) -> Result<Self> {
        // Where the column in each place from `first` on comes from, after all swaps.
        let mut sources = ctx.collect(first..found_in.iter().max().map_or(0, |last| last + 1))?;
        for (k, &col) in found_in.iter().enumerate() {
            sources.swap(k, col - first);
        }
        let end = first + found_in.len();
        let (mut sorted, mut found_in) = (rows.to_vec(), Vec::from_iter(first..end));
        for (row, &col) in rows.iter().zip(&sources) {
            let place = if col < end { col } else { sources[col - first] } - first;
            (sorted[place], found_in[place]) = (row, col);
        }
        Self::new(ctx, ring, (&sorted, live), (first, &found_in))
    }

    pub fn takes_strassen(&self) -> bool {
        self.factor.is_halved() || self.is_fused
    }

    /// The approximate time to update so many rows.
    pub fn nanos(&self, ctx: &Context, ring: &R, rows: usize) -> usize {
        ring.nanos(ctx, rows * self.products)
    }

    /// The tasks in which these rows are updated.
    pub fn bands<'a, T>(&self, ctx: &Context, ring: &R, rows: &'a mut [T]) -> Bands<'a, T> {
        let (least, most) = match ring.uses_matrix_unit() {
            true => (TASK_ROWS, MATRIX_UNIT_TASK_ROWS),
            false if self.is_fused => (FUSED_TASK_ROWS, FUSED_TASK_ROWS),
            false => (MIN_TASK_ROWS, TASK_ROWS),
        };
        let halves = 1 + usize::from(self.factor.is_halved());
        let nanos = self.nanos(ctx, ring, rows.len());
        ctx.bands(nanos, rows, (halves * least, halves * most))
    }

    /// Updates rows that have all the pivot columns.
    pub fn apply(&self, ctx: &Context, ring: &R, rows: &mut [Row<'_, R::Word>]) -> Result<()> {
        let nanos = self.nanos(ctx, ring, rows.len());
        ctx.for_each(nanos, self.bands(ctx, ring, rows), |(_, band)| {
            self.apply_to_band(ctx, ring, band)
        })
    }

    pub fn apply_to_band(
        &self,
        ctx: &Context,
        ring: &R,
        band: &mut [Row<'_, R::Word>],
    ) -> Result<()> {
        let factors = self.take_factors(ctx, ring, band)?;
        self.subtract(ctx, ring, band, &factors)
    }

    /// [`Self::subtract`] for any number of rows, on threads.
    pub fn subtract_in_bands(
        &self,
        ctx: &Context,
        ring: &R,
        rows: &mut [Row<'_, R::Word>],
        factors: &[R::Word],
    ) -> Result<()> {
        let (nanos, depth) = (
            self.nanos(ctx, ring, rows.len()),
            factors.len() / rows.len().max(1),
        );
        ctx.for_each(nanos, self.bands(ctx, ring, rows), |(first, band)| {
            self.subtract(
                ctx,
                ring,
                band,
                &factors[first * depth..][..band.len() * depth],
            )
        })
    }

    /// Swaps the pivot columns into place, and takes their entries out, row after row. They become
    /// zero from the first live word on, and are stale before it.
    pub fn take_factors(
        &self,
        ctx: &Context,
        ring: &R,
        rows: &mut [Row<'_, R::Word>],
    ) -> Result<Vec<R::Word>> {
        let words = self.columns.start * ring.width()..self.columns.end * ring.width();
        let mut factors = ctx.with_capacity(rows.len() * words.len())?;
        for i in 0..rows.len() {
            if let Some(later) = rows.get(i + 2) {
                prefetch(&later.entries[words.clone()]);
            }
            let row = &mut *rows[i].entries;
            for &(k, col) in &self.swaps {
                swap_entries(ring, row, k, col);
            }
            factors.extend_from_slice(&row[words.clone()]);
            row[self.live.clamp(words.start, words.end)..words.end].fill(R::Word::default());
        }
        Ok(factors)
    }

    /// Subtracts the pivot rows from each of at least one row, with its `factors`.
    pub fn subtract(
        &self,
        ctx: &Context,
        ring: &R,
        rows: &mut [Row<'_, R::Word>],
        factors: &[R::Word],
    ) -> Result<()> {
        let mut targets: Vec<_> = rows
            .iter_mut()
            .map(|row| &mut row.entries[self.live..])
            .collect();
        self.factor
            .subtract_product(ctx, ring, &mut targets, factors)
    }
}

#[inline]
pub(crate) fn swap_entries<R: Ring>(ring: &R, row: &mut [R::Word], a: usize, b: usize) {
    let width = ring.width();
    (0..width).for_each(|k| row.swap(a * width + k, b * width + k));
}
