//! Threads, back end, cancellation, progress and memory: the one value that every long loop gets.

mod bands;
pub(crate) mod costs;
mod crew;
mod environment;
mod floats;
mod memory;
mod meter;
mod pool;
mod rates;
mod simd;
mod system;
#[cfg(test)]
mod tests;
mod threads;

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
pub(crate) use bands::Bands;
pub(crate) use crew::{Batch, Crew, Description, SumCheck, Term, Words, with_crew};
#[cfg(test)]
pub(crate) use floats::FloatEnvironment;
pub(crate) use floats::{with_default_floats, with_host_floats};
pub(crate) use memory::require_memory;
pub(crate) use meter::Meter;
pub use simd::Simd;
pub(crate) use system::matrix_unit;

const REPORT_INTERVAL: Duration = Duration::from_secs(1);
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// The clock is not read in so many first checks, which are all that a tiny call has.
const UNTIMED_CHECKS: usize = 16;
const MAX_THREADS: usize = 1024;

thread_local! {
    /// Set inside [`Context::as_part`].
    static PART: Cell<Option<(&'static str, usize, usize)>> = const { Cell::new(None) };
}

/// How far a long call has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, such as "eliminating".
    pub phase: &'static str,
    /// The share of this phase that is done, from 0 to 1.
    pub done: f64,
    /// The time this phase still needs, where known.
    pub left: Option<Duration>,
}

type CancelCallback = Box<dyn Fn() -> bool + Send + Sync>;
type ProgressCallback = Box<dyn Fn(Progress) + Send + Sync>;

/// The settings of a call. Callbacks run on the calling thread only, in its own floating-point
/// environment.
///
/// A context that has been cancelled stays cancelled. The threads that it starts end when it is dropped.
pub struct Context {
    threads: usize,
    /// Always one that the processor runs: the kernels rely on it.
    simd: Simd,
    cancel: Option<CancelCallback>,
    progress: Option<ProgressCallback>,
    cancelled: AtomicBool,
    checks: AtomicUsize,
    /// The calls of [`Self::with_reference_rates`] that are under way.
    reference_scopes: AtomicUsize,
    /// Of all loops that could have been shared.
    offered_nanos: AtomicUsize,
    pool: OnceLock<pool::Pool>,
    watch: Mutex<Option<Watch>>,
}

struct Watch {
    phase: &'static str,
    /// When the phase was first seen, and its share done then.
    origin: (Instant, f64),
    done: f64,
    timed: bool,
    last_report: Instant,
    last_memory_check: Instant,
    last_available: Option<u64>,
}

impl Watch {
    fn new() -> Self {
        let now = Instant::now();
        Self {
            phase: "preparing",
            origin: (now, 0.0),
            done: 0.0,
            timed: false,
            last_report: now,
            last_memory_check: now,
            last_available: None,
        }
    }
}

/// Its cores and its fastest back end.
fn machine() -> (usize, Simd) {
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
            watch: Mutex::new(None),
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

    /// Polls `cancel` often; once it returns true, calls end with [`Error::Cancelled`].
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

    /// Ends the job if it was cancelled or memory is running out. Costs about 50 ns; long loops
    /// call it at least every few hundredths of a second.
    pub(crate) fn check(&self) -> Result<()> {
        if !pool::on_worker() {
            if self.cancel.as_ref().is_some_and(with_host_floats) {
                self.cancelled.store(true, Ordering::Relaxed);
            }
            self.look_around()?;
        }
        if self.cancelled.load(Ordering::Relaxed) || pool::abandoned() {
            return Err(Error::Cancelled);
        }
        Ok(())
    }

    /// Runs `work` as number `index` of `count` equal parts of `phase`. The shares that it notes
    /// count as shares of that part.
    pub(crate) fn as_part<T>(
        &self,
        phase: &'static str,
        (index, count): (usize, usize),
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let before = PART.replace(Some((phase, index, count)));
        let _leave = threads::Finally(|| PART.set(before));
        self.advance_shared(phase, 0.0)?;
        work()
    }

    /// [`Self::check`], and notes that the share `done` of the time of `phase` is spent. A task of
    /// a parallel loop does not know its place in the whole, and notes nothing.
    pub(crate) fn advance(&self, phase: &'static str, done: f64) -> Result<()> {
        self.note(phase, done, true, !pool::inside_task())
    }

    /// [`Self::advance`] from a task of a parallel loop, with the share of the whole loop.
    pub(crate) fn advance_shared(&self, phase: &'static str, done: f64) -> Result<()> {
        self.note(phase, done, true, !pool::on_worker())
    }

    /// [`Self::advance`] for a share that says little about the time left.
    pub(crate) fn advance_untimed(&self, phase: &'static str, done: f64) -> Result<()> {
        self.note(phase, done, false, !pool::inside_task())
    }

    fn note(&self, phase: &'static str, done: f64, timed: bool, heard: bool) -> Result<()> {
        if self.progress.is_some()
            && heard
            && let Ok(mut watch) = self.watch.lock()
        {
            let watch = watch.get_or_insert_with(Watch::new);
            let done = if done.is_nan() {
                0.0
            } else {
                done.clamp(0.0, 1.0)
            };
            let (phase, done) = PART.get().map_or((phase, done), |(whole, index, count)| {
                (whole, (index as f64 + done) / count as f64)
            });
            if watch.phase != phase || done < watch.done {
                watch.origin = (Instant::now(), done);
            }
            (watch.phase, watch.done, watch.timed) = (phase, done, timed);
        }
        self.check()
    }

    fn look_around(&self) -> Result<()> {
        let checks = self.checks.load(Ordering::Relaxed);
        if checks < UNTIMED_CHECKS {
            self.checks.store(checks + 1, Ordering::Relaxed);
            return Ok(());
        }
        let Ok(mut guard) = self.watch.lock() else {
            return Ok(());
        };
        let watch = guard.get_or_insert_with(Watch::new);
        let now = Instant::now();
        if now - watch.last_memory_check >= MEMORY_INTERVAL {
            watch.last_memory_check = now;
            watch.last_available = memory::require_headroom(watch.last_available)?;
        }
        if let Some(progress) = &self.progress
            && now - watch.last_report >= REPORT_INTERVAL
        {
            watch.last_report = now;
            let (since, done_then) = watch.origin;
            let (phase, done) = (watch.phase, watch.done);
            let seconds = (now - since).as_secs_f64() * (1.0 - done) / (done - done_then);
            let left = Duration::try_from_secs_f64(seconds)
                .ok()
                .filter(|_| watch.timed);
            drop(guard);
            with_host_floats(|| progress(Progress { phase, done, left }));
        }
        Ok(())
    }
}
