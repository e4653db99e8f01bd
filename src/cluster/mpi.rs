//! The collectives on MPI, and the end of a job that has failed.
//!
//! No rank ever blocks in MPI. One that fails tells rank 0, which looks for such news whenever it
//! polls or waits, prints the first, and aborts. Looking also drives the messages that are under way.

use std::cell::{Cell, OnceCell};
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::thread::sleep;
use std::time::{Duration, Instant};

use mpi::collective::SystemOperation;
use mpi::datatype::{Partition, PartitionMut};
use mpi::environment::Universe;
use mpi::request::{Request, Scope, scope};
use mpi::topology::{Color, SimpleCommunicator};
use mpi::traits::*;
use mpi::{Count, Threading};

use super::communicator::{Describe, Meanwhile, Parts, Transport};
use crate::context::Context;
use crate::error::{Error, Result};

/// The launchers of Open MPI and MPICH set one of these, and so does `srun --mpi`.
const LAUNCHER_SETTINGS: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"];
const POLL_INTERVAL: Duration = Duration::from_micros(200);
/// After so long a wait, a rank sleeps between looks, in case it shares its core.
const BUSY_WAIT: Duration = Duration::from_millis(2);
/// If rank 0 has not ended the job by then, the rank that failed does.
const ABORT_TIMEOUT: Duration = Duration::from_secs(5);
/// MPI counts in 32 bits.
const MAX_BROADCAST_BYTES: usize = 1 << 30;
const WORDS_PER_SUM: usize = 1 << 20;

thread_local! {
    /// Only the one thread that calls MPI has the job.
    static JOB: OnceCell<Job> = const { OnceCell::new() };
}

struct Job {
    /// Dropping the universe waits for all ranks, which a panic must not do.
    universe: Cell<Option<ManuallyDrop<Universe>>>,
    is_running: Cell<bool>,
    describe: Describe,
    last_poll: Cell<Instant>,
}

struct Ranks(SimpleCommunicator);

/// All ranks, if a launcher has started this process and the user does not keep it apart.
pub(super) fn join(describe: Describe) -> Option<Box<dyn Transport>> {
    if std::env::var_os("EDIM_NO_MPI").is_some_and(|value| !value.is_empty() && value != "0") {
        return None;
    }
    LAUNCHER_SETTINGS.iter().find_map(std::env::var_os)?;
    let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
    let job = Job {
        universe: Cell::new(Some(ManuallyDrop::new(universe))),
        is_running: Cell::new(true),
        describe,
        last_poll: Cell::new(Instant::now()),
    };
    JOB.with(|cell| cell.set(job).ok())?;
    Some(Box::new(Ranks(SimpleCommunicator::world())))
}

fn with_running_job(work: impl FnOnce(&Job)) {
    JOB.with(|job| job.get().filter(|job| job.is_running.get()).map(work));
}

/// Every communicator must have been dropped.
pub(super) fn leave() {
    with_running_job(|job| {
        job.is_running.set(false);
        drop(job.universe.take().map(ManuallyDrop::into_inner));
    });
}

pub(super) fn poll() {
    with_running_job(|job| {
        if job.last_poll.get().elapsed() >= POLL_INTERVAL {
            listen();
            job.last_poll.set(Instant::now());
        }
    });
}

/// The news of a failure is the only message from one rank to another.
fn listen() {
    let world = SimpleCommunicator::world();
    if let Some(news) = world.any_process().immediate_matched_probe() {
        let news: Vec<u8> = news.matched_receive_vec().0;
        abort(&String::from_utf8_lossy(&news[1..]), news[0]);
    }
}

fn abort(message: &str, status: u8) -> ! {
    // Without a standard error, the status is all that can be said.
    let _ = io::stderr().write_all(message.as_bytes());
    SimpleCommunicator::world().abort(status.into())
}

/// Ends the whole job, unless this process is alone.
pub(super) fn fail(message: &str, status: u8) {
    with_running_job(|_| {
        let world = SimpleCommunicator::world();
        if world.size() == 1 {
            return;
        } else if world.rank() == 0 {
            abort(message, status);
        }
        let (news, start) = ([&[status], message.as_bytes()].concat(), Instant::now());
        scope(|scope| {
            let _pending = world.process_at_rank(0).immediate_send(scope, &news[..]);
            while start.elapsed() < ABORT_TIMEOUT {
                listen();
                sleep(POLL_INTERVAL);
            }
            abort(message, status)
        })
    });
}

