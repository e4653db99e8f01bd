//! The order of substitution, which depends only on where the entries and the units are.

use std::mem::{replace, take};

use super::rows::column_counts;
use super::sparse_rows::poll;
use super::tournament::Tournament;
use super::value::Value;
use super::vector::Vector;
use crate::context::Context;
use crate::error::Result;

/// A row with more open columns is too far from being a pivot row to count.
const HORIZON: u32 = 7;
/// Within the horizon, each further open column divides a row's weight by two to this power.
const DECAY: u32 = 3;
/// The gain of a row that would be a pivot row at once. No column outweighs that by its mere length,
/// since a hub may hold all the units.
const MAX_GAIN: u64 = 1 << (DECAY * (HORIZON - 2));

#[derive(Clone, Copy)]
struct OpenRow {
    /// The numbers of its entries and of its units in the open columns.
    open: u32,
    units: u32,
    /// Its gains as the priorities have them. They are brought up to date only when a column must
    /// be kept, by which time most rows that have changed are closed.
    counted: [u16; 2],
    /// When its gain last changed, or 0 if the priorities have that.
    stamp: u32,
}

impl OpenRow {
    /// What keeping one of its open columns does towards making the row a pivot row, if the entry
    /// there is no unit, and if it is one.
    #[inline]
    fn gains(self) -> [u16; 2] {
        let gain = match self.open {
            2..=HORIZON => 1 << (DECAY * (HORIZON - self.open)),
            _ => 0,
        };
        [0, 1].map(|own| if self.units == own { 0 } else { gain })
    }
}

/// Which columns are open, and which of them is best kept.
pub(super) struct Pattern<'a> {
    matrix: &'a [Vector],
    rows: Vec<OpenRow>,
    /// The rows with a stamp.
    uncounted: Vec<u32>,
    /// The rows of each column in turn, and whether they have a unit there.
    entries: Vec<(u32, bool)>,
    starts: Vec<usize>,
    /// Zero for a closed column. For an open one its gain, and below that the complement of the time
    /// when it last changed. So among equals the oldest wins: the closed region then grows evenly,
    /// and chains of substitutions, which make entries large, stay short.
    priorities: Tournament,
    stamp_bits: u32,
    clock: u32,
}

impl<'a> Pattern<'a> {
    pub fn new(ctx: &Context, (matrix, cols): (&'a [Vector], usize)) -> Result<Self> {
        let (counts, mut total) = (column_counts(ctx, matrix, cols)?, 0);
        let mut starts = ctx.with_capacity(cols + 1)?;
        starts.push(0);
        starts.extend(counts.iter().map(|&count| {
            total += count as usize;
            total - count as usize
        }));
        let mut gains = ctx.collect(counts.iter().map(|&n| u64::from(n).min(MAX_GAIN - 1)))?;
        let mut entries = ctx.filled(total, (0, false))?;
        let mut rows = ctx.with_capacity(matrix.len())?;
        for (i, row) in matrix.iter().map(Vector::as_short).enumerate() {
            poll(ctx, i)?;
            let mut state = OpenRow {
                open: row.len() as u32,
                units: row.iter().filter(|(_, value)| value.is_unit()).count() as u32,
                counted: [0; 2],
                stamp: 0,
            };
            state.counted = state.gains();
            for &(col, value) in row {
                let j = col as usize;
                entries[starts[j + 1]] = (i as u32, value.is_unit());
                starts[j + 1] += 1;
                gains[j] += u64::from(state.counted[usize::from(value.is_unit())]);
            }
            rows.push(state);
        }
        let longest = u64::from(counts.into_iter().fold(0, u32::max));
        let stamp_bits = ((longest + 1) * MAX_GAIN).leading_zeros();
        let mut priorities = Tournament::new(ctx, cols)?;
        for (j, gain) in gains.into_iter().enumerate() {
            priorities.set(j, gain << stamp_bits | ((1 << stamp_bits) - 1));
        }
        Ok(Self {
            matrix,
            rows,
            uncounted: Vec::new(),
            entries,
            starts,
            priorities,
            stamp_bits,
            clock: 0,
        })
    }

    /// Whether row `i` is a pivot row now, or has no open column left.
    pub fn is_ready(&self, i: u32) -> bool {
        let OpenRow { open, units, .. } = self.rows[i as usize];
        open <= 1 && open == units
    }

    /// Whether the only open entry of row `i` is a unit.
    pub fn is_pivot_row(&self, i: u32) -> bool {
        self.is_ready(i) && self.rows[i as usize].open == 1
    }

    /// The column and the value of that unit.
    pub fn pivot_of(&self, i: u32) -> (u32, i32) {
        let mut row = self.matrix[i as usize].as_short().iter();
        *(row.find(|entry| self.priorities.key(entry.0 as usize) != 0)).expect("is a pivot row")
    }

    /// Some column must be open.
    pub fn best_to_keep(&mut self) -> u32 {
        let latest = (1 << self.stamp_bits) - 1;
        for i in self.uncounted.drain(..) {
            let row = &mut self.rows[i as usize];
            let (after, stamp) = (row.gains(), take(&mut row.stamp));
            let before = replace(&mut row.counted, after);
            if row.open == 0 {
                continue;
            }
            let age = latest - u64::from(stamp).min(latest - 1);
            for &(col, value) in self.matrix[i as usize].as_short() {
                let (key, k) = (
                    self.priorities.key(col as usize),
                    usize::from(value.is_unit()),
                );
                if key != 0 {
                    let gain =
                        (key >> self.stamp_bits) + u64::from(after[k]) - u64::from(before[k]);
                    let key = gain << self.stamp_bits | age.min(key & latest);
                    self.priorities.set(col as usize, key);
                }
            }
        }
        self.priorities.winner() as u32
    }

    /// Closes `col`, and adds the rows that may have become ready to `woken`.
    pub fn close(&mut self, col: u32, woken: &mut Vec<u32>) {
        let j = col as usize;
        self.priorities.set(j, 0);
        for &(i, is_unit) in &self.entries[self.starts[j]..self.starts[j + 1]] {
            let row = &mut self.rows[i as usize];
            let before = row.gains()[0];
            (row.open, row.units) = (row.open - 1, row.units - u32::from(is_unit));
            if row.open <= 1 {
                woken.push(i);
            }
            if before != row.gains()[0] {
                self.clock = self.clock.saturating_add(1);
                if replace(&mut row.stamp, self.clock) == 0 {
                    self.uncounted.push(i);
                }
            }
        }
    }
}
