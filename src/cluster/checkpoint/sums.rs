//! A rank's partial sums in the proof of the largest divisor.

use super::files::{SUMS, damaged};
use super::store::Checkpoint;
use crate::cluster::communicator::Communicator;
use crate::cluster::wire::{halves, push_record, records, to_counts, to_numbers};
use crate::error::Result;

const SECTION_WORDS: usize = 1 << 17;

/// A file of sums.
pub(crate) struct SavedSums {
    /// The rank that wrote it.
    pub rank: usize,
    pub terms: Vec<usize>,
}

impl Checkpoint {
    pub fn save_sums(&self, key: u128, terms: &[usize], sums: &[i64]) -> Result<()> {
        self.folder.write(&format!("{SUMS}{}", self.rank), |file| {
            file.numbers(&[&halves(key)[..], &to_numbers(terms)].concat())?;
            let mut sections = sums.chunks(SECTION_WORDS);
            sections.try_for_each(|section| file.bytes(bytemuck::cast_slice(section)))
        })
    }

    /// The files for this key that have no term in common. After a run on fewer ranks, the low
    /// ranks' files include those of the high ones.
    pub fn saved_sums(&self, world: &Communicator, key: u128) -> Result<Vec<SavedSums>> {
        let listed = world.on_root(|| {
            let (mut listed, mut taken) = (Vec::new(), Vec::new());
            for rank in self.folder.ranks_with(SUMS)? {
                let header = self.folder.read(&format!("{SUMS}{rank}"))?.numbers()?;
                if let Some(terms) = header.strip_prefix(&halves(key))
                    && !terms.iter().any(|term| taken.contains(term))
                {
                    taken.extend_from_slice(terms);
                    push_record(&mut listed, &[rank as u64], terms);
                }
            }
            Ok(listed)
        })?;
        let files = records(&listed).map(|([rank], terms)| SavedSums {
            rank: rank as usize,
            terms: to_counts(terms),
        });
        Ok(files.collect())
    }

    pub fn add_sums(&self, saved: &SavedSums, sums: &mut [i64]) -> Result<()> {
        let mut file = self.folder.read(&format!("{SUMS}{}", saved.rank))?;
        file.numbers()?;
        for sums in sums.chunks_mut(SECTION_WORDS) {
            let section = file.numbers()?;
            if section.len() != sums.len() {
                return Err(damaged(&file.path));
            }
            for (sum, word) in sums.iter_mut().zip(section) {
                *sum = sum.wrapping_add(word as i64);
            }
        }
        Ok(())
    }

    pub fn remove_sums(&self) -> Result<()> {
        self.folder.remove(|name| name.starts_with(SUMS))
    }
}