fn fail_with(error: &Error) {
    with_running_job(|job| {
        let (message, status) = (job.describe)(error);
        fail(&message, status);
    });
}

fn wait<'a, D: ?Sized, S: Scope<'a>>(mut request: Request<'a, D, S>) {
    let start = Instant::now();
    while let Err(pending) = request.test() {
        request = pending;
        poll();
        if start.elapsed() > BUSY_WAIT {
            sleep(POLL_INTERVAL / 4);
        }
    }
}

/// The lengths and the offsets of parts, as MPI counts them.
fn layout(lens: &[usize]) -> Result<(Vec<Count>, Vec<Count>)> {
    if Count::try_from(lens.iter().sum::<usize>()).is_err() {
        return Err(Error::argument(
            "A",
            "needs a message that is too long for MPI",
        ));
    }
    let counts: Vec<_> = lens.iter().map(|&len| len as Count).collect();
    let offsets = counts
        .iter()
        .scan(0, |end, count| Some(std::mem::replace(end, *end + count)));
    let offsets = offsets.collect();
    Ok((counts, offsets))
}

/// An empty vector has the address 1, which to Open MPI means `MPI_IN_PLACE`.
fn with_an_address(bytes: &[u8]) -> &[u8] {
    static SOMEWHERE: [u8; 1] = [0];
    if bytes.is_empty() {
        &SOMEWHERE[..0]
    } else {
        bytes
    }
}

/// Room for parts of these lengths, which has an address even if it is empty.
fn room_for(lens: Vec<usize>) -> Result<Parts> {
    let mut bytes = Context::default().zeroed(lens.iter().sum::<usize>() + 1)?;
    bytes.pop();
    Ok(Parts { bytes, lens })
}

impl Transport for Ranks {
    fn size(&self) -> usize {
        self.0.size() as usize
    }

    fn rank(&self) -> usize {
        self.0.rank() as usize
    }

    fn split(&self, color: usize) -> Box<dyn Transport> {
        let group = self.0.split_by_color(Color::with_value(color as Count));
        Box::new(Self(group.expect("the color is defined")))
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8], meanwhile: Meanwhile<'_>) -> Result<()> {
        let root = self.0.process_at_rank(root as Count);
        scope(|scope| {
            let pieces = bytes.chunks_mut(MAX_BROADCAST_BYTES);
            let requests: Vec<_> = pieces
                .map(|piece| root.immediate_broadcast_into(scope, piece))
                .collect();
            // A collective cannot be withdrawn, so the job ends right here.
            let outcome = meanwhile().inspect_err(fail_with);
            requests.into_iter().for_each(wait);
            outcome
        })
    }

    fn all_gather(&self, mine: &[u8]) -> Result<Parts> {
        let (len, mut lens) = (mine.len(), vec![0usize; self.size()]);
        scope(|scope| wait(self.0.immediate_all_gather_into(scope, &len, &mut lens[..])));
        let ((counts, offsets), mut all) = (layout(&lens)?, room_for(lens)?);
        if !all.bytes.is_empty() {
            let mut parts = PartitionMut::new(&mut all.bytes[..], counts, offsets);
            scope(|scope| {
                wait(self.0.immediate_all_gather_varcount_into(
                    scope,
                    with_an_address(mine),
                    &mut parts,
                ))
            });
        }
        Ok(all)
    }

    fn all_to_all(&self, parts: &Parts) -> Result<Parts> {
        let mut lens = vec![0usize; self.size()];
        scope(|scope| {
            wait(
                self.0
                    .immediate_all_to_all_into(scope, &parts.lens[..], &mut lens[..]),
            )
        });
        let (counts, offsets) = layout(&parts.lens)?;
        let sent = Partition::new(with_an_address(&parts.bytes), counts, offsets);
        let ((counts, offsets), mut all) = (layout(&lens)?, room_for(lens)?);
        let mut received = PartitionMut::new(&mut all.bytes[..], counts, offsets);
        scope(|scope| {
            wait(
                self.0
                    .immediate_all_to_all_varcount_into(scope, &sent, &mut received),
            )
        });
        Ok(all)
    }

    fn all_sum(&self, words: &mut [u64]) -> Result<()> {
        for sums in words.chunks_mut(WORDS_PER_SUM) {
            let (mine, add) = (sums.to_vec(), SystemOperation::sum());
            scope(|scope| {
                wait(
                    self.0
                        .immediate_all_reduce_into(scope, &mine[..], sums, add),
                )
            });
        }
        Ok(())
    }
}
