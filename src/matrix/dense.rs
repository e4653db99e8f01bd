//! Matrices with every entry stored.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use super::{Compact, Entries, Slice};
use crate::bigint::{Int, Powers, WordDivisor};
use crate::context::{Context, Meter};
use crate::error::{Error, Result};

/// Rows that stay in the memory of the host, which spares a copy of the largest object in play.
pub(crate) trait ForeignRows: Send + Sync {
    fn row(&self, index: usize) -> Slice<'_>;

    /// Whether [`Self::row`] has to convert long entries of this row, the first time.
    fn is_long(&self, _index: usize) -> bool {
        false
    }

    /// Sets `words` to integers congruent to a row that is long, without converting it.
    fn shorten(&self, _index: usize, _m: &Powers, _words: &mut [i64]) {}

    /// The length of the longest entry, where a look at the rows would convert some.
    fn bits(&self) -> Option<u64> {
        None
    }
}

/// An integer matrix with every entry stored.
#[derive(Clone)]
pub struct DenseMatrix {
    rows: usize,
    cols: usize,
    storage: Storage,
    bits: OnceLock<u64>,
}

#[derive(Clone)]
enum Storage {
    Owned(Entries),
    /// Entries narrower than words.
    Compact(Compact),
    Foreign(Arc<dyn ForeignRows>),
}

impl DenseMatrix {
    /// The matrix with these entries, row after row.
    pub fn from_words(rows: usize, cols: usize, entries: Vec<i64>) -> Result<Self> {
        Self::checked(rows, cols, Entries::Words(entries))
    }

    /// The matrix with these entries, row after row.
    pub fn from_integers(rows: usize, cols: usize, entries: Vec<BigInt>) -> Result<Self> {
        let entries: Vec<_> = entries.into_iter().map(|x| Int::from(&x)).collect();
        Self::checked(rows, cols, entries.into())
    }

    fn checked(rows: usize, cols: usize, entries: Entries) -> Result<Self> {
        if rows.checked_mul(cols) != Some(entries.len()) {
            let problem = format!("must hold {rows} x {cols} integers, not {}", entries.len());
            return Err(Error::argument("entries", problem));
        }
        Ok(Self::new(rows, cols, entries))
    }

    pub(crate) fn new(rows: usize, cols: usize, entries: Entries) -> Self {
        assert_eq!(rows.checked_mul(cols), Some(entries.len()));
        Self {
            rows,
            cols,
            storage: Storage::Owned(entries),
            bits: OnceLock::new(),
        }
    }

    pub(crate) fn zero(ctx: &Context, rows: usize, cols: usize) -> Result<Self> {
        Ok(Self::new(
            rows,
            cols,
            Entries::Words(ctx.filled(rows.saturating_mul(cols), 0)?),
        ))
    }

    /// The matrix whose entries are the `pieces`, one after the other.
    pub(crate) fn from_rows(
        ctx: &Context,
        rows: usize,
        cols: usize,
        pieces: impl IntoIterator<Item = Entries>,
    ) -> Result<Self> {
        let mut entries = Entries::with_capacity(ctx, rows.saturating_mul(cols))?;
        for piece in pieces {
            ctx.check()?;
            entries.append(ctx, piece)?;
        }
        Ok(Self::new(rows, cols, entries))
    }

    /// The matrix with these rows. Threads share the copying of words.
    pub(crate) fn from_row_list(ctx: &Context, cols: usize, list: Vec<Entries>) -> Result<Self> {
        let rows = list.len();
        if cols == 0 || !list.iter().all(|row| matches!(row, Entries::Words(_))) {
            return Self::from_rows(ctx, rows, cols, list);
        }
        let mut words = ctx.zeroed(rows * cols)?;
        ctx.for_each(
            rows * cols,
            words.chunks_mut(cols).zip(list),
            |(place, row)| {
                if let Entries::Words(row) = row {
                    place.copy_from_slice(&row);
                }
                Ok(())
            },
        )?;
        Ok(Self::new(rows, cols, Entries::Words(words)))
    }

    /// A matrix that borrows its rows, of `cols` entries each, from a host.
    pub(crate) fn foreign(rows: usize, cols: usize, source: Arc<dyn ForeignRows>) -> Self {
        Self {
            rows,
            cols,
            bits: source.bits().map_or_else(OnceLock::new, OnceLock::from),
            storage: Storage::Foreign(source),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// An entry, counted from 0. Panics outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> BigInt {
        (&self.entry(row, col)).into()
    }

    pub(crate) fn entry(&self, row: usize, col: usize) -> Int {
        self.row(row).get(col)
    }

    pub(crate) fn row(&self, index: usize) -> Slice<'_> {
        assert!(index < self.rows);
        match &self.storage {
            Storage::Owned(entries) => entries.slice(index * self.cols..(index + 1) * self.cols),
            Storage::Compact(list) => list.slice(index * self.cols..(index + 1) * self.cols),
            Storage::Foreign(source) => source.row(index),
        }
    }

