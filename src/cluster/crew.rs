//! Primes and right-hand sides over the ranks, each of which holds the matrix.
//!
//! All ranks run the same algorithm. Whenever they meet, each names the loop it has come to by a
//! hash of its inputs, so results are never mixed across different work.

use std::cell::Cell;
use std::rc::Rc;

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

use super::Members;
use super::checkpoint::{Checkpoint, Wish};
use super::team::Team;
use super::wire::{bytes_of, halves};
use crate::context::{Batch, Context, Crew, Description, SumCheck, with_crew};
use crate::error::{Error, Result};

/// The key of the last meeting.
const FINISHED: u128 = 0;
/// What a rank brings instead of a key when it has been told to stop.
const STOPPED: u128 = 1;

struct Ranks {
    members: Rc<Members>,
    /// Whether all ranks know that one was told to stop.
    has_stopped: Cell<bool>,
}

/// Runs `work` on every rank, sharing its long loops.
pub(super) fn together<T>(
    ctx: &Context,
    members: &Rc<Members>,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let ranks = Rc::new(Ranks {
        members: Rc::clone(members),
        has_stopped: Cell::new(false),
    });
    let outcome = with_crew(Some(ranks.clone()), || ctx.with_reference_rates(work));
    let Some(checkpoint) = ranks.checkpoint() else {
        return outcome.and_then(|answer| ranks.meet(FINISHED, &[]).map(|_| answer));
    };
    checkpoint.save_results()?;
    let outcome = outcome.and_then(|answer| ranks.meet(FINISHED, &[]).map(|_| answer));
    if let Err(Error::Cancelled) = outcome {
        if !ranks.has_stopped.get() {
            ranks.world().gather_numbers(&halves(STOPPED))?;
        }
        // No rank may end the job while another is saving.
        ranks.world().meet()?;
    }
    outcome
}

fn task_key(key: u128, index: usize) -> u128 {
    xxh3_128(bytes_of(&[&halves(key)[..], &[index as u64]].concat()))
}

impl Ranks {
    fn world(&self) -> &Team {
        &self.members.grid.world
    }

    fn checkpoint(&self) -> Option<&Checkpoint> {
        self.members.checkpoint.get()
    }

    fn recall(&self, key: u128) -> Option<Vec<u64>> {
        self.checkpoint()?.recall(key)
    }

    fn remember(&self, key: u128, result: &[u64]) {
        self.checkpoint()
            .inspect(|saved| saved.remember(key, result));
    }

    fn is_time_to_save(&self) -> Option<&Checkpoint> {
        self.checkpoint().filter(|saved| saved.wish() != Wish::GoOn)
    }

    /// This rank's share of `tasks`.
    fn share_of(&self, tasks: &[usize]) -> Vec<usize> {
        let mine = tasks.iter().skip(self.world().rank());
        mine.step_by(self.world().size()).copied().collect()
    }

    /// The numbers that each rank brings to the loop of this key.
    fn meet(&self, key: u128, numbers: &[u64]) -> Result<Vec<Vec<u64>>> {
        let mut all = self
            .world()
            .gather_numbers(&[&halves(key), numbers].concat())?;
        if all
            .iter()
            .any(|theirs| theirs.starts_with(&halves(STOPPED)))
        {
            self.has_stopped.set(true);
            return Err(Error::Cancelled);
        }
        if !all.iter().all(|theirs| theirs.starts_with(&halves(key))) {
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
            self.members.stop.deferring(|| add(check.sums))?;
            *added = [before, vec![index]].concat();
            if let Some(checkpoint) = self.is_time_to_save() {
                checkpoint.save_sums(key, added, check.sums)?;
                checkpoint.save_results()?;
            }
        }
        let all = self.meet(key, &[exists.into()])?;
        Ok(all.iter().all(|theirs| theirs[0] != 0))
    }
}

impl Crew for Ranks {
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
                found.extend([index as u64, result.len() as u64].iter().chain(&result));
            }
            self.is_time_to_save()
                .map(Checkpoint::save_results)
                .transpose()?;
        }
        for theirs in self.meet(key, &found)? {
            let mut theirs = &theirs[..];
            while let [index, len, rest @ ..] = theirs {
                let (index, result) = (*index as usize, &rest[..*len as usize]);
                self.remember(task_key(key, index), result);
                (results[index], theirs) = (Some(result.to_vec()), &rest[result.len()..]);
            }
        }
        let results = results
            .into_iter()
            .map(|result| result.expect("some rank ran it"));
        Ok(results.collect())
    }

    fn check_sum(&self, ctx: &Context, key: u128, mut check: SumCheck<'_, '_>) -> Result<bool> {
        self.meet(key, &[])?;
        if let Some(verdict) = self.recall(key) {
            return Ok(verdict == [1]);
        }
        // What the sums start from counts as one more term, which only one rank may have.
        let (start, world) = (check.terms, self.world());
        let saved = self
            .checkpoint()
            .map(|saved| saved.saved_sums(world, key))
            .transpose()?;
        let saved = saved.unwrap_or_default();
        let is_missing = |index: &usize| saved.iter().all(|sums| !sums.terms.contains(index));
        let mut added = Vec::new();
        match world.rank() == 0 && is_missing(&start) {
            true => added.push(start),
            false => check.sums.fill(0),
        }
        if let Some(checkpoint) = self.checkpoint() {
            for sums in saved
                .iter()
                .filter(|sums| sums.rank % world.size() == world.rank())
            {
                checkpoint.add_sums(sums, check.sums)?;
                added.extend(&sums.terms);
            }
            // Files may be replaced once all have been read.
            self.meet(key, &[])?;
        }
        let missing: Vec<_> = (0..check.terms).filter(is_missing).collect();
        let all_exist = self.add_terms(key, &mut check, &mut added, &missing);
        if let (Err(Error::Cancelled), Some(checkpoint), [_, ..]) =
            (&all_exist, self.checkpoint(), &added[..])
        {
            checkpoint.save_sums(key, &added, check.sums)?;
        }
        let holds = all_exist?
            && self.members.stop.deferring(|| {
                world.add(bytemuck::cast_slice_mut(check.sums))?;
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
