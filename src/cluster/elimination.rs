//! Elimination with unit pivots on a two-dimensional grid.
//!
//! The rows of the grid take turns to reduce a panel of their rows. It is broadcast down the columns
//! of the grid, the entries under its pivots are gathered along the rows, and each rank updates its
//! block in one product. The next panel is updated and reduced first, and travels during the rest.
//! Nothing else moves: each rank swaps its own pivot columns to the front of its own block.
//!
//! This is right-looking LU with a look-ahead of one panel. For the layout, see Choi et al., "Design
//! and implementation of the ScaLAPACK LU, QR, and Cholesky factorization routines", Scientific
//! Programming 5 (1996).

use std::cmp::Reverse;

use super::checkpoint::{Action, Pass};
use super::communicator::Grid;
use super::panel::{self, join_pieces};
use super::profile::Activity;
use super::wire::{Lanes, NUMBER_BYTES, bytes_of, take_counts, to_numbers};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{
    ModMatrix, Residues, Ring, Row, TASK_ROWS, Update, swap_entries, with_residues,
};
use crate::modular::{Complement, Layout, OrFactor, first_live_word, report_elimination};

/// The most entries under the pivots that are gathered at a time.
const MAX_GATHERED_BYTES: usize = if cfg!(test) { 48 << 10 } else { 16 << 20 };
/// Long panels allow Strassen's product, but take about six copies. A block must be this many of
/// them high and wide.
const MIN_LONG_PANELS: usize = 16;
/// A panel's message starts with an action, its number of pivots, and how many of them are here.
const HEADER_NUMBERS: usize = 3;

/// A matrix in blocks on a grid.
pub(super) struct Blocks<'a> {
    pub grid: &'a Grid,
    pub pass: Option<&'a Pass<'a>>,
}

impl Layout for Blocks<'_> {
    fn is_whole(&self) -> bool {
        false
    }

    fn eliminate(
        &self,
        ctx: &Context,
        matrix: &mut ModMatrix,
        counts: &[usize],
    ) -> Result<OrFactor<Complement>> {
        with_residues!(matrix, |matrix| self.complement(ctx, matrix, counts)).map(Ok)
    }

    fn least(&self, value: usize) -> Result<usize> {
        self.grid.world.all_min(value)
    }
}

impl Blocks<'_> {
    fn complement<R: Ring>(
        &self,
        ctx: &Context,
        matrix: &mut Residues<R>,
        counts: &[usize],
    ) -> Result<Complement> {
        let (cols, stride) = (matrix.cols, matrix.stride());
        let (ring, rows) = matrix.numbered_rows();
        let (grid, mut waiting) = (self.grid, ctx.collect(rows)?);
        waiting.reverse();
        let long_panel = match ring.uses_matrix_unit() {
            true => ring.panel_rows(),
            false => ring.strassen_rows(),
        };
        let elimination = Elimination {
            local: LocalBlock {
                ctx,
                grid,
                ring,
                cols,
                stride,
                lanes: Lanes::of(ring),
            },
            panel_rows: [
                grid.world.all_min(ring.panel_rows())?,
                grid.world.all_min(long_panel)?,
            ],
            heights: grid.column.gather_counts(waiting.len())?,
            width: grid.row.gather_counts(cols)?.iter().sum(),
            pivots: 0,
            first_col: 0,
            waiting,
            aside: Vec::new(),
        };
        elimination.run(self.pass, counts)
    }
}

/// The operations on this rank's block, and what stays the same during an elimination.
struct LocalBlock<'a, R> {
    ctx: &'a Context,
    grid: &'a Grid,
    ring: &'a R,
    cols: usize,
    stride: usize,
    lanes: Lanes,
}

/// The state of an elimination.
struct Elimination<'a, R: Ring> {
    local: LocalBlock<'a, R>,
    /// The height of a short panel and of a long one.
    panel_rows: [usize; 2],
    /// How many rows are waiting in each row of the grid.
    heights: Vec<usize>,
    /// The columns without a pivot, on all ranks.
    width: usize,
    pivots: usize,
    /// This rank's columns before this one have a pivot.
    first_col: usize,
    /// The rows still to be reduced, with the next one last.
    waiting: Vec<Row<'a, R::Word>>,
    /// The rows without a unit.
    aside: Vec<Row<'a, R::Word>>,
}

struct ReceivedPanel<R: Ring> {
    update: Update<R>,
    pivots: usize,
    /// How many of their columns this rank holds.
    pivots_here: usize,
}

