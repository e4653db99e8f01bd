//! Threads, back end, cancellation, progress and memory: the one value that every long loop gets.

mod bands;
mod buffers;
pub(crate) mod costs;
mod distributed;
mod environment;
mod finally;
mod floats;
mod memory;
mod meter;
mod poll;
mod pool;
mod progress;
mod rates;
mod scheduler;
mod simd;
mod state;
mod system;
#[cfg(test)]
mod tests;
mod threads;

pub(crate) use bands::Bands;
pub(crate) use distributed::Words;
#[cfg(test)]
pub(crate) use floats::FloatEnvironment;
pub(crate) use floats::{with_default_floats, with_host_floats};
pub(crate) use memory::{peak_memory, require_memory};
pub(crate) use meter::Meter;
pub use progress::Progress;
pub(crate) use scheduler::{Batch, Description, Scheduler, SumCheck, Term, with_scheduler};
pub use simd::Simd;
pub use state::Context;
pub(crate) use system::matrix_unit;
