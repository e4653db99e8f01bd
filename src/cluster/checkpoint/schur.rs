//! The description of a saved Schur complement, whose entries lie in one file for each block.

use super::files::{BLOCKS, Folder, SCHUR};
use crate::cluster::wire::{from_halves, halves, to_counts, to_numbers};
use crate::error::Result;

pub(super) struct SchurComplement {
    pub key: u128,
    /// The stamp tells its blocks from those of other saves.
    pub stamp: u64,
    /// The shape of the input.
    pub shape: (usize, usize),
    /// The pivots of each valuation; the last is under way.
    pub counts: Vec<usize>,
    /// The blocks' heights in each row of the grid, and their widths in each column.
    pub heights: Vec<usize>,
    pub widths: Vec<usize>,
}

impl SchurComplement {
    /// Gives no numbers if none is saved. Removes what a killed run left of other saves, or of a
    /// pass that `is_finished`.
    pub fn read(folder: &Folder, is_finished: impl Fn(u128) -> bool) -> Result<Vec<u64>> {
        let numbers = match folder.names()?.iter().any(|name| name == SCHUR) {
            true => folder.read(SCHUR)?.numbers()?,
            false => Vec::new(),
        };
        match Self::from_numbers(&numbers).filter(|left| !is_finished(left.key)) {
            Some(left) => left.remove_other_blocks(folder).map(|()| numbers),
            None => Self::remove(folder).map(|()| Vec::new()),
        }
    }

    pub fn remove(folder: &Folder) -> Result<()> {
        folder.remove(|name| name == SCHUR)?;
        folder.remove(|name| name.starts_with(BLOCKS))
    }

    pub fn remove_other_blocks(&self, folder: &Folder) -> Result<()> {
        folder.remove(|name| name.starts_with(BLOCKS) && !name.starts_with(&self.block_prefix()))
    }

    pub fn from_numbers(numbers: &[u64]) -> Option<Self> {
        let (&[low, high, stamp], rest) = numbers.split_first_chunk()?;
        let rest = to_counts(rest);
        let (&[rows, cols, valuations, height], rest) = rest.split_first_chunk()?;
        let (counts, rest) = rest.split_at_checked(valuations)?;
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

    pub fn to_numbers(&self) -> Vec<u64> {
        let (rows, cols) = self.shape;
        let sizes = [rows, cols, self.counts.len(), self.heights.len()];
        let rest = [&sizes[..], &self.counts, &self.heights, &self.widths].concat();
        [&halves(self.key)[..], &[self.stamp], &to_numbers(&rest)].concat()
    }

    fn block_prefix(&self) -> String {
        format!("{BLOCKS}{:x}-", self.stamp)
    }

    pub fn block_name(&self, row: usize, column: usize) -> String {
        format!("{}{row}-{column}", self.block_prefix())
    }
}
