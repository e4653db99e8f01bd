//! The file that all ranks read.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use num_bigint::BigInt;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::deal::{Dealer, reads, rows_to_read};
use super::ledger::Activity;
use super::team::{Grid, Team};
use super::wire::{bytes_of, halves};
use crate::context::Context;
use crate::divisors::{divisors_by_rereading, p_part_by_rereading};
use crate::error::{Error, Result};
use crate::formats::{Content, MatrixFile, Outline, ReadOptions, RowSink};
use crate::matmul::{Residues, Ring};
use crate::matrix::{Compact, DenseMatrix, Entries, Matrix, Slice, SparseMatrix};

const HASHED_CHUNK_BYTES: u64 = 4 << 20;

/// A matrix in a file.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The same file on every rank.
    pub path: &'a Path,
    /// What is known about it.
    pub options: ReadOptions,
}

impl Input<'_> {
    /// [`crate::elementary_divisors`] in this process alone, with as little memory as it can.
    pub fn elementary_divisors(&self, ctx: &Context) -> Result<Vec<BigInt>> {
        let file = MatrixFile::new(self.path, self.options);
        Ok(Vec::from_iter(
            divisors_by_rereading(ctx, &file)?.iter().map(BigInt::from),
        ))
    }

    /// The same for [`crate::p_part`].
    pub fn p_part(
        &self,
        ctx: &Context,
        p: &BigInt,
        rank: Option<usize>,
    ) -> Result<Option<Vec<usize>>> {
        let file = MatrixFile::new(self.path, self.options);
        Ok(p_part_by_rereading(ctx, &file, &p.into(), rank, None)?.0)
    }

    fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::File(format!("{}: {problem}", self.path.display()))
    }

    pub(super) fn differs(&self) -> Error {
        self.error("is not the same on all ranks, or changed while it was in use")
    }

    fn require_agreement(&self, team: &Team, numbers: &[u64]) -> Result<()> {
        let agree = team
            .gather_numbers(numbers)?
            .iter()
            .all(|theirs| theirs == numbers);
        agree.then_some(()).ok_or_else(|| self.differs())
    }

    /// Its length in bytes. It must be a file that can be read again.
    pub(super) fn len(&self, world: &Team) -> Result<u64> {
        let metadata = self
            .path
            .metadata()
            .map_err(|error| self.error(super::cause(&error)))?;
        if !metadata.is_file() {
            return Err(self.error("must be a regular file, for several ranks or a checkpoint"));
        }
        self.require_agreement(world, &[metadata.len()])?;
        Ok(metadata.len())
    }

    /// A hash of its bytes, of which each rank reads some.
    pub(super) fn hash(&self, ctx: &Context, world: &Team) -> Result<u128> {
        let chunks = self.len(world)?.div_ceil(HASHED_CHUNK_BYTES);
        let unreadable = |error| self.error(super::cause(&error));
        let mut file = File::open(self.path).map_err(unreadable)?;
        let (mut sum, mut bytes) = ([0u64; 2], Vec::new());
        for chunk in (world.rank() as u64..chunks).step_by(world.size()) {
            ctx.advance("hashing the input", chunk as f64 / chunks as f64)?;
            bytes.clear();
            file.seek(SeekFrom::Start(chunk * HASHED_CHUNK_BYTES))
                .and_then(|_| (&file).take(HASHED_CHUNK_BYTES).read_to_end(&mut bytes))
                .map_err(unreadable)?;
            let hash = halves(xxh3_128_with_seed(&bytes, chunk));
            sum = [0, 1].map(|k| sum[k].wrapping_add(hash[k]));
        }
        world.add(&mut sum)?;
        Ok(xxh3_128_with_seed(bytes_of(&sum), chunks))
    }

    pub(super) fn whole(&self, ctx: &Context, grid: &Grid) -> Result<Matrix> {
        let read = || self.options.read_file(ctx, self.path);
        Ok(grid.during(Activity::Reading, read)?.0)
    }

    /// What it says before its entries.
    pub(super) fn outline(&self, ctx: &Context, grid: &Grid) -> Result<Outline> {
        self.len(&grid.world)?;
        let mut glance = Glance(grid, None);
        let read = || self.options.stream_file(ctx, self.path, &mut glance);
        let outcome = grid.during(Activity::Reading, read);
        let outline = (glance.1).ok_or_else(|| outcome.err().unwrap_or_else(|| self.differs()))?;
        let sizes = [outline.rows.unwrap_or(usize::MAX), outline.cols];
        self.require_agreement(&grid.world, &sizes.map(|size| size as u64))?;
        Ok(outline)
    }

    /// This rank's block of the residues, and the shape of the whole.
    pub(super) fn block<R: Ring>(
        &self,
        ctx: &Context,
        grid: &Grid,
        ring: R,
    ) -> Result<(Residues<R>, (usize, usize))> {
        let mut ring = Some(ring);
        let start = |Outline { rows, cols, .. }| {
            let ring = ring.take().expect("a file starts once");
            Dealer::new(ctx, grid, ring, (rows, cols))
        };
        let (dealer, shape) = self.fold_rows(ctx, grid, start, |dealer, entries| {
            dealer.deal(|ring, row| {
                ring.reduce(entries, row);
                Ok(())
            })
        })?;
        let block = dealer.finish()?;
        self.require_agreement(&grid.world, &[shape.0 as u64, shape.1 as u64])?;
        Ok((block, shape))
    }

    /// The rows that this rank reads, of a matrix that had this shape before.
    pub(super) fn exact_rows(
        &self,
        ctx: &Context,
        grid: &Grid,
        shape: (usize, usize),
    ) -> Result<DenseMatrix> {
        let count = rows_to_read(grid, shape.0).count();
        let start = |_| Compact::with_capacity(ctx, count.saturating_mul(shape.1));
        let read = || self.fold_rows(ctx, grid, start, |all, row| all.extend(ctx, row));
        match grid.during(Activity::Reading, read)? {
            (entries, found) if found == shape => Ok(entries.into_rows(count, shape.1)),
            _ => Err(self.differs()),
        }
    }

    /// Lets what `start` makes `take` each row that this rank reads. Returns it, and the shape.
    fn fold_rows<T>(
        &self,
        ctx: &Context,
        grid: &Grid,
        mut start: impl FnMut(Outline) -> Result<T>,
        mut take: impl FnMut(&mut T, Slice<'_>) -> Result<()>,
    ) -> Result<(T, (usize, usize))> {
        let mut sink = Fold {
            grid,
            start: &mut start,
            take: &mut take,
            state: None,
        };
        let shape = match self.options.stream_file(ctx, self.path, &mut sink)?.0 {
            Content::Dense { rows, cols } => (rows, cols),
            Content::Sparse(a) => sink.take_sparse(ctx, &a).map(|()| (a.rows(), a.cols()))?,
        };
        Ok((sink.state.ok_or_else(|| self.differs())?, shape))
    }
}

