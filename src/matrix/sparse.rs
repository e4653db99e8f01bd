//! Matrices that store their nonzero entries only.

use num_bigint::BigInt;

use super::{DenseMatrix, Entries, Slice};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::random::Random;

const BETWEEN_CHECKS: usize = 1 << 18;

/// An integer matrix that stores its nonzero entries only, sorted by row and column.
///
/// Its memory does not depend on its dimensions, which must be below 2^32.
#[derive(Clone, Debug)]
pub struct SparseMatrix {
    rows: usize,
    cols: usize,
    positions: Vec<(u32, u32)>,
    values: Entries,
}

impl SparseMatrix {
    /// The matrix with these `(row, column, value)`, counted from 0 and in any order. No position
    /// may occur twice.
    pub fn from_entries(
        ctx: &Context,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = (usize, usize, BigInt)>,
    ) -> Result<Self> {
        Self::check_shape(rows, cols)?;
        let (mut positions, mut values) = (Vec::new(), Entries::default());
        for (row, col, value) in entries {
            if row >= rows || col >= cols {
                let problem = format!("has a position outside the {rows} x {cols} matrix");
                return Err(Error::argument("entries", problem));
            }
            ctx.grow(&mut positions, 1)?;
            positions.push((row as u32, col as u32));
            values.push(ctx, (&value).into())?;
        }
        Self::from_unsorted(ctx, rows, cols, positions, values)?.map_err(|[first, second]| {
            let (first, second) = (first + 1, second + 1);
            Error::argument(
                "entries",
                format!("has one position twice, as items {first} and {second}"),
            )
        })
    }

    pub(crate) fn check_shape(rows: usize, cols: usize) -> Result<()> {
        match [("rows", rows), ("cols", cols)]
            .into_iter()
            .find(|&(_, n)| n > u32::MAX as usize)
        {
            Some((name, _)) => Err(Error::argument(name, "must be less than 2^32")),
            None => Ok(()),
        }
    }

    /// Sorts and drops zeros. The positions must lie in the matrix. The inner error holds the
    /// indices of two equal ones.
    pub(crate) fn from_unsorted(
        ctx: &Context,
        rows: usize,
        cols: usize,
        positions: Vec<(u32, u32)>,
        values: Entries,
    ) -> Result<std::result::Result<Self, [usize; 2]>> {
        if positions.is_sorted_by(|a, b| a < b) && values.all().count_nonzero() == values.len() {
            return Ok(Ok(Self {
                rows,
                cols,
                positions,
                values,
            }));
        }
        let len = positions.len();
        let mut order = ctx.collect(positions.into_iter().zip(0..len))?;
        sort_distinct(ctx, &mut order)?;
        if let Some(pair) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Ok(Err([pair[0].1, pair[1].1]));
        }
        let mut sorted = Self::with_capacity(ctx, rows, cols, order.len())?;
        for (done, (position, index)) in order.into_iter().enumerate() {
            if done % BETWEEN_CHECKS == 0 {
                ctx.check()?;
            }
            sorted.push_nonzero(ctx, position, values.all(), index)?;
        }
        Ok(Ok(sorted))
    }

    pub(crate) fn from_dense(ctx: &Context, dense: &DenseMatrix) -> Result<Self> {
        Self::check_shape(dense.rows(), dense.cols())?;
        let mut sparse = Self::with_capacity(ctx, dense.rows(), dense.cols(), 0)?;
        for i in 0..dense.rows() {
            ctx.check()?;
            let row = dense.row(i);
            for j in 0..dense.cols() {
                sparse.push_nonzero(ctx, (i as u32, j as u32), row, j)?;
            }
        }
        Ok(sparse)
    }

    fn with_capacity(ctx: &Context, rows: usize, cols: usize, len: usize) -> Result<Self> {
        let (positions, values) = (ctx.with_capacity(len)?, Entries::with_capacity(ctx, len)?);
        Ok(Self {
            rows,
            cols,
            positions,
            values,
        })
    }

    #[inline]
    fn push_nonzero(
        &mut self,
        ctx: &Context,
        position: (u32, u32),
        source: Slice<'_>,
        index: usize,
    ) -> Result<()> {
        if source.is_zero(index) {
            return Ok(());
        }
        ctx.grow(&mut self.positions, 1)?;
        self.positions.push(position);
        self.values.push_from(ctx, source, index)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The nonzero entries as `(row, column, value)`, sorted.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, usize, BigInt)> + '_ {
        let both = self.positions.iter().zip(self.values().iter());
        both.map(|(&(row, col), value)| (row as usize, col as usize, (&value).into()))
    }

    pub(crate) fn positions(&self) -> &[(u32, u32)] {
        &self.positions
    }

    pub(crate) fn values(&self) -> Slice<'_> {
        self.values.all()
    }

    /// The values, if they are held as words.
    pub(crate) fn words(&self) -> Option<&[i64]> {
        match &self.values {
            Entries::Words(words) => Some(words),
            Entries::Big(_) => None,
        }
    }

    pub(crate) fn to_dense(&self, ctx: &Context) -> Result<DenseMatrix> {
        fn scatter<T: Clone + Default>(
            ctx: &Context,
            of: &SparseMatrix,
            values: &[T],
        ) -> Result<Vec<T>> {
            let mut all = ctx.filled(of.rows.saturating_mul(of.cols), T::default())?;
            for (&(row, col), value) in of.positions.iter().zip(values) {
                all[row as usize * of.cols + col as usize] = value.clone();
            }
            Ok(all)
        }
        let entries = match &self.values {
            Entries::Words(words) => Entries::Words(scatter(ctx, self, words)?),
            Entries::Big(values) => Entries::Big(scatter(ctx, self, values)?),
        };
        Ok(DenseMatrix::new(self.rows, self.cols, entries))
    }
}

/// Quicksort down to runs that are short enough to sort without a look at the context.
fn sort_distinct<T: Ord + Copy>(ctx: &Context, items: &mut [T]) -> Result<()> {
    if items.len() <= BETWEEN_CHECKS {
        items.sort_unstable();
        return ctx.check();
    }
    let mut random = Random::new(items.len() as u64);
    let mut sample = [(); 63].map(|()| items[random.below(items.len() as u64) as usize]);
    let (pivot, mut lower) = (*sample.select_nth_unstable(31).1, 0);
    for index in 0..items.len() {
        if index % BETWEEN_CHECKS == 0 {
            ctx.check()?;
        }
        items.swap(lower, index);
        lower += usize::from(items[lower] < pivot);
    }
    let (below, rest) = items.split_at_mut(lower);
    sort_distinct(ctx, below)?;
    sort_distinct(ctx, rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_entries_come_out_sorted() {
        let len = 3 * BETWEEN_CHECKS;
        let entry = |k: usize| (k / 1000, k % 1000, BigInt::from(k + 1));
        let shuffled = (0..len).map(|k| entry(k * 100_003 % len));
        let a = SparseMatrix::from_entries(&Context::default(), len, 1000, shuffled).unwrap();
        assert!(a.entries().eq((0..len).map(entry)));
    }
}
