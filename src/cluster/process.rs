//! What one rank keeps for a whole job.

use std::cell::OnceCell;

use super::checkpoint::Checkpoint;
use super::communicator::Grid;
use super::stop::Stop;

pub(super) struct Process {
    pub grid: Grid,
    pub checkpoint: OnceCell<Checkpoint>,
    pub stop: &'static Stop,
}
