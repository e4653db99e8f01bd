//! Where a rank's time goes, and how much it receives.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::context::peak_memory;

#[derive(Clone, Copy)]
pub(super) enum Activity {
    Reading,
    /// Finding a panel's pivots, which only one row of the grid does.
    Panels,
    /// Unpacking a panel and preparing it as a factor, which each row of the grid repeats.
    Packing,
    Updates,
    Waiting,
    Saving,
    Other,
}

const ACTIVITIES: [&str; 7] = [
    "reading", "panels", "packing", "updates", "waiting", "saving", "other",
];

pub(super) struct Profile {
    spent: [Cell<Duration>; ACTIVITIES.len()],
    current: Cell<(Activity, Instant)>,
    received: Cell<u64>,
}

impl Profile {
    pub fn new() -> Self {
        Self {
            spent: Default::default(),
            current: Cell::new((Activity::Other, Instant::now())),
            received: Cell::new(0),
        }
    }

    /// Counts the time of `work` for `activity`, except for nested calls of this.
    pub fn during<T>(&self, activity: Activity, work: impl FnOnce() -> T) -> T {
        let before = self.switch(activity);
        let result = work();
        self.switch(before);
        result
    }

    fn switch(&self, activity: Activity) -> Activity {
        let now = Instant::now();
        let (before, since) = self.current.replace((activity, now));
        self.spent[before as usize].update(|spent| spent + (now - since));
        before
    }

    pub fn receive(&self, bytes: usize) {
        self.received.update(|received| received + bytes as u64);
    }

    pub fn heading() -> String {
        let times = ACTIVITIES.map(|name| format!("{name:>9}")).concat();
        format!("rank{times}  received-MB  peak-MB\n")
    }

    /// The line under [`Self::heading`], with times in seconds.
    pub fn line(&self, rank: usize) -> String {
        self.switch(Activity::Other);
        let seconds = |spent: &Cell<Duration>| format!("{:9.3}", spent.get().as_secs_f64());
        let times: String = self.spent.iter().map(seconds).collect();
        let [received, peak] = [self.received.get(), peak_memory()].map(|bytes| bytes as f64 / 1e6);
        format!("{rank:4}{times}{received:13.3}{peak:9.1}\n")
    }
}
