//! Sparse elimination with Markowitz pivoting: one pivot at a time, in an order that limits fill
//! (Markowitz, "The elimination form of the inverse and its application to linear programming",
//! 1957).

use std::mem::take;

use super::buckets::Buckets;
use super::round::Round;
use super::sparse_rows::PHASE;
use super::sparse_rows::{Row, SparseRows};
use super::value::Value;
use crate::context::Context;
use crate::error::Result;

/// How many of the shortest rows, and of the shortest columns, offer a pivot.
const PER_QUEUE: usize = 2;
/// A row this many times longer than the pivot row is searched rather than merged with it.
const SEARCH_RATIO: usize = 16;

/// A fill-free pivot in a longer column has a row of one or two entries, which substitution takes
/// without moving the column.
const MAX_FREE_COLUMN: u32 = 4;

/// Which pivots a round takes.
#[derive(Clone, Copy)]
pub(super) enum Pivots {
    /// Units in short columns whose elimination adds no more entries than it removes.
    FillFree,
    /// Any entry, with Euclid's algorithm where it does not divide its row and column. The round
    /// ends after `count` pivots or `budget` operations on words.
    Any { count: usize, budget: f64 },
}

/// Runs one round. An overflow ends it early, but loses nothing: each operation is unimodular.
pub(super) fn eliminate<T: Value>(
    ctx: &Context,
    piece: SparseRows<T>,
    pivots: Pivots,
) -> Result<Round<T>> {
    let order = piece.order();
    let (count, budget) = match pivots {
        Pivots::FillFree => (order, f64::INFINITY),
        Pivots::Any { count, budget } => (count, budget),
    };
    if matches!(pivots, Pivots::FillFree)
        && piece
            .column_counts(ctx)?
            .iter()
            .all(|&count| count > MAX_FREE_COLUMN)
    {
        return Ok(Round::idle(piece));
    }
    let mut matrix = Elimination::new(ctx, piece, pivots)?;
    let (mut units, mut diagonal) = (0, Vec::new());
    let mut next_check = 0;
    let mut unfinished = None;
    while units + diagonal.len() < count && matrix.work as f64 <= budget {
        if matrix.work >= next_check {
            next_check = matrix.work + (1 << 14);
            ctx.advance_untimed(PHASE, (units + diagonal.len()) as f64 / order as f64)?;
        }
        let Some((i, col)) = unfinished.take().or_else(|| matrix.choose()) else {
            break;
        };
        match matrix.step(ctx, i, col)? {
            Step::Isolated(pivot) if pivot.is_unit() => units += 1,
            Step::Isolated(pivot) => diagonal.push(pivot.into()),
            Step::Smaller(i, col) => unfinished = Some((i, col)),
            Step::Overflow => break,
        }
    }
    let (mut rows, cols) = (matrix.rows, matrix.columns.len());
    rows.iter_mut()
        .for_each(|row| row.retain(|(_, value)| !value.is_zero()));
    Ok(Round {
        units,
        diagonal,
        rest: SparseRows { rows, cols },
    })
}

enum Step<T> {
    /// The pivot was left alone in its row and column, and is removed.
    Isolated(T),
    /// A remainder at this row and column is the next pivot.
    Smaller(u32, u32),
    Overflow,
}

struct Elimination<T> {
    pivots: Pivots,
    /// Long rows keep cancelled entries as zeros.
    rows: Vec<Row<T>>,
    /// The rows that have, or once had, an entry in each column; some may be listed twice.
    columns: Vec<Vec<u32>>,
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// A line that offers no pivot leaves its queue until it changes.
    row_queue: Buckets,
    column_queue: Buckets,
    scratch: Row<T>,
    work: usize,
}

fn entry<T: Value>(row: &Row<T>, col: u32) -> Option<&T> {
    let place = row.binary_search_by_key(&col, |&(col, _)| col).ok()?;
    Some(&row[place].1).filter(|value| !value.is_zero())
}

