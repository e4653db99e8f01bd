//! Row operations modulo `m` on a few columns, which reach the later columns in one product.
//!
//! The panel is held by columns, so a step is a few long vector operations. The part of a row
//! after the panel, its tail, is up to date only as `tail - multipliers * sources`.

use std::ops::Range;

use super::sweep::{Role, Row, Step, Sweep, column_of};
use crate::bigint::{Int, gcd, invert};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Ring;

pub(super) struct Panel<'a, R: Ring> {
    ctx: &'a Context,
    ring: &'a R,
    rows: &'a mut Vec<Row<R::Word>>,
    range: Range<usize>,
    /// The columns of `range`, then the multipliers of each source.
    columns: Vec<Vec<R::Word>>,
    /// The tails that the pivot rows had.
    sources: Vec<Vec<R::Word>>,
    steps: Vec<Step<R::Word>>,
}

/// The least `t >= 0` with `gcd(a + t * b, m) = gcd(a, b, m)`. It is small: for each prime of `m`,
/// at most one class fails.
fn stabiliser(a: &Int, b: &Int, m: &Int) -> u64 {
    let joint = gcd(a, &gcd(b, m));
    let works = |&t: &u64| gcd(&(b * t + a), m) == joint;
    (0..).find(works).expect("an endless range")
}

/// A unit modulo `m` that takes `x` to its gcd `g` with `m`.
fn normalising_unit(x: &Int, g: &Int, m: &Int) -> Int {
    let period = m / g;
    let inverse = invert(&(x / g), &period).expect("coprime without their gcd");
    match g.is_one() {
        true => inverse,
        false => &period * stabiliser(&inverse, &period, m) + inverse,
    }
}

impl<'a, R: Ring> Panel<'a, R> {
    /// The range must be aligned, unless it ends the rows.
    pub fn new(
        ctx: &'a Context,
        ring: &'a R,
        rows: &'a mut Vec<Row<R::Word>>,
        range: Range<usize>,
    ) -> Result<Self> {
        let mut panel = Self {
            ctx,
            ring,
            rows,
            range: range.clone(),
            columns: Vec::new(),
            sources: Vec::new(),
            steps: Vec::new(),
        };
        panel.columns = range.map(|col| panel.stored(col)).collect::<Result<_>>()?;
        Ok(panel)
    }

    /// The words of entry number `index`.
    fn at(&self, index: usize) -> Range<usize> {
        index * self.ring.width()..(index + 1) * self.ring.width()
    }

    /// The first word of a tail.
    fn tail(&self) -> usize {
        self.range.end.next_multiple_of(R::ALIGN) * self.ring.width()
    }

    /// A column as the rows hold it.
    fn stored(&self, col: usize) -> Result<Vec<R::Word>> {
        column_of(self.ctx, self.rows, self.at(col), self.range.len())
    }

    /// A column of the panel.
    pub fn column(&self, col: usize) -> &[R::Word] {
        &self.columns[col - self.range.start]
    }

    /// A column in or after the panel, up to date.
    pub fn current(&self, col: usize) -> Result<Vec<R::Word>> {
        self.ctx.check()?;
        if col < self.range.end {
            return Ok(self.column(col).to_vec());
        }
        let (mut column, place) = (self.stored(col)?, self.at(col - self.range.end));
        for (source, multipliers) in self.sources.iter().zip(&self.columns[self.range.len()..]) {
            (self.ring).subtract_multiple(
                self.ctx,
                &mut column,
                &source[place.clone()],
                multipliers,
            )?;
        }
        Ok(column)
    }

    pub fn add_to_column(&mut self, col: usize, other: &[R::Word]) -> Result<()> {
        let column = &mut self.columns[col - self.range.start];
        (self.ring).subtract_multiple(self.ctx, column, &self.ring.entry(&(-1).into()), other)
    }

    /// The free rows in which `column` is not zero, with their entries, from the last row up.
    fn candidates(&self, column: &[R::Word]) -> impl Iterator<Item = (usize, Int)> {
        let free = (0..self.rows.len())
            .rev()
            .filter(|&i| self.rows[i].role == Role::Free);
        let entries = free.map(|i| (i, self.ring.value(&column[self.at(i)])));
        entries.filter(|(_, x)| !x.is_zero())
    }

    /// The gcd of `m` and the free rows' entries in `column`, which `least` is known to divide.
    pub fn ideal(&self, column: &[R::Word], least: &Int) -> Int {
        let (mut ideal, mut entries) = (self.ring.modulus().value.clone(), self.candidates(column));
        while ideal != *least
            && let Some((_, x)) = entries.find(|(_, x)| !x.is_multiple_of(&ideal))
        {
            ideal = gcd(&ideal, &x);
        }
        ideal
    }

