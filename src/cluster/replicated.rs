//! Jobs on a replicated matrix: each rank holds all of it, and they share primes and right-hand sides.
//!
//! All ranks run the same algorithm. Whenever they synchronise, each names the loop it has come to by
//! a hash of its inputs, so results are never mixed across different work.

use std::cell::Cell;
use std::rc::Rc;

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use super::checkpoint::{Action, Checkpoint};
use super::communicator::Communicator;
use super::input::Input;
use super::process::Process;
use super::wire::{bytes_of, halves, push_record, records};
use crate::context::{Batch, Context, Description, Scheduler, SumCheck, with_scheduler};
use crate::error::{Error, Result};
use crate::matrix::Matrix;

/// The key of the last synchronisation.
const FINISHED: u128 = 0;
/// What a rank brings instead of a key when it has been told to stop.
const STOPPED: u128 = 1;

struct Ranks {
    process: Rc<Process>,
    /// Whether all ranks know that one was told to stop.
    has_stopped: Cell<bool>,
}

/// Runs `work` on the whole matrix on every rank.
pub(super) fn with_whole<T>(
    ctx: &Context,
    process: &Rc<Process>,
    input: Input<'_>,
    work: impl FnOnce(&Matrix) -> Result<T>,
) -> Result<T> {
    input.len(&process.grid.world)?;
    run(ctx, process, || work(&input.whole(ctx, &process.grid)?))
}

/// Runs `work` on every rank, sharing its long loops.
pub(super) fn run<T>(
    ctx: &Context,
    process: &Rc<Process>,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let ranks = Rc::new(Ranks {
        process: Rc::clone(process),
        has_stopped: Cell::new(false),
    });
    let outcome = with_scheduler(Some(ranks.clone()), || ctx.with_reference_rates(work));
    let checkpoint = ranks.checkpoint();
    checkpoint.map_or(Ok(()), Checkpoint::save_results)?;
    let outcome = outcome.and_then(|answer| ranks.synchronize(FINISHED, &[]).map(|_| answer));
    if let (Err(Error::Cancelled), Some(_)) = (&outcome, checkpoint) {
        if !ranks.has_stopped.get() {
            ranks.world().gather_numbers(&halves(STOPPED))?;
        }
        // No rank may end the job while another is saving.
        ranks.world().barrier()?;
    }
    outcome
}

fn task_key(key: u128, index: usize) -> u128 {
    xxh3_128(bytes_of(&[&halves(key)[..], &[index as u64]].concat()))
}

impl Ranks {
    fn world(&self) -> &Communicator {
        &self.process.grid.world
    }

    fn checkpoint(&self) -> Option<&Checkpoint> {
        self.process.checkpoint.get()
    }

    fn recall(&self, key: u128) -> Option<Vec<u64>> {
        self.checkpoint()?.recall(key)
    }

    fn remember(&self, key: u128, result: &[u64]) {
        self.checkpoint()
            .inspect(|saved| saved.remember(key, result));
    }

    fn is_time_to_save(&self) -> Option<&Checkpoint> {
        self.checkpoint()
            .filter(|saved| saved.action() != Action::Continue)
    }

    /// This rank's share of `tasks`.
    fn share_of(&self, tasks: &[usize]) -> Vec<usize> {
        let mine = tasks.iter().skip(self.world().rank());
        mine.step_by(self.world().size()).copied().collect()
    }

    /// The numbers that each rank brings to the loop of this key.
    fn synchronize(&self, key: u128, numbers: &[u64]) -> Result<Vec<Vec<u64>>> {
        let (key, stopped) = (halves(key), halves(STOPPED));
        let mut all = self.world().gather_numbers(&[&key, numbers].concat())?;
        if all.iter().any(|theirs| theirs.starts_with(&stopped)) {
            self.has_stopped.set(true);
            return Err(Error::Cancelled);
        }
        if !all.iter().all(|theirs| theirs.starts_with(&key)) {
            let problem = "must all run the same build of edim on the same file";
            return Err(Error::argument("ranks", problem));
        }
        all.iter_mut().for_each(|theirs| drop(theirs.drain(..2)));
        Ok(all)
    }

