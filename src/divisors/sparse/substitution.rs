//! Many unit pivots at once: a triangular submatrix, and its Schur complement row by row.
//!
//! Read the rows as relations between the columns. A row with one open column, and a unit there,
//! expresses that column by the kept ones. When there is no such row, we keep the column that
//! opens the way for most. The other rows, rewritten in the kept columns, are the complement.
//! This is the structured elimination of LaMacchia and Odlyzko. It keeps columns few rather than
//! rows short, and builds nothing that a later pivot would only rewrite.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::piece::{Piece, Row, nonzeros, poll};
use super::value::Value;
use super::{PHASE, Round};
use crate::{Context, Result};

#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// A row with a longer entry is no pivot row.
    Bits(usize),
    /// Give up after so many operations on words.
    Work(f64),
}

/// How many columns [`eliminate`] keeps if it refuses no pivot. This needs the pattern only.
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

/// Returns `None` if an entry overflows, or the work exceeds its limit.
pub(super) fn eliminate<T: Value>(
    ctx: &Context,
    piece: &Piece<T>,
    limit: Limit,
) -> Result<Option<Round<T>>> {
    let mut pattern = Pattern::new(ctx, piece)?;
    let mut sums = Sums {
        values: ctx.filled(piece.cols, T::from(0))?,
        work: 0,
    };
    let mut expressions: Vec<Row<T>> = ctx.filled(piece.cols, Vec::new())?;
    let mut uses = piece.column_counts(ctx)?;
    let (mut rest, mut kept) = (Vec::new(), 0);
    let mut ready = BinaryHeap::new();
    let mut woken: Vec<_> = (0..piece.rows.len() as u32).collect();
    let mut finished = ctx.filled(piece.rows.len(), false)?;
    let (mut closed, mut next_check) = (0, 0);
    loop {
        for i in woken.drain(..).filter(|&i| pattern.is_ready(i)) {
            let terms = piece.rows[i as usize].iter();
            let length: usize = terms.map(|(col, _)| expressions[*col as usize].len()).sum();
            let is_pivot = pattern.rows[i as usize].open == 1;
            ready.push(Reverse((is_pivot, length, i)));
        }
        let (col, expression) = if let Some(Reverse((_, _, i))) = ready.pop() {
            if replace(&mut finished[i as usize], true) {
                continue;
            }
            let row = &piece.rows[i as usize];
            let pivot = pattern.open_entry(row);
            let negate = pivot.is_some_and(|(_, unit)| unit.is_negative());
            let Some(sum) = sums.minus_combination(row, negate, &expressions, kept) else {
                return Ok(None);
            };
            if let (Some(_), Limit::Bits(bits)) = (pivot, limit)
                && sum.iter().any(|(_, value)| value.bits() > bits)
            {
                finished[i as usize] = false;
                continue;
            }
            for &(col, _) in row {
                uses[col as usize] -= 1;
                if uses[col as usize] == 0 {
                    expressions[col as usize] = Vec::new();
                }
            }
            if sums.work >= next_check {
                next_check = sums.work + (1 << 14);
                ctx.advance_untimed(PHASE, closed as f64 / piece.cols as f64)?;
                if matches!(limit, Limit::Work(work) if sums.work as f64 > work) {
                    return Ok(None);
                }
            }
            let Some(&(col, _)) = pivot else {
                ctx.grow(&mut rest, 1)?;
                rest.push(sum);
                continue;
            };
            (col, sum)
        } else if let Some(col) = pattern.best_to_keep() {
            kept += 1;
            (col, vec![(kept as u32 - 1, T::from(1))])
        } else {
            break;
        };
        expressions[col as usize] = expression;
        pattern.close(piece, col, &mut woken);
        closed += 1;
        poll(ctx, closed)?;
    }
    Ok(Some(Round {
        units: piece.cols - kept,
        diagonal: Vec::new(),
        rest: Piece {
            rows: rest,
            cols: kept,
        },
    }))
}

/// A dense accumulator, zero between uses.
struct Sums<T> {
    values: Vec<T>,
    work: usize,
}