impl<'a, R: Ring> Elimination<'a, R> {
    fn run(mut self, pass: Option<&Pass<'_>>, counts: &[usize]) -> Result<Complement> {
        let (ctx, grid, ring) = (self.local.ctx, self.local.grid, self.local.ring);
        let (shape, mut latest) = (self.shape_left(), None);
        while let Some((owner, count)) = self.next_turn() {
            report_elimination(ctx, shape, self.shape_left())?;
            self.heights[owner] -= count;
            let (mut panel, mut is_pivot_row, mut message) = (Vec::new(), Vec::new(), Vec::new());
            if owner == grid.column.rank() {
                panel = self.waiting.split_off(self.waiting.len() - count);
                panel.reverse();
                self.local.apply(latest.as_ref(), &mut panel)?;
                let action = pass.map_or(Action::Continue, Pass::action);
                let reduce = || self.local.reduce(&panel, self.first_col, action);
                (message, is_pivot_row) = grid.during(Activity::Panels, reduce)?;
            }
            let len = self.local.message_bytes(count, self.first_col);
            let more = len - message.len();
            ctx.grow(&mut message, more)?;
            message.resize(len, 0);
            grid.column.broadcast(owner, &mut message, &mut || {
                self.local.apply(latest.as_ref(), &mut self.waiting)?;
                self.local.apply(latest.take().as_ref(), &mut self.aside)
            })?;

            // The panel was reduced in a copy, so the rows that are left form a Schur complement.
            let action = Action::from(take_counts(&mut &message[..], 1)[0]);
            if let Some(pass) = pass.filter(|_| action != Action::Continue) {
                self.save(pass, counts, &panel)?;
                if action == Action::Stop {
                    return Err(Error::Cancelled);
                }
            }
            let rows = panel.into_iter().zip(is_pivot_row);
            self.set_aside(rows.filter_map(|(row, has_pivot)| (!has_pivot).then_some(row)));
            let unpack = || self.local.unpack(&message, count, self.first_col);
            latest = grid.during(Activity::Packing, unpack)?;
            match &latest {
                Some(received) => {
                    self.pivots += received.pivots;
                    self.width -= received.pivots;
                    self.first_col += received.pivots_here;
                }
                None => self.set_aside_all_without_units()?,
            }
        }
        if self.width > 0 && ring.modulus().exponent > 1 {
            self.local.apply(latest.as_ref(), &mut self.aside)?;
        }
        Ok(Complement {
            rank: self.pivots,
            shape: (shape.0 - self.pivots, self.width),
            rows: ctx.collect(self.aside.iter().map(|row| row.index))?,
            first_col: self.first_col,
        })
    }

    fn shape_left(&self) -> (usize, usize) {
        (self.heights.iter().sum(), self.width)
    }

    /// The row of the grid that has the most rows waiting, and how many it is to take.
    fn next_turn(&self) -> Option<(usize, usize)> {
        let heights = self.heights.iter().copied().enumerate();
        let (owner, height) = heights.min_by_key(|&(_, height)| Reverse(height))?;
        let [short, long] = self.panel_rows;
        let is_large =
            height.min(self.width / self.local.grid.row.size()) >= MIN_LONG_PANELS * long;
        let count = height.min(if is_large { long } else { short });
        (count > 0 && self.width > 0).then_some((owner, count))
    }

    /// Modulo the base itself, rows without a unit are zero, and are dropped.
    fn set_aside(&mut self, rows: impl Iterator<Item = Row<'a, R::Word>>) {
        if self.local.ring.modulus().exponent > 1 {
            self.aside.extend(rows);
        }
    }

    /// After a panel without a pivot few units are likely to be left. All ranks then search their rows
    /// at once, instead of a panel at a time.
    fn set_aside_all_without_units(&mut self) -> Result<()> {
        let (ctx, grid, ring) = (self.local.ctx, self.local.grid, self.local.ring);
        let live = self.first_col * ring.width();
        let nanos = self.waiting.len() * (self.local.cols - self.first_col) / 16;
        let has_unit = ctx.map(nanos, self.waiting.iter(), |row| {
            Ok(u8::from(ring.find_pivot(&row.entries[live..]).is_some()))
        })?;
        let all = grid.row.all_gather(&has_unit)?;
        let mut has_none = (0..has_unit.len()).map(|i| all.iter().all(|part| part[i] == 0));
        let has_no_unit = |_: &mut _| has_none.next() == Some(true);
        let without_units = Vec::from_iter(self.waiting.extract_if(.., has_no_unit));
        self.set_aside(without_units.into_iter().rev());
        self.heights = grid.column.gather_counts(self.waiting.len())?;
        Ok(())
    }

    fn save(&self, pass: &Pass<'_>, counts: &[usize], panel: &[Row<'_, R::Word>]) -> Result<()> {
        let (grid, ring, cols) = (self.local.grid, self.local.ring, self.local.cols);
        let rows = panel
            .iter()
            .chain(self.waiting.iter().rev())
            .chain(&self.aside);
        let words = self.first_col * ring.width()..cols * ring.width();
        let rows: Vec<_> = rows.map(|row| &row.entries[words.clone()]).collect();
        let counts = [counts, &[self.pivots]].concat();
        grid.during(Activity::Saving, || {
            pass.save(ring, &counts, &rows, cols - self.first_col)
        })
    }
}

