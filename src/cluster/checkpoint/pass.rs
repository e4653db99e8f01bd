//! The progress of all levels at one precision.
//!
//! Between two panels, what is left is a matrix in its own right: its levels and the pivots so far
//! give the answer. The order of its rows and columns does not matter, so another grid can take it up.

use std::hash::Hasher;
use std::time::{Instant, SystemTime};

use xxhash_rust::xxh3::Xxh3Default;

use super::files::Folder;
use super::{Checkpoint, Wish};
use crate::cluster::deal::{Dealer, rows_to_read};
use crate::cluster::team::Grid;
use crate::cluster::wire::{Lanes, from_halves, halves, to_counts, to_numbers};
use crate::context::Context;
use crate::error::Result;
use crate::matmul::{Modulus, Residues, Ring};
use crate::modular::Valuations;

/// The file that names the blocks. Writing it makes them the checkpoint.
pub(super) const REMAINDER: &str = "remainder";
pub(super) const PREFIX: &str = "block-";

/// What is left of a pass.
pub(super) struct Remainder {
    key: u128,
    /// Tells its blocks from those of other saves.
    stamp: u64,
    /// Of the input.
    shape: (usize, usize),
    /// The pivots of each level; the last is under way.
    counts: Vec<usize>,
    /// Of the blocks in each row of the grid, and in each column.
    heights: Vec<usize>,
    widths: Vec<usize>,
}

impl Remainder {
    /// No numbers if there is none. Removes what a killed run left of other saves, or of a pass
    /// that `is_finished`.
    pub fn read(folder: &Folder, is_finished: impl Fn(u128) -> bool) -> Result<Vec<u64>> {
        let numbers = match folder.names()?.iter().any(|name| name == REMAINDER) {
            true => folder.read(REMAINDER)?.numbers()?,
            false => Vec::new(),
        };
        match Self::from_numbers(&numbers).filter(|left| !is_finished(left.key)) {
            Some(left) => left.remove_other_blocks(folder).map(|()| numbers),
            None => Self::remove(folder).map(|()| Vec::new()),
        }
    }

    fn remove(folder: &Folder) -> Result<()> {
        folder.remove(|name| name == REMAINDER)?;
        folder.remove(|name| name.starts_with(PREFIX))
    }

    fn remove_other_blocks(&self, folder: &Folder) -> Result<()> {
        folder.remove(|name| name.starts_with(PREFIX) && !name.starts_with(&self.block_prefix()))
    }

    pub fn from_numbers(numbers: &[u64]) -> Option<Self> {
        let (&[low, high, stamp], rest) = numbers.split_first_chunk()?;
        let rest = to_counts(rest);
        let (&[rows, cols, levels, height], rest) = rest.split_first_chunk()?;
        let (counts, rest) = rest.split_at_checked(levels)?;
        let (heights, widths) = rest.split_at_checked(height)?;
        Some(Self {
            key: from_halves([low, high]),
            stamp,
            shape: (rows, cols),
            counts: counts.to_vec(),
            heights: heights.to_vec(),
            widths: widths.to_vec(),
        })
    }

    fn to_numbers(&self) -> Vec<u64> {
        let sizes = [
            self.shape.0,
            self.shape.1,
            self.counts.len(),
            self.heights.len(),
        ];
        let rest = [&sizes[..], &self.counts, &self.heights, &self.widths].concat();
        [&halves(self.key)[..], &[self.stamp], &to_numbers(&rest)].concat()
    }

    fn block_prefix(&self) -> String {
        format!("{PREFIX}{:x}-", self.stamp)
    }

    fn block_name(&self, row: usize, column: usize) -> String {
        format!("{}{row}-{column}", self.block_prefix())
    }
}

pub(crate) struct Pass<'a> {
    checkpoint: &'a Checkpoint,
    grid: &'a Grid,
    key: u128,
    /// What an earlier run left of it.
    earlier: Option<Remainder>,
    /// Of the input. A pass that has not begun is told it.
    pub shape: (usize, usize),
    outcome: Option<Vec<usize>>,
}