impl<T: Value> Elimination<T> {
    fn new(ctx: &Context, piece: SparseRows<T>, pivots: Pivots) -> Result<Self> {
        let columns = piece.columns(ctx, |i, _| i)?;
        let row_counts: Vec<_> = piece.rows.iter().map(|row| row.len() as u32).collect();
        let column_counts: Vec<_> = columns.iter().map(|column| column.len() as u32).collect();
        Ok(Self {
            pivots,
            row_queue: Buckets::new(ctx, &row_counts, piece.cols)?,
            column_queue: Buckets::new(ctx, &column_counts, piece.rows.len())?,
            rows: piece.rows,
            columns,
            row_counts,
            column_counts,
            scratch: Vec::new(),
            work: 0,
        })
    }

    /// Markowitz's bound on the fill, times the steps that Euclid's algorithm may need.
    fn cost(&self, i: u32, col: u32, value: &T) -> Option<u64> {
        let across = u64::from(self.row_counts[i as usize]) - 1;
        let down = u64::from(self.column_counts[col as usize]) - 1;
        let fill = across * down;
        match self.pivots {
            Pivots::FillFree => (value.is_unit() && fill <= across + down + 1).then_some(fill),
            Pivots::Any { .. } if value.is_unit() => Some(fill),
            Pivots::Any { .. } => {
                Some((fill + across + down).saturating_mul(2 + value.bits() as u64))
            }
        }
    }

    fn choose(&mut self) -> Option<(u32, u32)> {
        let mut offers = [[None; PER_QUEUE]; 2];
        let free = matches!(self.pivots, Pivots::FillFree);
        for offer in &mut offers[0] {
            while !free
                && offer.is_none()
                && let Some(i) = self.row_queue.pop()
            {
                let row = &self.rows[i as usize];
                self.work += row.len();
                let entries = row.iter().filter(|(_, value)| !value.is_zero());
                *offer = entries
                    .filter_map(|(col, value)| Some((self.cost(i, *col, value)?, i, *col)))
                    .min();
            }
        }
        for offer in &mut offers[1] {
            while offer.is_none()
                && let Some(col) = self.column_queue.pop()
            {
                if free && self.column_counts[col as usize] > MAX_FREE_COLUMN {
                    continue;
                }
                let mut column = take(&mut self.columns[col as usize]);
                self.work += column.len();
                column.retain(|&i| {
                    let value = entry(&self.rows[i as usize], col);
                    if let Some(cost) = value.and_then(|value| self.cost(i, col, value))
                        && offer.is_none_or(|(best, _, _)| cost < best)
                    {
                        *offer = Some((cost, i, col));
                    }
                    value.is_some()
                });
                self.columns[col as usize] = column;
            }
        }
        for &(_, i, _) in offers[0].iter().flatten().rev() {
            self.row_queue.set(i, self.row_counts[i as usize]);
        }
        for &(_, _, col) in offers[1].iter().flatten().rev() {
            self.column_queue.set(col, self.column_counts[col as usize]);
        }
        let best = offers
            .into_iter()
            .flatten()
            .flatten()
            .min_by_key(|offer| offer.0);
        best.map(|(_, i, col)| (i, col))
    }

    /// Reduces the pivot's column modulo the pivot and, if that clears it, the pivot's row.
    fn step(&mut self, ctx: &Context, i: u32, col: u32) -> Result<Step<T>> {
        let mut row = take(&mut self.rows[i as usize]);
        row.retain(|(_, value)| !value.is_zero());
        let pivot = entry(&row, col).expect("a pivot is not zero").clone();
        let mut column = take(&mut self.columns[col as usize]);
        column.sort_unstable();
        column.dedup();
        let mut survivors = vec![i];
        let mut smallest: Option<(u32, T)> = None;
        for other in column {
            let Some(value) = entry(&self.rows[other as usize], col) else {
                continue;
            };
            let (factor, rest) = value.divide(&pivot);
            let before = self.work;
            if !factor.is_zero() && self.subtract(other, &factor, &row).is_none() {
                self.rows[i as usize] = row;
                return Ok(Step::Overflow);
            }
            if (before ^ self.work) >> 16 != 0 {
                ctx.check()?;
            }
            self.row_queue.set(other, self.row_counts[other as usize]);
            if !rest.is_zero() {
                survivors.push(other);
                if smallest
                    .as_ref()
                    .is_none_or(|(_, best)| rest.cmp_abs(best).is_lt())
                {
                    smallest = Some((other, rest));
                }
            }
        }
        self.columns[col as usize] = survivors;
        let mut next = smallest.map(|(other, _)| (other, col));
        if next.is_none() {
            next = self
                .reduce_row(&mut row, col, &pivot)
                .map(|other| (i, other));
        }
        for &(col, _) in &row {
            self.column_queue.set(col, self.column_counts[col as usize]);
        }
        self.work += row.len();
        row.retain(|(_, value)| !value.is_zero());
        row.shrink_to_fit();
        self.row_counts[i as usize] = row.len() as u32;
        self.row_queue.set(i, row.len() as u32);
        self.rows[i as usize] = row;
        Ok(next.map_or(Step::Isolated(pivot), |(i, col)| Step::Smaller(i, col)))
    }

