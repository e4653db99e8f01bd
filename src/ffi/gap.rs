//! What only the GAP kernel module needs of Rust. None of it is in the C ABI.

use std::ffi::c_void;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use super::call::{EdimOptions, EdimStatus, call};
use super::matrix_in::{EdimMatrix, dense};
use crate::Error;
use crate::matrix::Slice;
use crate::modular::Kernel;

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
pub(super) fn warn_of_setting(error: &Error) {
    // A closed stderr is no reason to fail.
    let _ = writeln!(std::io::stderr(), "#W  EDIM: {error}; using the default");
}

/// Whether every word of a borrowed matrix has its lowest bit set, which tags GAP's small integers.
/// In C, with neither threads nor wide vectors, this takes a tenth of a large elimination.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_all_tagged(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: &mut bool,
) -> EdimStatus {
    const WORDS_PER_TASK: usize = 1 << 16;
    call(options, |ctx| {
        let (a, all) = (dense(ctx, "a", a)?, AtomicBool::new(true));
        let band = WORDS_PER_TASK.div_ceil(a.cols().max(1));
        let firsts = (0..a.rows()).step_by(band);
        ctx.for_each(a.rows() * a.cols() / 2, firsts, |first| {
            for i in (first..a.rows()).take(band) {
                let Slice::Words { words, .. } = a.row(i) else {
                    unreachable!("borrowed rows are words");
                };
                let tags = Kernel::of(ctx).vectorised(
                    #[inline(always)]
                    || words.iter().fold(1, |tags, word| tags & word),
                );
                if tags == 0 {
                    all.store(false, Ordering::Relaxed);
                }
            }
            Ok(())
        })?;
        *result = all.into_inner();
        Ok(())
    })
}
