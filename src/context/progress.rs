//! A call's progress and free memory, which are looked at by the clock.

use std::time::{Duration, Instant};

use super::memory::require_headroom;
use crate::error::Result;

const REPORT_INTERVAL: Duration = Duration::from_secs(1);
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);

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

pub(super) struct Monitor {
    pub phase: &'static str,
    /// When the phase was first seen, and its share done then.
    origin: (Instant, f64),
    pub done: f64,
    timed: bool,
    last_report: Instant,
    last_memory_check: Instant,
    last_available: Option<u64>,
}

impl Monitor {
    pub fn new() -> Self {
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

    pub fn note(&mut self, phase: &'static str, done: f64, timed: bool) {
        if self.phase != phase || done < self.done {
            self.origin = (Instant::now(), done);
        }
        (self.phase, self.done, self.timed) = (phase, done, timed);
    }

    pub fn check_memory(&mut self, now: Instant) -> Result<()> {
        if now - self.last_memory_check >= MEMORY_INTERVAL {
            self.last_memory_check = now;
            self.last_available = require_headroom(self.last_available)?;
        }
        Ok(())
    }

    pub fn due_report(&mut self, now: Instant) -> Option<Progress> {
        if now - self.last_report < REPORT_INTERVAL {
            return None;
        }
        self.last_report = now;
        let (phase, done, (since, done_then)) = (self.phase, self.done, self.origin);
        let seconds = (now - since).as_secs_f64() * (1.0 - done) / (done - done_then);
        let left = Duration::try_from_secs_f64(seconds).ok();
        let left = left.filter(|_| self.timed);
        Some(Progress { phase, done, left })
    }
}
