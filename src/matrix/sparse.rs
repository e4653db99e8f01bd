//! Matrices that store their nonzero entries only.

use num_bigint::BigInt;

use super::sorting::{BETWEEN_CHECKS, by_counting, sort_distinct};
use super::{DenseMatrix, Entries, Slice};
use crate::context::Context;
use crate::error::{Error, Result};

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
        let mut a = Self {
            rows,
            cols,
            positions,
            values,
        };
        let mut is_sorted = a.positions.is_sorted_by(|a, b| a < b);
        if let (false, Entries::Words(words)) = (is_sorted, &mut a.values) {
            is_sorted = by_counting(ctx, (rows, cols), &mut a.positions, words)?;
        }
        if is_sorted {
            if a.values().count_nonzero() < a.positions.len() {
                a.retain(|_, is_zero| !is_zero);
            }
            return Ok(Ok(a));
        }
        let Self {
            positions, values, ..
        } = a;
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

    /// The matrix in which the values at each position are added.
    pub(crate) fn from_summed(
        ctx: &Context,
        rows: usize,
        cols: usize,
        positions: Vec<(u32, u32)>,
        values: Entries,
    ) -> Result<Self> {
        let len = positions.len();
        let mut order = ctx.collect(positions.into_iter().zip(0..len))?;
        sort_distinct(ctx, &mut order)?;
        let mut sums = Self::with_capacity(ctx, rows, cols, 0)?;
        for (done, run) in order.chunk_by(|a, b| a.0 == b.0).enumerate() {
            if done % BETWEEN_CHECKS == 0 {
                ctx.check()?;
            }
            let sum = run.iter().map(|&(_, index)| values.all().get(index)).sum();
            sums.push_nonzero(ctx, run[0].0, Slice::Big(&[sum]), 0)?;
        }
        Ok(sums)
    }

    pub(crate) fn transposed(&self, ctx: &Context) -> Result<Self> {
        let positions = ctx.collect(self.positions.iter().map(|&(i, j)| (j, i)))?;
        let flipped =
            Self::from_unsorted(ctx, self.cols, self.rows, positions, self.values.clone())?;
        Ok(flipped.expect("no position occurs twice"))
    }

    /// Empties the rows that are not `wanted`.
    pub(crate) fn retain_rows(&mut self, wanted: impl Fn(usize) -> bool) {
        self.retain(|row, _| wanted(row));
    }

    /// Keeps an entry by its row, and by whether it is zero.
    fn retain(&mut self, keep: impl Fn(usize, bool) -> bool) {
        fn of<T: Default + PartialEq>(
            positions: &mut Vec<(u32, u32)>,
            values: &mut Vec<T>,
            keep: impl Fn(usize, bool) -> bool,
        ) {
            let mut len = 0;
            for index in 0..values.len() {
                if keep(positions[index].0 as usize, values[index] == T::default()) {
                    positions[len] = positions[index];
                    values.swap(len, index);
                    len += 1;
                }
            }
            positions.truncate(len);
            values.truncate(len);
        }
        match &mut self.values {
            Entries::Words(words) => of(&mut self.positions, words, keep),
            Entries::Big(values) => of(&mut self.positions, values, keep),
        }
        self.values.narrow();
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

    #[test]
    fn values_of_any_length_survive_the_sorting() {
        let ctx = Context::default();
        for (rows, cols) in [
            (300, 1),
            (1, 300),
            (1000, 1 << 20),
            (1100, u32::MAX as usize),
        ] {
            for edge in (0..64).flat_map(|bits| [1i64 << bits, !(1 << bits)]) {
                let value = |k: usize| BigInt::from(if k == 7 { edge } else { -1 });
                let entry = |k| {
                    (
                        usize::saturating_sub(rows - 1, k),
                        cols - 1 - k % cols,
                        value(k),
                    )
                };
                let a = SparseMatrix::from_entries(&ctx, rows, cols, (0..300).map(entry));
                assert!(a.unwrap().entries().eq((0..300).rev().map(entry)), "{edge}");
            }
        }
    }

    #[test]
    fn every_way_of_sorting_gives_the_same_order_and_finds_repeats() {
        let (ctx, mut random) = (Context::default(), crate::random::Random::new(1));
        let many = BETWEEN_CHECKS + 1000;
        for (rows, cols, len) in [
            (1, 9000, 3000),
            (257, 9, 900),
            (5000, 5000, 2000),
            (1 << 30, 9, many),
        ] {
            let mut seen = std::collections::HashSet::new();
            let mut draw = |bound: usize| random.below(bound as u64) as usize;
            let mut entries: Vec<_> = (0..len)
                .map(|_| (draw(rows), draw(cols), BigInt::from(draw(9))))
                .filter(|&(i, j, _)| seen.insert((i, j)))
                .collect();
            let a = SparseMatrix::from_entries(&ctx, rows, cols, entries.clone()).unwrap();
            let mut expected = entries.clone();
            expected.sort();
            expected.retain(|entry| entry.2 != BigInt::ZERO);
            assert!(a.entries().eq(expected));
            entries.push(entries[6].clone());
            let twice = format!("as items 7 and {}", entries.len());
            let refused = SparseMatrix::from_entries(&ctx, rows, cols, entries).unwrap_err();
            assert!(refused.to_string().ends_with(&twice));
        }
    }
}
