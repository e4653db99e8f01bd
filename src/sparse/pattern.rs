//! The order of substitution, which depends only on where the entries and the units are.

use std::cmp::Reverse;
use std::mem::replace;

use super::heap::IndexedHeap;
use super::sparse_rows::{Row, SparseRows, poll};
use super::value::Value;
use crate::context::Context;
use crate::error::Result;

/// A row with more open columns is too far from being a pivot row to count.
const HORIZON: u32 = 7;
/// Within the horizon, each further open column divides a row's weight by two to this power.
const DECAY: u32 = 3;
/// The gain of a row that would be a pivot row at once. No column outweighs that by its mere length,
/// since a hub may hold all the units.
const MAX_GAIN: i64 = 1 << (DECAY * (HORIZON - 2));

/// The numbers of entries and of units that a row has in the open columns.
#[derive(Clone, Copy)]
struct OpenEntries {
    open: u32,
    units: u32,
}

impl OpenEntries {
    /// What keeping one of its open columns does towards making the row a pivot.
    fn gain(self, is_unit: bool) -> i64 {
        if self.open < 2 || self.open > HORIZON || self.units == u32::from(is_unit) {
            return 0;
        }
        1 << (DECAY * (HORIZON - self.open))
    }
}

/// The column with the greatest priority is kept first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    gain: i64,
    /// When the gain last changed. Among equals the oldest wins: the closed region then grows
    /// evenly, and chains of substitutions, which make entries large, stay short.
    stamp: Reverse<u64>,
}

/// A row as the priorities last saw it. They are brought up to date only when a column must be
/// kept, by which time most rows that have changed are closed.
#[derive(Clone, Copy)]
struct Snapshot {
    counts: OpenEntries,
    /// When its gain last changed, or 0 if the priorities have that.
    stamp: u64,
}

/// Which columns are open, and which of them is best kept.
pub(super) struct Pattern<'a, T> {
    piece: &'a SparseRows<T>,
    rows: Vec<OpenEntries>,
    counted: Vec<Snapshot>,
    /// The rows with a stamp.
    uncounted: Vec<u32>,
    /// The rows of each column in turn, and whether they have a unit there.
    entries: Vec<(u32, bool)>,
    starts: Vec<usize>,
    is_open: Vec<bool>,
    priorities: Vec<Priority>,
    clock: u64,
    /// Columns whose gain has changed since they were queued.
    changed: Vec<u32>,
    queued_at: u64,
    queue: IndexedHeap<Priority>,
}

impl<'a, T: Value> Pattern<'a, T> {
    pub fn new(ctx: &Context, piece: &'a SparseRows<T>) -> Result<Self> {
        let rows = ctx.collect(piece.rows.iter().map(|row| OpenEntries {
            open: row.len() as u32,
            units: row.iter().filter(|(_, value)| value.is_unit()).count() as u32,
        }))?;
        let (counts, mut total) = (piece.column_counts(ctx)?, 0);
        let mut starts = ctx.with_capacity(piece.cols + 1)?;
        starts.push(0);
        starts.extend(counts.iter().map(|&count| {
            total += count as usize;
            total - count as usize
        }));
        let mut priorities = ctx.collect(counts.iter().map(|&count| Priority {
            gain: i64::from(count).min(MAX_GAIN - 1),
            stamp: Reverse(1),
        }))?;
        let mut entries = ctx.filled(total, (0, false))?;
        for (i, row) in piece.rows.iter().enumerate() {
            poll(ctx, i)?;
            for (col, value) in row {
                let j = *col as usize;
                entries[starts[j + 1]] = (i as u32, value.is_unit());
                starts[j + 1] += 1;
                priorities[j].gain += rows[i].gain(value.is_unit());
            }
        }
        Ok(Self {
            piece,
            counted: ctx.collect(rows.iter().map(|&counts| Snapshot { counts, stamp: 0 }))?,
            uncounted: Vec::new(),
            rows,
            entries,
            starts,
            is_open: ctx.filled(piece.cols, true)?,
            priorities,
            clock: 1,
            changed: (0..piece.cols as u32).collect(),
            queued_at: 0,
            queue: IndexedHeap::new(ctx, piece.cols)?,
        })
    }

    /// Whether row `i` is a pivot row now, or has no open column left.
    pub fn is_ready(&self, i: u32) -> bool {
        let OpenEntries { open, units } = self.rows[i as usize];
        open <= 1 && open == units
    }

    /// Whether the only open entry of row `i` is a unit.
    pub fn is_pivot_row(&self, i: u32) -> bool {
        self.is_ready(i) && self.rows[i as usize].open == 1
    }

    pub fn open_entry<'b>(&self, row: &'b Row<T>) -> Option<&'b (u32, T)> {
        row.iter().find(|(col, _)| self.is_open[*col as usize])
    }

    fn update_priorities(&mut self) {
        for i in self.uncounted.drain(..).map(|i| i as usize) {
            let after = self.rows[i];
            let now = Snapshot {
                counts: after,
                stamp: 0,
            };
            let Snapshot {
                counts: before,
                stamp,
            } = replace(&mut self.counted[i], now);
            if after.open == 0 {
                continue;
            }
            for (col, value) in self.piece.rows[i]
                .iter()
                .filter(|entry| self.is_open[entry.0 as usize])
            {
                let priority = &mut self.priorities[*col as usize];
                priority.gain += after.gain(value.is_unit()) - before.gain(value.is_unit());
                if priority.stamp.0 <= self.queued_at {
                    self.changed.push(*col);
                }
                priority.stamp.0 = priority.stamp.0.max(stamp);
            }
        }
    }

    pub fn best_to_keep(&mut self) -> Option<u32> {
        self.update_priorities();
        for col in self
            .changed
            .drain(..)
            .filter(|&col| self.is_open[col as usize])
        {
            self.queue.set(col, self.priorities[col as usize]);
        }
        self.queued_at = self.clock;
        std::iter::from_fn(|| self.queue.pop()).find(|&col| self.is_open[col as usize])
    }

    /// Closes `col`, and adds the rows that may have become ready to `woken`.
    pub fn close(&mut self, col: u32, woken: &mut Vec<u32>) {
        self.is_open[col as usize] = false;
        for &(i, is_unit) in &self.entries[self.starts[col as usize]..self.starts[col as usize + 1]]
        {
            let before = self.rows[i as usize];
            let after = OpenEntries {
                open: before.open - 1,
                units: before.units - u32::from(is_unit),
            };
            self.rows[i as usize] = after;
            if after.open <= 1 {
                woken.push(i);
            }
            if before.gain(false) == after.gain(false) {
                continue;
            }
            self.clock += 1;
            if replace(&mut self.counted[i as usize].stamp, self.clock) == 0 {
                self.uncounted.push(i);
            }
        }
    }
}
