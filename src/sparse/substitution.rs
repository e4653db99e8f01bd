//! Many unit pivots at once: a triangular submatrix, and its Schur complement row by row.
//!
//! Read the rows as relations between the columns. A row with one open column, and a unit there,
//! expresses that column by the kept ones. When there is no such row, we keep the column that opens
//! the way for most. The other rows, rewritten in the kept columns, are the complement. This is
//! structured Gaussian elimination (LaMacchia and Odlyzko, "Solving large sparse linear systems
//! over finite fields", 1990): it keeps columns few rather than rows short, and builds nothing that
//! a later pivot would only rewrite.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::pattern::Pattern;
use super::round::{PHASE, Round};
use super::sparse_rows::{Row, SparseRows, nonzeros, poll};
use super::value::Value;
use crate::context::Context;
use crate::error::Result;

#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// A row with a longer entry is no pivot row.
    Bits(usize),
    /// The round gives up after so many operations on words.
    Work(f64),
}

/// Runs one round. Returns `None` if an entry overflows, or the work exceeds its limit.
pub(super) fn eliminate<T: Value>(
    ctx: &Context,
    piece: &SparseRows<T>,
    limit: Limit,
) -> Result<Option<Round<T>>> {
    let mut pattern = Pattern::new(ctx, piece)?;
    let mut sums = Accumulator {
        values: ctx.filled(piece.cols, T::from(0))?,
        work: 0,
    };
    let mut expressions: Vec<Row<T>> = ctx.filled(piece.cols, Vec::new())?;
    // An expression is dropped when the last row that needs it is finished.
    let mut uses = piece.column_counts(ctx)?;
    let (mut rest, mut kept) = (Vec::new(), 0);
    let mut ready = BinaryHeap::new();
    let mut woken: Vec<_> = (0..piece.rows.len() as u32).collect();
    let mut finished = ctx.filled(piece.rows.len(), false)?;
    let (mut closed, mut next_check) = (0, 0);
    loop {
        for i in woken
            .drain(..)
            .filter(|&i| pattern.is_ready(i) && !finished[i as usize])
        {
            let row = &piece.rows[i as usize];
            let length: usize = row
                .iter()
                .map(|(col, _)| expressions[*col as usize].len())
                .sum();
            // Rows without a pivot go first, which frees expressions; then the shortest pivot row.
            let is_pivot = pattern.open_entry(row).is_some();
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
        pattern.close(col, &mut woken);
        closed += 1;
        poll(ctx, closed)?;
    }
    Ok(Some(Round {
        units: piece.cols - kept,
        diagonal: Vec::new(),
        rest: SparseRows {
            rows: rest,
            cols: kept,
        },
    }))
}

/// A dense accumulator, zero between uses.
struct Accumulator<T> {
    values: Vec<T>,
    work: usize,
}

impl<T: Value> Accumulator<T> {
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
            let words: usize = expression.iter().map(|(_, value)| value.words()).sum();
            self.work += factor.words() * words;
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
