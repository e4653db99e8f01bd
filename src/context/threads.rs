//! Spreading tasks over threads.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use super::pool::{Pool, Step, inside_task};
use super::{Context, machine, with_crew};
use crate::error::Result;

/// Starting and ending a thread takes a tenth of a millisecond; it has to earn several times that.
const NANOS_PER_NEW_THREAD: usize = 300_000;
/// One that is running must only fetch its share from another core's cache.
const NANOS_PER_THREAD: usize = 20_000;

/// Runs its closure when dropped, after a panic too.
pub(super) struct Finally<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

impl Context {
    /// How many threads work of about `nanos` nanoseconds on one core can count on.
    pub(crate) fn threads_for(&self, nanos: usize) -> usize {
        match (self.deserved_threads(nanos), self.pool.get()) {
            (threads @ 2.., Some(pool)) if inside_task() => {
                threads.min(1 + self.threads.saturating_sub(pool.busy()))
            }
            (threads, _) => threads,
        }
    }

    fn deserved_threads(&self, nanos: usize) -> usize {
        (nanos / NANOS_PER_THREAD).clamp(1, self.threads)
    }

    /// The pool for a loop, once all loops so far would have paid for a second thread.
    fn pool_for(&self, nanos: usize, threads: usize) -> Option<&Pool> {
        let most = self.threads * NANOS_PER_NEW_THREAD;
        let offered = most.min(nanos.saturating_add(self.offered_nanos.load(Relaxed)));
        self.offered_nanos.store(offered, Relaxed);
        let workers @ 1.. = (offered / NANOS_PER_NEW_THREAD).saturating_sub(1) else {
            return None;
        };
        let pool = (self.pool).get_or_init(|| Pool::new(self.threads <= machine().0));
        pool.grow_to(workers.min(threads - 2 + pool.busy()));
        Some(pool)
    }

    /// Runs `task` on every item, in parallel if all of them together take about `nanos`
    /// nanoseconds and that is worth it. Items are started in order. A loop inside a task gets
    /// the threads that have run out of other work.
    pub(crate) fn for_each<I>(
        &self,
        nanos: usize,
        items: I,
        task: impl Fn(I::Item) -> Result<()> + Sync,
    ) -> Result<()>
    where
        I: Iterator + Send,
    {
        let count = items.size_hint().1.unwrap_or(usize::MAX);
        let queue = Mutex::new(items);
        self.repeat(nanos, count, &|| {
            let Some(item) = queue.lock().ok().and_then(|mut items| items.next()) else {
                return Ok(false);
            };
            self.check()?;
            task(item).map(|()| true)
        })
    }

    /// The part of [`Self::for_each`] that is compiled only once.
    fn repeat(&self, nanos: usize, count: usize, step: &Step<'_>) -> Result<()> {
        let alone = || {
            while step()? {}
            Ok(())
        };
        let threads @ 2.. = self.deserved_threads(nanos).min(count) else {
            return alone();
        };
        match self.pool_for(nanos, threads) {
            Some(pool) => pool.run(threads - 1, step, || self.check()),
            // Another process may have its pool by now, and would not meet this one in there.
            None => with_crew(None, alone),
        }
    }

    /// [`Self::for_each`], collecting the results in order.
    pub(crate) fn map<I, T: Send>(
        &self,
        nanos: usize,
        items: I,
        task: impl Fn(I::Item) -> Result<T> + Sync,
    ) -> Result<Vec<T>>
    where
        I: ExactSizeIterator + Send,
    {
        let mut results = self.collect((0..items.len()).map(|_| None))?;
        self.for_each(nanos, items.zip(&mut results), |(item, result)| {
            *result = Some(task(item)?);
            Ok(())
        })?;
        self.collect(
            results
                .into_iter()
                .map(|result| result.expect("every task ran")),
        )
    }
}