impl<'a> Pass<'a> {
    pub fn new(checkpoint: &'a Checkpoint, grid: &'a Grid, modulus: &Modulus) -> Self {
        let mut hasher = Xxh3Default::new();
        hasher.write(b"pass");
        modulus.value.describe(&mut hasher);
        let key = hasher.digest128();
        let (shape, earlier, outcome) =
            match checkpoint.recall(key).as_deref().map(to_counts).as_deref() {
                Some([rows, cols, levels @ ..]) => ((*rows, *cols), None, Some(levels.to_vec())),
                _ => {
                    let earlier = checkpoint.remainder.take().filter(|left| left.key == key);
                    (
                        earlier.as_ref().map_or((0, 0), |left| left.shape),
                        earlier,
                        None,
                    )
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

    /// The levels, if it has been completed.
    pub fn outcome(&self) -> Option<Vec<usize>> {
        self.outcome.clone()
    }

    pub fn has_begun(&self) -> bool {
        self.earlier.is_some()
    }

    pub fn finished_levels(&self) -> usize {
        self.earlier
            .as_ref()
            .map_or(0, |left| left.counts.len() - 1)
    }

    pub fn wish(&self) -> Wish {
        self.checkpoint.wish()
    }

    /// The counts of this run, after those of earlier ones. They have one level in common.
    fn joined(&self, counts: &[usize]) -> Vec<usize> {
        let Some((last, before)) = self
            .earlier
            .as_ref()
            .and_then(|left| left.counts.split_last())
        else {
            return counts.to_vec();
        };
        [before, &[last + counts[0]], &counts[1..]].concat()
    }

    /// This rank's block of what an earlier run left.
    pub fn block<R: Ring>(&self, ctx: &Context, ring: R) -> Result<Residues<R>> {
        let left = self.earlier.as_ref().expect("the pass has begun");
        let (rows, cols) = (left.heights.iter().sum(), left.widths.iter().sum());
        let (lanes, width) = (Lanes::of(&ring), ring.width());
        let mut dealer = Dealer::new(ctx, self.grid, ring, (Some(rows), cols))?;
        let (mut wanted, mut first, mut room) =
            (rows_to_read(self.grid, rows).peekable(), 0, Vec::new());
        for (band, &height) in left.heights.iter().enumerate() {
            let open = |column| self.checkpoint.folder.read(&left.block_name(band, column));
            let files = (0..left.widths.len())
                .map(open)
                .collect::<Result<Vec<_>>>()?;
            while let Some(i) = wanted.next_if(|&i| i < first + height) {
                ctx.advance("reading the checkpoint", i as f64 / rows as f64)?;
                dealer.deal(|_, mut row| {
                    for (file, &cols) in files.iter().zip(&left.widths) {
                        let mut bytes = file.section(i - first, cols * lanes.bytes, &mut room)?;
                        lanes.take(
                            &mut bytes,
                            row.split_off_mut(..cols * width).expect("room for all"),
                        );
                    }
                    Ok(())
                })?;
            }
            first += height;
        }
        dealer.finish()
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
        let left = Remainder {
            key: self.key,
            stamp: world.ask_first(|| Ok(vec![now.as_nanos() as u64]))?[0],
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
        world.meet()?;
        self.on_first_rank(|| {
            folder.write(REMAINDER, |file| file.numbers(&left.to_numbers()))?;
            left.remove_other_blocks(folder)
        })
    }

    /// Runs the `rest` of the pass, which stops only where it can save. Returns all its levels.
    pub fn complete(&self, rest: impl FnOnce(&Self) -> Result<Valuations>) -> Result<Valuations> {
        let checkpoint = self.checkpoint;
        checkpoint.stop.deferring(|| {
            let levels = rest(self)?.map(|counts| self.joined(&counts));
            if let Ok(counts) = &levels {
                let result = [&[self.shape.0, self.shape.1], &counts[..]].concat();
                checkpoint.remember(self.key, &to_numbers(&result));
                self.on_first_rank(|| {
                    checkpoint.save_results()?;
                    Remainder::remove(&checkpoint.folder)
                })?;
            }
            Ok(levels)
        })
    }

    /// The others wait, so that none ends the job before it is done.
    fn on_first_rank(&self, commit: impl FnOnce() -> Result<()>) -> Result<()> {
        self.grid.world.ask_first(|| commit().map(|()| vec![0]))?;
        self.checkpoint.last_saved.set(Instant::now());
        Ok(())
    }
}
