//! The sparse LU factorisation over Z, Q or Z/m: elimination by row operations, a triangle of
//! pivots at a time, with a record of the pivot rows unless only ranks or divisors are wanted.
//!
//! The pivot rows and the remaining rows span the same module as the input. Since the pivots form a
//! triangle, [`SparseLu::extend`] carries any answer for their Schur complement over to the whole
//! matrix. Columns that are not active hold no pivot but take part in every operation: an identity
//! matrix there becomes the transform, and right-hand sides get reduced.

mod rest;
mod rounds;

use std::borrow::Cow;
use std::mem::take;

use super::Vector;
use super::blocks::Part;
use super::complement::{Filled, Terms};
use super::domain::Domain;
use super::euclid::{self, ColumnOperations};
use super::markowitz::Record;
use super::recurrence::{Recurrence, substitute};
use super::residual::Residual;
use super::rows::remove_content;
use super::search::{Pivots, Triangle};
use super::sparse_rows::{SparseRows, poll};
use super::triangle::Choice;
use crate::bigint::{Int, gcd_with_all};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{SparseMatrix, Work};
use crate::modular::Keep;
pub(crate) use rest::Obstacle;

/// Dividing rows by their contents is tried so often, since a chain may give one pivot each time.
const MAX_DIVISIONS: usize = 8;

#[derive(Clone)]
pub(crate) struct Pivot {
    /// The pivot's row and column in the input.
    pub row: usize,
    pub col: usize,
    /// Over Z without factors, only its size.
    pub value: Int,
    /// Its row when it was chosen, if factors are kept. Except over Q, that is divided by the pivot.
    pub entries: Vector,
}

pub(crate) struct SparseLu {
    pub(super) domain: Domain,
    keep: Keep,
    /// What will be done with the Schur complement.
    work: Work,
    /// No pivot row has an entry in the column of an earlier pivot.
    pub pivots: Vec<Pivot>,
    /// The other nonzero rows, without the pivots' columns.
    pub(super) rest: Vec<Vector>,
    /// Those rows in place of `rest`, if they have filled in modulo m.
    pub(super) residual: Option<Residual>,
    /// The same over Z, if no factors are kept. `rest` then has the rows from before the last triangle.
    filled: Option<Filled>,
    /// The rows and columns of the input that those of `rest` stand for, ascending.
    rows: Vec<usize>,
    cols: Vec<usize>,
    /// How many of `cols` are active. They come first.
    active: usize,
    /// For each active column of the input, about how many columns follow from it. If it becomes a
    /// pivot, its row spreads to all of them in [`Self::extend`].
    followers: Vec<u64>,
    /// What single rows have been multiplied by, and divided by.
    pub multipliers: Vec<Int>,
    pub divisors: Vec<Int>,
    /// On multiples of this number, [`Self::extend`] stays within the integers.
    pub denominator: Int,
}

/// A matrix over Z as an identity and the rest.
pub(super) struct Leftover {
    pub units: usize,
    pub rest: SparseRows,
    /// The complement of a further triangle in the rest.
    pub filled: Option<Filled>,
}

impl SparseLu {
    /// Eliminates in the first `active` columns of `rows`, which have `passive` further ones.
    pub fn new(
        ctx: &Context,
        domain: Domain,
        rows: Vec<Vector>,
        cols: (usize, usize),
        choice: Choice,
    ) -> Result<Self> {
        Self::from_triangle(ctx, domain, rows, cols, &Vec::new(), choice)
    }

    /// [`Self::new`] where the first pivots are known.
    pub fn from_triangle(
        ctx: &Context,
        domain: Domain,
        rows: Vec<Vector>,
        cols: (usize, usize),
        triangle: &Triangle,
        choice: Choice,
    ) -> Result<Self> {
        let mut lu = Self::start(ctx, domain, rows, cols)?;
        if !triangle.is_empty() {
            lu.drop_zero_rows();
            let placed = |&(i, j): &(usize, usize)| (lu.rows.partition_point(|&k| k < i), j);
            let pivots = Pivots::of(ctx.collect(triangle.iter().map(placed))?);
            lu.take(ctx, &pivots, Terms::Any)?;
        }
        lu.eliminate(ctx, choice)?;
        Ok(lu)
    }

    /// [`Self::new`] for ranks and divisors, which need no pivot rows. The dense engine will do this
    /// `work` on what is left.
    pub fn without_factors(
        ctx: &Context,
        domain: Domain,
        SparseRows { rows, cols }: SparseRows,
        choice: Choice,
        work: Work,
    ) -> Result<Self> {
        let mut lu = Self::start(ctx, domain, rows, (cols, 0))?;
        (lu.keep, lu.work) = (Keep::Pivots, work);
        lu.eliminate(ctx, choice)?;
        Ok(lu)
    }

    fn start(
        ctx: &Context,
        domain: Domain,
        mut rows: Vec<Vector>,
        (active, passive): (usize, usize),
    ) -> Result<Self> {
        SparseMatrix::check_shape(rows.len(), active + passive)?;
        for (i, row) in rows.iter_mut().enumerate() {
            poll(ctx, i)?;
            *row = domain.reduced(take(row));
        }
        Ok(Self {
            domain,
            keep: Keep::Factors,
            work: Work::Lifting,
            pivots: Vec::new(),
            rows: ctx.collect(0..rows.len())?,
            cols: ctx.collect(0..active + passive)?,
            rest: rows,
            residual: None,
            filled: None,
            followers: ctx.filled(active, 1)?,
            active,
            multipliers: Vec::new(),
            divisors: Vec::new(),
            denominator: Int::ONE,
        })
    }