    pub(crate) fn into_entries(self, ctx: &Context) -> Result<Entries> {
        match self.storage {
            Storage::Owned(entries) => Ok(entries),
            Storage::Compact(_) | Storage::Foreign(_) => self
                .select_rows(ctx, &ctx.collect(0..self.rows)?)?
                .into_entries(ctx),
        }
    }

    pub(crate) fn all_rows(&self, ctx: &Context) -> Result<Vec<Slice<'_>>> {
        if self.has_long_entries() {
            return ctx.map(0, 0..self.rows, |i| Ok(self.row(i)));
        }
        ctx.collect((0..self.rows).map(|i| self.row(i)))
    }

    /// The rows, unless they are empty: there may be too many of those to walk through.
    pub(crate) fn nonempty_rows(&self) -> impl Iterator<Item = Slice<'_>> {
        (0..if self.cols == 0 { 0 } else { self.rows }).map(|i| self.row(i))
    }

    /// The length in bits of the largest absolute value.
    pub(crate) fn bits(&self) -> u64 {
        *self
            .bits
            .get_or_init(|| self.nonempty_rows().map(Slice::bits).max().unwrap_or(0))
    }

    /// The first place below the diagonal at which a square matrix differs from its transpose.
    pub(crate) fn asymmetry(&self, ctx: &Context) -> Result<Option<(usize, usize)>> {
        for (i, row) in self.nonempty_rows().enumerate() {
            ctx.check()?;
            if let Some(j) = (0..i).find(|&j| row.view(j) != self.row(j).view(i)) {
                return Ok(Some((i, j)));
            }
        }
        Ok(None)
    }

    /// Whether some row is held as big integers.
    pub(crate) fn has_long_entries(&self) -> bool {
        self.cols > 0 && (0..self.rows).any(|i| self.is_long(i))
    }

    fn is_long(&self, row: usize) -> bool {
        match &self.storage {
            Storage::Owned(entries) => matches!(entries, Entries::Big(_)),
            Storage::Compact(_) => false,
            Storage::Foreign(source) => source.is_long(row),
        }
    }

    /// The table of powers that [`Self::congruent_row`] needs for a modulus from 2 to 2^63 - 1.
    pub(crate) fn powers(&self, m: u64) -> Option<Powers> {
        self.has_long_entries()
            .then(|| Powers::new(WordDivisor::new(m), self.bits()))
    }

    /// A row of words that is congruent to row `index`, in `room` if it has to be made.
    pub(crate) fn congruent_row<'a>(
        &'a self,
        index: usize,
        m: Option<&Powers>,
        room: &'a mut Vec<i64>,
    ) -> Slice<'a> {
        let Some(m) = m.filter(|_| self.is_long(index)) else {
            return self.row(index).widened(room);
        };
        room.resize(self.cols, 0);
        if let Storage::Foreign(source) = &self.storage {
            source.shorten(index, m, room);
        } else {
            let row = self.row(index);
            for (j, word) in room.iter_mut().enumerate() {
                *word = row
                    .word(j)
                    .unwrap_or_else(|| m.residue(&row.view(j)) as i64);
            }
        }
        Slice::Words {
            words: room,
            shift: 0,
        }
    }

    pub(crate) fn require_square(&self, name: &'static str) -> Result<()> {
        Error::unless_square(name, (self.rows, self.cols))
    }

    pub(crate) fn require_cols(&self, name: &'static str, cols: usize) -> Result<()> {
        if self.cols != cols && self.rows > 0 {
            let problem = format!("must have rows of length {cols}, not {}", self.cols);
            return Err(Error::argument(name, problem));
        }
        Ok(())
    }

    /// The matrix of all `change(row, column, entry)`.
    pub(crate) fn map(
        &self,
        ctx: &Context,
        change: impl Fn(usize, usize, Int) -> Int,
    ) -> Result<Self> {
        let mut entries = Entries::with_capacity(ctx, self.rows * self.cols)?;
        for (i, row) in self.nonempty_rows().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                if j % 16 == 0 {
                    ctx.check()?;
                }
                entries.push(ctx, change(i, j, entry))?;
            }
        }
        Ok(Self::new(self.rows, self.cols, entries))
    }

    pub(crate) fn select_rows(&self, ctx: &Context, rows: &[usize]) -> Result<Self> {
        Self::from_rows(
            ctx,
            rows.len(),
            self.cols,
            rows.iter().map(|&i| self.row(i).into()),
        )
    }

    pub(crate) fn columns(&self, ctx: &Context, cols: Range<usize>) -> Result<Self> {
        self.submatrix(ctx, &ctx.collect(0..self.rows)?, &ctx.collect(cols)?)
    }

    pub(crate) fn submatrix(&self, ctx: &Context, rows: &[usize], cols: &[usize]) -> Result<Self> {
        if let Storage::Compact(_) = self.storage {
            let mut list = Compact::with_capacity(ctx, rows.len().saturating_mul(cols.len()))?;
            let mut words = ctx.zeroed(cols.len())?;
            for &i in rows {
                ctx.check()?;
                let row = self.row(i);
                for (word, &j) in words.iter_mut().zip(cols) {
                    *word = row.word(j).expect("a short entry");
                }
                list.extend_words(ctx, &words)?;
            }
            return Ok(list.into_rows(rows.len(), cols.len()));
        }
        let mut entries = Entries::with_capacity(ctx, rows.len().saturating_mul(cols.len()))?;
        let mut meter = Meter::new(ctx);
        for &i in rows {
            match (self.row(i), &mut entries) {
                (Slice::Words { words, shift }, Entries::Words(all)) => {
                    meter.spend(cols.len() + 1)?;
                    all.extend(cols.iter().map(|&j| words[j] >> shift));
                }
                (row, _) => {
                    ctx.check()?;
                    (cols.iter()).try_for_each(|&j| entries.push_from(ctx, row, j))?;
                }
            }
        }
        Ok(Self::new(rows.len(), cols.len(), entries))
    }

    pub(crate) fn transposed(&self, ctx: &Context) -> Result<Self> {
        if self.rows == 0 || self.cols == 0 {
            return Self::zero(ctx, self.cols, self.rows);
        }
        if let Storage::Compact(list) = &self.storage {
            return list.copy(ctx)?.into_columns(ctx, self.cols, self.rows);
        }
        let rows = self.all_rows(ctx)?;
        if !self.has_long_entries() {
            let words = transposed_words(ctx, &rows)?;
            let bits = self.bits.clone();
            return Ok(Self {
                bits,
                ..Self::new(self.cols, self.rows, Entries::Words(words))
            });
        }
        let mut entries = Entries::with_capacity(ctx, self.rows * self.cols)?;
        for j in 0..self.cols {
            ctx.check()?;
            rows.iter()
                .try_for_each(|&row| entries.push_from(ctx, row, j))?;
        }
        Ok(Self::new(self.cols, self.rows, entries))
    }
}