    /// Column operations with a pivot that is alone in its column, which change its row only.
    /// Returns the column of the best remainder; if there is none, the pivot is erased too.
    fn reduce_row(&mut self, row: &mut Row<T>, col: u32, pivot: &T) -> Option<u32> {
        for (_, value) in row.iter_mut().filter(|(other, _)| *other != col) {
            self.work += value.words() * pivot.words();
            *value = value.divide(pivot).1;
        }
        let remainders = row
            .iter()
            .filter(|(other, value)| *other != col && !value.is_zero());
        let cost = |(other, value): &&(u32, T)| {
            value.bits() * self.column_counts[*other as usize] as usize
        };
        let next = remainders.min_by_key(cost).map(|&(other, _)| other);
        for (other, value) in row {
            if next.is_none() {
                *value = T::from(0);
            }
            self.column_counts[*other as usize] -= u32::from(value.is_zero());
        }
        next
    }

    /// Subtracts `factor * source` from row `i`. After an overflow the row is as it was, but the
    /// counts are void.
    fn subtract(&mut self, i: u32, factor: &T, source: &Row<T>) -> Option<()> {
        let row = &mut self.rows[i as usize];
        let (zero, scratch) = (T::from(0), &mut self.scratch);
        scratch.clear();
        let mut update = |old: &T, col: u32, value: &T| {
            let new = old.minus_product(factor, value)?;
            self.work += factor.words() * value.words();
            if old.is_zero() {
                self.row_counts[i as usize] += 1;
                self.column_counts[col as usize] += 1;
                self.columns[col as usize].push(i);
            } else if new.is_zero() {
                self.row_counts[i as usize] -= 1;
                self.column_counts[col as usize] -= 1;
            }
            Some((col, new))
        };
        let mut place = 0;
        for (col, value) in source {
            place += if row.len() > SEARCH_RATIO * source.len() {
                row[place..].partition_point(|(other, _)| other < col)
            } else {
                row[place..]
                    .iter()
                    .take_while(|(other, _)| other < col)
                    .count()
            };
            let old = row.get(place).filter(|(other, _)| other == col);
            scratch.push(update(old.map_or(&zero, |(_, old)| old), *col, value)?);
        }
        if row.len() > SEARCH_RATIO * source.len() {
            for (col, new) in scratch.drain(..) {
                match row.binary_search_by_key(&col, |&(col, _)| col) {
                    Ok(place) => row[place].1 = new,
                    Err(place) => row.insert(place, (col, new)),
                }
            }
        } else {
            self.work += row.len() / 4;
            let mut merged = Vec::with_capacity(self.row_counts[i as usize] as usize);
            let mut keep = |entry: (u32, T)| {
                if !entry.1.is_zero() {
                    merged.push(entry);
                }
            };
            let mut old = take(row).into_iter().peekable();
            for new in scratch.drain(..) {
                while let Some(entry) = old.next_if(|entry| entry.0 < new.0) {
                    keep(entry);
                }
                old.next_if(|entry| entry.0 == new.0);
                keep(new);
            }
            old.for_each(keep);
            *row = merged;
        }
        Some(())
    }
}
