//! Spreading tasks over threads.
//!
//! Threads live for one loop only. So a forked child or a restored workspace finds no stale pool,
//! and the calling thread, which alone may poll for an interrupt, is never parked inside one.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::{Context, system};
use crate::error::Result;

/// Starting a thread takes some tens of microseconds; it has to earn several times that.
const NANOS_PER_THREAD: usize = 300_000;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

thread_local! {
    /// Set inside a parallel loop: whether an error on some thread has ended it.
    static LOOP_ENDED: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
    static ON_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn on_worker() -> bool {
    ON_WORKER.get()
}

pub(super) fn inside_task() -> bool {
    LOOP_ENDED.with_borrow(Option::is_some)
}

pub(super) fn abandoned() -> bool {
    LOOP_ENDED.with_borrow(|flag| {
        flag.as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
    })
}

/// Runs its closure when dropped, after a panic too.
pub(super) struct Finally<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

impl Context {
    /// How many threads work of about `nanos` nanoseconds on one core deserves.
    pub(crate) fn threads_for(&self, nanos: usize) -> usize {
        if inside_task() {
            1
        } else {
            (nanos / NANOS_PER_THREAD).clamp(1, self.threads)
        }
    }

    /// Runs `task` on every item, in parallel if all of them together take about `nanos`
    /// nanoseconds and that is worth it. Items are started in order. Loops inside a task of a
    /// parallel loop are serial.
    pub(crate) fn for_each<I>(
        &self,
        nanos: usize,
        items: I,
        task: impl Fn(I::Item) -> Result<()> + Sync,
    ) -> Result<()>
    where
        I: Iterator + Send,
    {
        let threads = self
            .threads_for(nanos)
            .min(items.size_hint().1.unwrap_or(usize::MAX));
        if threads <= 1 {
            return { items }.try_for_each(|item| {
                self.check()?;
                task(item)
            });
        }
        let queue = Mutex::new(items);
        self.on_threads(threads, &|stop| {
            while !stop.load(Ordering::Relaxed) {
                let Some(item) = queue.lock().ok().and_then(|mut items| items.next()) else {
                    break;
                };
                self.check()?;
                task(item)?;
            }
            Ok(())
        })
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

    fn on_threads(
        &self,
        threads: usize,
        work: &(dyn Fn(&AtomicBool) -> Result<()> + Sync),
    ) -> Result<()> {
        let stop = Arc::new(AtomicBool::new(false));
        let first_error = Mutex::new(None);
        let record = |outcome: Result<()>| {
            if let (Err(error), Ok(mut first)) = (outcome, first_error.lock()) {
                first.get_or_insert(error);
                stop.store(true, Ordering::Relaxed);
            }
        };
        let run = || {
            LOOP_ENDED.set(Some(Arc::clone(&stop)));
            let _leave = Finally(|| LOOP_ENDED.set(None));
            record(work(&stop));
        };
        let running = AtomicUsize::new(0);
        let caller = thread::current();
        let worker = || {
            let _done = Finally(|| {
                running.fetch_sub(1, Ordering::Release);
                caller.unpark();
            });
            ON_WORKER.set(true);
            run();
        };
        thread::scope(|scope| {
            // A thread that the system refuses leaves its share to the others.
            let workers: Vec<_> = system::with_signals_blocked(|| {
                let spawn = |_| {
                    running.fetch_add(1, Ordering::Relaxed);
                    let spawned = thread::Builder::new().spawn_scoped(scope, worker);
                    spawned
                        .map_err(|_| running.fetch_sub(1, Ordering::Relaxed))
                        .ok()
                };
                (1..threads).map_while(spawn).collect()
            });
            run();
            while running.load(Ordering::Acquire) > 0 {
                thread::park_timeout(POLL_INTERVAL);
                record(self.check());
            }
            for worker in workers {
                if let Err(panic) = worker.join() {
                    std::panic::resume_unwind(panic);
                }
            }
        });
        first_error.into_inner().ok().flatten().map_or(Ok(()), Err)
    }
}