impl<R: Ring> LocalBlock<'_, R> {
    /// Receivers post for a panel before it is reduced, so its size does not depend on its pivots.
    fn message_bytes(&self, count: usize, first_col: usize) -> usize {
        let entries = (self.stride - first_live_word(self.ring, first_col)) / self.ring.width();
        (HEADER_NUMBERS + count) * NUMBER_BYTES + count * entries * self.lanes.bytes
    }

    /// The message for this column of the grid, and which of the `rows` have a pivot.
    fn reduce(
        &self,
        rows: &[Row<'_, R::Word>],
        first_col: usize,
        action: Action,
    ) -> Result<(Vec<u8>, Vec<bool>)> {
        let (ctx, grid, ring, cols) = (self.ctx, self.grid, self.ring, self.cols);
        let (live, width) = (first_live_word(ring, first_col), ring.width());
        let (skipped, dead) = (live / width, first_col - live / width);
        let copy = |_: &R, i: usize, row: &mut [R::Word]| {
            row[dead * width..].copy_from_slice(&rows[i].entries[first_col * width..cols * width]);
        };
        let shape = (rows.len(), cols - skipped);
        let mut panel = Residues::from_fn(ctx, R::new(ctx, ring.modulus().clone()), shape, copy)?;
        let pivots = panel::reduce(ctx, &grid.row, &mut panel, cols - first_col)?;

        let here = pivots
            .iter()
            .filter(|(place, _)| place.rank == grid.row.rank());
        let here: Vec<_> = here.map(|(place, _)| place.col).collect();
        let mut header = vec![grid.row.all_max(action as usize)?, pivots.len(), here.len()];
        header.extend(here.iter().map(|col| skipped + col));
        header.resize(HEADER_NUMBERS + rows.len(), 0);
        let mut message = ctx.with_capacity(self.message_bytes(rows.len(), first_col))?;
        message.extend_from_slice(bytes_of(&to_numbers(&header)));
        let (mut reduced, mut has_pivot) =
            (Vec::from_iter(panel.split().1), vec![false; rows.len()]);
        for &(_, i) in &pivots {
            for (front, &col) in (dead..).zip(&here) {
                swap_entries(ring, reduced[i], front, col);
            }
            self.lanes
                .append(&reduced[i][..self.stride - live], &mut message);
            has_pivot[i] = true;
        }
        Ok((message, has_pivot))
    }

    /// Reads the message of a panel of `count` rows. Gives `None` if it has no pivot.
    fn unpack(
        &self,
        mut message: &[u8],
        count: usize,
        first_col: usize,
    ) -> Result<Option<ReceivedPanel<R>>> {
        let header = take_counts(&mut message, HEADER_NUMBERS + count);
        let (pivots, found_in) = (header[1], &header[HEADER_NUMBERS..][..header[2]]);
        if pivots == 0 {
            return Ok(None);
        }
        let [sent, live] =
            [first_col, first_col + found_in.len()].map(|col| first_live_word(self.ring, col));
        let len = self.stride - sent;
        let mut entries = self.ctx.zeroed(pivots * len)?;
        self.lanes.take(&mut message, &mut entries);
        let rows = Vec::from_iter((0..pivots).map(|i| &entries[i * len..][live - sent..len]));
        Ok(Some(ReceivedPanel {
            update: Update::new(self.ctx, self.ring, (&rows, live), (first_col, found_in))?,
            pivots,
            pivots_here: found_in.len(),
        }))
    }

    /// Clears the columns of a panel's pivots in `rows`, together with this row of the grid.
    fn apply(&self, panel: Option<&ReceivedPanel<R>>, rows: &mut [Row<'_, R::Word>]) -> Result<()> {
        let Some(panel) = panel else {
            return Ok(());
        };
        self.grid.during(Activity::Updates, || {
            if self.grid.row.size() == 1 {
                return panel.update.apply(self.ctx, self.ring, rows);
            }
            let height = MAX_GATHERED_BYTES.div_ceil(panel.pivots * self.lanes.bytes);
            rows.chunks_mut(height)
                .try_for_each(|rows| self.gather_and_apply(panel, rows))
        })
    }

    fn gather_and_apply(
        &self,
        panel: &ReceivedPanel<R>,
        rows: &mut [Row<'_, R::Word>],
    ) -> Result<()> {
        /// A row's entries under the pivots are far from the last row's, in memory.
        const NANOS_PER_ROW: usize = 300;
        let (ctx, ring, lanes) = (self.ctx, self.ring, self.lanes);
        let (update, count) = (&panel.update, rows.len());
        let mine = ctx.map(count * NANOS_PER_ROW, rows.chunks_mut(TASK_ROWS), |rows| {
            let mut bytes = Vec::new();
            lanes.append(&update.take_factors(ctx, ring, rows)?, &mut bytes);
            Ok(bytes)
        })?;
        let all = self.grid.row.all_gather(&mine.concat())?;
        let bands = update.bands(ctx, ring, rows);
        ctx.for_each(update.nanos(ctx, ring, count), bands, |(first, rows)| {
            let pieces = all.iter().map(|part| {
                let bytes = part.len() / count;
                (&part[first * bytes..], bytes / lanes.bytes * ring.width())
            });
            let (mut pieces, len) = (Vec::from_iter(pieces), panel.pivots * ring.width());
            let mut factors = ctx.zeroed(rows.len() * len)?;
            factors
                .chunks_mut(len)
                .for_each(|row| join_pieces(lanes, &mut pieces, row));
            update.subtract(ctx, ring, rows, &factors)
        })
    }
}
