//! What only the GAP kernel module needs of Rust. None of it is in the C ABI.
//!
//! `make header` writes `src/glue/engine.h` from this folder. Nothing here names a symbol of GAP or
//! of the glue, so one build serves the module, libedim and the command.

mod blocks;
mod cokernel;
mod copies;
mod fields;
mod files;
mod lattices;
mod lists;
mod rows;
mod sums;
mod tiny;

/// Tells the library that it runs inside GAP.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_start() {
    super::host::become_gap();
}

/// The entry that GAP looks for, if cargo links the module: rustc exports no C symbol.
///
/// cbindgen:ignore
#[cfg(feature = "gap")]
#[unsafe(no_mangle)]
pub extern "C" fn Init__Dynamic() -> *mut std::ffi::c_void {
    unsafe extern "C" {
        safe fn edim_gap_module() -> *mut std::ffi::c_void;
    }
    edim_gap_module()
}
