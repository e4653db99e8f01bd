//! What a context holds, and how it is set up.

use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, OnceLock};

use super::pool::Pool;
use super::progress::{Monitor, Progress};
use super::simd::Simd;
use crate::error::Result;

const MAX_THREADS: usize = 1024;

type CancelCallback = Box<dyn Fn() -> bool + Send + Sync>;
type ProgressCallback = Box<dyn Fn(Progress) + Send + Sync>;

/// The settings of a call. Callbacks run on the calling thread only, in its own floating-point
/// environment.
///
/// A context that has been cancelled stays cancelled. The threads that it starts end when it is dropped.
pub struct Context {
    pub(super) threads: usize,
    /// The kernels rely on the processor running this back end.
    pub(super) simd: Simd,
    pub(super) cancel: Option<CancelCallback>,
    pub(super) progress: Option<ProgressCallback>,
    pub(super) cancelled: AtomicBool,
    pub(super) checks: AtomicUsize,
    /// The calls of [`Self::with_reference_rates`] that are under way.
    pub(super) reference_scopes: AtomicUsize,
    /// The time of all loops so far that threads could have shared.
    pub(super) offered_nanos: AtomicUsize,
    pub(super) pool: OnceLock<Pool>,
    pub(super) monitor: Mutex<Option<Monitor>>,
}

/// The machine's cores and its fastest back end.
pub(super) fn machine() -> (usize, Simd) {
    static MACHINE: OnceLock<(usize, Simd)> = OnceLock::new();
    *MACHINE.get_or_init(|| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let fastest = Simd::ALL.into_iter().find(|simd| simd.is_available());
        (cores, fastest.unwrap_or(Simd::Portable))
    })
}

impl Default for Context {
    /// All cores and the fastest back end.
    fn default() -> Self {
        let (threads, simd) = machine();
        Self {
            threads,
            simd,
            cancel: None,
            progress: None,
            cancelled: AtomicBool::new(false),
            checks: AtomicUsize::new(0),
            reference_scopes: AtomicUsize::new(0),
            offered_nanos: AtomicUsize::new(0),
            pool: OnceLock::new(),
            monitor: Mutex::new(None),
        }
    }
}

impl Context {
    /// Uses at most this many threads; 0 changes nothing.
    pub fn with_threads(mut self, threads: usize) -> Self {
        if threads > 0 {
            (self.threads, self.pool) = (threads.min(MAX_THREADS), OnceLock::new());
        }
        self
    }

    /// Forces a back end, which this processor must run.
    pub fn with_simd(mut self, simd: Simd) -> Result<Self> {
        self.simd = simd.checked()?;
        Ok(self)
    }

    /// Polls `cancel` often; once it returns true, calls end with [`crate::Error::Cancelled`].
    pub fn with_cancel(mut self, cancel: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.cancel = Some(Box::new(cancel));
        self
    }

    /// Reports to `progress` at most once a second.
    pub fn with_progress(mut self, progress: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Box::new(progress));
        self
    }

    /// The most threads that a call uses.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The back end in use.
    pub fn simd(&self) -> Simd {
        self.simd
    }
}
