//! Replacing a file in one step.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The most links that Linux follows.
const MAX_LINKS: usize = 40;

/// A temporary file beside its target. It is removed unless it is committed.
pub(super) struct Replacement {
    file: File,
    temporary: PathBuf,
    target: PathBuf,
    committed: bool,
}

impl Replacement {
    /// Like writing in place, this follows links and honours and keeps the old file's permissions.
    pub fn begin(path: &Path) -> io::Result<Self> {
        let mut target = path.to_owned();
        for _ in 0..MAX_LINKS {
            let Ok(link) = target.read_link() else { break };
            target = target.with_file_name("").join(link);
        }
        let permissions = match fs::metadata(&target) {
            Ok(old) if !old.is_file() => return Err(io::Error::other("is not a regular file")),
            Ok(old) => File::options()
                .append(true)
                .open(&target)
                .map(|_| Some(old.permissions()))?,
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut attempt = 0u64;
        let (file, temporary) = loop {
            let temporary =
                target.with_file_name(format!(".edim-{}-{attempt}.tmp", std::process::id()));
            match File::create_new(&temporary) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
                file => break (file?, temporary),
            }
        };
        let replacement = Self {
            file,
            temporary,
            target,
            committed: false,
        };
        if let Some(permissions) = permissions {
            replacement.file.set_permissions(permissions)?;
        }
        Ok(replacement)
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(mut self) -> io::Result<()> {
        // Otherwise a crash could leave the new name on data that never reached the disk.
        self.file.sync_all()?;
        fs::rename(&self.temporary, &self.target)?;
        self.committed = true;
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if !self.committed {
            // The error that brought us here is the one to report.
            let _ = fs::remove_file(&self.temporary);
        }
    }
}
