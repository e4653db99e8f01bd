//! Pivots in a Schur complement `S` that is too large to store, found in samples of its rows.
//!
//! The pivot rows so far, in reduced echelon form, define a matrix `V` of column operations, and
//! what remains to be done is `S V`. A sketch of its rows shows the shortest, which are computed
//! and offer the next pivots. A sketch of its columns shows those that have vanished. Sketches only
//! choose: a column is dropped after an exact pass over all rows.
//!
//! A short row is divided by its content, since passing it over would make `V` explode. The pivots
//! are then units except at the primes of those contents, where [`super::local_smith`] takes over.

use std::ops::Range;

use super::black_box::{BATCH, SKETCH, Sink, Sketch, signs};
use super::dense::{DenseRows, Pivot, Row, retain_places};
use super::images::{Content, Images};
use super::lanes::{self, WIDTH};
use super::local_smith::Columns;
use super::round::Round;
use super::schur::Schur;
use super::sparse_rows::{PHASE, SparseRows};
use super::tuning::is_tall;
use super::vector;
use crate::bigint::{Int, remove_factor};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Kernel, MAX_NARROW_BASE, multiply};
use crate::matrix::{DenseMatrix, Entries};
use crate::modular::rank;

/// The rows that are computed at a time.
const SAMPLE: usize = 128;
/// Before giving up, a sample may be this large.
const LAST_SAMPLE: usize = 512;
/// With fewer places left, the dense engine is through before a sample is shortened or enlarged.
const MIN_SHORTENED_AREA: usize = 1 << 17;
/// Rows of a larger squared norm cost the dense engine more than further pivots save.
const MAX_WRITTEN_NORM: f32 = (1 << 24) as f32;
/// Any numbers that tell the sketches of distinct rows apart.
const FINGERPRINT_WEIGHTS: Sketch = {
    let (mut weights, mut lane) = ([1i32; SKETCH], 1);
    while lane < SKETCH {
        (weights[lane], lane) = (weights[lane - 1].wrapping_mul(0x2545_f491), lane + 1);
    }
    weights
};
/// The rows of one task.
const BAND: usize = 16;

/// The last divisor of a dense matrix that is not zero.
pub(crate) type Exponent<'a> = &'a dyn Fn(&Context, &DenseMatrix) -> Result<Int>;

/// Where a kept column is now.
#[derive(Clone, Copy)]
enum Place {
    Live(u32),
    Pivot(u32),
    /// Its column of `S V` is proven to be zero.
    Dropped,
}

#[derive(Clone)]
pub(super) struct SampledSchur<'a> {
    ctx: &'a Context,
    kernel: Kernel,
    schur: &'a Schur,
    places: Vec<Place>,
    /// The kept column at each live place. Those that have ceased to be live wait for [`Self::compact`].
    columns: Vec<u32>,
    /// For each pivot, its kept column and its row at the live places.
    echelon: Vec<(u32, Row<i32>)>,
    /// Random combinations of the rows of `S V`, modulo 2^32.
    pub combinations: Vec<Vec<i32>>,
    /// The rows that have been in a sample.
    sampled: Vec<u32>,
}

impl<'a> SampledSchur<'a> {
    pub fn new(ctx: &'a Context, schur: &'a Schur) -> Result<Self> {
        let kept = schur.forward.inputs;
        let mut combinations =
            ctx.map(0, 0..SKETCH, |_| ctx.zeroed(kept.next_multiple_of(WIDTH)))?;
        let weights = (0..schur.forward.outputs).map(|i| (i, signs(i)));
        for (j, values) in schur
            .forward
            .sketch_transposed(ctx, weights, |j, &values| (j, values))?
        {
            (combinations.iter_mut().zip(values)).for_each(|(row, value)| row[j] = value);
        }
        Self::with_combinations(ctx, schur, combinations)
    }

