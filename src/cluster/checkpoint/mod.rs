//! Progress on disk, which any number of ranks can resume. `doc/cluster.md` lists the files.

mod files;
mod pass;
mod sums;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use super::stop::Stop;
use super::team::Team;
use super::wire::{from_halves, halves};
use crate::error::{Error, Result};
use files::{Folder, UNFINISHED, damaged, file_error, replace};
pub(super) use pass::Pass;
use pass::Remainder;

const TITLE: &str = "edim checkpoint";
/// Raise it when a file, or the meaning of a key, changes.
const FORMAT: u32 = 1;
const MANIFEST: &str = "manifest";
const LOCK: &str = "lock";
const RESULTS: &str = "results-";

/// What a rank would like to happen. The last that any has wins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wish {
    GoOn,
    Save,
    Stop,
}

impl From<usize> for Wish {
    fn from(number: usize) -> Self {
        [Self::GoOn, Self::Save, Self::Stop][number]
    }
}

pub(super) struct Checkpoint {
    folder: Folder,
    rank: usize,
    stop: &'static Stop,
    interval: Duration,
    last_saved: Cell<Instant>,
    /// Of finished tasks and passes, by the hash of what they depend on.
    results: RefCell<BTreeMap<u128, Vec<u64>>>,
    saved_results: Cell<usize>,
    /// As this run found it, until the first pass that runs: that one replaces its files.
    remainder: Cell<Option<Remainder>>,
    _lock: Option<File>,
}

impl Checkpoint {
    /// Starts or resumes the checkpoint of a `job` on the input of this hash.
    pub fn open(
        world: &Team,
        (path, interval): (&Path, Duration),
        (job, input): (&str, u128),
        stop: &'static Stop,
    ) -> Result<Self> {
        let folder = Folder {
            path: path.to_owned(),
            job: format!("{TITLE}\nformat {FORMAT}\ninput {input:032x}\njob {job}\n"),
        };
        let mut lock = None;
        let listed = world.ask_first(|| {
            lock = Some(claim(&folder)?);
            collect_results(&folder)
        })?;
        let results = BTreeMap::from_iter(entries(&listed));
        let is_finished = |key| results.contains_key(&key);
        let remainder = world.ask_first(|| Remainder::read(&folder, is_finished))?;
        // This fails where the ranks do not share the folder.
        check_manifest(&folder)?;
        Ok(Self {
            remainder: Cell::new(Remainder::from_numbers(&remainder)),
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

    pub fn wish(&self) -> Wish {
        if self.stop.is_requested() {
            Wish::Stop
        } else if self.stop.take_announcement() || self.last_saved.get().elapsed() >= self.interval
        {
            Wish::Save
        } else {
            Wish::GoOn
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
        numbers.extend(
            halves(key)
                .iter()
                .chain(&[result.len() as u64])
                .chain(result),
        );
    }
    numbers
}

fn entries(mut listed: &[u64]) -> impl Iterator<Item = (u128, Vec<u64>)> {
    std::iter::from_fn(move || {
        let header = listed.split_off(..3)?;
        let key = from_halves([header[0], header[1]]);
        Some((key, listed.split_off(..header[2] as usize)?.to_vec()))
    })
}

/// The results that any rank has saved.
fn collect_results(folder: &Folder) -> Result<Vec<u64>> {
    let mut results = BTreeMap::new();
    for rank in folder.ranks_with(RESULTS)? {
        results.extend(entries(
            &folder.read(&format!("{RESULTS}{rank}"))?.numbers()?,
        ));
    }
    Ok(listed(&results))
}

fn refusal(folder: &Folder, problem: &str) -> Error {
    Error::File(format!("{}: {problem}", folder.path.display()))
}

/// Makes the folder this job's, for as long as the returned file is open.
fn claim(folder: &Folder) -> Result<File> {
    fs::create_dir_all(&folder.path).map_err(|error| file_error(&folder.path, &error))?;
    let names = folder.names()?;
    let is_new = !names.iter().any(|name| name == MANIFEST);
    let is_ours = |name: &String| name == LOCK || name.strip_suffix(UNFINISHED) == Some(MANIFEST);
    if !is_new {
        check_manifest(folder)?;
    } else if !names.iter().all(is_ours) {
        return Err(refusal(
            folder,
            "holds files, but no checkpoint; name a new or empty folder",
        ));
    }
    let path = folder.path.join(LOCK);
    let lock = File::options().create(true).append(true).open(&path);
    let lock = lock.map_err(|error| file_error(&path, &error))?;
    // Some network file systems have no locks, and give another error.
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        return Err(refusal(folder, "another run is using this checkpoint"));
    }
    if is_new {
        replace(&folder.path.join(MANIFEST), |file| {
            file.write_all(folder.job.as_bytes())
        })?;
    }
    let kinds = [RESULTS, sums::PREFIX, pass::PREFIX, pass::REMAINDER];
    folder.remove(|name| {
        name.ends_with(UNFINISHED) && kinds.iter().any(|kind| name.starts_with(kind))
    })?;
    Ok(lock)
}

fn check_manifest(folder: &Folder) -> Result<()> {
    let path = folder.path.join(MANIFEST);
    let found = fs::read(&path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => refusal(folder, "must be a folder that all ranks share"),
        _ => file_error(&path, &error),
    })?;
    let found = String::from_utf8_lossy(&found);
    if found == folder.job {
        return Ok(());
    }
    let differing = found
        .lines()
        .zip(folder.job.lines())
        .find(|(found, ours)| found != ours);
    let problem = match differing.and_then(|(found, _)| found.split_once(' ')) {
        _ if !found.ends_with('\n') => return Err(damaged(&path)),
        Some(("format", theirs)) => {
            format!("has format {theirs}, but this edim reads format {FORMAT}")
        }
        Some(("input", _)) => "is of another input".into(),
        Some(("job", theirs)) => format!("is of another job: {theirs}"),
        _ => return Err(damaged(&path)),
    };
    Err(refusal(folder, &format!("the checkpoint {problem}")))
}
