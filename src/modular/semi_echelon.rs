//! The semi-echelon form modulo a prime. Each row in turn is cleared in the pivot columns of the
//! rows before it. If anything is left, its first nonzero entry is the next pivot, and is scaled to 1.
//!
//! Unlike the PLUQ it swaps no columns, since the form shows their order. Rows are taken by halves,
//! and each half clears the other by one product.

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{ModMatrix, Modulus, Residues, Ring, Row, Update, with_residues};
use crate::matrix::{DenseMatrix, Entries};

pub(crate) struct SemiEchelon {
    /// For each row, the column of its pivot, or `None` if it depends on the rows before it.
    pub columns: Vec<Option<usize>>,
    /// The pivots before they were scaled. The product of the first `k` is a minor of size `k`.
    pub pivots: Vec<Int>,
    /// What is left of each row. With weights, `min(rows, cols)` more columns say which multiples of
    /// the independent rows make that, besides a dependent row itself.
    pub rows: ModMatrix,
}

pub(crate) fn semi_echelon(
    ctx: &Context,
    a: &DenseMatrix,
    p: &Int,
    with_weights: bool,
) -> Result<SemiEchelon> {
    let width = a.cols() + usize::from(with_weights) * a.rows().min(a.cols());
    let (shape, modulus) = ((a.rows(), width), Modulus::new(p.clone(), 1));
    let powers = p.to().and_then(|p| a.powers(p));
    let row = |i| Entries::from(a.congruent_row(i, powers.as_ref(), &mut Vec::new()));
    let mut matrix = ModMatrix::from_fn(ctx, modulus.clone(), shape, &row)?;
    with_residues!(&mut matrix, |matrix| {
        let (ring, rows) = matrix.numbered_rows();
        let mut form = Form {
            ctx,
            ring,
            cols: a.cols(),
            with_weights,
            columns: ctx.filled(a.rows(), None)?,
            pivots: Vec::new(),
            rows: Residues::empty(Ring::new(ctx, modulus), width),
        };
        form.reduce(&mut ctx.collect(rows)?, false)?;
        Ok(SemiEchelon {
            columns: form.columns,
            pivots: form.pivots,
            rows: form.rows.into(),
        })
    })
}

/// A [`SemiEchelon`] in the making.
struct Form<'a, R: Ring> {
    ctx: &'a Context,
    ring: &'a R,
    cols: usize,
    with_weights: bool,
    columns: Vec<Option<usize>>,
    pivots: Vec<Int>,
    rows: Residues<R>,
}

impl<R: Ring> Form<'_, R> {
    /// Finishes `rows`, which earlier pivots have cleared. If they are `needed` to clear others, it
    /// leaves them in reduced echelon form.
    fn reduce(&mut self, rows: &mut [Row<'_, R::Word>], needed: bool) -> Result<()> {
        if rows.len() <= R::UNBLOCKED_ROWS {
            return self.reduce_unblocked(rows);
        }
        let (upper, lower) =
            rows.split_at_mut((rows.len() / 2).next_multiple_of(R::UNBLOCKED_ROWS));
        self.reduce(upper, true)?;
        self.clear(upper, lower)?;
        self.reduce(lower, needed)?;
        match needed {
            true => self.clear(lower, upper),
            false => Ok(()),
        }
    }

    /// Clears the pivot columns of `reduced` in the `others`.
    fn clear(&self, reduced: &[Row<'_, R::Word>], others: &mut [Row<'_, R::Word>]) -> Result<()> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let with_pivot = |row: &Row<'_, _>| self.columns[row.index];
        let cols = Vec::from_iter(reduced.iter().filter_map(with_pivot));
        if cols.is_empty() {
            return Ok(());
        }
        let mut factors = ctx.with_capacity(others.len() * cols.len() * width)?;
        for row in others.iter() {
            let entries = cols.iter().map(|col| &row.entries[col * width..][..width]);
            factors.extend(entries.flatten());
        }
        // The later weights are still zero.
        let live = self.cols + usize::from(self.with_weights) * self.pivots.len();
        let live = live.next_multiple_of(R::ALIGN) * width;
        let pivot_rows = reduced.iter().filter(|row| with_pivot(row).is_some());
        let pivot_rows = Vec::from_iter(pivot_rows.map(|row| &row.entries[..live]));
        Update::new(ctx, ring, (&pivot_rows, 0), (0, &[]))?
            .subtract_in_bands(ctx, ring, others, &factors)
    }

    fn reduce_unblocked(&mut self, rows: &mut [Row<'_, R::Word>]) -> Result<()> {
        let (ctx, ring, width) = (self.ctx, self.ring, self.ring.width());
        let height = self.columns.len();
        for i in 0..rows.len() {
            let (above, rest) = rows.split_at_mut(i);
            let (Row { index, entries }, below) = rest.split_first_mut().expect("row i");
            if let Some(col) = ring.find_pivot(&entries[..self.cols * width]) {
                if self.with_weights {
                    entries[(self.cols + self.pivots.len()) * width] = 1.into();
                }
                let mut factor = entries[col * width..][..width].to_vec();
                self.columns[*index] = Some(col);
                self.pivots.push(ring.value(&factor));
                assert!(ring.invert(&mut factor), "the modulus is a prime");
                let start = (col - col % R::ALIGN) * width;
                ring.scale(ctx, &mut entries[start..], &factor)?;
                for other in above.iter_mut().chain(below) {
                    factor.copy_from_slice(&other.entries[col * width..][..width]);
                    let target = &mut other.entries[start..];
                    ring.subtract_multiple(ctx, target, &factor, &entries[start..])?;
                }
            }
            let (_, kept) = self.rows.push_row(ctx, height)?;
            kept.copy_from_slice(&entries[..kept.len()]);
        }
        ctx.advance("eliminating", self.rows.rows as f64 / height.max(1) as f64)
    }
}
