//! The sparse LU factorisation over Z, Q or Z/m: elimination by row operations, a triangle of
//! pivots at a time, with a record of the pivot rows.
//!
//! The pivot rows and the remaining rows span the same module as the input. Since the pivots form a
//! triangle, [`SparseLu::extend`] carries any answer for their Schur complement over to the whole
//! matrix. Columns that are not active hold no pivot but take part in every operation: an identity
//! matrix there becomes the transform, and right-hand sides get reduced.

use std::borrow::Cow;
use std::mem::take;

use super::Vector;
use super::blocks::{Part, components};
use super::complement::{Filled, Rest, Terms, complement};
use super::domain::Domain;
use super::euclid::{self, ColumnOperations};
use super::long_rows;
use super::markowitz::Record;
use super::recurrence::{Recurrence, substitute};
use super::residual::Residual;
use super::rows::{dense_from, entries_of, remove_content, stored_entries};
use super::search::{Pivots, Triangle};
use super::sparse_rows::{PHASE, SparseRows, poll};
use super::substitution::Complement;
use super::triangle::{self, Choice, Offer};
use super::tuning::*;
use crate::bigint::{Int, gcd_with_all};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matrix::assembly::table;
use crate::matrix::{DenseMatrix, SparseMatrix, Work};
use crate::modular::{BitMatrix, Keep};

