//! Tasks that other processes may take over, or that a checkpoint may remember.
//!
//! With a crew, every process runs the same algorithm on the same input, and they meet at the loops
//! here. Without one, these are plain loops.

use std::cell::RefCell;
use std::hash::Hasher;
use std::rc::Rc;

use super::{Context, pool, threads};
use crate::error::Result;

/// Shorter loops are not worth a message.
const MIN_SHARED_NANOS: usize = 200_000;
/// Short tasks are run in batches of about this long.
const BATCH_NANOS: usize = 100_000_000;

thread_local! {
    /// Empty inside a shared task, so that loops in there stay with their process.
    static CREW: RefCell<Option<Rc<dyn Crew>>> = const { RefCell::new(None) };
}

/// Feeds a hasher with everything that the results of a loop depend on.
pub(crate) type Description<'a> = &'a dyn Fn(&mut dyn Hasher);
/// Runs the tasks with these numbers.
pub(crate) type Batch<'a> = &'a mut dyn FnMut(&[usize]) -> Result<Vec<Vec<u64>>>;
/// Adds a term to the sums.
pub(crate) type Term<'a> = Box<dyn FnOnce(&mut [i64]) -> Result<()> + Send + 'a>;

/// A claim about a sum of long vectors, which wraps around.
pub(crate) struct SumCheck<'a, 'b> {
    /// What it starts from.
    pub sums: &'a mut [i64],
    pub terms: usize,
    /// Computes a term, or gives `None` if the claim fails without it.
    pub term: &'a (dyn Fn(usize) -> Result<Option<Term<'b>>> + Sync),
    pub holds: &'a dyn Fn(&mut [i64]) -> Result<bool>,
}

/// The processes that share the tasks.
pub(crate) trait Crew {
    fn size(&self) -> usize;
    fn fingerprint(&self, description: Description<'_>) -> u128;
    /// The results of `count` tasks, of which this process runs some, `batch` at a time.
    fn share(&self, key: u128, count: usize, batch: usize, run: Batch<'_>)
    -> Result<Vec<Vec<u64>>>;
    fn check_sum(&self, ctx: &Context, key: u128, check: SumCheck<'_, '_>) -> Result<bool>;
}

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

/// Runs `work` with this crew, or with none.
pub(crate) fn with_crew<T>(crew: Option<Rc<dyn Crew>>, work: impl FnOnce() -> T) -> T {
    let mut before = CREW.replace(crew);
    let _leave = threads::Finally(|| CREW.set(before.take()));
    work()
}

fn crew_for(nanos: usize) -> Option<Rc<dyn Crew>> {
    let is_shared = nanos >= MIN_SHARED_NANOS && !pool::inside_task();
    is_shared.then(|| CREW.with_borrow(Clone::clone)).flatten()
}

fn share<T: Words>(
    crew: &dyn Crew,
    description: Description<'_>,
    (count, batch): (usize, usize),
    mut run: impl FnMut(&[usize]) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    let results = crew.share(crew.fingerprint(description), count, batch, &mut |tasks| {
        let results = with_crew(None, || run(tasks))?;
        Ok(results.into_iter().map(T::into_words).collect())
    })?;
    Ok(results.into_iter().map(T::from_words).collect())
}

impl Context {
    /// [`Self::threads_for`] in all processes together, which all get the same number.
    pub(crate) fn workers_for(&self, nanos: usize) -> usize {
        match crew_for(nanos) {
            Some(crew) => self.deserved_threads(nanos) * crew.size(),
            None => self.threads_for(nanos),
        }
    }

    /// Stands for an input in later descriptions. There is none where nothing can be shared.
    pub(crate) fn fingerprint(&self, description: Description<'_>) -> Option<u128> {
        crew_for(usize::MAX).map(|crew| crew.fingerprint(description))
    }

    /// [`Self::map`] on `0..count`, over all processes. `None` keeps it in this one.
    pub(crate) fn share<T: Words + Send>(
        &self,
        nanos: usize,
        description: Option<Description<'_>>,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let Some((description, crew)) = description.zip(crew_for(nanos)) else {
            return self.map(nanos, 0..count, task);
        };
        let each = nanos.div_ceil(count.max(1));
        let batch = self.threads * BATCH_NANOS.div_ceil(each);
        share(&*crew, description, (count, batch), |tasks| {
            self.map(each * tasks.len(), tasks.iter(), |&index| task(index))
        })
    }

    /// The same for tasks that have loops of their own, and take about `bytes` of memory each. A
    /// single process runs as many side by side as is cheap, and one of a crew runs them in turn.
    pub(crate) fn share_abreast<T: Words + Send>(
        &self,
        (nanos, bytes): (usize, usize),
        description: Description<'_>,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let Some(crew) = crew_for(nanos) else {
            return self.map_abreast((nanos, self.abreast(bytes)), count, task);
        };
        share(&*crew, description, (count, 1), |tasks| {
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
        if let Some(crew) = crew_for(nanos) {
            let key = crew.fingerprint(description);
            return with_crew(None, || crew.check_sum(self, key, check));
        }
        let (abreast, term) = (self.abreast(bytes), check.term);
        for first in (0..check.terms).step_by(abreast) {
            let count = abreast.min(check.terms - first);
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
