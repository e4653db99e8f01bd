//! The order of substitution, which depends only on where the entries and the units are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::piece::{Piece, Row, poll};
use super::value::Value;
use crate::context::Context;
use crate::error::Result;

/// A row with more open columns is too far from being a pivot row to count...
const HORIZON: u32 = 7;
/// ...and below that, each one more divides its weight by two to this power.
const DECAY: u32 = 3;

/// How many columns substitution keeps if it refuses no pivot.
pub(super) fn fewest_kept<T: Value>(ctx: &Context, piece: &Piece<T>) -> Result<usize> {
    let (mut pattern, mut kept) = (Pattern::new(ctx, piece)?, 0);
    let mut woken: Vec<_> = (0..piece.rows.len() as u32).collect();
    for closed in 0..piece.cols {
        poll(ctx, closed)?;
        let mut ready = std::iter::from_fn(|| woken.pop()).filter(|&i| pattern.is_ready(i));
        let pivot = ready.find_map(|i| pattern.open_entry(&piece.rows[i as usize]));
        kept += usize::from(pivot.is_none());
        let col = pivot
            .map(|&(col, _)| col)
            .or_else(|| pattern.best_to_keep());
        pattern.close(piece, col.expect("a column is open"), &mut woken);
    }
    Ok(kept)
}

/// What a row has in the open columns.
#[derive(Clone, Copy)]
struct Openings {
    open: u32,
    units: u32,
}

impl Openings {
    /// What keeping one of its open columns does towards making the row a pivot.
    fn gain(self, is_unit: bool) -> i64 {
        if self.open < 2 || self.open > HORIZON || self.units == u32::from(is_unit) {
            return 0;
        }
        1 << (DECAY * (HORIZON - self.open))
    }
}

/// The greatest is kept first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    gain: i64,
    /// When the gain last changed. Among equals the oldest wins: the closed region then grows
    /// evenly, and chains of substitutions, which make entries large, stay short.
    stamp: Reverse<u64>,
}

/// Which columns are open, and which of them is best kept.
pub(super) struct Pattern {
    rows: Vec<Openings>,
    /// The rows of each column, and whether they have a unit there.
    columns: Vec<Vec<(u32, bool)>>,
    is_open: Vec<bool>,
    merits: Vec<Merit>,
    clock: u64,
    /// Columns whose gain has changed since they were queued.
    changed: Vec<u32>,
    queued_at: u64,
    queue: BinaryHeap<(Merit, u32)>,
}

impl Pattern {
    pub fn new<T: Value>(ctx: &Context, piece: &Piece<T>) -> Result<Self> {
        let mut rows = ctx.with_capacity(piece.rows.len())?;
        rows.extend(piece.rows.iter().map(|row| Openings {
            open: row.len() as u32,
            units: row.iter().filter(|(_, value)| value.is_unit()).count() as u32,
        }));
        let columns = piece.columns(ctx, |i, value| (i, value.is_unit()))?;
        let gain = |&(i, is_unit): &(u32, bool)| rows[i as usize].gain(is_unit);
        let mut merits = ctx.with_capacity(piece.cols)?;
        merits.extend(columns.iter().map(|column| Merit {
            gain: column.iter().map(gain).sum::<i64>() + column.len() as i64,
            stamp: Reverse(1),
        }));
        Ok(Self {
            rows,
            columns,
            is_open: ctx.filled(piece.cols, true)?,
            merits,
            clock: 1,
            changed: (0..piece.cols as u32).collect(),
            queued_at: 0,
            queue: BinaryHeap::new(),
        })
    }

    /// Whether row `i` is a pivot row now, or has no open column left.
    pub fn is_ready(&self, i: u32) -> bool {
        let Openings { open, units } = self.rows[i as usize];
        open <= 1 && open == units
    }

    /// Whether its only open entry is a unit.
    pub fn is_pivot_row(&self, i: u32) -> bool {
        self.is_ready(i) && self.rows[i as usize].open == 1
    }

    pub fn open_entry<'a, T>(&self, row: &'a Row<T>) -> Option<&'a (u32, T)> {
        row.iter().find(|(col, _)| self.is_open[*col as usize])
    }

    pub fn best_to_keep(&mut self) -> Option<u32> {
        let open = self
            .changed
            .drain(..)
            .filter(|&col| self.is_open[col as usize]);
        self.queue
            .extend(open.map(|col| (self.merits[col as usize], col)));
        self.queued_at = self.clock;
        loop {
            let (merit, col) = self.queue.pop()?;
            if self.is_open[col as usize] && merit == self.merits[col as usize] {
                return Some(col);
            }
        }
    }

    /// Closes `col`, and adds the rows that may have become ready to `woken`.
    pub fn close<T: Value>(&mut self, piece: &Piece<T>, col: u32, woken: &mut Vec<u32>) {
        self.is_open[col as usize] = false;
        for &(i, is_unit) in &self.columns[col as usize] {
            let before = self.rows[i as usize];
            let after = Openings {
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
            for (other, value) in &piece.rows[i as usize] {
                let j = *other as usize;
                if self.is_open[j] {
                    let merit = &mut self.merits[j];
                    merit.gain += after.gain(value.is_unit()) - before.gain(value.is_unit());
                    if replace(&mut merit.stamp.0, self.clock) <= self.queued_at {
                        self.changed.push(*other);
                    }
                }
            }
        }
    }
}
