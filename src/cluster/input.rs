//! The file that all ranks read.

use std::collections::HashMap;
use std::fs::{File, Metadata, read_to_string};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use num_bigint::BigInt;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::communicator::{Communicator, Grid};
use super::profile::Activity;
use super::scatter::{Scatter, reads, rows_to_read};
use super::settings::NO_MPI_ADVICE;
use super::wire::{bytes_of, halves};
use crate::context::Context;
use crate::divisors::{divisors_by_rereading, p_part_by_rereading};
use crate::error::{Error, Result};
use crate::formats::{Content, MatrixFile, Outline, ReadOptions, RowSink, describe};
use crate::matmul::{Residues, Ring};
use crate::matrix::{Compact, DenseMatrix, Entries, Matrix, Slice, SparseMatrix};

const HASHED_CHUNK_BYTES: u64 = 4 << 20;

/// A matrix in a file.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// The file, which has the same content on every rank.
    pub path: &'a Path,
    /// What is known about it.
    pub options: ReadOptions,
}

impl Input<'_> {
    /// [`crate::elementary_divisors`] in this process alone, with as little memory as it can.
    pub fn elementary_divisors(&self, ctx: &Context) -> Result<Vec<BigInt>> {
        let file = MatrixFile::new(self.path, self.options);
        let divisors = divisors_by_rereading(ctx, &file)?;
        Ok(divisors.iter().map(BigInt::from).collect())
    }

    /// [`crate::p_part`] in this process alone, with as little memory as it can.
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

    fn unreadable(&self, error: &io::Error) -> Error {
        self.error(describe(error))
    }

    fn metadata(&self) -> Result<Metadata> {
        (self.path.metadata()).map_err(|error| self.unreadable(&error))
    }

    pub(super) fn differs(&self) -> Error {
        self.error(format_args!(
            "is not the same on all ranks, or changed while it was in use; {NO_MPI_ADVICE}"
        ))
    }

    fn require_agreement(&self, comm: &Communicator, numbers: &[u64]) -> Result<()> {
        let all = comm.gather_numbers(numbers)?;
        let agree = all.iter().all(|theirs| theirs == numbers);
        agree.then_some(()).ok_or_else(|| self.differs())
    }

    /// The file's length in bytes. It must be a file that can be read again.
    pub(super) fn len(&self, world: &Communicator) -> Result<u64> {
        let metadata = self.metadata()?;
        if !metadata.is_file() {
            return Err(self.error("must be a regular file, for several ranks or a checkpoint"));
        }
        self.require_agreement(world, &[metadata.len()])?;
        Ok(metadata.len())
    }

    /// For each rank, the first rank that sees the very same file: one inode of one running system.
    /// Nothing shows that two machines see one file, so they count as having a copy each.
    fn copies(&self, world: &Communicator) -> Result<Vec<usize>> {
        let file = self.metadata()?;
        let system = read_to_string("/proc/sys/kernel/random/boot_id");
        let system = system.unwrap_or_else(|_| world.rank().to_string());
        let (device, inode) = (file.dev(), file.ino());
        let mine = format!("{system} {device} {inode} {:?}", file.modified());
        let all = world.all_gather(mine.as_bytes())?;
        let mut firsts = HashMap::new();
        let first = |(rank, identity)| *firsts.entry(identity).or_insert(rank);
        Ok(all.iter().enumerate().map(first).collect())
    }

    /// A hash of the file's bytes, which every copy must have. The ranks that see a copy share its chunks.
    pub(super) fn hash(&self, ctx: &Context, world: &Communicator) -> Result<u128> {
        let chunks = self.len(world)?.div_ceil(HASHED_CHUNK_BYTES);
        let (copies, unreadable) = (self.copies(world)?, |error| self.unreadable(&error));
        let mine = copies[world.rank()];
        let sharing = |copies: &[usize]| copies.iter().filter(|&&copy| copy == mine).count();
        let mut file = File::open(self.path).map_err(unreadable)?;
        let (mut sums, mut bytes) = (vec![[0u64; 2]; world.size()], Vec::new());
        for chunk in (sharing(&copies[..world.rank()]) as u64..chunks).step_by(sharing(&copies)) {
            ctx.advance("hashing the input", chunk as f64 / chunks as f64)?;
            bytes.clear();
            file.seek(SeekFrom::Start(chunk * HASHED_CHUNK_BYTES))
                .and_then(|_| (&file).take(HASHED_CHUNK_BYTES).read_to_end(&mut bytes))
                .map_err(unreadable)?;
            let hash = halves(xxh3_128_with_seed(&bytes, chunk));
            sums[mine] = [0, 1].map(|k| sums[mine][k].wrapping_add(hash[k]));
        }
        world.all_sum(sums.as_flattened_mut())?;
        match copies.iter().all(|&copy| sums[copy] == sums[0]) {
            true => Ok(xxh3_128_with_seed(bytes_of(&sums[0]), chunks)),
            false => Err(self.differs()),
        }
    }

    /// Runs `read` on a file that has the same content on all ranks, and keeps it meanwhile.
    ///
    /// Copies are compared whole. A rank may read only its own rows, which no other would check.
    fn read_same<T>(
        &self,
        ctx: &Context,
        grid: &Grid,
        read: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let (file, world) = (MatrixFile::new(self.path, self.options), &grid.world);
        grid.during(Activity::Reading, || {
            if self.copies(world)?.iter().any(|&copy| copy != 0) {
                self.hash(ctx, world)?;
            }
            file.unchanged(read())
        })
    }

    pub(super) fn whole(&self, ctx: &Context, grid: &Grid) -> Result<Matrix> {
        self.read_same(ctx, grid, || Ok(self.options.read_file(ctx, self.path)?.0))
    }

    /// What the file says before its entries.
    pub(super) fn outline(&self, ctx: &Context, grid: &Grid) -> Result<Outline> {
        self.len(&grid.world)?;
        self.read_same(ctx, grid, || {
            let mut outline = None;
            let stop_at = |found| {
                outline = Some(found);
                Err(Error::Cancelled)
            };
            let outcome = self.fold_rows(ctx, grid, stop_at, |(), _| Ok(()));
            outline.ok_or_else(|| outcome.err().unwrap_or_else(|| self.differs()))
        })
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
            Scatter::new(ctx, grid, ring, (rows, cols))
        };
        let (scatter, shape) = self.fold_rows(ctx, grid, start, |scatter, entries| {
            scatter.push_row(|ring, row| {
                ring.reduce(entries, row);
                Ok(())
            })
        })?;
        let block = scatter.finish()?;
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
        let mut sink = FoldingSink {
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

/// Folds the rows that this rank reads into a state.
struct FoldingSink<'a, T> {
    grid: &'a Grid,
    start: &'a mut dyn FnMut(Outline) -> Result<T>,
    take: &'a mut dyn FnMut(&mut T, Slice<'_>) -> Result<()>,
    state: Option<T>,
}

impl<T> FoldingSink<'_, T> {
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

impl<T> RowSink for FoldingSink<'_, T> {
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