    /// [`Self::new`] from the [`Self::combinations`] of an earlier one that has taken no pivot.
    pub fn with_combinations(
        ctx: &'a Context,
        schur: &'a Schur,
        combinations: Vec<Vec<i32>>,
    ) -> Result<Self> {
        let kept = schur.forward.inputs;
        Ok(Self {
            ctx,
            kernel: Kernel::of(ctx),
            schur,
            places: ctx.collect((0..kept as u32).map(Place::Live))?,
            columns: ctx.collect(0..kept as u32)?,
            echelon: Vec::new(),
            combinations,
            sampled: Vec::new(),
        })
    }

    /// The live places, and the padding.
    fn width(&self) -> usize {
        self.combinations[0].len()
    }

    fn live(&self) -> impl Iterator<Item = usize> {
        let is_live = |&j: &usize| matches!(self.places[self.columns[j] as usize], Place::Live(_));
        (0..self.columns.len()).filter(is_live)
    }

    /// Estimates of the squared column norms, up to a common factor.
    fn column_norms(&self) -> Vec<f32> {
        let mut norms = vec![0.0; self.width()];
        (self.combinations.iter()).for_each(|row| lanes::add_squares(&mut norms, row));
        norms
    }

    /// The number of nonzero columns in the sketch, which is a lower bound.
    fn nonzero_columns(&self) -> usize {
        self.column_norms()
            .iter()
            .filter(|&&norm| norm > 0.0)
            .count()
    }

    /// Estimates of the nonzero rows, the nonzero columns, and the entries of such a row.
    pub fn estimate_shape(&self) -> Result<(usize, usize, usize)> {
        let rows = self.row_keys()?;
        let some: Vec<_> = rows
            .iter()
            .map(|key| key.1)
            .step_by(1 + rows.len() / 32)
            .collect();
        let entries = self.rows(&some)?.iter().map(Vec::len).sum::<usize>();
        Ok((
            rows.len(),
            self.nonzero_columns(),
            entries / some.len().max(1),
        ))
    }

    /// Takes pivots until the short rows offer none, and writes out what is left. With a way to find an
    /// `exponent`, that may be nothing although some columns have no pivot.
    pub fn eliminate(mut self, exponent: Option<Exponent<'_>>) -> Result<Option<Round>> {
        let (primes, fallback) = self.take_pivots()?;
        if let Some(round) = self.finished(exponent, primes)? {
            return Ok(Some(round));
        }
        let last = fallback.unwrap_or(self);
        last.written_out(last.row_keys()?.len() * last.nonzero_columns())
    }

    /// All divisors if the samples prove them, and the rows that were sampled.
    pub fn divisors(mut self, exponent: Option<Exponent<'_>>) -> Result<Option<(Round, Vec<u32>)>> {
        let (primes, _) = self.take_pivots()?;
        Ok(self
            .finished(exponent, primes)?
            .map(|round| (round, self.sampled)))
    }

    /// Returns the primes that rows were divided by, and the last state with unit pivots only and
    /// rows short enough to be written out, if that is not the present one.
    fn take_pivots(&mut self) -> Result<(Vec<i32>, Option<Self>)> {
        let (ctx, mut size, mut primes) = (self.ctx, SAMPLE, Vec::new());
        let mut fallback = None;
        loop {
            if 8 * self.nonzero_columns() <= 7 * self.columns.len() {
                self.drop_zero_columns()?;
            }
            let (done, live) = (self.echelon.len(), self.live().count());
            ctx.advance_untimed(PHASE, done as f64 / (done + live) as f64)?;
            if live == 0 {
                break;
            }
            let rows = self.shortest_rows(size)?;
            let mut sample = self.sample(&rows)?;
            self.sampled.extend(&rows);
            let is_long = sample.longest() > MAX_WRITTEN_NORM;
            let mut pivots = sample.fresh_pivots(ctx, &mut primes)?;
            let is_large = self.schur.forward.outputs * live >= MIN_SHORTENED_AREA;
            if pivots.is_empty() && is_large {
                sample.shorten(ctx)?;
                pivots = sample.fresh_pivots(ctx, &mut primes)?;
            }
            if (is_long || !primes.is_empty()) && fallback.is_none() {
                ctx.require_memory(done * self.width() * size_of::<i32>())?;
                fallback = Some(self.clone());
            }
            if pivots.is_empty() && is_large && rows.len() == size && size < LAST_SAMPLE {
                size *= 4;
            } else if pivots.is_empty() || !self.take(pivots)? {
                break;
            }
        }
        self.drop_zero_columns()?;
        Ok((primes, fallback))
    }

