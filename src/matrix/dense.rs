//! Matrices with every entry stored.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Entries, Slice};
use crate::{Context, Error, Result};

/// Rows that stay in the memory of the host, which spares a copy of the largest object in play.
pub(crate) trait ForeignRows: Send + Sync {
    fn row(&self, index: usize) -> Slice<'_>;
}

/// An integer matrix with every entry stored.
#[derive(Clone)]
pub struct DenseMatrix {
    rows: usize,
    cols: usize,
    storage: Storage,
}

#[derive(Clone)]
enum Storage {
    Owned(Entries),
    Foreign(Arc<dyn ForeignRows>),
}

impl DenseMatrix {
    /// The matrix with these entries, row after row.
    pub fn from_words(rows: usize, cols: usize, entries: Vec<i64>) -> Result<Self> {
        Self::checked(rows, cols, Entries::Words(entries))
    }

    /// The matrix with these entries, row after row.
    pub fn from_integers(rows: usize, cols: usize, entries: Vec<BigInt>) -> Result<Self> {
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
        }
    }

    /// Each of the `rows` rows of `source` must have `cols` entries.
    pub(crate) fn foreign(rows: usize, cols: usize, source: Arc<dyn ForeignRows>) -> Self {
        Self {
            rows,
            cols,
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
        self.row(row).get(col)
    }

    pub(crate) fn row(&self, index: usize) -> Slice<'_> {
        assert!(index < self.rows);
        match &self.storage {
            Storage::Owned(entries) => entries.slice(index * self.cols..(index + 1) * self.cols),
            Storage::Foreign(source) => source.row(index),
        }
    }

    /// The length in bits of the largest absolute value.
    pub(crate) fn bits(&self) -> u64 {
        (0..self.rows)
            .map(|i| self.row(i).bits())
            .max()
            .unwrap_or(0)
    }

    pub(crate) fn submatrix(&self, ctx: &Context, rows: &[usize], cols: &[usize]) -> Result<Self> {
        let mut entries = Entries::with_capacity(ctx, rows.len().saturating_mul(cols.len()))?;
        for &i in rows {
            ctx.check()?;
            match (self.row(i), &mut entries) {
                (Slice::Words { words, shift }, Entries::Words(all)) => {
                    all.extend(cols.iter().map(|&j| words[j] >> shift));
                }
                (row, _) => cols
                    .iter()
                    .try_for_each(|&j| entries.push_from(ctx, row, j))?,
            }
        }
        Ok(Self::new(rows.len(), cols.len(), entries))
    }

    pub(crate) fn transposed(&self, ctx: &Context) -> Result<Self> {
        let rows: Vec<_> = (0..self.rows).map(|i| self.row(i)).collect();
        let mut entries = Entries::with_capacity(ctx, self.rows * self.cols)?;
        for j in 0..self.cols {
            ctx.check()?;
            rows.iter()
                .try_for_each(|&row| entries.push_from(ctx, row, j))?;
        }
        Ok(Self::new(self.cols, self.rows, entries))
    }
}

impl PartialEq for DenseMatrix {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.cols) == (other.rows, other.cols)
            && (0..self.rows).all(|i| self.row(i).iter().eq(other.row(i).iter()))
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
