//! What only the GAP kernel module needs of Rust. None of it is in the C ABI.

mod cokernel;
mod files;
pub(super) mod rows;
mod tiny;

use std::ffi::c_void;
use std::io::Write;

use crate::error::Error;

unsafe extern "C" {
    /// cbindgen:ignore
    safe fn edim_gap_module() -> *mut c_void;
}

/// The entry that GAP looks for. rustc exports no C symbol from a cdylib.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn Init__Dynamic() -> *mut c_void {
    edim_gap_module()
}

/// Goes straight to stderr, since GAP's streams could allocate.
pub(in crate::ffi) fn warn_of_setting(error: &Error) {
    // A closed stderr is no reason to fail.
    let _ = writeln!(std::io::stderr(), "#W  EDIM: {error}; using the default");
}