    /// The divisors of `S`, if they can be proven. Its dropped columns are integer combinations of
    /// the others. If those are independent, their divisors have no other primes than those of the
    /// pivots and of `S V`.
    fn finished(
        &self,
        exponent: Option<Exponent<'_>>,
        mut primes: Vec<i32>,
    ) -> Result<Option<Round>> {
        let live: Vec<_> = self.live().collect();
        let pivots = self.echelon.iter().map(|(col, _)| *col);
        let kept = pivots
            .chain(live.iter().map(|&j| self.columns[j]))
            .collect();
        let mut columns = Columns::new([&self.schur.forward, &self.schur.backward], kept);
        if !live.is_empty() {
            let Some(mut exponent) = self.exponent(exponent, &mut columns, &live)? else {
                return Ok(None);
            };
            for p in 2..=MAX_NARROW_BASE as i32 {
                if remove_factor(&mut exponent, &p.into()) > 0 && !primes.contains(&p) {
                    primes.push(p);
                }
            }
            if !exponent.is_one() {
                return Ok(None);
            }
        }
        // Where every column has a pivot, the sampled rows have full rank.
        let likely = if live.is_empty() {
            &self.sampled[..]
        } else {
            &[]
        };
        let divisors = columns.divisors(self.ctx, &primes, likely)?;
        Ok(divisors.map(|mut diagonal| {
            let ones = diagonal.partition_point(Int::is_one);
            Round {
                units: self.schur.forward.inner() + ones,
                diagonal: diagonal.split_off(ones),
                rest: SparseRows::default(),
            }
        }))
    }

    /// A multiple of the last divisor of `S V`, if it is tall and its `live` columns are independent.
    fn exponent(
        &self,
        exponent: Option<Exponent<'_>>,
        columns: &mut Columns,
        live: &[usize],
    ) -> Result<Option<Int>> {
        let (ctx, count) = (self.ctx, self.echelon.len() + live.len());
        let Some(exponent) = exponent else {
            return Ok(None);
        };
        if !is_tall(self.row_keys()?.len(), 2 * count) {
            return Ok(None);
        }
        let Some(sample) = columns.sample(ctx)? else {
            return Ok(None);
        };
        let mut words = ctx.with_capacity(count * live.len())?;
        for (_, row) in &self.echelon {
            words.extend(live.iter().map(|&j| -i64::from(row.entries[j])));
        }
        (0..live.len()).for_each(|i| words.extend((0..live.len()).map(|j| i64::from(i == j))));
        let rest = multiply(
            ctx,
            sample,
            &DenseMatrix::new(count, live.len(), Entries::Words(words)),
        )?;
        // Some more rows than columns have the same primes as all, or a few small ones besides.
        let rest = rest.select_rows(ctx, &ctx.collect(0..sample.rows() - self.echelon.len())?)?;
        if rank(ctx, &rest, &MAX_NARROW_BASE.into())?.ok() != Some(live.len()) {
            return Ok(None);
        }
        exponent(ctx, &rest).map(Some)
    }

