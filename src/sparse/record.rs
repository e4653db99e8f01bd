//! Elimination of unit pivots by row operations, with a record of the pivot rows.
//!
//! The pivot rows and the remaining rows span the same lattice as the input. Since the pivots form
//! a triangle with ones on its diagonal, [`Record::extend`] carries any answer for their Schur
//! complement over to the whole matrix. Columns that are not active hold no pivot but take part in
//! every operation: an identity matrix there becomes the transform, and right-hand sides get
//! reduced.

use std::mem::take;

use super::Vector;
use super::blocks::{Part, components};
use super::complement::complement;
use super::long_rows;
use super::recurrence::{Recurrence, substitute};
use super::round::PHASE;
use super::rows::{dense_from, entries_of, stored_entries};
use super::sparse_rows::poll;
use super::triangle::{self, Choice, Triangle};
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::Kernel;
use crate::matrix::{DenseMatrix, SparseMatrix};

/// A round costs about as much for each stored entry as the dense functions do for so many places
/// and one pivot.
const PLACES_PER_ENTRY: usize = 32;

pub(crate) struct Pivot {
    /// The pivot's row and column in the input.
    pub row: usize,
    pub col: usize,
    /// Whether the pivot was -1.
    pub negated: bool,
    /// Its row when it was chosen, with 1 for the pivot.
    pub entries: Vector,
}

pub(crate) struct Record {
    /// No pivot row has an entry in the column of an earlier pivot.
    pub pivots: Vec<Pivot>,
    /// The other nonzero rows, without the pivots' columns.
    rest: Vec<Vector>,
    /// The rows and columns of the input that those of `rest` stand for, ascending.
    rows: Vec<usize>,
    cols: Vec<usize>,
    /// How many of `cols` are active. They come first.
    active: usize,
    /// For each active column of the input, about how many columns follow from it. If it becomes a
    /// pivot, its row spreads to all of them in [`Self::extend`].
    followers: Vec<u64>,
}

impl Record {
    /// Eliminates in the first `active` columns of `rows`, which have `passive` further ones.
    pub fn new(
        ctx: &Context,
        rows: Vec<Vector>,
        (active, passive): (usize, usize),
        choice: Choice,
    ) -> Result<Self> {
        SparseMatrix::check_shape(rows.len(), active + passive)?;
        let mut record = Self {
            pivots: Vec::new(),
            rows: ctx.collect(0..rows.len())?,
            cols: ctx.collect(0..active + passive)?,
            rest: rows,
            followers: ctx.filled(active, 1)?,
            active,
        };
        record.eliminate(ctx, choice)?;
        Ok(record)
    }

    /// Takes a triangle of pivots at a time, while that costs less than it saves.
    pub fn eliminate(&mut self, ctx: &Context, choice: Choice) -> Result<()> {
        loop {
            let mut is_nonzero = self.rest.iter().map(|row| row.len() > 0);
            self.rows.retain(|_| is_nonzero.next() == Some(true));
            self.rest.retain(|row| row.len() > 0);
            let (done, left) = (self.pivots.len(), self.rest.len().min(self.active));
            ctx.advance_untimed(PHASE, done as f64 / (done + left) as f64)?;
            let costs = ctx.collect(self.cols[..self.active].iter().map(|&j| self.followers[j]))?;
            if choice == Choice::Any {
                let triangle =
                    long_rows::make_triangle(ctx, &mut self.rest, self.cols.len(), &costs)?;
                if !triangle.is_empty() {
                    self.take(ctx, &triangle)?;
                    continue;
                }
            }
            let triangle = triangle::find(ctx, &self.rest, &costs, choice)?;
            let places = self.cols.len() * self.cols.len().max(self.rest.len());
            let cost = PLACES_PER_ENTRY * stored_entries(&self.rest);
            if triangle.is_empty() || triangle.len().saturating_mul(places) < cost {
                return Ok(());
            }
            self.take(ctx, &triangle)?;
        }
    }

