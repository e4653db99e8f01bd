//! The entry that GAP looks for in a kernel module. rustc exports no C symbol from a cdylib.

use std::ffi::c_void;

unsafe extern "C" {
    /// cbindgen:ignore
    safe fn edim_gap_module() -> *mut c_void;
}

/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn Init__Dynamic() -> *mut c_void {
    edim_gap_module()
}