    /// While the Schur complement is large and sparse, divides each row by the gcd of its active
    /// entries, which brings new units. As equations, the rows keep their solutions. Returns the
    /// passive columns, counted among those, that did not divide and mean nothing now.
    pub fn eliminate_primitive_rows(&mut self, ctx: &Context) -> Result<Vec<usize>> {
        let mut inexact = Vec::new();
        for _ in 0..MAX_DIVISIONS {
            if !self.has_sparse_rest(ctx)? {
                break;
            }
            let (before, active) = (self.divisors.len(), self.active);
            for (i, row) in self.rest.iter_mut().enumerate() {
                poll(ctx, i)?;
                let mut entries = row.iter().take_while(|(j, _)| *j < active).map(|(_, x)| x);
                let first = entries.next().map_or(Int::ONE, |x| x.abs());
                let content = gcd_with_all(ctx, &first, entries)?;
                if content > Int::ONE {
                    let left = row.iter().filter(|(_, x)| !x.is_multiple_of(&content));
                    inexact.extend(left.map(|(j, _)| j - active));
                    *row = row.map(|_, x| x / &content);
                    self.divisors.push(content);
                }
            }
            if self.divisors.len() == before {
                break;
            }
            self.eliminate(ctx, Choice::Any)?;
        }
        Ok(inexact)
    }

    /// Goes on over Q, if the Schur complement is large and sparse.
    pub fn eliminate_over_rationals(&mut self, ctx: &Context) -> Result<()> {
        if self.has_sparse_rest(ctx)? {
            self.domain = Domain::Rationals;
            self.eliminate(ctx, Choice::Any)?;
        }
        Ok(())
    }

    /// Divides the Schur complement by the gcd of its entries, and returns that, or 1 if there are
    /// none. The lattice is then spanned by multiples of the later pivot rows.
    pub fn remove_content(&mut self, ctx: &Context) -> Result<Int> {
        remove_content(ctx, &mut self.rest)
    }

    /// Brings the large and sparse components of the Schur complement towards a diagonal, for as
    /// long as Euclid's algorithm pays. The complement is then the old one, after row operations,
    /// times the result.
    pub fn diagonalise(&mut self, ctx: &Context) -> Result<ColumnOperations> {
        let (active, mut record) = (self.active, Record::default());
        if !self.has_sparse_rest(ctx)? {
            return Ok(ColumnOperations::default());
        }
        let parts = self.components(ctx)?.into_iter();
        let chosen = Part::union(parts.filter(|part| self.is_sparse(part))).rows;
        let chosen = ctx.collect(chosen.iter().map(|i| self.rows.partition_point(|k| k < i)))?;
        let half = |place: &dyn Fn(usize) -> Option<usize>| {
            ctx.collect(chosen.iter().map(|&i| self.rest[i].moved(place)))
        };
        let mut passive = half(&|j| (j >= active).then_some(j))?;
        let mut piece = SparseRows {
            rows: half(&|j| (j < active).then_some(j))?,
            cols: active,
        };
        while piece.nonzeros() > 0
            && let Some(round) = euclid::round(ctx, &piece, f64::INFINITY, Some(&mut record))?
        {
            piece = round.rest;
        }
        (record.pivots.into_iter()).for_each(|(i, j, x)| piece.rows[i].push(j, Cow::Owned(x)));
        let lines = (&mut passive[..], self.cols.len());
        euclid::replay(ctx, lines, record.row_operations.into_iter())?;
        for ((i, row), passive) in chosen.into_iter().zip(piece.rows).zip(passive) {
            poll(ctx, i)?;
            self.rest[i] = row.iter().chain(passive.iter()).collect();
        }
        self.drop_zero_rows();
        let placed =
            |(j, step): (usize, Vector)| (self.cols[j], step.moved(|j| Some(self.cols[j])));
        let steps = record.column_operations.into_iter().map(placed);
        Ok(ColumnOperations(ctx.collect(steps)?))
    }

    /// Solves for the pivots' columns by back substitution, for many vectors at once.
    ///
    /// `values` has a row of `width` places for each column of the input. Those of the pivots'
    /// columns are replaced, so that each pivot row times `values` is what stood in its column.
    pub fn extend(&self, ctx: &Context, values: &mut [Vector], width: usize) -> Result<()> {
        let moduli = (self.domain.modulus()).map_or(Vec::new(), |m| vec![m.value.clone(); width]);
        let steps = self.pivots.iter().map(|pivot| (pivot.col, &pivot.entries));
        substitute(ctx, steps, (values, width), &moduli)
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

    fn drop_zero_rows(&mut self) {
        let mut is_nonzero = self.rest.iter().map(|row| row.len() > 0);
        self.rows.retain(|_| is_nonzero.next() == Some(true));
        self.rest.retain(|row| row.len() > 0);
    }

    /// The end of an LU over Z without factors.
    pub(super) fn into_leftover(self) -> Leftover {
        let last = self
            .filled
            .as_ref()
            .map_or(0, |filled| filled.schur.forward.inner());
        let rows = self.rest.into_iter().map(Vector::without_zeros).collect();
        Leftover {
            units: self.pivots.len() - last,
            rest: SparseRows {
                rows,
                cols: self.active + last,
            },
            filled: self.filled,
        }
    }
}
