//! Requests to save and stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The request that signals make.
pub(super) static BY_SIGNAL: Stop = Stop::new();

pub(super) struct Stop {
    is_requested: AtomicBool,
    is_deferred: AtomicBool,
    is_announced: AtomicBool,
}

impl Stop {
    pub const fn new() -> Self {
        Self {
            is_requested: AtomicBool::new(false),
            is_deferred: AtomicBool::new(false),
            is_announced: AtomicBool::new(false),
        }
    }

    pub fn request(&self) {
        self.is_requested.store(true, Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.is_requested.load(Relaxed)
    }

    /// Whether a request may be near, since this was last asked.
    pub fn take_announcement(&self) -> bool {
        self.is_announced.swap(false, Relaxed)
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

/// `mpirun` passes SIGUSR1 on at once. On its own SIGTERM it sends SIGCONT, SIGTERM and SIGKILL,
/// with equal pauses, so SIGCONT is a reason to save.
pub(super) fn catch_signals() {
    extern "C" fn note(signal: libc::c_int) {
        match signal {
            libc::SIGCONT => BY_SIGNAL.is_announced.store(true, Relaxed),
            _ => BY_SIGNAL.request(),
        }
    }
    for signal in [libc::SIGTERM, libc::SIGUSR1, libc::SIGCONT] {
        // SAFETY: the handler only stores to an atomic.
        unsafe { libc::signal(signal, note as *const () as libc::sighandler_t) };
    }
}
