//! The jobs that need less memory if GAP names a file. They are not in the C ABI.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::path::Path;

use crate::divisors::{divisors_by_rereading, p_part_by_rereading};
use crate::ffi::call::{EdimOptions, EdimStatus, known};
use crate::ffi::divisors::p_part_list;
use crate::ffi::files::path;
use crate::ffi::integer::EdimInteger;
use crate::ffi::matrix_in::EdimMatrix;
use crate::ffi::results::deliver;
use crate::formats::{Caller, MatrixFile, ReadOptions};

fn matrix_in(path: &Path) -> MatrixFile<'_> {
    let options = ReadOptions {
        caller: Caller::Gap,
        ..ReadOptions::default()
    };
    MatrixFile::new(path, options)
}

/// `edim_elementary_divisors` of the matrix in a `file`.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_file_divisors(
    options: Option<&EdimOptions>,
    file: *const c_char,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: GAP's strings end with a zero byte.
        let path = unsafe { path(file) }?;
        Ok(divisors_by_rereading(ctx, &matrix_in(&path))?)
    })
}

/// The same for `edim_p_part`.
///
/// cbindgen:ignore
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_file_p_part(
    options: Option<&EdimOptions>,
    file: *const c_char,
    p: EdimInteger,
    rank: usize,
    max_exponent: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: GAP's strings end with a zero byte, and the glue makes valid integers.
        let (path, p) = unsafe { (path(file)?, p.read("p")?) };
        let (counts, is_zero) =
            p_part_by_rereading(ctx, &matrix_in(&path), &p, known(rank), known(max_exponent))?;
        p_part_list(counts, rank, || is_zero)
    })
}
