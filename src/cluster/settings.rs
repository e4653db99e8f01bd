//! What all ranks must agree on: the job, and the threads and back end, which choose between methods.

use std::fs::read_to_string;

use super::communicator::Communicator;
use crate::context::{Context, Simd};
use crate::error::{Error, Result};

/// The advice for processes that a launcher has started for separate jobs.
pub(super) const NO_MPI_ADVICE: &str = "independent runs need EDIM_NO_MPI=1";

pub(super) fn require_same_job(world: &Communicator, job: &str) -> Result<()> {
    let all = world.all_gather(job.as_bytes())?;
    match all.iter().all(|theirs| theirs == job.as_bytes()) {
        true => Ok(()),
        false => Err(Error::File(format!(
            "the ranks were given different jobs; {NO_MPI_ADVICE}"
        ))),
    }
}

pub(super) fn settle(
    world: &Communicator,
    ctx: Context,
    has_chosen_threads: bool,
) -> Result<Context> {
    if world.size() == 1 {
        return Ok(ctx);
    }
    let mine = cores();
    let all = world.all_gather(mine.as_bytes())?;
    let same = all.iter().filter(|&theirs| theirs == mine.as_bytes());
    let threads = ctx.threads() / if has_chosen_threads { 1 } else { same.count() };

    let no_faster = Simd::ALL.into_iter().skip_while(|&simd| simd != ctx.simd());
    let usable: Vec<_> = no_faster.filter(|simd| simd.is_available()).collect();
    let all = world.all_gather(&Vec::from_iter(usable.iter().map(|&simd| simd as u8)))?;
    let suits_all = |&simd: &Simd| all.iter().all(|theirs| theirs.contains(&(simd as u8)));
    let simd = usable.into_iter().find(suits_all).unwrap_or(Simd::Portable);
    ctx.with_threads(world.all_min(threads.max(1))?)
        .with_simd(simd)
}

/// Names the machine, and the cores on it that this process may use.
fn cores() -> String {
    let read = |path| read_to_string(path).unwrap_or_default();
    let status = read("/proc/self/status");
    let allowed = status
        .lines()
        .find(|line| line.starts_with("Cpus_allowed:"));
    read("/proc/sys/kernel/hostname") + allowed.unwrap_or_default()
}
