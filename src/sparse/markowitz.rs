//! Sparse elimination with Markowitz pivoting: one pivot at a time, of any size, in an order that limits
//! fill (Markowitz, "The elimination form of the inverse and its application to linear programming",
//! 1957).

use std::mem::take;

use super::buckets::Buckets;
use super::round::Round;
use super::sparse_rows::{PHASE, SparseRows, poll};
use super::value::Value;
use super::vector::{Row, Vector};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

/// How many of the shortest rows, and of the shortest columns, offer a pivot.
const PER_QUEUE: usize = 2;
/// A row this many times longer than the pivot row is searched rather than merged with it.
const SEARCH_RATIO: usize = 16;

/// A round ends after `count` pivots or `budget` operations on words.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub count: usize,
    pub budget: f64,
}

/// The operations of some rounds, in order.
#[derive(Default)]
pub(super) struct Record {
    /// The row, column and value of each pivot, when it stood alone in both.
    pub pivots: Vec<(usize, usize, Int)>,
    /// A row, and the multiple of another that was subtracted from it.
    pub row_operations: Vec<(usize, Int, usize)>,
    /// The steps of [`super::ColumnOperations`].
    pub column_operations: Vec<(usize, Vector)>,
}

impl Record {
    pub fn append(&mut self, later: &mut Self) {
        self.pivots.append(&mut later.pivots);
        self.row_operations.append(&mut later.row_operations);
        self.column_operations.append(&mut later.column_operations);
    }
}

/// Runs one round, which leaves all lines in their places. An overflow loses nothing, since each
/// operation is unimodular, and the round goes on with long entries.
pub(super) fn eliminate(
    ctx: &Context,
    piece: SparseRows,
    mut limits: Limits,
    mut record: Option<&mut Record>,
) -> Result<Round> {
    let mut round = Round::of_units(0, piece);
    if round.rest.is_short() {
        let short = |row: Vector| row.into_short().expect("is short");
        let rows = ctx.collect(take(&mut round.rest.rows).into_iter().map(short))?;
        if !run(ctx, rows, &mut round, &mut limits, record.as_deref_mut())? {
            return Ok(round);
        }
    }
    ctx.require_memory(round.rest.nonzeros() * size_of::<(u32, Int)>())?;
    let rows = ctx.collect(
        take(&mut round.rest.rows)
            .into_iter()
            .map(Vector::into_long),
    )?;
    run(ctx, rows, &mut round, &mut limits, record)?;
    Ok(round)
}

/// Goes on with a `round` whose rest has these `rows`, and tells whether an entry overflowed.
fn run<T: Value>(
    ctx: &Context,
    rows: Vec<Row<T>>,
    round: &mut Round,
    limits: &mut Limits,
    record: Option<&mut Record>,
) -> Result<bool> {
    let order = rows.len().min(round.rest.cols);
    let Limits { count, budget } = *limits;
    let mut matrix = Elimination::new(ctx, (rows, round.rest.cols), record)?;
    let (
        Round {
            units, diagonal, ..
        },
        mut has_overflowed,
    ) = (&mut *round, false);
    let mut next_check = 0;
    let mut unfinished = None;
    while !has_overflowed && *units + diagonal.len() < count && matrix.work as f64 <= budget {
        if matrix.work >= next_check {
            next_check = matrix.work + (1 << 14);
            ctx.advance_untimed(PHASE, (*units + diagonal.len()) as f64 / order as f64)?;
        }
        let Some((i, col)) = unfinished.take().or_else(|| matrix.choose()) else {
            break;
        };
        match matrix.step(ctx, i, col)? {
            Step::Isolated(pivot) => {
                if let Some(record) = &mut matrix.record {
                    (record.pivots).push((i as usize, col as usize, pivot.clone().into()));
                }
                match pivot.is_unit() {
                    true => *units += 1,
                    false => diagonal.push(pivot.into()),
                }
            }
            Step::Smaller(i, col) => unfinished = Some((i, col)),
            Step::Overflow => has_overflowed = true,
        }
    }
    limits.budget -= matrix.work as f64;
    round.rest.rows = ctx.collect(matrix.rows.into_iter().map(|mut row| {
        row.retain(|(_, value)| !value.is_zero());
        T::vector(row)
    }))?;
    Ok(has_overflowed)
}

enum Step<T> {
    /// The pivot was left alone in its row and column, and is removed.
    Isolated(T),
    /// A remainder at this row and column is the next pivot.
    Smaller(u32, u32),
    Overflow,
}

struct Elimination<'a, T> {
    record: Option<&'a mut Record>,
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

impl<'a, T: Value> Elimination<'a, T> {
    fn new(
        ctx: &Context,
        (rows, cols): (Vec<Row<T>>, usize),
        record: Option<&'a mut Record>,
    ) -> Result<Self> {
        let row_counts = ctx.collect(rows.iter().map(|row| row.len() as u32))?;
        let mut column_counts = ctx.zeroed::<u32>(cols)?;
        (rows.iter().flatten()).for_each(|&(col, _)| column_counts[col as usize] += 1);
        ctx.require_memory(rows.iter().map(Vec::len).sum::<usize>() * size_of::<u32>())?;
        let with_room = |&count: &u32| Vec::with_capacity(count as usize);
        let mut columns = ctx.collect(column_counts.iter().map(with_room))?;
        for (i, row) in rows.iter().enumerate() {
            poll(ctx, i)?;
            (row.iter()).for_each(|&(col, _)| columns[col as usize].push(i as u32));
        }
        Ok(Self {
            record,
            row_queue: Buckets::new(ctx, &row_counts, cols)?,
            column_queue: Buckets::new(ctx, &column_counts, rows.len())?,
            rows,
            columns,
            row_counts,
            column_counts,
            scratch: Vec::new(),
            work: 0,
        })
    }

    /// Markowitz's bound on the fill, times the steps that Euclid's algorithm may need.
    fn cost(&self, i: u32, col: u32, value: &T) -> u64 {
        let across = u64::from(self.row_counts[i as usize]) - 1;
        let down = u64::from(self.column_counts[col as usize]) - 1;
        let fill = across * down;
        match value.is_unit() {
            true => fill,
            false => (fill + across + down).saturating_mul(2 + value.bits() as u64),
        }
    }

    fn choose(&mut self) -> Option<(u32, u32)> {
        let mut offers = [[None; PER_QUEUE]; 2];
        for offer in &mut offers[0] {
            while offer.is_none()
                && let Some(i) = self.row_queue.pop()
            {
                let row = &self.rows[i as usize];
                self.work += row.len();
                let entries = row.iter().filter(|(_, value)| !value.is_zero());
                *offer = entries
                    .map(|(col, value)| (self.cost(i, *col, value), i, *col))
                    .min();
            }
        }
        for offer in &mut offers[1] {
            while offer.is_none()
                && let Some(col) = self.column_queue.pop()
            {
                let mut column = take(&mut self.columns[col as usize]);
                self.work += column.len();
                column.retain(|&i| {
                    let value = entry(&self.rows[i as usize], col);
                    if let Some(cost) = value.map(|value| self.cost(i, col, value))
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
            if let Some(record) = self.record.as_mut().filter(|_| !factor.is_zero()) {
                (record.row_operations).push((other as usize, factor.into(), i as usize));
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
        if let Some(record) = self.record.as_mut().filter(|_| row.len() > 1) {
            let quotients = row.iter().map(|(j, value)| (*j, value.divide(pivot).0));
            let step = quotients.filter(|(_, quotient)| !quotient.is_zero());
            (record.column_operations).push((col as usize, T::vector(step.collect())));
        }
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
