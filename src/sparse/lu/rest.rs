//! The Schur complement that a sparse LU has left: its components, as sparse rows, dense blocks or bits.

use super::SparseLu;
use crate::bigint::{Int, gcd, part_coprime_to};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;
use crate::matrix::assembly::table;
use crate::modular::BitMatrix;
use crate::sparse::blocks::{Part, components};
use crate::sparse::rows::{dense_from, entries_of};
use crate::sparse::sparse_rows::poll;
use crate::sparse::tuning::stays_sparse;
use crate::sparse::vector::Vector;

/// Callers keep an LU and a stack frame for each.
const MAX_OBSTACLES: usize = 64;

/// Why a sparse component modulo m has no unit pivots.
pub(crate) enum Obstacle {
    /// A proper factor of m that is coprime to its cofactor.
    Factor(Int),
    /// A factor of m above 1 that divides all active entries.
    Content(Int),
}

impl SparseLu {
    /// What keeps the rounds modulo m from a component that should not be made dense, after so many
    /// `earlier` obstacles.
    pub fn obstacle(&self, ctx: &Context, part: &Part, earlier: usize) -> Result<Option<Obstacle>> {
        let is_open = earlier < MAX_OBSTACLES && self.is_sparse(part);
        let Some(modulus) = self.domain.modulus().filter(|_| is_open) else {
            return Ok(None);
        };
        let (m, mut content) = (&modulus.value, modulus.value.clone());
        for (k, (.., x)) in entries_of(self.rows_in(part))
            .filter(|x| x.1 < self.active)
            .enumerate()
        {
            poll(ctx, k)?;
            let coprime = part_coprime_to(m, &x);
            if !coprime.is_one() && coprime != *m {
                return Ok(Some(Obstacle::Factor(coprime)));
            }
            content = gcd(&content, &x);
        }
        Ok((!content.is_one()).then_some(Obstacle::Content(content)))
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
