//! The threads and the back end of all ranks. They choose between methods, so they must agree.

use std::fs::read_to_string;

use super::team::Team;
use crate::context::{Context, Simd};
use crate::error::Result;

pub(super) fn settle(world: &Team, ctx: Context, has_chosen_threads: bool) -> Result<Context> {
    if world.size() == 1 {
        return Ok(ctx);
    }
    let mine = cores();
    let all = world.gather(mine.as_bytes())?;
    let sharing = all
        .iter()
        .filter(|&theirs| theirs == mine.as_bytes())
        .count();
    let threads = ctx.threads() / if has_chosen_threads { 1 } else { sharing };

    let no_faster = Simd::ALL.into_iter().skip_while(|&simd| simd != ctx.simd());
    let usable: Vec<_> = no_faster.filter(|simd| simd.is_available()).collect();
    let all = world.gather(&Vec::from_iter(usable.iter().map(|&simd| simd as u8)))?;
    let suits_all = |&simd: &Simd| all.iter().all(|theirs| theirs.contains(&(simd as u8)));
    let simd = usable.into_iter().find(suits_all).unwrap_or(Simd::Portable);
    ctx.with_threads(world.least(threads.max(1))?)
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
