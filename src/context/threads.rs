//! Parallel loops on the thread pool.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use super::pool::{Pool, Step, inside_task, lock};
use super::scheduler::with_scheduler;
use super::state::{Context, machine};
use crate::error::Result;

/// Starting and ending a thread takes a tenth of a millisecond; it has to earn several times that.
const NANOS_PER_NEW_THREAD: usize = 300_000;
/// A thread that is running must only fetch its share from another core's cache.
const NANOS_PER_THREAD: usize = 20_000;
/// Shorter tasks are handed out several at a time.
const NANOS_PER_BATCH: usize = 4000;
/// A check costs as much as the shortest tasks do.
const TASKS_PER_CHECK: usize = 8;
/// What a thread may add to the peak memory by working on a matrix of its own.
const BYTES_PER_THREAD: usize = 16 << 20;

impl Context {
    /// How many threads work of about `nanos` nanoseconds on one core can count on.
    pub(crate) fn threads_for(&self, nanos: usize) -> usize {
        let threads @ 2.. = self.deserved_threads(nanos) else {
            return 1;
        };
        let pool = self.pool.get().filter(|_| inside_task());
        let busy = pool.map_or(1, Pool::busy);
        let paid_for = self.offered_with(nanos) / NANOS_PER_NEW_THREAD;
        threads.min(paid_for.saturating_sub(busy) + 1)
    }

    /// [`Self::threads_for`] if all threads were free.
    pub(super) fn deserved_threads(&self, nanos: usize) -> usize {
        (nanos / NANOS_PER_THREAD).clamp(1, self.threads)
    }

    fn offered_with(&self, nanos: usize) -> usize {
        let all = nanos.saturating_add(self.offered_nanos.load(Relaxed));
        all.min(self.threads * NANOS_PER_NEW_THREAD)
    }

    /// The pool for a loop, once all loops so far would have paid for a second thread.
    fn pool_for(&self, nanos: usize, threads: usize) -> Option<&Pool> {
        let offered = self.offered_with(nanos);
        self.offered_nanos.fetch_max(offered, Relaxed);
        let workers @ 1.. = (offered / NANOS_PER_NEW_THREAD).saturating_sub(1) else {
            return None;
        };
        let pool = (self.pool).get_or_init(|| Pool::new(self.threads <= machine().0));
        // Only a long loop is likely to see a thread become free.
        let is_futile = inside_task() && pool.busy() > workers && nanos < NANOS_PER_NEW_THREAD;
        if is_futile || pool.is_forked() {
            return None;
        }
        pool.grow_to(workers.min(threads - 2 + pool.busy()));
        Some(pool)
    }

    /// Runs `task` on every item, in parallel if all of them together take about `nanos`
    /// nanoseconds and that is worth it. Items are started in order. A loop inside a task gets
    /// the threads that have run out of other work.
    pub(crate) fn for_each<I>(
        &self,
        nanos: usize,
        mut items: I,
        task: impl Fn(I::Item) -> Result<()> + Sync,
    ) -> Result<()>
    where
        I: Iterator + Send,
    {
        let count = items.size_hint().1.unwrap_or(usize::MAX);
        self.in_batches(nanos, count, &mut || items.next(), &task)
    }

    /// [`Self::for_each`], compiled once for each type of item.
    fn in_batches<T>(
        &self,
        nanos: usize,
        count: usize,
        next: &mut (dyn FnMut() -> Option<T> + Send),
        task: &(dyn Fn(T) -> Result<()> + Sync),
    ) -> Result<()> {
        let queue = Mutex::new(next);
        let batch = (count.saturating_mul(NANOS_PER_BATCH) / nanos.max(1)).clamp(1, 64);
        self.repeat(nanos, count, &|| {
            let (mut taken, mut next) = (Vec::with_capacity(batch), lock(&queue));
            while taken.len() < batch
                && let Some(item) = next()
            {
                taken.push(item);
            }
            drop(next);
            let is_full = taken.len() == batch;
            for (index, item) in taken.into_iter().enumerate() {
                // Tasks without an estimate may be long.
                if nanos == 0 || index % TASKS_PER_CHECK == 0 {
                    self.check()?;
                }
                task(item)?;
            }
            Ok(is_full)
        })
    }

    /// How many tasks of about `bytes` of memory may run side by side.
    pub(super) fn tasks_at_once(&self, bytes: usize) -> usize {
        match (self.threads * BYTES_PER_THREAD / bytes.max(1)).min(self.threads) {
            count @ 2.. if self.require_memory(2 * count * bytes).is_ok() => count,
            _ => 1,
        }
    }

    /// [`Self::map`] on `0..count`, for tasks that take about `bytes` of memory each.
    pub(crate) fn map_within<T: Send>(
        &self,
        (nanos, bytes): (usize, usize),
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.map_bounded((nanos, self.tasks_at_once(bytes)), count, task)
    }

    /// [`Self::map`] on `0..count` with so many tasks at a time. The other threads join their loops.
    pub(super) fn map_bounded<T: Send>(
        &self,
        (nanos, at_once): (usize, usize),
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results = self.blanks(count)?;
        let queue = Mutex::new(results.iter_mut().enumerate());
        self.repeat(nanos, at_once.min(count), &|| {
            let Some((index, place)) = lock(&queue).next() else {
                return Ok(false);
            };
            *place = Some(task(index)?);
            Ok(true)
        })?;
        self.unwrapped(results)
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
            None => with_scheduler(None, alone),
        }
    }

    /// [`Self::for_each`], collecting the results in order.
    pub(crate) fn map<I, T: Send>(
        &self,
        nanos: usize,
        mut items: I,
        task: impl Fn(I::Item) -> Result<T> + Sync,
    ) -> Result<Vec<T>>
    where
        I: ExactSizeIterator + Send,
    {
        self.map_in_batches(nanos, items.len(), &mut || items.next(), &task)
    }

    fn map_in_batches<S, T: Send>(
        &self,
        nanos: usize,
        count: usize,
        next: &mut (dyn FnMut() -> Option<S> + Send),
        task: &(dyn Fn(S) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let mut results = self.blanks(count)?;
        let mut places = results.iter_mut();
        let next = &mut || Some((next()?, places.next()?));
        self.in_batches(nanos, count, next, &|(item, place)| {
            *place = Some(task(item)?);
            Ok(())
        })?;
        self.unwrapped(results)
    }

    fn blanks<T>(&self, count: usize) -> Result<Vec<Option<T>>> {
        self.collect((0..count).map(|_| None))
    }

    fn unwrapped<T>(&self, results: Vec<Option<T>>) -> Result<Vec<T>> {
        self.collect(results.into_iter().map(|it| it.expect("every task ran")))
    }
}
