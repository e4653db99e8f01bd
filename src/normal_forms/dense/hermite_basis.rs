//! Hermite bases of lattices of full rank, stored by their essential columns.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::exact::reduce_above_pivots;
use crate::matmul::multiply;
use crate::matrix::assembly::{changed, interleaved, places, with_columns};
use crate::matrix::{DenseMatrix, Entries};

/// A square matrix in Hermite form. A column with the pivot 1 is a column of the identity, and
/// most are; only the others are kept.
pub(super) struct HermiteBasis {
    /// The essential columns, whose pivot is above 1, ascending.
    pub essential: Vec<usize>,
    /// Those columns in full.
    pub columns: DenseMatrix,
}

impl HermiteBasis {
    pub fn identity(ctx: &Context, size: usize) -> Result<Self> {
        Ok(Self {
            essential: Vec::new(),
            columns: DenseMatrix::zero(ctx, size, 0)?,
        })
    }

    /// Takes a Hermite form of full column rank.
    pub fn of(ctx: &Context, h: &DenseMatrix) -> Result<Self> {
        let all = ctx.collect(0..h.cols())?;
        let essential: Vec<_> = (0..h.cols()).filter(|&j| !h.entry(j, j).is_one()).collect();
        let columns = h.submatrix(ctx, &all, &essential)?;
        Ok(Self { essential, columns })
    }

    pub fn size(&self) -> usize {
        self.columns.rows()
    }

    /// The pivots above 1.
    pub fn pivots(&self) -> Vec<Int> {
        let pivots = self.essential.iter().enumerate();
        pivots.map(|(k, &j)| self.columns.entry(j, k)).collect()
    }

    pub fn to_matrix(&self, ctx: &Context) -> Result<DenseMatrix> {
        let size = self.size();
        let mut identity = ctx.zeroed(size.saturating_mul(size))?;
        let is_short = !self.columns.has_long_entries();
        ctx.for_each(
            2 * size * size,
            identity.chunks_mut(size.max(1)).enumerate(),
            |(i, row)| {
                row[i] = 1;
                let entries = self.columns.row(i);
                for (k, &j) in self.essential.iter().enumerate().filter(|_| is_short) {
                    row[j] = entries.word(k).expect("a word");
                }
                Ok(())
            },
        )?;
        let matrix = DenseMatrix::new(size, size, Entries::Words(identity));
        match is_short {
            true => Ok(matrix),
            false => with_columns(ctx, matrix, [(self.columns.clone(), &self.essential[..])]),
        }
    }

    /// `self * a`.
    pub fn times(&self, ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
        let product = multiply(ctx, &self.columns, &a.select_rows(ctx, &self.essential)?)?;
        let places = places(ctx, &self.essential, self.size())?;
        changed(ctx, product, |i, j, x| {
            if places[i].is_none() {
                *x += &*a.row(i).view(j);
            }
        })
    }

    /// The Hermite basis of the lattice whose coordinates in this basis are `inner`.
    pub fn sublattice(self, ctx: &Context, inner: Self) -> Result<Self> {
        if self.essential.is_empty() {
            return Ok(inner);
        } else if inner.essential.is_empty() {
            return Ok(self);
        }
        let mut essential = [&self.essential[..], &inner.essential].concat();
        essential.sort_unstable();
        essential.dedup();
        let among_all = |list: &[usize]| -> Vec<_> {
            let place = |j| essential.partition_point(|k| k < j);
            list.iter().map(place).collect()
        };
        // Where this basis has a column of the identity, the product has the column of `inner`.
        let product = inner.times(ctx, &self.columns)?;
        let columns = interleaved(
            ctx,
            (self.size(), essential.len()),
            [
                (inner.columns, &among_all(&inner.essential)[..]),
                (product, &among_all(&self.essential)[..]),
            ],
        )?;
        let columns = reduce_above_pivots(ctx, &columns, &essential)?;
        Ok(Self { essential, columns })
    }
}
