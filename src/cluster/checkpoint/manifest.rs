//! The manifest, which names a folder's job, and the lock that keeps other runs out.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;

use super::files::{
    BLOCKS, Folder, RESULTS, SCHUR, SUMS, UNFINISHED, damaged, file_error, refusal, replace,
};
use crate::error::Result;

/// Raise the format when a file, or the meaning of a key, changes.
const FORMAT: u32 = 1;
const MANIFEST: &str = "manifest";
const LOCK: &str = "lock";

/// The manifest of a `job` on the input of this hash.
pub(super) fn manifest(job: &str, input: u128) -> String {
    format!("edim checkpoint\nformat {FORMAT}\ninput {input:032x}\njob {job}\n")
}

/// Makes the folder this job's, for as long as the returned file is open.
pub(super) fn claim(folder: &Folder) -> Result<File> {
    fs::create_dir_all(&folder.path).map_err(|error| file_error(&folder.path, &error))?;
    let names = folder.names()?;
    let is_new = !names.iter().any(|name| name == MANIFEST);
    let is_ours = |name: &String| name == LOCK || name.strip_suffix(UNFINISHED) == Some(MANIFEST);
    if !is_new {
        check_manifest(folder)?;
    } else if !names.iter().all(is_ours) {
        let problem = "holds files, but no checkpoint; name a new or empty folder";
        return Err(refusal(&folder.path, problem));
    }
    let path = folder.path.join(LOCK);
    let lock = File::options().create(true).append(true).open(&path);
    let lock = lock.map_err(|error| file_error(&path, &error))?;
    // Some network file systems have no locks, and give another error.
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        return Err(refusal(
            &folder.path,
            "another run is using this checkpoint",
        ));
    }
    if is_new {
        replace(&folder.path.join(MANIFEST), |file| {
            file.write_all(folder.job.as_bytes())
        })?;
    }
    let kinds = [RESULTS, SUMS, BLOCKS, SCHUR];
    folder.remove(|name| {
        name.ends_with(UNFINISHED) && kinds.iter().any(|kind| name.starts_with(kind))
    })?;
    Ok(lock)
}

pub(super) fn check_manifest(folder: &Folder) -> Result<()> {
    let path = folder.path.join(MANIFEST);
    let found = fs::read(&path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => refusal(&folder.path, "must be a folder that all ranks share"),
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
    Err(refusal(&folder.path, &format!("the checkpoint {problem}")))
}