    /// Adds this rank's share of the terms that nobody has, and notes them in `added`. Says whether
    /// all ranks' terms exist.
    fn add_terms(
        &self,
        key: u128,
        check: &mut SumCheck<'_, '_>,
        added: &mut Vec<usize>,
        missing: &[usize],
    ) -> Result<bool> {
        let mut exists = true;
        for index in self.share_of(missing) {
            let Some(add) = (check.term)(index)? else {
                exists = false;
                break;
            };
            // Sums with half a term are of no use, so an interruption in here leaves none to save.
            let before = std::mem::take(added);
            self.process.stop.deferring(|| add(check.sums))?;
            *added = [before, vec![index]].concat();
            if let Some(checkpoint) = self.is_time_to_save() {
                checkpoint.save_sums(key, added, check.sums)?;
                checkpoint.save_results()?;
            }
        }
        let all = self.synchronize(key, &[exists.into()])?;
        Ok(all.iter().all(|theirs| theirs[0] != 0))
    }
}

impl Scheduler for Ranks {
    fn size(&self) -> usize {
        self.world().size()
    }

    fn fingerprint(&self, description: Description<'_>) -> u128 {
        let mut hasher = Xxh3Default::new();
        description(&mut hasher);
        hasher.digest128()
    }

    fn share(
        &self,
        key: u128,
        count: usize,
        batch: usize,
        run: Batch<'_>,
    ) -> Result<Vec<Vec<u64>>> {
        let mut results: Vec<_> = (0..count).map(|i| self.recall(task_key(key, i))).collect();
        let missing: Vec<_> = (0..count).filter(|&i| results[i].is_none()).collect();
        let mut found = Vec::new();
        for tasks in self.share_of(&missing).chunks(batch) {
            for (&index, result) in tasks.iter().zip(run(tasks)?) {
                self.remember(task_key(key, index), &result);
                push_record(&mut found, &[index as u64], &result);
            }
            if let Some(checkpoint) = self.is_time_to_save() {
                checkpoint.save_results()?;
            }
        }
        for theirs in self.synchronize(key, &found)? {
            for ([index], result) in records(&theirs) {
                self.remember(task_key(key, index as usize), result);
                results[index as usize] = Some(result.to_vec());
            }
        }
        let results = results.into_iter().collect::<Option<_>>();
        Ok(results.expect("some rank ran each task"))
    }

    fn check_sum(&self, ctx: &Context, key: u128, mut check: SumCheck<'_, '_>) -> Result<bool> {
        self.synchronize(key, &[])?;
        if let Some(verdict) = self.recall(key) {
            return Ok(verdict == [1]);
        }
        // What the sums start from counts as one more term, which only one rank may have.
        let (start, world) = (check.terms, self.world());
        let saved = self.checkpoint().map(|saved| saved.saved_sums(world, key));
        let saved = saved.transpose()?.unwrap_or_default();
        let is_missing = |index: &usize| saved.iter().all(|sums| !sums.terms.contains(index));
        let mut added = Vec::new();
        match world.rank() == 0 && is_missing(&start) {
            true => added.push(start),
            false => check.sums.fill(0),
        }
        if let Some(checkpoint) = self.checkpoint() {
            for sums in &saved {
                if sums.rank % world.size() == world.rank() {
                    checkpoint.add_sums(sums, check.sums)?;
                    added.extend(&sums.terms);
                }
            }
            // Files may be replaced once all have been read.
            self.synchronize(key, &[])?;
        }
        let missing: Vec<_> = (0..check.terms).filter(is_missing).collect();
        let all_exist = self.add_terms(key, &mut check, &mut added, &missing);
        if let (Err(Error::Cancelled), Some(checkpoint), [_, ..]) =
            (&all_exist, self.checkpoint(), &added[..])
        {
            checkpoint.save_sums(key, &added, check.sums)?;
        }
        let holds = all_exist?
            && self.process.stop.deferring(|| {
                world.all_sum(bytemuck::cast_slice_mut(check.sums))?;
                (check.holds)(check.sums)
            })?;
        self.remember(key, &[holds.into()]);
        if let Some(checkpoint) = self.checkpoint().filter(|_| world.rank() == 0) {
            checkpoint.save_results()?;
            checkpoint.remove_sums()?;
        }
        ctx.check().map(|()| holds)
    }
}
