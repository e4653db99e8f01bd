//! A matrix over Z/m.

use super::Ring;
use crate::{Context, DenseMatrix, Result};

/// Rows are padded with zeros to the ring's alignment, so that no loop has a ragged end.
pub(crate) struct Residues<R: Ring> {
    pub ring: R,
    pub rows: usize,
    pub cols: usize,
    stride: usize,
    entries: Vec<R::Entry>,
    /// Where the first row starts: on a cache line, like all others then.
    start: usize,
}

impl<R: Ring> Residues<R> {
    /// The matrix whose row `i` is written by `fill(ring, i, row)`.
    pub fn from_fn(
        ctx: &Context,
        ring: R,
        (rows, cols): (usize, usize),
        fill: impl Fn(&R, usize, &mut [R::Entry]) + Sync,
    ) -> Result<Self> {
        const ENTRIES_PER_TASK: usize = 1 << 20;
        let stride = cols.max(1).next_multiple_of(R::ALIGN);
        let len = rows.saturating_mul(stride);
        ctx.require_memory(len.saturating_mul(ring.entry_bytes()))?;
        let mut entries = R::zeros(ctx, len.saturating_add(R::ALIGN))?;
        let start = entries.as_ptr().align_offset(64).min(R::ALIGN);
        let band = (ENTRIES_PER_TASK.min(len / 8) / stride / (1 + 64 * ring.nanos(1))).max(1);
        let bands = entries[start..][..len]
            .chunks_mut(band * stride)
            .enumerate();
        ctx.for_each(len.max(ring.nanos(len)), bands, |(index, rows)| {
            for (i, row) in rows.chunks_mut(stride).enumerate() {
                fill(&ring, index * band + i, &mut row[..cols]);
            }
            Ok(())
        })?;
        Ok(Self {
            ring,
            rows,
            cols,
            stride,
            entries,
            start,
        })
    }

    pub fn of(ctx: &Context, ring: R, a: &DenseMatrix) -> Result<Self> {
        Self::from_fn(ctx, ring, (a.rows(), a.cols()), |ring, i, row| {
            ring.reduce(a.row(i), row)
        })
    }

    pub fn row(&self, index: usize) -> &[R::Entry] {
        &self.entries[self.start + index * self.stride..][..self.cols]
    }

    /// The ring, and the rows with their padding.
    pub(super) fn split(&mut self) -> (&R, impl ExactSizeIterator<Item = &mut [R::Entry]>) {
        (
            &self.ring,
            self.entries[self.start..]
                .chunks_mut(self.stride)
                .take(self.rows),
        )
    }

    /// The representatives in `0..m`.
    pub fn lift(&self, ctx: &Context) -> Result<DenseMatrix> {
        let rows = (0..self.rows).map(|i| R::lift(self.row(i).iter()));
        DenseMatrix::from_rows(ctx, self.rows, self.cols, rows)
    }
}
