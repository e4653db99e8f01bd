//! The files of a checkpoint: sections of bytes, each with its length and a checksum.
//!
//! A checksum also covers the job, the file's name and the section's number, so a section is valid
//! in one place only.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::cluster::wire::{NUMBER_BYTES, bytes_of, numbers_of};
use crate::error::{Error, Result};
use crate::formats::{Replacement, describe};

pub(super) const RESULTS: &str = "results-";
pub(super) const SUMS: &str = "sums-";
pub(super) const BLOCKS: &str = "block-";
/// The file that names the blocks of a Schur complement. Writing it makes them the checkpoint.
pub(super) const SCHUR: &str = "remainder";
/// The ending of a file that is still being written.
pub(super) const UNFINISHED: &str = ".tmp";
const FRAME_BYTES: u64 = 2 * NUMBER_BYTES as u64;

pub(super) fn refusal(path: &Path, problem: &str) -> Error {
    Error::File(format!("{}: {problem}", path.display()))
}

pub(super) fn file_error(path: &Path, error: &io::Error) -> Error {
    refusal(path, &describe(error))
}

pub(super) fn damaged(path: &Path) -> Error {
    let problem = "the checkpoint is damaged; remove its folder to start afresh";
    refusal(path, problem)
}

/// Writes a file under another name, and gives it its own once it is on the disk.
pub(super) fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let mut unfinished = path.as_os_str().to_owned();
    unfinished.push(UNFINISHED);
    let steps = || {
        let replacement = Replacement::through(unfinished.into(), path)?;
        let mut file = BufWriter::with_capacity(1 << 20, replacement);
        write(&mut file)?;
        let replacement = file.into_inner()?;
        replacement.sync()?;
        replacement.commit()
    };
    steps().map_err(|error| file_error(path, &error))
}

/// The folder of one job.
pub(super) struct Folder {
    pub path: PathBuf,
    /// The text of the manifest.
    pub job: String,
}

pub(super) struct Writer<'a> {
    file: &'a mut dyn Write,
    seed: u64,
}

pub(super) struct Reader {
    pub path: PathBuf,
    file: File,
    len: u64,
    first_seed: u64,
    /// The number and the offset of the next section.
    next: (u64, u64),
}

impl Folder {
    fn seed(&self, name: &str) -> u64 {
        xxh3_64([&self.job, name].concat().as_bytes())
    }

    pub fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut Writer<'_>) -> io::Result<()>,
    ) -> Result<()> {
        let seed = self.seed(name);
        replace(&self.path.join(name), |file| {
            write(&mut Writer { file, seed })
        })
    }

    pub fn read(&self, name: &str) -> Result<Reader> {
        let path = self.path.join(name);
        match File::open(&path).and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok((len, file)) => Ok(Reader {
                path,
                file,
                len,
                first_seed: self.seed(name),
                next: (0, 0),
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(damaged(&path)),
            Err(error) => Err(file_error(&path, &error)),
        }
    }

    /// The names of the files, sorted.
    pub fn names(&self) -> Result<Vec<String>> {
        let name =
            |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into_owned());
        let names = fs::read_dir(&self.path).and_then(|entries| entries.map(name).collect());
        let mut names: Vec<_> = names.map_err(|error| file_error(&self.path, &error))?;
        names.sort_unstable();
        Ok(names)
    }

    /// The ranks that have a file of this kind, ascending.
    pub fn ranks_with(&self, prefix: &str) -> Result<Vec<usize>> {
        let rank = |name: String| name.strip_prefix(prefix)?.parse().ok();
        let mut ranks: Vec<_> = self.names()?.into_iter().filter_map(rank).collect();
        ranks.sort_unstable();
        Ok(ranks)
    }

    pub fn remove(&self, is_obsolete: impl Fn(&str) -> bool) -> Result<()> {
        for name in self.names()?.iter().filter(|name| is_obsolete(name)) {
            let path = self.path.join(name);
            fs::remove_file(&path).map_err(|error| file_error(&path, &error))?;
        }
        Ok(())
    }
}

impl Writer<'_> {
    pub fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        let checksum = xxh3_64_with_seed(bytes, self.seed);
        self.seed = self.seed.wrapping_add(1);
        self.file.write_all(&(bytes.len() as u64).to_le_bytes())?;
        self.file.write_all(bytes)?;
        self.file.write_all(&checksum.to_le_bytes())
    }

    pub fn numbers(&mut self, numbers: &[u64]) -> io::Result<()> {
        self.bytes(bytes_of(numbers))
    }
}

impl Reader {
    /// The next section, of whatever length.
    pub fn numbers(&mut self) -> Result<Vec<u64>> {
        let (mut len, mut room) = ([0; NUMBER_BYTES], Vec::new());
        self.read_at(self.next.1, &mut len)?;
        let len = u64::from_le_bytes(len).min(self.len);
        let numbers = numbers_of(self.section_at(self.next, len as usize, &mut room)?);
        self.next = (self.next.0 + 1, self.next.1 + FRAME_BYTES + len);
        Ok(numbers)
    }

    /// A section of a file in which all have `len` bytes.
    pub fn section<'a>(&self, index: usize, len: usize, room: &'a mut Vec<u8>) -> Result<&'a [u8]> {
        let index = index as u64;
        self.section_at((index, index * (FRAME_BYTES + len as u64)), len, room)
    }

    fn section_at<'a>(
        &self,
        (index, offset): (u64, u64),
        len: usize,
        room: &'a mut Vec<u8>,
    ) -> Result<&'a [u8]> {
        room.resize(len + FRAME_BYTES as usize, 0);
        self.read_at(offset, room)?;
        let (front, rest) = room.split_at(NUMBER_BYTES);
        let (bytes, back) = rest.split_at(len);
        let checksum = xxh3_64_with_seed(bytes, self.first_seed.wrapping_add(index));
        let is_intact = front == (len as u64).to_le_bytes() && back == checksum.to_le_bytes();
        is_intact
            .then_some(bytes)
            .ok_or_else(|| damaged(&self.path))
    }

    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        self.file
            .read_exact_at(bytes, offset)
            .map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => damaged(&self.path),
                _ => file_error(&self.path, &error),
            })
    }
}
