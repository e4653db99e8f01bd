//! A pass: the local Smith form at one precision, which can be saved and resumed.
//!
//! Between two panels, the valuations of the Schur complement and the pivots so far give the answer.
//! The order of its rows and columns does not matter, so another grid can take it up.

use std::hash::Hasher;
use std::time::{Instant, SystemTime};

use xxhash_rust::xxh3::Xxh3Default;

use super::files::SCHUR;
use super::schur::SchurComplement;
use super::store::{Action, Checkpoint};
use crate::cluster::communicator::Grid;
use crate::cluster::scatter::{Scatter, rows_to_read};
use crate::cluster::wire::{Lanes, to_counts, to_numbers};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, Residues, Ring};
use crate::modular::Valuations;

pub(crate) struct Pass<'a> {
    checkpoint: &'a Checkpoint,
    grid: &'a Grid,
    key: u128,
    /// What an earlier run left of this pass.
    earlier: Option<SchurComplement>,
    /// The shape of the input. A pass that has not begun is told it.
    pub shape: (usize, usize),
    /// The pivots of each valuation, if an earlier run has completed this pass.
    pub outcome: Option<Vec<usize>>,
}

impl<'a> Pass<'a> {
    pub fn new(checkpoint: &'a Checkpoint, grid: &'a Grid, modulus: &Modulus) -> Self {
        let mut hasher = Xxh3Default::new();
        hasher.write(b"pass");
        modulus.value.describe(&mut hasher);
        let key = hasher.digest128();
        let known = checkpoint.recall(key).as_deref().map(to_counts);
        let (shape, earlier, outcome) = match known.as_deref() {
            Some([rows, cols, counts @ ..]) => ((*rows, *cols), None, Some(counts.to_vec())),
            _ => {
                let earlier = checkpoint.schur.take().filter(|left| left.key == key);
                let shape = earlier.as_ref().map_or((0, 0), |left| left.shape);
                (shape, earlier, None)
            }
        };
        Self {
            checkpoint,
            grid,
            key,
            earlier,
            shape,
            outcome,
        }
    }

    pub fn has_begun(&self) -> bool {
        self.earlier.is_some()
    }

    pub fn finished_valuations(&self) -> usize {
        self.earlier
            .as_ref()
            .map_or(0, |left| left.counts.len() - 1)
    }

    pub fn action(&self) -> Action {
        self.checkpoint.action()
    }

    /// The counts of this run, after those of earlier ones. They have one valuation in common.
    fn joined(&self, counts: &[usize]) -> Vec<usize> {
        let earlier = self.earlier.as_ref();
        let Some((last, before)) = earlier.and_then(|left| left.counts.split_last()) else {
            return counts.to_vec();
        };
        [before, &[last + counts[0]], &counts[1..]].concat()
    }

    /// This rank's block of what an earlier run left.
    pub fn block<R: Ring>(&self, ctx: &Context, ring: R) -> Result<Residues<R>> {
        let left = self.earlier.as_ref().expect("the pass has begun");
        let (rows, cols) = (left.heights.iter().sum(), left.widths.iter().sum());
        let (lanes, width) = (Lanes::of(&ring), ring.width());
        let mut scatter = Scatter::new(ctx, self.grid, ring, (Some(rows), cols))?;
        let (mut wanted, mut first, mut room) =
            (rows_to_read(self.grid, rows).peekable(), 0, Vec::new());
        for (band, &height) in left.heights.iter().enumerate() {
            let open = |column| self.checkpoint.folder.read(&left.block_name(band, column));
            let files = (0..left.widths.len())
                .map(open)
                .collect::<Result<Vec<_>>>()?;
            while let Some(i) = wanted.next_if(|&i| i < first + height) {
                ctx.advance("reading the checkpoint", i as f64 / rows as f64)?;
                scatter.push_row(|_, mut row| {
                    for (file, &cols) in files.iter().zip(&left.widths) {
                        let mut bytes = file.section(i - first, cols * lanes.bytes, &mut room)?;
                        let entries = row.split_off_mut(..cols * width).expect("room for all");
                        lanes.take(&mut bytes, entries);
                    }
                    Ok(())
                })?;
            }
            first += height;
        }
        scatter.finish()
    }

    /// Saves this rank's `rows` of `cols` entries, with all ranks. This run has found `counts`.
    pub fn save<R: Ring>(
        &self,
        ring: &R,
        counts: &[usize],
        rows: &[&[R::Word]],
        cols: usize,
    ) -> Result<()> {
        let (Grid { world, row, column }, folder) = (self.grid, &self.checkpoint.folder);
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let left = SchurComplement {
            key: self.key,
            stamp: world.on_root(|| Ok(vec![now.as_nanos() as u64]))?[0],
            shape: self.shape,
            counts: self.joined(counts),
            heights: column.gather_counts(rows.len())?,
            widths: row.gather_counts(cols)?,
        };
        let (lanes, mut bytes) = (Lanes::of(ring), Vec::new());
        folder.write(&left.block_name(column.rank(), row.rank()), |file| {
            rows.iter().try_for_each(|entries| {
                bytes.clear();
                lanes.append(entries, &mut bytes);
                file.bytes(&bytes)
            })
        })?;
        world.barrier()?;
        self.commit_on_root(|| {
            folder.write(SCHUR, |file| file.numbers(&left.to_numbers()))?;
            left.remove_other_blocks(folder)
        })
    }

    /// Runs the `rest` of the pass, which stops only where it can save. Returns all its valuations.
    pub fn complete(&self, rest: impl FnOnce(&Self) -> Result<Valuations>) -> Result<Valuations> {
        let checkpoint = self.checkpoint;
        checkpoint.stop.deferring(|| {
            let valuations = rest(self)?.map(|counts| self.joined(&counts));
            if let Ok(counts) = &valuations {
                let result = [&[self.shape.0, self.shape.1], &counts[..]].concat();
                checkpoint.remember(self.key, &to_numbers(&result));
                self.commit_on_root(|| {
                    checkpoint.save_results()?;
                    SchurComplement::remove(&checkpoint.folder)
                })?;
            }
            Ok(valuations)
        })
    }

    /// The other ranks wait, so that none ends the job before it is done.
    fn commit_on_root(&self, commit: impl FnOnce() -> Result<()>) -> Result<()> {
        self.grid.world.on_root(|| commit().map(|()| vec![0]))?;
        self.checkpoint.last_saved.set(Instant::now());
        Ok(())
    }
}
