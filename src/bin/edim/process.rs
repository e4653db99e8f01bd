//! What the command asks of the system: signals, a limit on memory, and access to files.

use std::ffi::{CString, c_int};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32};

use crate::failure::{Failure, Result};
use crate::progress;

/// The signal that asked us to stop, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);
static MUST_TIDY_UP: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and `kill` end the process at once, even in a read that blocks, except during
/// [`stopping_gently`].
pub fn handle_signals() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: the handler uses only atomics, `write` and `_exit`, which a handler may.
        unsafe { libc::signal(signal, on_signal as extern "C" fn(c_int) as usize) };
    }
}

extern "C" fn on_signal(signal: c_int) {
    SIGNAL.store(signal, SeqCst);
    if MUST_TIDY_UP.load(SeqCst) {
        return;
    }
    let eraser = progress::eraser();
    // SAFETY: the pointer and the length are those of a static string.
    unsafe {
        libc::write(libc::STDERR_FILENO, eraser.as_ptr().cast(), eraser.len());
        libc::_exit(status_after_signal().into());
    }
}

/// Runs `work`, which has files to tidy up. A signal meanwhile only cancels the context.
pub fn stopping_gently<T>(work: impl FnOnce() -> T) -> Result<T> {
    let before = MUST_TIDY_UP.swap(true, SeqCst);
    let outcome = work();
    MUST_TIDY_UP.store(before, SeqCst);
    match was_interrupted() {
        true => Err(Failure::Interrupted),
        false => Ok(outcome),
    }
}

pub fn was_interrupted() -> bool {
    SIGNAL.load(SeqCst) != 0
}

pub fn status_after_signal() -> u8 {
    128 + SIGNAL.load(SeqCst) as u8
}

/// Lowers the limit of `ulimit -d`, which the library heeds before it allocates.
pub fn limit_memory(bytes: u64) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Err(Failure::Usage("--memory needs Linux".into()));
    }
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: both calls get a pointer to a live `rlimit`.
    let is_set = unsafe {
        libc::getrlimit(libc::RLIMIT_DATA, &raw mut limit) == 0 && {
            limit.rlim_cur = limit.rlim_cur.min(bytes);
            libc::setrlimit(libc::RLIMIT_DATA, &raw const limit) == 0
        }
    };
    match is_set {
        true => Ok(()),
        false => Err(Failure::about("--memory", io::Error::last_os_error())),
    }
}

/// Fails unless the absolute `path` could be made or replaced.
pub fn require_writable(path: &Path) -> io::Result<()> {
    let Ok(old) = path.canonicalize() else {
        // The dot shows a file that stands where a folder should.
        return may_write(&path.with_file_name("."));
    };
    if !old.is_file() {
        return Err(io::Error::other("is not a regular file"));
    }
    may_write(&old).and_then(|()| may_write(&old.with_file_name(".")))
}

fn may_write(path: &Path) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: `path` is a C string that outlives the call.
    match unsafe { libc::access(path.as_ptr(), libc::W_OK) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
