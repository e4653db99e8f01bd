//! The storage of a matrix over one kind of ring.

use std::mem::MaybeUninit;

use super::{Modulus, Ring, Row};
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// Rows are padded with zeros to the ring's alignment, so that no loop has a ragged end.
pub(crate) struct Residues<R: Ring> {
    pub ring: R,
    pub rows: usize,
    pub cols: usize,
    stride: usize,
    entries: Vec<R::Word>,
    /// Where the first row starts: on a cache line, like all others then.
    start: usize,
}

impl<R: Ring> Residues<R> {
    /// The matrix whose row `i` is written by `fill(ring, i, row)`.
    pub fn from_fn(
        ctx: &Context,
        ring: R,
        (rows, cols): (usize, usize),
        fill: impl Fn(&R, usize, &mut [R::Word]) + Sync,
    ) -> Result<Self> {
        const ENTRIES_PER_TASK: usize = 1 << 20;
        let stride = stride_for(&ring, cols);
        let len = rows.saturating_mul(stride);

        let mut entries: Vec<R::Word> = ctx.with_capacity(len.saturating_add(R::ALIGN))?;
        let start = entries.as_ptr().align_offset(64).min(R::ALIGN);
        entries.resize(start, R::Word::default());
        let band = (ENTRIES_PER_TASK.min(len / 8) / stride / (1 + ring.planes() / 64 * 64)).max(1);
        let nanos = len.max(ring.nanos(ctx, len / ring.width()));
        append_rows(ctx, nanos, &mut entries, (rows, stride), band, |i, row| {
            fill(&ring, i, &mut row[..cols * ring.width()]);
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
        let powers = ring.modulus().value.to().and_then(|m| a.powers(m));
        Self::from_fn(ctx, ring, (a.rows(), a.cols()), |ring, i, row| {
            ring.reduce(a.congruent_row(i, powers.as_ref(), &mut Vec::new()), row)
        })
    }

    /// A matrix of no longer rows that `fill` makes from these ascending `rows`. A large one takes
    /// the place of this one, a part at a time.
    pub fn shrunk(
        mut self,
        ctx: &Context,
        modulus: Modulus,
        (rows, cols): (&[usize], usize),
        fill: impl Fn(&R, &[R::Word], &mut [R::Word]) + Sync,
    ) -> Result<Self> {
        const PARTS: usize = 8;
        const MIN_PART_WORDS: usize = if cfg!(test) { 1 << 10 } else { 1 << 20 };
        let part = |old: &Self, rows: &[usize]| {
            let fill =
                |_: &R, i: usize, row: &mut [R::Word]| fill(&old.ring, old.row(rows[i]), row);
            Self::from_fn(ctx, R::new(ctx, modulus.clone()), (rows.len(), cols), fill)
        };
        let height = (rows.len().div_ceil(PARTS)).max(MIN_PART_WORDS.div_ceil(self.stride));
        if rows.len() <= 2 * height {
            return part(&self, rows);
        }
        assert!(rows.is_sorted());
        let ring = R::new(ctx, modulus.clone());
        let stride = stride_for(&ring, cols);
        for (index, rows) in rows.chunks(height).enumerate() {
            let part = part(&self, rows)?;
            let places = self.entries[self.start + index * height * stride..].chunks_mut(stride);
            let pairs = places.zip(part.entries[part.start..].chunks(stride));
            ctx.for_each(rows.len() * stride, pairs, |(place, row)| {
                place.copy_from_slice(row);
                Ok(())
            })?;
        }
        (self.ring, self.rows, self.cols, self.stride) = (ring, rows.len(), cols, stride);
        Ok(self)
    }

    /// A matrix without rows yet.
    pub fn empty(ring: R, cols: usize) -> Self {
        Self {
            stride: stride_for(&ring, cols),
            ring,
            rows: 0,
            cols,
            entries: Vec::new(),
            start: 0,
        }
    }

    /// The words of a row with its padding.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// Appends a row of zeros, and returns it. The first call makes room for the rows `expected`.
    pub fn push_row(&mut self, ctx: &Context, expected: usize) -> Result<(&R, &mut [R::Word])> {
        let len = self.rows * self.stride;
        if self.rows == 0 {
            let room = expected.saturating_mul(self.stride);
            self.entries = ctx.with_capacity(room.saturating_add(R::ALIGN))?;
        }
        let more = R::ALIGN + len + self.stride - self.entries.len();
        ctx.grow(&mut self.entries, more)?;
        let start = self.entries.as_ptr().align_offset(64).min(R::ALIGN);
        if start != self.start {
            self.entries.resize(R::ALIGN + len, R::Word::default());
            self.entries
                .copy_within(self.start..self.start + len, start);
            self.entries.truncate(start + len);
        }
        self.entries
            .resize(start + len + self.stride, R::Word::default());
        (self.start, self.rows) = (start, self.rows + 1);
        let row = &mut self.entries[start + len..][..self.cols * self.ring.width()];
        Ok((&self.ring, row))
    }

    pub fn row(&self, index: usize) -> &[R::Word] {
        &self.entries[self.start + index * self.stride..][..self.cols * self.ring.width()]
    }

    pub fn padded_row(&self, index: usize) -> &[R::Word] {
        &self.entries[self.start + index * self.stride..][..self.stride]
    }

    /// The ring, and the rows with their padding.
    pub fn split(&mut self) -> (&R, impl ExactSizeIterator<Item = &mut [R::Word]>) {
        (
            &self.ring,
            self.entries[self.start..]
                .chunks_mut(self.stride)
                .take(self.rows),
        )
    }

    /// The ring, and the padded rows with their places.
    pub fn numbered_rows(&mut self) -> (&R, impl ExactSizeIterator<Item = Row<'_, R::Word>>) {
        let (ring, rows) = self.split();
        let numbered = |(index, entries)| Row { index, entries };
        (ring, rows.enumerate().map(numbered))
    }
}

fn stride_for<R: Ring>(ring: &R, cols: usize) -> usize {
    cols.max(1)
        .next_multiple_of(R::ALIGN)
        .saturating_mul(ring.width())
}

/// Appends rows, a `band` of them in each task, to a vector that has room. Each is cleared just
/// before it is filled: clearing all at once would be a pass over memory on one thread.
fn append_rows<T: Copy + Default + Send>(
    ctx: &Context,
    nanos: usize,
    entries: &mut Vec<T>,
    (rows, stride): (usize, usize),
    band: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) -> Result<()> {
    let (start, len) = (entries.len(), rows * stride);
    let bands = entries.spare_capacity_mut()[..len].chunks_mut(band * stride);
    ctx.for_each(nanos, bands.enumerate(), |(index, rows)| {
        for (i, row) in (index * band..).zip(rows.chunks_mut(stride)) {
            row.fill_with(|| MaybeUninit::new(T::default()));
            // SAFETY: the whole row has just been initialised.
            fill(i, unsafe { &mut *(std::ptr::from_mut(row) as *mut [T]) });
        }
        Ok(())
    })?;
    // SAFETY: `for_each` succeeds only once every task has, and they have initialised `len` items.
    unsafe { entries.set_len(start + len) };
    Ok(())
}
