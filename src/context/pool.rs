//! The thread pool of a context, and the loops that its threads may join.
//!
//! A loop belongs to the thread that opens it, which needs no help to finish it. Idle threads join
//! the latest loop, which may lie inside a task of another. The host's thread always works or
//! polls, and the others end with the context. A forked child that keeps one works on one thread.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle, Thread};
use std::time::{Duration, Instant};

use super::floats::with_default_floats;
use super::system;
use crate::error::{Error, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// Waking a thread takes longer than a short loop, so it stays awake this long for the next.
const SPIN_TIME: Duration = Duration::from_micros(200);

thread_local! {
    /// The loop whose task this thread is running.
    static CURRENT: RefCell<Option<Arc<Loop>>> = const { RefCell::new(None) };
    static ON_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn on_worker() -> bool {
    ON_WORKER.get()
}

pub(super) fn inside_task() -> bool {
    CURRENT.with_borrow(Option::is_some)
}

/// Whether a failure on some thread has ended a loop around this task.
pub(super) fn abandoned() -> bool {
    let has_failed = |inner: &Arc<Loop>| inner.outwards().any(|it| it.has_failed.load(Relaxed));
    CURRENT.with_borrow(|current| current.as_ref().is_some_and(has_failed))
}

/// Runs the next task, or says that none is left.
pub(super) type Step<'a> = dyn Fn() -> Result<bool> + Sync + 'a;

enum Failure {
    Error(Error),
    Panic(Box<dyn Any + Send>),
}

struct Loop {
    /// The pointer is valid for the owner, and for a thread that is counted in `helpers`.
    step: *const Step<'static>,
    outer: Option<Arc<Loop>>,
    owner: Thread,
    most_helpers: usize,
    helpers: AtomicUsize,
    is_drained: AtomicBool,
    has_failed: AtomicBool,
    first_failure: Mutex<Option<Failure>>,
}

// SAFETY: only the pointer is not `Send`, and it stands for a shared reference to something `Sync`.
unsafe impl Send for Loop {}
// SAFETY: all else is `Sync`, and so is the step behind the pointer.
unsafe impl Sync for Loop {}

impl Loop {
    fn outwards(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |it| it.outer.as_deref())
    }

    /// Whether a thread may join it while it waits for the end of `awaited`.
    fn serves(&self, awaited: Option<&Arc<Self>>) -> bool {
        awaited.is_none_or(|awaited| self.outwards().any(|it| std::ptr::eq(it, &**awaited)))
    }

    /// Runs tasks until none is left. It never unwinds.
    fn work(self: &Arc<Self>, step: &Step<'_>) {
        let before = CURRENT.replace(Some(Arc::clone(self)));
        self.attempt(|| {
            loop {
                if self.has_failed.load(Relaxed) || !step()? {
                    return Ok(());
                }
            }
        });
        self.is_drained.store(true, Relaxed);
        CURRENT.set(before);
    }

    fn attempt(&self, work: impl FnOnce() -> Result<()>) {
        let failure = match catch_unwind(AssertUnwindSafe(work)) {
            Ok(Ok(())) => return,
            Ok(Err(error)) => Failure::Error(error),
            Err(panic) => Failure::Panic(panic),
        };
        let mut first = lock(&self.first_failure);
        if first.is_none() || matches!(failure, Failure::Panic(_)) {
            *first = Some(failure);
        }
        self.has_failed.store(true, Relaxed);
    }
}

#[derive(Default)]
struct Queue {
    loops: Vec<Arc<Loop>>,
    /// Each sleeping thread stands with the loop whose end it waits for.
    sleepers: Vec<(Thread, Option<Arc<Loop>>)>,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    /// Counts the loops that have been opened.
    opened: AtomicUsize,
    idle: AtomicUsize,
    is_closing: AtomicBool,
    spin_time: Duration,
}

impl Shared {
    fn open(&self, new: &Arc<Loop>) {
        let mut queue = lock(&self.queue);
        queue.loops.push(Arc::clone(new));
        self.opened.fetch_add(1, Relaxed);
        // A thread that is awake may be waiting for another task, and not free for an inner loop.
        let idle = self.idle.load(Relaxed) * usize::from(new.outer.is_none());
        let awake = idle.saturating_sub(queue.sleepers.len());
        let fitting = (queue.sleepers).extract_if(.., |(_, awaited)| new.serves(awaited.as_ref()));
        let woken = Vec::from_iter(fitting.take(new.most_helpers.saturating_sub(awake)));
        drop(queue);
        woken.iter().for_each(|(sleeper, _)| sleeper.unpark());
    }

    /// Helps with one loop, or else waits a while for a new one or until `is_over`.
    fn help_or_wait(&self, awaited: Option<&Arc<Loop>>, is_over: impl Fn() -> bool) {
        let queue = lock(&self.queue);
        let needs_help = |it: &&Arc<Loop>| {
            !it.is_drained.load(Relaxed)
                && it.helpers.load(Relaxed) < it.most_helpers
                && it.serves(awaited)
        };
        if let Some(found) = queue.loops.iter().rfind(needs_help).cloned() {
            found.helpers.fetch_add(1, Relaxed);
            drop(queue);
            // SAFETY: this thread was counted while the loop was on the queue. The owner takes it
            // off, and then waits for the count to be zero before its step ends.
            found.work(unsafe { &*found.step });
            if found.helpers.fetch_sub(1, Release) == 1 {
                found.owner.unpark();
            }
            return;
        }
        let (seen, since) = (self.opened.load(Relaxed), Instant::now());
        self.idle.fetch_add(1, Relaxed);
        drop(queue);
        let has_news = || self.opened.load(Relaxed) != seen || is_over();
        while !has_news() && since.elapsed() < self.spin_time {
            thread::yield_now();
        }
        if !has_news() {
            self.sleep(awaited, has_news);
        }
        self.idle.fetch_sub(1, Relaxed);
    }

    fn sleep(&self, awaited: Option<&Arc<Loop>>, has_news: impl Fn() -> bool) {
        let this = thread::current();
        (lock(&self.queue).sleepers).push((this.clone(), awaited.cloned()));
        match has_news() {
            true => {}
            false if on_worker() => thread::park(),
            false => thread::park_timeout(POLL_INTERVAL),
        }
        (lock(&self.queue).sleepers).retain(|(sleeper, _)| sleeper.id() != this.id());
    }
}

pub(super) struct Pool {
    shared: Arc<Shared>,
    workers: Mutex<Vec<JoinHandle<()>>>,
    /// The number of workers, which can be read without the lock.
    started: AtomicUsize,
    process: u32,
}

impl Pool {
    /// Threads that have no core of their own do not stay awake.
    pub fn new(has_enough_cores: bool) -> Self {
        let spin_time = SPIN_TIME * u32::from(has_enough_cores);
        Self {
            shared: Arc::new(Shared {
                spin_time,
                ..Shared::default()
            }),
            workers: Mutex::default(),
            started: AtomicUsize::new(0),
            process: std::process::id(),
        }
    }

    /// Whether a fork has left the threads behind, perhaps with a lock taken.
    pub fn is_forked(&self) -> bool {
        self.process != std::process::id()
    }

    /// The threads that are at work, the host's among them.
    pub fn busy(&self) -> usize {
        (1 + self.started.load(Relaxed)).saturating_sub(self.shared.idle.load(Relaxed))
    }

    /// A thread that the system refuses leaves its share to the others.
    pub fn grow_to(&self, count: usize) {
        if self.started.load(Relaxed) >= count {
            return;
        }
        let mut workers = lock(&self.workers);
        let start = |_| {
            let shared = Arc::clone(&self.shared);
            let serve = move || {
                ON_WORKER.set(true);
                let is_over = || shared.is_closing.load(Relaxed);
                while !is_over() {
                    shared.help_or_wait(None, is_over);
                }
            };
            system::with_signals_blocked(|| {
                thread::Builder::new()
                    .spawn(|| with_default_floats(serve))
                    .ok()
            })
        };
        let missing = workers.len()..count;
        workers.extend(missing.map_while(start));
        self.started.store(workers.len(), Relaxed);
    }

    /// Repeats `step` until it says no or fails, with some helpers. It calls `poll` while it waits.
    pub fn run(
        &self,
        most_helpers: usize,
        step: &Step<'_>,
        poll: impl Fn() -> Result<()>,
    ) -> Result<()> {
        let own = Arc::new(Loop {
            // SAFETY: this changes only the lifetime. Nothing below unwinds before the last helper
            // has left, and no other thread follows the pointer.
            step: unsafe { std::mem::transmute::<*const Step<'_>, *const Step<'static>>(step) },
            outer: CURRENT.with_borrow(Clone::clone),
            owner: thread::current(),
            most_helpers,
            helpers: AtomicUsize::new(0),
            is_drained: AtomicBool::new(false),
            has_failed: AtomicBool::new(false),
            first_failure: Mutex::new(None),
        });
        self.shared.open(&own);
        own.work(step);
        (lock(&self.shared.queue).loops).retain(|other| !Arc::ptr_eq(other, &own));
        let is_over = || own.helpers.load(Acquire) == 0;
        while !is_over() {
            self.shared.help_or_wait(Some(&own), is_over);
            own.attempt(&poll);
        }
        let failure = lock(&own.first_failure).take();
        match failure {
            None => Ok(()),
            Some(Failure::Error(error)) => Err(error),
            Some(Failure::Panic(panic)) => resume_unwind(panic),
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let workers = self.workers.get_mut();
        let workers = take(workers.unwrap_or_else(PoisonError::into_inner));
        if self.is_forked() {
            return std::mem::forget(workers);
        }
        self.shared.is_closing.store(true, Relaxed);
        workers.iter().for_each(|worker| worker.thread().unpark());
        workers.into_iter().for_each(|worker| drop(worker.join()));
    }
}

/// A panic ends its whole loop, so nobody relies on what it left under a lock.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