impl<T: Value> Sums<T> {
    /// Minus the sum of the expressions with the coefficients in `row`, or with their negatives.
    fn minus_combination(
        &mut self,
        row: &Row<T>,
        negate: bool,
        expressions: &[Row<T>],
        kept: usize,
    ) -> Option<Row<T>> {
        let values = &mut self.values[..kept];
        let mut terms = 0;
        for (col, factor) in row {
            let factor = if negate {
                factor.negated()
            } else {
                factor.clone()
            };
            let expression = &expressions[*col as usize];
            for (place, value) in expression {
                let sum = &mut values[*place as usize];
                *sum = sum.minus_product(&factor, value)?;
            }
            self.work += factor.words()
                * expression
                    .iter()
                    .map(|(_, value)| value.words())
                    .sum::<usize>();
            terms += expression.len();
        }
        self.work += row.len();
        let take = |value: &mut T| replace(value, T::from(0));
        // Scanning costs less than sorting unless the sum is very sparse.
        if 16 * terms >= kept {
            return Some(nonzeros(values.iter_mut().map(take)));
        }
        let touched = row.iter().flat_map(|(col, _)| &expressions[*col as usize]);
        let taken = touched.map(|&(place, _)| (place, take(&mut values[place as usize])));
        let mut sum: Row<T> = taken.filter(|(_, value)| !value.is_zero()).collect();
        sum.sort_by_key(|&(place, _)| place);
        sum.shrink_to_fit();
        Some(sum)
    }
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
        if self.open < 2 || self.open > 7 || self.units == u32::from(is_unit) {
            return 0;
        }
        1 << (3 * (7 - self.open))
    }
}

/// Which columns are open, and which of them is best kept.
struct Pattern {
    rows: Vec<Openings>,
    /// The rows of each column, and whether they have a unit there.
    columns: Vec<Vec<(u32, bool)>>,
    is_open: Vec<bool>,
    gains: Vec<i64>,
    /// When each gain last changed. Among equals the oldest wins: the closed region then grows
    /// evenly, and chains of substitutions, which make entries large, stay short.
    stamps: Vec<u64>,
    clock: u64,
    /// Columns whose gain has changed since they were queued.
    changed: Vec<u32>,
    queued_at: u64,
    queue: BinaryHeap<(i64, Reverse<u64>, u32)>,
}

impl Pattern {
    fn new<T: Value>(ctx: &Context, piece: &Piece<T>) -> Result<Self> {
        let mut rows = ctx.with_capacity(piece.rows.len())?;
        rows.extend(piece.rows.iter().map(|row| Openings {
            open: row.len() as u32,
            units: row.iter().filter(|(_, value)| value.is_unit()).count() as u32,
        }));
        let columns = piece.columns(ctx, |i, value| (i, value.is_unit()))?;
        let gain = |&(i, is_unit): &(u32, bool)| rows[i as usize].gain(is_unit);
        let gains = columns
            .iter()
            .map(|column| column.iter().map(gain).sum::<i64>() + column.len() as i64)
            .collect();
        Ok(Self {
            rows,
            columns,
            is_open: ctx.filled(piece.cols, true)?,
            gains,
            stamps: ctx.filled(piece.cols, 1)?,
            clock: 1,
            changed: (0..piece.cols as u32).collect(),
            queued_at: 0,
            queue: BinaryHeap::new(),
        })
    }

    /// Whether row `i` is a pivot row now, or has no open column left.
    fn is_ready(&self, i: u32) -> bool {
        let Openings { open, units } = self.rows[i as usize];
        open <= 1 && open == units
    }

    fn open_entry<'a, T>(&self, row: &'a Row<T>) -> Option<&'a (u32, T)> {
        row.iter().find(|(col, _)| self.is_open[*col as usize])
    }

    fn best_to_keep(&mut self) -> Option<u32> {
        let open = self
            .changed
            .drain(..)
            .filter(|&col| self.is_open[col as usize]);
        self.queue.extend(open.map(|col| {
            (
                self.gains[col as usize],
                Reverse(self.stamps[col as usize]),
                col,
            )
        }));
        self.queued_at = self.clock;
        loop {
            let (_, Reverse(stamp), col) = self.queue.pop()?;
            if self.is_open[col as usize] && stamp == self.stamps[col as usize] {
                return Some(col);
            }
        }
    }

    /// Closes `col`, and adds the rows that may have become ready to `woken`.
    fn close<T: Value>(&mut self, piece: &Piece<T>, col: u32, woken: &mut Vec<u32>) {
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
                    self.gains[j] += after.gain(value.is_unit()) - before.gain(value.is_unit());
                    if replace(&mut self.stamps[j], self.clock) <= self.queued_at {
                        self.changed.push(*other);
                    }
                }
            }
        }
    }
}
