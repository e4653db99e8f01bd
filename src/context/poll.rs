//! What long loops call to be cancelled, and to say how far they are.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::finally::Finally;
use super::floats::with_host_floats;
use super::pool;
use super::progress::Monitor;
use super::state::Context;
use crate::error::{Error, Result};

/// The clock is not read in so many first checks, which are all that a tiny call has.
const UNTIMED_CHECKS: usize = 16;

thread_local! {
    /// Set inside [`Context::as_part`].
    static PART: Cell<Option<(&'static str, usize, usize)>> = const { Cell::new(None) };
}

impl Context {
    /// Ends the job if it was cancelled or memory is running out. Costs about 50 ns; long loops
    /// call it at least every few hundredths of a second.
    pub(crate) fn check(&self) -> Result<()> {
        if !pool::on_worker() {
            if self.cancel.as_ref().is_some_and(with_host_floats) {
                self.cancelled.store(true, Ordering::Relaxed);
            }
            self.check_memory_and_report()?;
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
        let _leave = Finally(|| PART.set(before));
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

    fn note(&self, phase: &'static str, done: f64, timed: bool, is_reported: bool) -> Result<()> {
        if self.progress.is_some()
            && is_reported
            && let Ok(mut monitor) = self.monitor.lock()
        {
            let done = if done > 0.0 { done.min(1.0) } else { 0.0 };
            let (phase, done) = PART.get().map_or((phase, done), |(whole, index, count)| {
                (whole, (index as f64 + done) / count as f64)
            });
            monitor
                .get_or_insert_with(Monitor::new)
                .note(phase, done, timed);
        }
        self.check()
    }

    fn check_memory_and_report(&self) -> Result<()> {
        let checks = self.checks.load(Ordering::Relaxed);
        if checks < UNTIMED_CHECKS {
            self.checks.store(checks + 1, Ordering::Relaxed);
            return Ok(());
        }
        let Ok(mut guard) = self.monitor.lock() else {
            return Ok(());
        };
        let monitor = guard.get_or_insert_with(Monitor::new);
        let now = Instant::now();
        monitor.check_memory(now)?;
        if let Some(callback) = &self.progress
            && let Some(progress) = monitor.due_report(now)
        {
            drop(guard);
            with_host_floats(|| callback(progress));
        }
        Ok(())
    }
}