    /// Makes a pivot row for a column whose `ideal` is not `m`, and reduces all others by it.
    pub fn eliminate(&mut self, col: usize, ideal: &Int) -> Result<()> {
        let (ctx, ring, m) = (self.ctx, self.ring, &self.ring.modulus().value);
        let (index, live) = (self.generating_row(col, ideal)?, col - self.range.start);
        self.detach_tail(index, col);
        let place = self.at(index);
        let unit = normalising_unit(&ring.value(&self.columns[live][place.clone()]), ideal, m);
        let mut pivot_row = self.gather(index, live);
        ring.scale(ctx, &mut pivot_row, &ring.entry(&unit))?;
        let step = Step {
            live,
            ideal: ideal.clone(),
            pivot_row: pivot_row.clone(),
        };
        step.reduce(ctx, ring, &mut self.columns)?;
        self.steps.push(step);
        let entries = pivot_row.chunks(ring.width());
        for (column, entry) in self.columns[live..].iter_mut().zip(entries) {
            column[place.clone()].copy_from_slice(entry);
        }
        if !ideal.is_one() {
            ring.scale(ctx, &mut pivot_row, &ring.entry(&(m / ideal)))?;
            self.push_free_row(live, &pivot_row);
        }
        Ok(())
    }

    /// A free row whose entry in the column generates `ideal`, after additions if need be.
    fn generating_row(&mut self, col: usize, ideal: &Int) -> Result<usize> {
        let m = &self.ring.modulus().value;
        let (mut best, mut value, mut common) = (self.rows.len(), Int::ZERO, m.clone());
        let mut seen = self.rows.len();
        while common != *ideal {
            let helps = |(i, x): &(usize, Int)| *i < seen && !x.is_multiple_of(&common);
            let found = self.candidates(self.column(col)).find(helps);
            let (index, x) = found.expect("the entries generate the ideal");
            let own = gcd(&x, m);
            if common.is_multiple_of(&own) {
                (best, value, common) = (index, x, own);
            } else {
                let factor = Int::from(stabiliser(&value, &x, m));
                self.add_row(best, &factor, index)?;
                value.add_mul(&factor, &x);
                common = gcd(&common, &own);
            }
            seen = index;
        }
        Ok(best)
    }

    /// Adds `factor` times row `from` to the later row `to`.
    fn add_row(&mut self, to: usize, factor: &Int, from: usize) -> Result<()> {
        let (ctx, ring, factor) = (self.ctx, self.ring, self.ring.entry(&-factor));
        let (mut sum, place, tail) = (self.gather(to, 0), self.at(to), self.tail());
        ring.subtract_multiple(ctx, &mut sum, &factor, &self.gather(from, 0))?;
        for (column, entry) in self.columns.iter_mut().zip(sum.chunks(ring.width())) {
            column[place.clone()].copy_from_slice(entry);
        }
        let (before, after) = self.rows.split_at_mut(to);
        let (row, other) = (&mut after[0].entries, &before[from].entries);
        ring.subtract_multiple(ctx, &mut row[tail..], &factor, &other[tail..])
    }

    /// Makes the tail of the pivot row of `col` a source. Then its multipliers say all about it.
    fn detach_tail(&mut self, index: usize, col: usize) {
        let (tail, place, len) = (self.tail(), self.at(index), self.columns[0].len());
        let row = &mut self.rows[index];
        row.role = Role::Pivot(col);
        if row.entries[tail..].iter().any(|&x| x != 0.into()) {
            self.sources.push(row.entries[tail..].to_vec());
            row.entries[tail..].fill(0.into());
            let mut multipliers = vec![R::Word::default(); len];
            multipliers[place].copy_from_slice(&self.ring.entry(&(-1).into()));
            self.columns.push(multipliers);
        }
    }

    /// A row of the panel and its multipliers, from place `first` on.
    fn gather(&self, index: usize, first: usize) -> Vec<R::Word> {
        let mut row = Vec::with_capacity(self.columns.len() * self.ring.width());
        (self.columns[first..].iter()).for_each(|column| row.extend(&column[self.at(index)]));
        row
    }

    /// The reverse of [`Self::gather`], into a new row without a tail.
    fn push_free_row(&mut self, first: usize, row: &[R::Word]) {
        if row.iter().all(|&x| x == 0.into()) {
            return;
        }
        let (width, len) = (self.ring.width(), self.columns[0].len());
        (self.columns[..first].iter_mut()).for_each(|column| column.resize(len + width, 0.into()));
        for (column, entry) in self.columns[first..].iter_mut().zip(row.chunks(width)) {
            column.extend_from_slice(entry);
        }
        let (role, entries) = (Role::Free, vec![0.into(); self.rows[0].entries.len()]);
        self.rows.push(Row { role, entries });
    }

    /// Brings the rows up to date, and reduces the `idle` ones, which had no part in the panel.
    pub fn finish(self, idle: &mut [Row<R::Word>]) -> Result<()> {
        let sweep = Sweep::new(self.ctx, self.ring, self.range.clone(), &self.sources)?;
        sweep.write_back(self.rows, &self.columns)?;
        sweep.replay(idle, &self.steps)
    }
}
