//! Progress on disk, which any number of ranks can resume. `doc/cluster.md` lists the files.

mod files;
mod manifest;
mod pass;
mod schur;
mod store;
mod sums;

pub(super) use pass::Pass;
pub(super) use store::{Action, Checkpoint};
