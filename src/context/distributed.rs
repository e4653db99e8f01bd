//! Loops whose tasks other processes may take over, or a checkpoint may remember.
//!
//! With a scheduler, every process runs the same algorithm on the same input (SPMD), and they
//! synchronise at the loops here. Without one, these are plain loops.

use super::scheduler::{Description, Scheduler, SumCheck, scheduler_for, with_scheduler};
use super::state::Context;
use crate::error::Result;

/// Short tasks are run in batches of about this long.
const BATCH_NANOS: usize = 100_000_000;

/// A result that can be sent and saved.
pub(crate) trait Words {
    fn into_words(self) -> Vec<u64>;
    fn from_words(words: Vec<u64>) -> Self;
}

impl Words for Vec<u64> {
    fn into_words(self) -> Vec<u64> {
        self
    }

    fn from_words(words: Vec<u64>) -> Self {
        words
    }
}

fn share<T: Words>(
    scheduler: &dyn Scheduler,
    description: Description<'_>,
    (count, batch): (usize, usize),
    mut run: impl FnMut(&[usize]) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let results = scheduler.share(
        scheduler.fingerprint(description),
        count,
        batch,
        &mut |tasks| {
            let results = with_scheduler(None, || run(tasks))?;
            Ok(results.into_iter().map(T::into_words).collect())
        },
    )?;
    Ok(results.into_iter().map(T::from_words).collect())
}

impl Context {
    /// [`Self::threads_for`] in all processes together, which all get the same number.
    pub(crate) fn workers_for(&self, nanos: usize) -> usize {
        match scheduler_for(nanos) {
            Some(scheduler) => self.deserved_threads(nanos) * scheduler.size(),
            None => self.threads_for(nanos),
        }
    }

    /// Whether other processes or a checkpoint may hold results of this thread's loops.
    pub(crate) fn is_distributed(&self) -> bool {
        scheduler_for(usize::MAX).is_some()
    }

    /// Stands for an input in later descriptions. There is none where nothing can be shared.
    pub(crate) fn fingerprint(&self, description: Description<'_>) -> Option<u128> {
        scheduler_for(usize::MAX).map(|scheduler| scheduler.fingerprint(description))
    }

    /// [`Self::map`] on `0..count`, over all processes. `None` keeps it in this one.
    pub(crate) fn share<T: Words + Send>(
        &self,
        nanos: usize,
        description: Option<Description<'_>>,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let Some((description, scheduler)) = description.zip(scheduler_for(nanos)) else {
            return self.map(nanos, 0..count, task);
        };
        let each = nanos.div_ceil(count.max(1));
        let batch = self.threads * BATCH_NANOS.div_ceil(each);
        share(&*scheduler, description, (count, batch), |tasks| {
            self.map(each * tasks.len(), tasks.iter(), |&index| task(index))
        })
    }

    /// [`Self::share`] for tasks that have loops of their own, and take about `bytes` of memory each. A
    /// single process runs as many side by side as is cheap, and one of several runs them in turn.
    pub(crate) fn share_bounded<T: Words + Send>(
        &self,
        (nanos, bytes): (usize, usize),
        description: Description<'_>,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let Some(scheduler) = scheduler_for(nanos) else {
            return self.map_within((nanos, bytes), count, task);
        };
        share(&*scheduler, description, (count, 1), |tasks| {
            tasks.iter().map(|&index| task(index)).collect()
        })
    }

    /// Whether the claim holds. A term takes about `bytes` of memory.
    pub(crate) fn check_sum(
        &self,
        (nanos, bytes): (usize, usize),
        description: Description<'_>,
        check: SumCheck<'_, '_>,
    ) -> Result<bool> {
        if let Some(scheduler) = scheduler_for(nanos) {
            let key = scheduler.fingerprint(description);
            return with_scheduler(None, || scheduler.check_sum(self, key, check));
        }
        let (at_once, term) = (self.tasks_at_once(bytes), check.term);
        for first in (0..check.terms).step_by(at_once) {
            let count = at_once.min(check.terms - first);
            let terms = self.map(nanos / check.terms * count, first..first + count, term)?;
            for term in terms {
                match term {
                    Some(add) => add(check.sums)?,
                    None => return Ok(false),
                }
            }
        }
        (check.holds)(check.sums)
    }
}
