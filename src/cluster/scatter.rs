//! Scattering a matrix over the grid, in the two-dimensional block-cyclic layout of ScaLAPACK.
//!
//! Each rank reads whole rows, and no row is read twice. It sends their blocks of columns to the
//! ranks in its row of the grid.

use super::communicator::{Communicator, Grid, Parts};
use super::wire::{Lanes, NUMBER_BYTES, bytes_of, take_counts};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Residues, Ring};

const BLOCK_ROWS: usize = 16;
const BLOCK_COLS: usize = 32;
/// Rows are sent once there is about this much for each rank.
const MESSAGE_BYTES: usize = if cfg!(test) { 4 << 10 } else { 256 << 10 };
/// The number of rows, and whether more will follow.
const HEADER: [u8; 2 * NUMBER_BYTES] = [0; _];

/// How many of `0..len` fall to this rank, as ScaLAPACK's `NUMROC` counts them.
fn local_len(len: usize, block: usize, comm: &Communicator) -> usize {
    let (rank, round) = (comm.rank(), comm.size() * block);
    len / round * block + (len % round).saturating_sub(rank * block).min(block)
}

/// The one of so many ranks that reads a row.
pub(super) fn reader_of(row: usize, ranks: usize) -> usize {
    row / BLOCK_ROWS % ranks
}

/// Whether this rank is the one to read a row.
pub(super) fn reads(grid: &Grid, row: usize) -> bool {
    reader_of(row, grid.world.size()) == grid.world.rank()
}

/// The rows that this rank reads, of so many.
pub(super) fn rows_to_read(grid: &Grid, rows: usize) -> impl Iterator<Item = usize> {
    let starts = (grid.world.rank() * BLOCK_ROWS..rows).step_by(grid.world.size() * BLOCK_ROWS);
    starts.flat_map(move |start| start..rows.min(start + BLOCK_ROWS))
}

/// Builds this rank's block of a matrix.
pub(super) struct Scatter<'a, R: Ring> {
    ctx: &'a Context,
    grid: &'a Grid,
    block: Residues<R>,
    /// The height of the block, or 0 if it is not known.
    expected_rows: usize,
    /// The whole row that is being read.
    row: Vec<R::Word>,
    outboxes: Vec<Vec<u8>>,
    outgoing_rows: usize,
}

impl<'a, R: Ring> Scatter<'a, R> {
    pub fn new(
        ctx: &'a Context,
        grid: &'a Grid,
        ring: R,
        (rows, cols): (Option<usize>, usize),
    ) -> Result<Self> {
        Ok(Self {
            ctx,
            grid,
            expected_rows: local_len(rows.unwrap_or(0), BLOCK_ROWS, &grid.column),
            row: ctx.zeroed(cols.saturating_mul(ring.width()))?,
            block: Residues::empty(ring, local_len(cols, BLOCK_COLS, &grid.row)),
            outboxes: vec![HEADER.to_vec(); grid.row.size()],
            outgoing_rows: 0,
        })
    }

    /// Adds the row that `fill` writes.
    pub fn push_row(&mut self, fill: impl FnOnce(&R, &mut [R::Word]) -> Result<()>) -> Result<()> {
        let ranks = self.grid.row.size();
        if ranks == 1 {
            let (ring, row) = self.block.push_row(self.ctx, self.expected_rows)?;
            return fill(ring, row);
        }
        let ring = &self.block.ring;
        fill(ring, &mut self.row)?;
        let lanes = Lanes::of(ring);
        for (index, entries) in self.row.chunks(BLOCK_COLS * ring.width()).enumerate() {
            lanes.append(entries, &mut self.outboxes[index % ranks]);
        }
        self.outgoing_rows += 1;
        if self.outboxes[0].len() >= MESSAGE_BYTES {
            self.flush(true)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Residues<R>> {
        while self.flush(false)? {}
        Ok(self.block)
    }

    /// Swaps rows with the others, and says whether one of them has more.
    fn flush(&mut self, has_more: bool) -> Result<bool> {
        let rows = std::mem::take(&mut self.outgoing_rows) as u64;
        for outbox in &mut self.outboxes {
            outbox[..HEADER.len()].copy_from_slice(bytes_of(&[rows, has_more.into()]));
        }
        let received = self.grid.row.all_to_all(Parts::of(&self.outboxes))?;
        (self.outboxes.iter_mut()).for_each(|outbox| outbox.truncate(HEADER.len()));
        let (lanes, mut any_has_more) = (Lanes::of(&self.block.ring), false);
        for mut message in received.iter() {
            let header = take_counts(&mut message, 2);
            for _ in 0..header[0] {
                let (_, row) = self.block.push_row(self.ctx, self.expected_rows)?;
                lanes.take(&mut message, row);
            }
            any_has_more |= header[1] != 0;
        }
        Ok(any_has_more)
    }
}
