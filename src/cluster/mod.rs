//! The command's jobs on the ranks of MPI, and with checkpoints. See `doc/cluster.md`.
//!
//! This is no part of the library's stable interface. All ranks call the same methods in the same
//! order, and a rank that gets an error calls [`fail`].

mod checkpoint;
mod communicator;
mod distributed;
mod elimination;
mod input;
#[cfg(feature = "mpi")]
mod mpi;
mod panel;
mod process;
mod profile;
mod rank;
mod replicated;
mod scatter;
mod settings;
mod stop;
#[cfg(test)]
mod tests;
mod wire;

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use num_bigint::BigInt;

use crate::bigint::{Int, is_prime};
use crate::context::Context;
use crate::divisors::p_part_of_operand;
use crate::error::Result;
use crate::matrix::{Matrix, Work, is_sparse};
use checkpoint::Checkpoint;
pub use communicator::Describe;
use communicator::{Communicator, Grid, Transport};
use distributed::DistributedMatrix;
pub use input::Input;
use process::Process;
use profile::{Activity, Profile};
use stop::Stop;

/// Without MPI a process is always alone.
#[cfg(not(feature = "mpi"))]
mod mpi {
    pub fn join(_: super::Describe) -> Option<Box<dyn super::Transport>> {
        None
    }
    pub fn poll() {}
    pub fn fail(_: &str, _: u8) {}
    pub fn leave() {}
}

/// This rank's part in a job.
pub struct Cluster(Rc<Process>);

/// Tells the context's cancel callback whether a signal asks to stop now. It also keeps messages
/// moving, and ends the job if another rank has failed.
pub fn poll() -> bool {
    mpi::poll();
    stop::BY_SIGNAL.is_due()
}

/// Ends all ranks, with one `message` on standard error. Returns only if this process is alone.
pub fn fail(message: &str, status: u8) {
    mpi::fail(message, status);
}

impl Cluster {
    /// Starts MPI if a launcher has started this process.
    pub fn join(describe: Describe) -> Self {
        Self::on(mpi::join(describe), &stop::BY_SIGNAL)
    }

    fn on(transport: Option<Box<dyn Transport>>, stop: &'static Stop) -> Self {
        Self(Rc::new(Process {
            grid: Grid::new(Communicator::new(transport)),
            checkpoint: OnceCell::new(),
            stop,
        }))
    }

    /// Ends MPI, with all ranks. Says whether this is the one that prints.
    pub fn leave(self) -> bool {
        let is_first = self.is_first();
        drop(self);
        mpi::leave();
        is_first
    }

    fn world(&self) -> &Communicator {
        &self.0.grid.world
    }

    /// Whether this is rank 0.
    pub fn is_first(&self) -> bool {
        self.world().rank() == 0
    }

    /// Whether there are no other ranks.
    pub fn is_alone(&self) -> bool {
        self.world().size() == 1
    }

    /// Fails unless all ranks were given the same `job`.
    pub fn require_same_job(&self, job: &str) -> Result<()> {
        settings::require_same_job(self.world(), job)
    }

    /// Gives all ranks the same threads and back end. Unless the user has chosen the threads, ranks
    /// that share cores divide them.
    pub fn settle(&self, ctx: Context, has_chosen_threads: bool) -> Result<Context> {
        settings::settle(self.world(), ctx, has_chosen_threads)
    }

    /// Resumes from `folder`, and saves there at intervals and on SIGTERM or SIGUSR1. `job` is one
    /// line that names everything but the file that the answer depends on.
    pub fn keep_checkpoint(
        &self,
        ctx: &Context,
        (folder, interval): (&Path, Duration),
        job: &str,
        input: Input<'_>,
    ) -> Result<()> {
        let (grid, world) = (&self.0.grid, self.world());
        let hash = grid.during(Activity::Reading, || input.hash(ctx, world))?;
        let checkpoint = Checkpoint::open(world, (folder, interval), (job, hash), self.0.stop)?;
        assert!(
            self.0.checkpoint.set(checkpoint).is_ok(),
            "one job has one checkpoint"
        );
        if std::ptr::eq(self.0.stop, &stop::BY_SIGNAL) {
            stop::catch_signals();
        }
        Ok(())
    }

    /// Runs `work` on the whole matrix on every rank. They share its primes and right-hand sides.
    pub fn with_whole<T>(
        &self,
        ctx: &Context,
        input: Input<'_>,
        work: impl FnOnce(&Matrix) -> Result<T>,
    ) -> Result<T> {
        replicated::with_whole(ctx, &self.0, input, work)
    }

    /// [`crate::p_part`], on blocks.
    pub fn p_part(
        &self,
        ctx: &Context,
        input: Input<'_>,
        p: &BigInt,
        rank: Option<usize>,
    ) -> Result<Option<Vec<usize>>> {
        self.on_blocks(
            ctx,
            input,
            |blocks| {
                ctx.with_reference_rates(|| p_part_of_operand(ctx, blocks, &p.into(), rank, None))
            },
            |a| crate::p_part(ctx, a, p, rank, None),
        )
    }

    /// [`crate::rank_mod`], on blocks if `m` is a prime.
    pub fn rank_mod(
        &self,
        ctx: &Context,
        input: Input<'_>,
        m: &BigInt,
    ) -> Result<Vec<(BigInt, usize)>> {
        let prime = Int::from(m);
        let whole = |a: &Matrix| crate::rank_mod(ctx, a, m);
        if !is_prime(ctx, &prime)? {
            return self.with_whole(ctx, input, whole);
        }
        let blocks = |a: &DistributedMatrix| Ok(vec![(m.clone(), a.rank_modulo(ctx, prime)?)]);
        self.on_blocks(ctx, input, blocks, whole)
    }

    /// Runs `blocks`, unless the matrix is empty, or very sparse and this process is alone.
    fn on_blocks<T>(
        &self,
        ctx: &Context,
        input: Input<'_>,
        blocks: impl FnOnce(&DistributedMatrix) -> Result<T>,
        whole: impl FnOnce(&Matrix) -> Result<T>,
    ) -> Result<T> {
        let outline = input.outline(ctx, &self.0.grid)?;
        if outline.cols == 0 || outline.rows == Some(0) {
            return self.with_whole(ctx, input, whole);
        }
        if outline.sparse && self.is_alone() {
            let a = input.whole(ctx, &self.0.grid)?;
            if is_sparse(ctx, &a, Work::Streaming)? {
                return replicated::run(ctx, &self.0, || whole(&a));
            }
        }
        blocks(&DistributedMatrix::new(&self.0, input))
    }

    /// A table of each rank's seconds, bytes received and peak memory.
    pub fn statistics(&self) -> Result<String> {
        let world = self.world();
        let lines = world.all_gather(world.profile.line(world.rank()).as_bytes())?;
        Ok(Profile::heading() + &String::from_utf8_lossy(&lines.bytes))
    }
}
