//! An open checkpoint: the results that it holds, and when to save them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use super::files::{Folder, RESULTS};
use super::manifest::{check_manifest, claim, manifest};
use super::schur::SchurComplement;
use crate::cluster::communicator::Communicator;
use crate::cluster::stop::Stop;
use crate::cluster::wire::{from_halves, halves, push_record, records};
use crate::error::Result;

/// What a rank asks for between two panels. The greatest action of any rank is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Continue,
    Save,
    Stop,
}

impl From<usize> for Action {
    fn from(number: usize) -> Self {
        [Self::Continue, Self::Save, Self::Stop][number]
    }
}

pub(crate) struct Checkpoint {
    pub(super) folder: Folder,
    pub(super) rank: usize,
    pub(super) stop: &'static Stop,
    interval: Duration,
    pub(super) last_saved: Cell<Instant>,
    /// The results of finished tasks and passes, by the hash of what they depend on.
    results: RefCell<BTreeMap<u128, Vec<u64>>>,
    saved_results: Cell<usize>,
    /// The saved complement. The first pass that runs takes it, and replaces its files.
    pub(super) schur: Cell<Option<SchurComplement>>,
    _lock: Option<File>,
}

impl Checkpoint {
    /// Starts or resumes the checkpoint of a `job` on the input of this hash.
    pub fn open(
        world: &Communicator,
        (path, interval): (&Path, Duration),
        (job, input): (&str, u128),
        stop: &'static Stop,
    ) -> Result<Self> {
        let folder = Folder {
            path: path.to_owned(),
            job: manifest(job, input),
        };
        let mut lock = None;
        let listed = world.on_root(|| {
            lock = Some(claim(&folder)?);
            collect_results(&folder)
        })?;
        let results = BTreeMap::from_iter(entries(&listed));
        let is_finished = |key| results.contains_key(&key);
        let schur = world.on_root(|| SchurComplement::read(&folder, is_finished))?;
        // This fails where the ranks do not share the folder.
        check_manifest(&folder)?;
        Ok(Self {
            schur: Cell::new(SchurComplement::from_numbers(&schur)),
            folder,
            rank: world.rank(),
            stop,
            interval,
            last_saved: Cell::new(Instant::now()),
            saved_results: Cell::new(results.len()),
            results: RefCell::new(results),
            _lock: lock,
        })
    }

    pub fn action(&self) -> Action {
        if self.stop.is_requested() {
            Action::Stop
        } else if self.stop.take_announcement() || self.last_saved.get().elapsed() >= self.interval
        {
            Action::Save
        } else {
            Action::Continue
        }
    }

    pub fn recall(&self, key: u128) -> Option<Vec<u64>> {
        self.results.borrow().get(&key).cloned()
    }

    pub fn remember(&self, key: u128, result: &[u64]) {
        self.results.borrow_mut().insert(key, result.to_vec());
    }

    /// Each rank saves all that it knows, so its new file has whatever its old one had.
    pub fn save_results(&self) -> Result<()> {
        let results = self.results.borrow();
        if results.len() > self.saved_results.get() {
            let name = format!("{RESULTS}{}", self.rank);
            self.folder
                .write(&name, |file| file.numbers(&listed(&results)))?;
            self.saved_results.set(results.len());
        }
        self.last_saved.set(Instant::now());
        Ok(())
    }
}

fn listed(results: &BTreeMap<u128, Vec<u64>>) -> Vec<u64> {
    let mut numbers = Vec::new();
    for (&key, result) in results {
        push_record(&mut numbers, &halves(key), result);
    }
    numbers
}

fn entries(listed: &[u64]) -> impl Iterator<Item = (u128, Vec<u64>)> {
    records(listed).map(|(key, result)| (from_halves(key), result.to_vec()))
}

/// The results that any rank has saved.
fn collect_results(folder: &Folder) -> Result<Vec<u64>> {
    let mut results = BTreeMap::new();
    for rank in folder.ranks_with(RESULTS)? {
        let listed = folder.read(&format!("{RESULTS}{rank}"))?.numbers()?;
        results.extend(entries(&listed));
    }
    Ok(listed(&results))
}