/// Reads no further than the outline.
struct Glance<'a>(&'a Grid, Option<Outline>);

impl RowSink for Glance<'_> {
    fn start(&mut self, outline: Outline) -> Result<()> {
        self.1 = Some(outline);
        Err(Error::Cancelled)
    }

    fn wants_all(&self) -> bool {
        self.0.world.size() == 1
    }

    fn accepts_transpose(&self) -> bool {
        true
    }

    fn take(&mut self, _: usize, _: Slice<'_>) -> Result<()> {
        unreachable!("the file has ended at its start")
    }
}

struct Fold<'a, T> {
    grid: &'a Grid,
    start: &'a mut dyn FnMut(Outline) -> Result<T>,
    take: &'a mut dyn FnMut(&mut T, Slice<'_>) -> Result<()>,
    state: Option<T>,
}

impl<T> Fold<'_, T> {
    fn take_sparse(&mut self, ctx: &Context, a: &SparseMatrix) -> Result<()> {
        let mut entries = a.positions().iter().enumerate().peekable();
        for i in rows_to_read(self.grid, a.rows()) {
            ctx.check()?;
            let mut row = Entries::Words(ctx.zeroed(a.cols())?);
            while let Some((k, &(_, j))) = entries.next_if(|(_, at)| at.0 as usize == i) {
                match (&mut row, a.values().word(k)) {
                    (Entries::Words(words), Some(word)) => words[j as usize] = word,
                    _ => row.widen(ctx)?[j as usize] = a.values().get(k),
                }
            }
            self.take(i, row.all())?;
        }
        Ok(())
    }
}

impl<T> RowSink for Fold<'_, T> {
    fn start(&mut self, outline: Outline) -> Result<()> {
        self.state = Some((self.start)(outline)?);
        Ok(())
    }

    fn wants(&self, row: usize) -> bool {
        reads(self.grid, row)
    }

    fn wants_all(&self) -> bool {
        self.grid.world.size() == 1
    }

    fn accepts_transpose(&self) -> bool {
        true
    }

    fn take(&mut self, _: usize, entries: Slice<'_>) -> Result<()> {
        (self.take)(self.state.as_mut().expect("the file has started"), entries)
    }
}
