//! Reducing a wide panel by way of a narrow window of its columns.
//!
//! The window gives the pivots and the row operations. Those reach the other columns in one deep
//! product, which threads can share, in place of many shallow ones. The outcome is the same as
//! without a window, provided that no row has its first unit beyond it.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::{Eliminator, Goal, Pivots, first_live_word};
use crate::error::Result;
use crate::matmul::tuning::{MIN_WINDOWS_PER_ROW, WINDOW_SLACK};
use crate::matmul::{Ring, Row, Update};

impl<R: Ring> Eliminator<'_, R> {
    /// Does the work of [`Self::reduce`], or else changes nothing and says so.
    pub(super) fn reduce_by_window(
        &self,
        rows: &mut [Row<'_, R::Word>],
        pivots: &mut Pivots,
    ) -> Result<bool> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let (first, len) = (pivots.end(), rows[0].entries.len());
        let cols = (rows.len() + WINDOW_SLACK).next_multiple_of(R::ALIGN);
        let live = self.first_live_word(pivots.first, first);
        let is_wide = len - live >= MIN_WINDOWS_PER_ROW * cols * width;
        // Products with half a long panel are fused too, and cost less than so large a window.
        let is_long = ring.fuses() && rows.len() > ring.panel_rows();
        if !is_wide
            || is_long
            || self.has_missed.load(Ordering::Relaxed)
            || pivots.non_unit.is_some()
        {
            return Ok(false);
        }

        let words = first * width..len.min((first + cols) * width);
        let mut entries = ctx.zeroed(rows.len() * cols * width)?;
        let mut window = Vec::with_capacity(rows.len());
        for (index, entries) in entries.chunks_mut(cols * width).enumerate() {
            entries[..words.len()].copy_from_slice(&rows[index].entries[words.clone()]);
            window.push(Row { index, entries });
        }
        let mut found = Pivots::starting_at(0);
        Eliminator::new(ctx, ring, Goal::Inverse).reduce(&mut window, &mut found)?;

        let mut places: Vec<_> = rows.iter_mut().map(Some).collect();
        let mut sorted: Vec<_> = (window.iter().filter_map(|row| places[row.index].take()))
            .map(|row| Row {
                index: row.index,
                entries: &mut *row.entries,
            })
            .collect();
        let before = match self.goal {
            Goal::Factors | Goal::Inverse => live..first.next_multiple_of(R::ALIGN) * width,
            Goal::Complement => 0..0,
        };
        let beyond = len.min(first_live_word(ring, first + cols))..len;
        if found.non_unit.is_some()
            || !self.carry_over(&window, found.end(), &mut sorted, [before, beyond])?
        {
            // Such a matrix has structure, and would miss again.
            self.has_missed.store(true, Ordering::Relaxed);
            return Ok(false);
        }
        for (row, reduced) in sorted.iter_mut().zip(&window) {
            row.entries[words.clone()].copy_from_slice(&reduced.entries[..words.len()]);
        }
        for (place, reduced) in window[..found.end()].iter().enumerate() {
            rows[place..=reduced.index].rotate_right(1);
        }
        pivots
            .swaps
            .extend(found.swaps.iter().map(|col| first + col));
        pivots.values.append(&mut found.values);
        Ok(true)
    }

    /// Repeats the row operations of `window`, which has `rank` pivot rows and then the others, in
    /// two ranges of words of `rows`. If that leaves one of the others a unit, it changes nothing.
    fn carry_over(
        &self,
        window: &[Row<'_, R::Word>],
        rank: usize,
        rows: &mut [Row<'_, R::Word>],
        [before, beyond]: [Range<usize>; 2],
    ) -> Result<bool> {
        let (ctx, ring, depth) = (self.ctx, self.ring, rank * self.ring.width());
        let has_unit = |row: &Row<'_, _>| ring.find_pivot(&row.entries[beyond.clone()]).is_some();
        if rank == 0 {
            return Ok(!rows.iter().any(has_unit));
        }
        // The pivot columns tell how each row is made of the pivot rows as they were.
        let weights = window.iter().map(|row| &row.entries[..depth]);
        let weights = weights.collect::<Vec<_>>().concat();
        let mut factors = weights.clone();
        ring.scale(ctx, &mut factors, &ring.entry(&(-1).into()))?;
        let (pivot_rows, others) = rows.split_at_mut(rank);
        for words in [beyond.clone(), before]
            .into_iter()
            .filter(|words| !words.is_empty())
        {
            let sources: Vec<_> = pivot_rows
                .iter()
                .map(|row| &row.entries[words.clone()])
                .collect();
            let update = Update::new(ctx, ring, (&sources, words.start), (0, &[]))?;
            update.subtract_in_bands(ctx, ring, others, &factors[rank * depth..])?;
            if words == beyond && others.iter().any(has_unit) {
                update.subtract_in_bands(ctx, ring, others, &weights[rank * depth..])?;
                return Ok(false);
            }
            for row in pivot_rows.iter_mut() {
                row.entries[words.clone()].fill(R::Word::default());
            }
            update.subtract_in_bands(ctx, ring, pivot_rows, &factors[..rank * depth])?;
        }
        Ok(true)
    }
}