impl Compact {
    /// The matrix with these entries, row after row.
    pub fn into_rows(self, rows: usize, cols: usize) -> DenseMatrix {
        assert_eq!(rows.checked_mul(cols), Some(self.len()));
        DenseMatrix {
            rows,
            cols,
            storage: self
                .into_entries()
                .map_or_else(Storage::Compact, Storage::Owned),
            bits: OnceLock::new(),
        }
    }

    /// The matrix with these entries, column after column. A square one takes no more memory.
    pub fn into_columns(mut self, ctx: &Context, rows: usize, cols: usize) -> Result<DenseMatrix> {
        match self.transpose(ctx, rows, cols)? {
            true => Ok(self.into_rows(rows, cols)),
            false => self.into_rows(cols, rows).transposed(ctx),
        }
    }
}

/// The columns of at least one row of words.
fn transposed_words(ctx: &Context, rows: &[Slice<'_>]) -> Result<Vec<i64>> {
    /// A band of so many columns fills a cache line of each row.
    const BAND: usize = 8;
    let mut columns = ctx.zeroed(rows.len() * rows[0].len())?;
    let nanos = 2 * columns.len();
    let bands = columns.chunks_mut(BAND * rows.len()).enumerate();
    ctx.for_each(nanos, bands, |(band, columns)| {
        for (i, row) in rows.iter().enumerate() {
            for (place, j) in columns[i..]
                .iter_mut()
                .step_by(rows.len())
                .zip(band * BAND..)
            {
                *place = row.word(j).expect("a word");
            }
        }
        Ok(())
    })?;
    Ok(columns)
}

impl PartialEq for DenseMatrix {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.cols) == (other.rows, other.cols)
            && self
                .nonempty_rows()
                .zip(other.nonempty_rows())
                .all(|(a, b)| a.iter().eq(b.iter()))
    }
}

impl Eq for DenseMatrix {}

impl fmt::Debug for DenseMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = (0..self.rows).map(|i| self.row(i).iter().collect::<Vec<_>>());
        write!(f, "{}x{} ", self.rows, self.cols)?;
        f.debug_list().entries(rows).finish()
    }
}