    /// The rows of `S V` that do not seem to vanish, each after a key that grows with its norm and
    /// is the same for equal rows.
    fn row_keys(&self) -> Result<Vec<(u64, u32)>> {
        let ctx = self.ctx;
        let mut weights = vec![vec![0; self.width()]; SKETCH];
        let mut inputs = ctx.with_capacity(self.columns.len() + self.echelon.len())?;
        for j in self.live() {
            let values = signs(self.columns[j] as usize + (self.echelon.len() << 32));
            (weights.iter_mut().zip(values)).for_each(|(row, value)| row[j] = -value);
            inputs.push((self.columns[j] as usize, values));
        }
        let nanos = self.echelon.len() * self.columns.len();
        inputs.extend(ctx.map(nanos, self.echelon.iter(), |(col, row)| {
            let mut values = Sketch::default();
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    for (value, weights) in values.iter_mut().zip(&weights) {
                        *value = lanes::wrapping_dot(&row.entries, weights);
                    }
                },
            );
            Ok((*col as usize, values))
        })?);
        self.schur.backward.sketch_transposed(
            ctx,
            inputs.into_iter(),
            #[inline(always)]
            |i, values| {
                let norm: f32 = values.iter().map(|&x| x as f32 * x as f32).sum();
                let fingerprint = lanes::wrapping_dot(values, &FINGERPRINT_WEIGHTS).unsigned_abs();
                (
                    u64::from(norm.to_bits()) << 32 | u64::from(fingerprint),
                    i as u32,
                )
            },
        )
    }

    /// Up to `count` rows of `S V` that seem short and distinct.
    fn shortest_rows(&self, count: usize) -> Result<Vec<u32>> {
        let mut keys = self.row_keys()?;
        // Rows often occur many times, so that the distinct ones are found only by sorting more.
        let mut sorted = count.saturating_mul(16);
        loop {
            let all = keys.len();
            if sorted < all {
                keys.select_nth_unstable(sorted);
            }
            let first = &mut keys[..sorted.min(all)];
            first.sort_unstable();
            let distinct = first.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].1);
            let rows: Vec<_> = distinct.take(count).collect();
            if rows.len() == count || sorted >= all {
                return Ok(rows);
            }
            sorted *= 8;
        }
    }

    /// These rows of `S`, or none if they have long entries.
    fn rows(&self, rows: &[u32]) -> Result<Vec<vector::Row<i32>>> {
        let unit = |k: usize| std::iter::once((rows[k] as usize, 1));
        let batches = (self.schur.backward).apply(self.ctx, None, rows.len(), unit, Images::new)?;
        Ok(Images::all(batches).unwrap_or_default())
    }

    /// These rows of `S V`, without some that have long entries.
    fn sample(&self, rows: &[u32]) -> Result<DenseRows<i32>> {
        let (rows, width) = (self.rows(rows)?, self.width());
        self.ctx
            .require_memory(rows.len() * width * size_of::<i32>())?;
        let nanos = rows.len() * width * (1 + self.echelon.len() / 64);
        let bands = self.ctx.map(nanos, rows.chunks(BAND), |band| {
            let mut terms = Vec::new();
            let mut rows = Vec::new();
            for row in band {
                let mut entries = vec![0; width];
                for &(col, value) in row {
                    match self.places[col as usize] {
                        Place::Live(j) => entries[j as usize] = value,
                        Place::Pivot(k) => terms.push((k, rows.len(), value)),
                        Place::Dropped => {}
                    }
                }
                rows.push(Some(Row::new(self.kernel, entries)));
            }
            // Each pivot row is loaded once for the band.
            terms.sort_unstable();
            self.kernel.vectorised(
                #[inline(always)]
                || {
                    for (k, i, factor) in terms {
                        let source = &self.echelon[k as usize].1;
                        if let Some(row) = &mut rows[i]
                            && !row.subtract(factor, source)
                        {
                            rows[i] = None;
                        }
                    }
                },
            );
            let measured = |row: Row<i32>| Row::new(self.kernel, row.entries);
            Ok(rows.into_iter().flatten().map(measured).collect::<Vec<_>>())
        })?;
        let rows = bands.into_iter().flatten().collect();
        Ok(DenseRows::of_rows(self.kernel, rows, self.column_norms()))
    }

    /// Does the column operations that clear these pivot rows, unless an entry might overflow.
    fn take(&mut self, mut pivots: Vec<Pivot<i32>>) -> Result<bool> {
        let (ctx, kernel) = (self.ctx, self.kernel);
        for k in (0..pivots.len()).rev() {
            ctx.check()?;
            let (pivot, later) = pivots[k..].split_first_mut().expect("is not empty");
            if !kernel.vectorised(
                #[inline(always)]
                || pivot.row.clear(later),
            ) {
                pivots.truncate(k.min(1));
                return Ok(k > 0 && self.take(pivots)?);
            }
        }
        // No pivot row has an entry at another pivot now, so the factors are known in advance.
        let fits = |(_, row): &(u32, Row<i32>)| {
            let growth =
                |pivot: &Pivot<i32>| lanes::magnitude(row.entries[pivot.col]) * pivot.row.height;
            pivots
                .iter()
                .map(growth)
                .fold(row.height, u64::saturating_add)
                <= i32::MAX as u64
        };
        if !self.echelon.iter().all(fits) {
            return Ok(false);
        }
        let width = self.width();
        let nanos = self.echelon.len() * width * pivots.len() / 32;
        ctx.for_each(nanos, self.echelon.iter_mut(), |(_, row)| {
            let fitted = kernel.vectorised(
                #[inline(always)]
                || row.clear(&pivots),
            );
            assert!(fitted, "the growth was bounded");
            Ok(())
        })?;
        ctx.require_memory(pivots.len() * width * size_of::<i32>())?;
        for Pivot { mut row, col } in pivots {
            let unit = row.entries[col];
            kernel.vectorised(
                #[inline(always)]
                || {
                    row.entries.iter_mut().for_each(|x| *x *= unit);
                    for sums in &mut self.combinations {
                        let factor = sums[col];
                        lanes::subtract(sums, factor, &row.entries);
                    }
                },
            );
            row.entries[col] = 0;
            self.places[self.columns[col] as usize] = Place::Pivot(self.echelon.len() as u32);
            self.echelon.push((self.columns[col], row));
        }
        Ok(true)
    }

    /// Hands the columns of `S V` at these live places to sinks.
    fn apply<S: Sink>(
        &self,
        places: &[usize],
        new_sink: impl Fn(Range<usize>) -> S + Sync,
    ) -> Result<Option<Vec<S>>> {
        let column = |k: usize| {
            let j = places[k];
            let above = self
                .echelon
                .iter()
                .map(move |(col, row)| (*col as usize, -row.entries[j]));
            above
                .filter(|&(_, value)| value != 0)
                .chain([(self.columns[j] as usize, 1)])
        };
        self.schur
            .forward
            .apply(self.ctx, None, places.len(), column, new_sink)
    }

    /// Drops the columns whose sketch is zero, once an exact pass has confirmed it.
    fn drop_zero_columns(&mut self) -> Result<()> {
        let norms = self.column_norms();
        let zero: Vec<_> = self.live().filter(|&j| norms[j] == 0.0).collect();
        let batches = self.apply(&zero, |_| Content(0))?.unwrap_or_default();
        for (places, content) in zero.chunks(BATCH).zip(batches) {
            for &j in places.iter().filter(|_| content == Content(0)) {
                self.places[self.columns[j] as usize] = Place::Dropped;
            }
        }
        self.compact()
    }

    fn compact(&mut self) -> Result<()> {
        let live: Vec<_> = self.live().collect();
        let width = live.len().next_multiple_of(WIDTH);
        for (_, row) in &mut self.echelon {
            self.ctx.check()?;
            retain_places(&mut row.entries, &live, width);
            row.entries.shrink_to_fit();
        }
        (self.combinations.iter_mut()).for_each(|row| retain_places(row, &live, width));
        retain_places(&mut self.columns, &live, live.len());
        (self.columns.iter().zip(0..))
            .for_each(|(&col, j)| self.places[col as usize] = Place::Live(j));
        Ok(())
    }

    /// The transpose of `S V`, which has about so many `entries`, unless they are long. All pivots
    /// must have been units.
    pub fn written_out(&self, entries: usize) -> Result<Option<Round>> {
        // Growing vectors may be half empty.
        self.ctx
            .require_memory(entries.saturating_mul(2 * size_of::<(u32, i32)>()))?;
        let batches = self.apply(&self.live().collect::<Vec<_>>(), Images::new)?;
        let (units, cols) = (self.schur.forward.inner(), self.schur.forward.outputs);
        let rest = Images::all(batches).map(|rows| SparseRows::of_short(self.ctx, rows, cols));
        Ok((rest.transpose()?).map(|rest| Round::of_units(units + self.echelon.len(), rest)))
    }
}
