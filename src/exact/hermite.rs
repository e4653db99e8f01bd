//! The Hermite form by row operations over Z, for small matrices and those that collapse.
//!
//! Rows join a reduced basis one by one, which keeps all entries as short as minors: Kannan and
//! Bachem, "Polynomial algorithms for computing the Smith and Hermite normal forms of an integer
//! matrix" (1979). It gives up as soon as its pace says that lifting would be quicker.

use std::cmp::Reverse;
use std::ops::Range;

use super::basis_row::{Row, reduce_by_all, taken};
use super::budget::Budget;
use super::hermite_words::reduce_first_rows;
use super::matrix::IntMatrix;
use crate::bigint::Int;
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// Elimination in words neither skips zeros nor polls.
const MAX_WORD_COLS: usize = 64;
const MAX_WORD_ROWS: usize = 1 << 10;
/// So few rows gain less from a good order than it takes to find.
const MAX_UNORDERED_ROWS: usize = 4;

/// A Hermite basis, or `None` once the `budget` is spent. With `recorded`, each row has a unit
/// vector beside it.
fn echelon(
    ctx: &Context,
    a: &DenseMatrix,
    mut budget: Budget,
    recorded: bool,
) -> Result<Option<Vec<Row>>> {
    let width = a.cols() + if recorded { a.rows() } else { 0 };
    let order = insertion_order(ctx, a)?;
    let (mut rows, done) = match budget.is_endless() && (1..=MAX_WORD_COLS).contains(&width) {
        true => in_words(ctx, a, &order, width)?,
        false => (Vec::new(), 0),
    };
    for (count, i) in order.into_iter().enumerate().skip(done) {
        let mut row = ctx.with_capacity(width)?;
        row.extend(a.row(i).iter());
        row.resize(width, Int::ZERO);
        if recorded {
            row[a.cols() + i] = Int::ONE;
        }
        budget.pass(width)?;
        let changed = insert(&mut budget, &mut rows, row)?;
        for i in (0..changed.end).rev() {
            let (row, below) = rows[i..].split_first_mut().expect("a row");
            let below = &below[changed.start.saturating_sub(i + 1)..];
            if reduce_by_all(&mut budget, below, &mut row.entries)? {
                row.find_support(row.col());
                budget.pass(width - row.col())?;
            }
            if budget.is_spent(count + 1) {
                return Ok(None);
            }
        }
        if budget.is_spent(count + 1) {
            return Ok(None);
        }
    }
    Ok(Some(rows))
}

/// The Hermite basis of as many first rows of the `order` as words allow, and their number.
fn in_words(
    ctx: &Context,
    a: &DenseMatrix,
    order: &[usize],
    width: usize,
) -> Result<(Vec<Row>, usize)> {
    let order = &order[..order.len().min(MAX_WORD_ROWS)];
    let mut words = ctx.with_capacity(order.len() * width)?;
    for &i in order.iter().take_while(|&&i| a.row(i).bits() < 64) {
        let row = a.row(i);
        words.extend((0..a.cols()).map(|j| row.limb(j, 0) as i64));
        words.extend((0..width - a.cols()).map(|k| i64::from(k == i)));
    }
    let done = reduce_first_rows(&mut words, width);
    let nonzero = |row: &&[i64]| row.iter().any(|&x| x != 0);
    let rows = words.chunks(width).take(done).take_while(nonzero);
    let rows = rows.map(|row| Row::new(row.iter().map(|&x| x.into()).collect()));
    Ok((rows.collect(), done))
}

/// Rows that start late and end early come first: a triangular matrix then needs no gcd.
/// Short rows come before long ones, whose entries they often divide.
fn insertion_order(ctx: &Context, a: &DenseMatrix) -> Result<Vec<usize>> {
    let mut order = ctx.collect(0..a.rows())?;
    if a.rows() <= MAX_UNORDERED_ROWS {
        return Ok(order);
    }
    order.sort_by_cached_key(|&i| {
        let (row, cols) = (a.row(i), 0..a.cols());
        let mut support = cols.filter(|&j| !row.is_zero(j));
        (Reverse(support.next()), support.next_back(), row.bits())
    });
    Ok(order)
}