    fn take(&mut self, ctx: &Context, triangle: &Triangle) -> Result<()> {
        ctx.grow(&mut self.pivots, triangle.len())?;
        for &(i, j) in triangle.iter().rev() {
            poll(ctx, self.pivots.len())?;
            let negated = self.rest[i].get(j).is_negative();
            if negated {
                self.rest[i] = self.rest[i].negated();
            }
            let entries = self.rest[i].moved(|j| Some(self.cols[j]));
            let more = self.followers[self.cols[j]];
            for (col, _) in entries.iter() {
                if let Some(count) = self.followers.get_mut(col) {
                    *count = count.saturating_add(more);
                }
            }
            self.pivots.push(Pivot {
                row: self.rows[i],
                col: self.cols[j],
                negated,
                entries,
            });
        }
        self.rest = complement(ctx, take(&mut self.rest), self.cols.len(), triangle)?;
        triangle
            .iter()
            .for_each(|&(i, j)| (self.rows[i], self.cols[j]) = (usize::MAX, usize::MAX));
        self.rows.retain(|&i| i != usize::MAX);
        self.cols.retain(|&j| j != usize::MAX);
        self.active -= triangle.len();
        Ok(())
    }

    /// Divides the Schur complement by the gcd of its entries, and returns that, or 1 if there are
    /// none. The lattice is then spanned by multiples of the later pivot rows.
    pub fn remove_content(&mut self, ctx: &Context) -> Result<Int> {
        let first = entries_of(&self.rest).next();
        let mut content = first.map_or(Int::ONE, |(_, _, value)| value.abs());
        for row in &self.rest {
            ctx.check()?;
            if !row.is_plain_multiple(Kernel::of(ctx), &content) {
                content = gcd_with_all(ctx, &content, row.iter().map(|(_, value)| value))?;
            }
        }
        for row in self.rest.iter_mut().filter(|_| !content.is_one()) {
            ctx.check()?;
            row.divide(Kernel::of(ctx), &content);
        }
        Ok(content)
    }

    /// Solves for the pivots' columns by back substitution, for many vectors at once.
    ///
    /// `values` has a row of `width` places for each column of the input. Those of the pivots'
    /// columns are replaced, so that each pivot row times `values` is what stood in its column.
    /// That holds modulo `moduli` in the first places.
    pub fn extend(
        &self,
        ctx: &Context,
        values: &mut [Vector],
        width: usize,
        moduli: &[Int],
    ) -> Result<()> {
        let steps = self.pivots.iter().map(|pivot| (pivot.col, &pivot.entries));
        substitute(ctx, steps, (values, width), moduli)
    }

    /// The back substitution of [`Self::extend`] on `start`, as a value to run later.
    pub fn into_recurrence(self, start: Vec<Vector>, width: usize) -> Recurrence {
        let steps = self
            .pivots
            .into_iter()
            .map(|pivot| (pivot.col, pivot.entries));
        Recurrence {
            steps: steps.collect(),
            start,
            width,
        }
    }

    /// The connected components of the Schur complement's active columns, numbered as in the input.
    /// A row or column without an entry there is one by itself.
    pub fn components(&self, ctx: &Context) -> Result<Vec<Part>> {
        let support =
            |i: usize| (self.rest[i].iter().map(|(j, _)| j)).take_while(|&j| j < self.active);
        let mut parts = components(ctx, (self.rest.len(), self.active), support)?;
        for Part { rows, cols } in &mut parts {
            rows.iter_mut().for_each(|i| *i = self.rows[*i]);
            cols.iter_mut().for_each(|j| *j = self.cols[*j]);
        }
        Ok(parts)
    }

    /// The remainder in the rows and columns of a component, or of a union of some.
    pub fn block(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        let place = |j: usize| part.cols.binary_search(&self.cols[j]).ok();
        self.select(ctx, part, part.cols.len(), place)
    }

    /// The passive columns in the rows of `part`.
    pub fn passive(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        let width = self.cols.len() - self.active;
        self.select(ctx, part, width, |j| j.checked_sub(self.active))
    }

    fn select(
        &self,
        ctx: &Context,
        part: &Part,
        width: usize,
        place: impl Fn(usize) -> Option<usize>,
    ) -> Result<DenseMatrix> {
        let rows = (part.rows.iter()).map(|i| &self.rest[self.rows.partition_point(|k| k < i)]);
        let entries = entries_of(rows).filter_map(|(i, j, value)| Some((i, place(j)?, value)));
        dense_from(ctx, (part.rows.len(), width), entries)
    }
}
