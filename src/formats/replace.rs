//! Replacing a file in one step, for results and for checkpoints.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The most links that Linux follows.
const MAX_LINKS: usize = 40;

/// A temporary file beside its target. It is removed unless it is committed.
pub(crate) struct Replacement {
    file: File,
    pub temporary: PathBuf,
    pub target: PathBuf,
    /// The bytes that `ulimit -f` still allows.
    room: libc::rlim_t,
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
        let replacement = loop {
            let name = format!(".edim-{}-{attempt}.tmp", std::process::id());
            let temporary = target.with_file_name(name);
            match File::create_new(&temporary) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
                file => break Self::new(file?, temporary, target),
            }
        };
        if let Some(permissions) = permissions {
            replacement.file.set_permissions(permissions)?;
        }
        Ok(replacement)
    }

    /// Uses the given `temporary` name, for a caller that owns the folder and tidies it after a kill.
    pub fn through(temporary: PathBuf, target: &Path) -> io::Result<Self> {
        Ok(Self::new(
            File::create(&temporary)?,
            temporary,
            target.into(),
        ))
    }

    fn new(file: File, temporary: PathBuf, target: PathBuf) -> Self {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: libc::RLIM_INFINITY,
        };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
        unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &raw mut limit) };
        Self {
            file,
            temporary,
            target,
            room: limit.rlim_cur,
            committed: false,
        }
    }

    /// Waits until the content is on the disk. A full disk may show only now.
    pub fn sync(&self) -> io::Result<()> {
        self.file.sync_all()
    }

    /// Gives the file the name of its target. It must have been synced, or a crash could leave that
    /// name on data that never reached the disk.
    pub fn commit(mut self) -> io::Result<()> {
        fs::rename(&self.temporary, &self.target)?;
        self.committed = true;
        // Some network file systems cannot sync a folder, and need not.
        let _ = File::open(self.target.with_file_name(".")).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A write beyond the limit would raise SIGXFSZ, which kills the host and leaves the file.
        if bytes.len() as libc::rlim_t > self.room {
            return Err(io::Error::from_raw_os_error(libc::EFBIG));
        }
        let count = self.file.write(bytes)?;
        self.room -= count as libc::rlim_t;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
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
