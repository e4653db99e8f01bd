//! A part of the matrix as sparse rows, and the rearrangements that cost one pass over it.

use std::mem::take;

use super::forest::Forest;
use super::rows::{rows_in, stored_entries, transposed};
use super::tuning::dense_nanos;
use super::vector::{Row, Vector};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::SparseMatrix;

pub(super) const PHASE: &str = "reducing the sparse matrix";

/// A sparse matrix without stored zeros. Rows and columns may be empty.
#[derive(Default)]
pub(crate) struct SparseRows {
    pub rows: Vec<Vector>,
    pub cols: usize,
}

impl SparseRows {
    /// The nonzero rows. Empty columns are dropped if they are many.
    pub fn new(ctx: &Context, a: &SparseMatrix) -> Result<Self> {
        let (positions, mut used, mut cols) = (a.positions(), Vec::new(), a.cols());
        // Where columns outnumber entries, an array with a place for each would dwarf the matrix.
        if cols > positions.len() {
            used = ctx.collect(positions.iter().map(|&(_, col)| col))?;
            used.sort_unstable();
            used.dedup();
            cols = used.len();
        }
        let renumber = |col| used.binary_search(&col).map_or(col, |place| place as u32);
        let mut rows = ctx.with_capacity(a.rows().min(positions.len()))?;
        rows_in(ctx, a, renumber, |_, row| rows.push(row))?;
        Ok(Self { rows, cols })
    }

    pub fn copied(&self, ctx: &Context) -> Result<Self> {
        ctx.require_memory(self.nonzeros() * size_of::<(u32, i32)>())?;
        Ok(Self {
            rows: ctx.collect(self.rows.iter().cloned())?,
            cols: self.cols,
        })
    }

    pub(super) fn of_short(ctx: &Context, rows: Vec<Row<i32>>, cols: usize) -> Result<Self> {
        let rows = ctx.collect(rows.into_iter().map(Vector::of_short))?;
        Ok(Self { rows, cols })
    }

    pub fn nonzeros(&self) -> usize {
        stored_entries(&self.rows)
    }

    /// The smaller dimension.
    pub fn order(&self) -> usize {
        self.rows.len().min(self.cols)
    }

    pub fn area(&self) -> usize {
        self.rows.len().saturating_mul(self.cols)
    }

    /// The number of places for each entry, in a matrix that is not zero.
    pub fn sparsity(&self) -> usize {
        self.area() / self.nonzeros()
    }

    /// The dense engine's time to prove the divisors.
    pub fn dense_nanos(&self, ctx: &Context) -> f64 {
        dense_nanos(ctx, &self.rows, self.cols)
    }

    pub fn has_unit(&self) -> bool {
        self.rows.iter().any(Vector::has_unit)
    }

    /// Whether all entries fit half a word.
    pub fn is_short(&self) -> bool {
        self.rows.iter().all(Vector::is_short)
    }

    /// The rows of such a matrix.
    pub(super) fn short_rows(&self) -> impl Iterator<Item = &[(u32, i32)]> {
        self.rows.iter().map(Vector::as_short)
    }

    pub fn transposed(&self, ctx: &Context) -> Result<Self> {
        Ok(Self {
            rows: transposed(ctx, &self.rows, self.cols)?,
            cols: self.rows.len(),
        })
    }

    /// The matrix or its transpose, whichever has no more columns than rows.
    pub fn tall(self, ctx: &Context) -> Result<Self> {
        if self.rows.len() >= self.cols {
            Ok(self)
        } else {
            self.transposed(ctx)
        }
    }

    /// In a square matrix whose rows all sum to zero, as a Laplacian's do, a column follows from
    /// the others; and likewise a row. Without them the dense engine has a nonsingular matrix,
    /// which is much easier. Returns whether any line was dropped.
    pub fn reduce_laplacian(&mut self, ctx: &Context) -> Result<bool> {
        let sums_to_zero = |row: &Vector| {
            let mut sum = Int::ZERO;
            row.for_each(|_, value| sum += &*value);
            sum.is_zero()
        };
        if self.rows.len() != self.cols || !self.rows.iter().all(sums_to_zero) {
            return Ok(false);
        }
        let columns = self.transposed(ctx)?.rows;
        // The shortest lines lie at the rim, where they break no chain of substitutions.
        let shortest = |lines: &[Vector]| (0..lines.len()).min_by_key(|&k| lines[k].len());
        if let Some(i) = shortest(&self.rows).filter(|_| columns.iter().all(sums_to_zero)) {
            self.rows[i] = Vector::default();
        }
        let col = shortest(&columns).expect("is not empty");
        for (i, _) in columns[col].iter() {
            self.rows[i] = self.rows[i].moved(|j| (j != col).then_some(j));
        }
        Ok(true)
    }

    /// The connected components, without empty rows or columns.
    pub fn components(mut self, ctx: &Context) -> Result<impl Iterator<Item = Self> + use<>> {
        self.rows.retain(|row| row.len() > 0);
        let (mut forest, mut is_used) =
            (Forest::new(ctx, self.cols)?, ctx.zeroed::<bool>(self.cols)?);
        for (i, row) in self.rows.iter().enumerate() {
            poll(ctx, i)?;
            let mut root = None;
            row.for_each(|col, _| {
                is_used[col] = true;
                forest.join(&mut root, col);
            });
        }
        let mut widths = ctx.zeroed::<u32>(forest.trees)?;
        let (component, mut places) = (forest.into_numbers(), ctx.filled(self.cols, 0)?);
        for col in (0..self.cols).filter(|&col| is_used[col]) {
            places[col] = widths[component[col]];
            widths[component[col]] += 1;
        }
        let mut order = ctx.with_capacity(self.rows.len())?;
        for (i, row) in self.rows.iter_mut().enumerate() {
            poll(ctx, i)?;
            let number = match widths.len() {
                1 => 0,
                _ => component[row.lead().expect("is not zero")],
            };
            order.push((number as u32, i as u32));
            if widths[0] as usize != self.cols {
                row.renumber(&places);
            }
        }
        order.sort_unstable();
        let mut done = 0;
        Ok((0..)
            .zip(widths)
            .filter(|&(_, width)| width > 0)
            .map(move |(number, width)| {
                let members = order[done..].iter().take_while(|member| member.0 == number);
                let rows: Vec<_> = members
                    .map(|&(_, i)| take(&mut self.rows[i as usize]))
                    .collect();
                done += rows.len();
                Self {
                    rows,
                    cols: width as usize,
                }
            }))
    }
}

/// [`Context::check`] for the `step`-th round of a loop whose rounds may be shorter than a check.
pub(super) fn poll(ctx: &Context, step: usize) -> Result<()> {
    if step % 64 == 63 { ctx.check() } else { Ok(()) }
}
