//! The hook by which `cluster` spreads tasks over processes, and recalls them from a checkpoint.

use std::cell::RefCell;
use std::hash::Hasher;
use std::rc::Rc;

use super::finally::Finally;
use super::pool;
use super::state::Context;
use crate::error::Result;

/// Shorter loops are not worth a message.
const MIN_SHARED_NANOS: usize = 200_000;

thread_local! {
    /// This is empty inside a shared task, so that loops in there stay with their process.
    static SCHEDULER: RefCell<Option<Rc<dyn Scheduler>>> = const { RefCell::new(None) };
}

/// Feeds a hasher with everything that the results of a loop depend on.
pub(crate) type Description<'a> = &'a dyn Fn(&mut dyn Hasher);
/// Runs the tasks with these numbers.
pub(crate) type Batch<'a> = &'a mut dyn FnMut(&[usize]) -> Result<Vec<Vec<u64>>>;
/// Adds a term to the sums.
pub(crate) type Term<'a> = Box<dyn FnOnce(&mut [i64]) -> Result<()> + Send + 'a>;

/// A claim about a sum of long vectors, which wraps around.
pub(crate) struct SumCheck<'a, 'b> {
    /// The sum starts from these values.
    pub sums: &'a mut [i64],
    pub terms: usize,
    /// Computes a term, or gives `None` if the claim fails without it.
    pub term: &'a (dyn Fn(usize) -> Result<Option<Term<'b>>> + Sync),
    pub holds: &'a dyn Fn(&mut [i64]) -> Result<bool>,
}

/// Divides tasks among the processes.
pub(crate) trait Scheduler {
    fn size(&self) -> usize;
    fn fingerprint(&self, description: Description<'_>) -> u128;
    /// The results of `count` tasks, of which this process runs some, `batch` at a time.
    fn share(&self, key: u128, count: usize, batch: usize, run: Batch<'_>)
    -> Result<Vec<Vec<u64>>>;
    fn check_sum(&self, ctx: &Context, key: u128, check: SumCheck<'_, '_>) -> Result<bool>;
}

/// Runs `work` with this scheduler, or with none.
pub(crate) fn with_scheduler<T>(
    scheduler: Option<Rc<dyn Scheduler>>,
    work: impl FnOnce() -> T,
) -> T {
    let mut before = SCHEDULER.replace(scheduler);
    let _leave = Finally(|| SCHEDULER.set(before.take()));
    work()
}

/// The scheduler, if a loop of about `nanos` nanoseconds is to be shared.
pub(super) fn scheduler_for(nanos: usize) -> Option<Rc<dyn Scheduler>> {
    let is_shared = nanos >= MIN_SHARED_NANOS && !pool::inside_task();
    is_shared
        .then(|| SCHEDULER.with_borrow(Clone::clone))
        .flatten()
}