/// A round costs about as much for each stored entry as the dense functions do for so many places
/// and one pivot.
const PLACES_PER_ENTRY: usize = 32;
/// A round that takes fewer than one in so many of the possible pivots is slow.
const SLOW_SHARE: usize = 64;
/// A prescribed order of pivots is given up after so many slow rounds.
const MAX_SLOW_ROUNDS: usize = 16;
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

    /// Takes a triangle of pivots at a time, while that costs less than it saves.
    pub fn eliminate(&mut self, ctx: &Context, choice: Choice) -> Result<()> {
        let mut slow_rounds = 0;
        'rounds: while self.residual.is_none() && self.filled.is_none() {
            self.drop_zero_rows();
            let (done, left) = (self.pivots.len(), self.rest.len().min(self.active));
            ctx.advance_untimed(PHASE, done as f64 / (done + left) as f64)?;
            let costs = ctx.collect(self.cols[..self.active].iter().map(|&j| self.followers[j]))?;
            if choice == Choice::Any && matches!(self.domain, Domain::Integers) {
                let triangle =
                    long_rows::make_triangle(ctx, &mut self.rest, self.cols.len(), &costs)?;
                if !triangle.is_empty() {
                    self.take(ctx, &Pivots::of(triangle), Terms::Any)?;
                    continue;
                }
            }
            let offers = self.offers(ctx, &costs, choice)?;
            let largest = offers.first().map_or(0, |offer| offer.0.triangle.len());
            slow_rounds += usize::from(SLOW_SHARE * largest < left);
            let is_ordered = matches!(choice, Choice::First | Choice::Last);
            let is_patient = slow_rounds <= MAX_SLOW_ROUNDS;
            if largest == 0 || is_ordered && !is_patient && self.has_sparse_rest(ctx)? {
                break;
            }
            // Modulo a power, a few pivots may be all that hides a common factor.
            let is_power = self.domain.modulus().is_some_and(|m| m.exponent > 1);
            for (pivots, terms) in offers {
                if (self.pays(ctx, &pivots, choice)?
                    || is_power && is_patient && self.has_sparse_rest(ctx)?)
                    && self.take(ctx, &pivots, terms)?
                {
                    continue 'rounds;
                }
            }
            break;
        }
        Ok(())
    }

    /// Whether only the equivalence class over Z is wanted.
    fn is_for_divisors(&self) -> bool {
        self.keep == Keep::Pivots && matches!(self.domain, Domain::Integers)
    }

    /// The triangles for the next round, the most promising one first, and the terms for each.
    fn offers(&self, ctx: &Context, costs: &[u64], choice: Choice) -> Result<Vec<(Pivots, Terms)>> {
        let width = self.cols.len();
        if self.is_for_divisors() && !has_triangles_for_divisors(&self.rest, self.active) {
            return Ok(Vec::new());
        }
        let offers = triangle::find(
            ctx,
            &self.domain,
            (&self.rest, width),
            costs,
            (choice, self.keep),
        )?;
        let terms = |rival: Option<(_, f64)>| match (&self.domain, rival) {
            (Domain::Rationals, _) => {
                let rival = dense_nanos(ctx, &self.rest, width);
                Terms::Easier {
                    rival,
                    allowed: rival,
                }
            }
            (_, Some((shape, rival))) => {
                let allowed = rival.min(modular_nanos(ctx, self.work, shape) / 2.0);
                Terms::Easier { rival, allowed }
            }
            _ if self.is_for_divisors() => Terms::Sampled,
            _ => Terms::Any,
        };
        let with_terms = |offer: Offer| (offer.pivots, terms(offer.rival));
        Ok(offers.into_iter().map(with_terms).collect())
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

    fn drop_zero_rows(&mut self) {
        let mut is_nonzero = self.rest.iter().map(|row| row.len() > 0);
        self.rows.retain(|_| is_nonzero.next() == Some(true));
        self.rest.retain(|row| row.len() > 0);
    }

    /// Whether a round with these pivots saves the dense functions more than it costs.
    fn pays(&self, ctx: &Context, pivots: &Pivots, choice: Choice) -> Result<bool> {
        let count = pivots.triangle.len();
        let (stored, left) = (stored_entries(&self.rest), self.rest.len().min(self.active));
        let places = self.cols.len() * self.cols.len().max(self.rest.len());
        let spares_places = count.saturating_mul(places) >= PLACES_PER_ENTRY * stored;
        let work = match &self.domain {
            _ if count == 0 => return Ok(false),
            // Only samples can make a round of few pivots worth its fill.
            Domain::Integers if self.keep == Keep::Pivots => {
                let is_sampled = stored >= MIN_BLACK_BOX_ENTRIES
                    && is_tall(pivots.others.len(), pivots.kept.len());
                return Ok(SUBSTITUTION_SHARE * count > left || is_sampled);
            }
            Domain::Integers => return Ok(spares_places),
            Domain::Rationals => {
                let parts = self.components(ctx)?;
                let order: usize = parts.iter().map(|p| p.rows.len().min(p.cols.len())).sum();
                return Ok(SUBSTITUTION_SHARE * (order - count) <= order);
            }
            Domain::Modulo(_) if 2 * count >= left => return Ok(true),
            Domain::Modulo(modulus) if modulus.value == Int::from(2) => Work::BinaryRank,
            // A prescribed order serves a Hermite basis, which costs far more than an elimination.
            Domain::Modulo(_) if choice != Choice::Any => return Ok(spares_places),
            Domain::Modulo(modulus) => Work::Elimination(modulus.value.bits()),
        };
        let (mut nanos, mut order) = (0.0, 0);
        for part in self.components(ctx)?.iter().filter(|p| p.has_entries()) {
            let (rows, cols) = (part.rows.len(), part.cols.len());
            nanos += work.nanos(ctx, (rows, cols)).expect("is modular");
            nanos += costs::CONVERSION * (rows * cols) as f64;
            order += rows.min(cols);
        }
        Ok(nanos * count as f64 / order as f64 > costs::SPARSE_ROUND / 16.0 * stored as f64)
    }

    /// Eliminates a triangle, unless its complement fails the `terms`.
    fn take(&mut self, ctx: &Context, pivots: &Pivots, terms: Terms) -> Result<bool> {
        let (before, triangle) = (self.pivots.len(), &pivots.triangle);
        ctx.grow(&mut self.pivots, triangle.len())?;
        for &(i, j) in triangle.iter().rev() {
            poll(ctx, self.pivots.len())?;
            let (mut value, mut entries) = (Int::ONE, Vector::default());
            if !self.is_for_divisors() {
                value = self.rest[i].get(j);
            }
            if let Domain::Modulo(_) = self.domain {
                self.domain.normalise(&mut self.rest[i], &value);
            }
            if self.keep == Keep::Factors {
                entries = self.rest[i].moved(|j| Some(self.cols[j]));
                if let Domain::Integers = self.domain {
                    self.domain.normalise(&mut entries, &value);
                }
            }
            self.pivots.push(Pivot {
                row: self.rows[i],
                col: self.cols[j],
                value,
                entries,
            });
        }
        let matrix = (&mut self.rest[..], self.cols.len());
        match complement(ctx, &self.domain, matrix, (pivots, terms))? {
            Rest::Written(Complement {
                rows,
                scales,
                denominator,
            }) => {
                self.rest = rows;
                self.multipliers.extend(scales);
                self.denominator *= denominator.abs();
            }
            Rest::Filled(filled) => self.filled = Some(*filled),
            Rest::Residual(residual) => (self.rest, self.residual) = (Vec::new(), Some(*residual)),
            Rest::Refused => {
                self.pivots.truncate(before);
                return Ok(false);
            }
        }
        for pivot in &self.pivots[before..] {
            let more = self.followers[pivot.col];
            for (col, _) in pivot.entries.iter() {
                if let Some(count) = self.followers.get_mut(col) {
                    *count = count.saturating_add(more);
                }
            }
        }
        triangle
            .iter()
            .for_each(|&(i, j)| (self.rows[i], self.cols[j]) = (usize::MAX, usize::MAX));
        self.rows.retain(|&i| i != usize::MAX);
        self.cols.retain(|&j| j != usize::MAX);
        self.active -= triangle.len();
        Ok(true)
    }

    /// Whether the Schur complement has a component that should not be made dense.
    pub fn has_sparse_rest(&self, ctx: &Context) -> Result<bool> {
        let could_be = self.residual.is_none() && stays_sparse((self.rest.len(), self.active), 0);
        Ok(could_be && (self.components(ctx)?.iter()).any(|part| self.is_sparse(part)))
    }

    /// Whether a component should not be made dense.
    pub fn is_sparse(&self, part: &Part) -> bool {
        let stored = || self.rows_in(part).map(Vector::len).sum();
        self.residual.is_none() && stays_sparse((part.rows.len(), part.cols.len()), stored())
    }

    /// The number of rows of the Schur complement.
    pub fn rest_rows(&self) -> usize {
        self.rows.len()
    }

    /// The order of the Schur complement is at most this.
    pub fn rest_order(&self) -> usize {
        self.rows.len().min(self.active)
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

    /// The connected components of the Schur complement's active columns, numbered as in the input.
    /// A row or column without an entry there is one by itself. A black box counts as connected.
    pub fn components(&self, ctx: &Context) -> Result<Vec<Part>> {
        let mut parts = if let Some(residual) = &self.residual {
            let mut parts = components(ctx, (1, self.active), |_| {
                (residual.cols.iter().copied()).take_while(|&j| j < self.active)
            })?;
            let whole = parts.iter_mut().find(|part| !part.rows.is_empty());
            whole.expect("holds the one row").rows = ctx.collect(0..self.rows.len())?;
            parts
        } else {
            components(ctx, (self.rest.len(), self.active), |i| {
                (self.rest[i].iter().map(|(j, _)| j)).take_while(|&j| j < self.active)
            })?
        };
        for Part { rows, cols } in &mut parts {
            rows.iter_mut().for_each(|i| *i = self.rows[*i]);
            cols.iter_mut().for_each(|j| *j = self.cols[*j]);
        }
        Ok(parts)
    }

    /// The rows of a component, in its own columns and then the passive ones.
    pub fn sparse_block(&self, part: &Part) -> Vec<Vector> {
        let place = |j: usize| match j.checked_sub(self.active) {
            Some(passive) => Some(part.cols.len() + passive),
            None => part.cols.binary_search(&self.cols[j]).ok(),
        };
        self.rows_in(part).map(|row| row.moved(place)).collect()
    }

    /// The remainder in the rows and columns of a component, or of a union of some.
    pub fn block(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        let place = |j: usize| part.cols.binary_search(&self.cols[j]).ok();
        self.select(ctx, part, part.cols.len(), place)
    }

    /// The transpose of a component's [`Self::block`], also of a black box.
    pub fn transposed_block(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        match &self.residual {
            Some(residual) if !part.rows.is_empty() => residual.columns(ctx, 0..part.cols.len()),
            _ => self.block(ctx, part)?.transposed(ctx),
        }
    }

    /// A component modulo 2, with its columns in reverse order.
    pub fn reversed_bits(&self, ctx: &Context, part: &Part) -> Result<BitMatrix> {
        let cols = part.cols.len();
        if let Some(residual) = &self.residual
            && !part.rows.is_empty()
        {
            return residual.reversed_bits(ctx, cols);
        }
        let mut bits = BitMatrix::zero(ctx, part.rows.len(), cols)?;
        for (i, row) in self.rows_in(part).enumerate() {
            poll(ctx, i)?;
            let places =
                (row.iter()).filter_map(|(j, _)| part.cols.binary_search(&self.cols[j]).ok());
            places.for_each(|j| bits.set(i, cols - 1 - j));
        }
        Ok(bits)
    }

    /// The passive columns in the rows of `part`.
    pub fn passive(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        let width = self.cols.len() - self.active;
        self.select(ctx, part, width, |j| j.checked_sub(self.active))
    }

    /// The transpose of [`Self::passive`], also of a black box.
    pub fn transposed_passive(&self, ctx: &Context, part: &Part) -> Result<DenseMatrix> {
        let Some(residual) = &self.residual else {
            return self.passive(ctx, part)?.transposed(ctx);
        };
        let first = residual.cols.partition_point(|&j| j < self.active);
        let (used, found) = (
            &residual.cols[first..],
            residual.columns(ctx, first..residual.cols.len())?,
        );
        let shape = (self.cols.len() - self.active, part.rows.len());
        table(ctx, shape, |j, i| {
            (used.binary_search(&(self.active + j))).map_or(Int::ZERO, |k| found.entry(k, i))
        })
    }

    fn rows_in<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = &'a Vector> {
        (part.rows.iter()).map(|i| &self.rest[self.rows.partition_point(|k| k < i)])
    }

    fn select(
        &self,
        ctx: &Context,
        part: &Part,
        width: usize,
        place: impl Fn(usize) -> Option<usize>,
    ) -> Result<DenseMatrix> {
        let entries = entries_of(self.rows_in(part));
        let entries = entries.filter_map(|(i, j, value)| Some((i, place(j)?, value)));
        dense_from(ctx, (part.rows.len(), width), entries)
    }
}