/// Adds `row` to an echelon form, and returns a range that holds all rows that changed.
fn insert(budget: &mut Budget, rows: &mut Vec<Row>, mut row: Vec<Int>) -> Result<Range<usize>> {
    let (mut changed, mut place, gcds) = (0..0, 0, budget.gcds);
    let mut note = |k| changed = if changed.is_empty() { k } else { changed.start }..k + 1;
    for col in 0..row.len() {
        if row[col].is_zero() {
            continue;
        }
        place += rows[place..]
            .iter()
            .take_while(|row| row.col() < col)
            .count();
        let Some(pivot_row) = rows.get_mut(place).filter(|row| row.col() == col) else {
            if row[col].is_negative() {
                row[col..].iter_mut().for_each(Int::negate);
            }
            budget.plain_pivots += usize::from(budget.gcds == gcds && !row[col].is_one());
            rows.insert(place, Row::new(row));
            note(place);
            break;
        };
        pivot_row.reduce(budget, &mut row)?;
        if !row[col].is_zero() {
            pivot_row.take_gcd(budget, &mut row)?;
            note(place);
        }
    }
    Ok(changed)
}

/// The nonzero rows of the Hermite form, if they come cheaply.
pub(crate) fn hermite_basis(ctx: &Context, a: &DenseMatrix) -> Result<Option<DenseMatrix>> {
    let rows = echelon(ctx, a, Budget::of(ctx, a)?, false)?;
    rows.map(|mut rows| taken(ctx, &mut rows, 0..a.cols()))
        .transpose()
}

/// Reduces the entries above the pivots in some `columns` of a triangular matrix, which has them at
/// these ascending `places`.
pub(crate) fn reduce_above_pivots(
    ctx: &Context,
    columns: &DenseMatrix,
    places: &[usize],
) -> Result<DenseMatrix> {
    let (mut a, mut meter) = (IntMatrix::of(ctx, columns)?, Meter::new(ctx));
    for i in (0..a.rows.len()).rev() {
        let (row, below) = a.rows[i..].split_first_mut().expect("a row");
        for k in places.partition_point(|&j| j <= i)..a.cols {
            let pivot_row = &below[places[k] - i - 1];
            meter.spend(1)?;
            if row[k].is_negative() || row[k] >= pivot_row[k] {
                let quotient = row[k].div_mod_floor(&pivot_row[k]).0;
                meter.spend(row.sub_mul(&quotient, pivot_row, k))?;
            }
        }
    }
    a.into_dense(ctx)
}

/// The Hermite form of `[A | I]`.
pub(crate) struct AugmentedHermite {
    rows: Vec<Row>,
    /// The number of columns of `A`.
    cols: usize,
}

impl AugmentedHermite {
    /// With more rows, lifting finds the transform sooner.
    pub const MAX_ROWS: usize = 24;

    pub fn of(ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        let rows = echelon(ctx, a, Budget::endless(ctx), true)?.expect("an endless budget");
        Ok(Self {
            rows,
            cols: a.cols(),
        })
    }

    fn record(&self) -> Range<usize> {
        self.cols..self.cols + self.rows.len()
    }

    pub fn form_and_transform(mut self, ctx: &Context) -> Result<(DenseMatrix, DenseMatrix)> {
        let (record, rows) = (self.record(), &mut self.rows);
        Ok((taken(ctx, rows, 0..self.cols)?, taken(ctx, rows, record)?))
    }

    pub fn kernel(mut self, ctx: &Context) -> Result<DenseMatrix> {
        let record = self.record();
        let rank = self.rows.partition_point(|row| row.col() < self.cols);
        taken(ctx, &mut self.rows[rank..], record)
    }

    /// Reducing `[-b | 0]` leaves `[x A - b | x]`, and `x A - b` is zero if it can be.
    pub fn solutions(&self, ctx: &Context, b: &DenseMatrix) -> Result<(DenseMatrix, Vec<bool>)> {
        let (mut budget, mut solvable) = (Budget::endless(ctx), ctx.with_capacity(b.rows())?);
        let mut pieces = ctx.with_capacity(b.rows())?;
        for i in 0..b.rows() {
            let mut row: Vec<_> = b.row(i).iter().map(|x| -x).collect();
            row.resize(self.record().end, Int::ZERO);
            reduce_by_all(&mut budget, &self.rows, &mut row)?;
            solvable.push(row.drain(..self.cols).all(|x| x.is_zero()));
            if !solvable[i] {
                row.fill(Int::ZERO);
            }
            pieces.push(row.into());
        }
        let solutions = DenseMatrix::from_rows(ctx, b.rows(), self.rows.len(), pieces)?;
        Ok((solutions, solvable))
    }
}
