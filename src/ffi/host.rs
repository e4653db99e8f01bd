//! Whether this copy of the library is GAP's kernel module, which treats settings differently.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::context::Context;
use crate::error::{Error, Result};

/// The module exports none of the engine's symbols, so a libedim in the same process has its own.
static IS_GAP: AtomicBool = AtomicBool::new(false);

pub(super) fn become_gap() {
    IS_GAP.store(true, Relaxed);
}

pub(super) fn is_gap() -> bool {
    IS_GAP.load(Relaxed)
}

/// The context that the environment asks for. GAP's own code must not fail on our settings.
pub(super) fn default_context() -> Result<Context> {
    if is_gap() {
        return Ok(Context::from_env_once(warn_of_setting));
    }
    Context::from_env()
}

/// The warning goes straight to stderr, since GAP's streams could allocate.
fn warn_of_setting(error: &Error) {
    // A closed stderr is no reason to fail.
    let _ = writeln!(std::io::stderr(), "#W  EDIM: {error}; using the default");
}
