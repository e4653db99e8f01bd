//! Being told to save and stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The one that signals reach.
pub(super) static BY_SIGNAL: Stop = Stop::new();

pub(super) struct Stop {
    is_requested: AtomicBool,
    is_deferred: AtomicBool,
}

impl Stop {
    pub const fn new() -> Self {
        Self {
            is_requested: AtomicBool::new(false),
            is_deferred: AtomicBool::new(false),
        }
    }

    pub fn request(&self) {
        self.is_requested.store(true, Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.is_requested.load(Relaxed)
    }

    /// Whether the work at hand is to be cancelled.
    pub fn is_due(&self) -> bool {
        self.is_requested() && !self.is_deferred.load(Relaxed)
    }

    /// Runs work that would be lost if it were cancelled. It may look for the request itself.
    pub fn deferring<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.is_deferred.swap(true, Relaxed);
        let result = work();
        self.is_deferred.store(before, Relaxed);
        result
    }
}

/// SIGUSR1 counts too: `mpirun` passes it on, but follows its own SIGTERM with SIGKILL at once.
pub(super) fn catch_signals() {
    extern "C" fn note(_: libc::c_int) {
        BY_SIGNAL.request();
    }
    for signal in [libc::SIGTERM, libc::SIGUSR1] {
        // SAFETY: the handler only stores to an atomic.
        unsafe { libc::signal(signal, note as *const () as libc::sighandler_t) };
    }
}
