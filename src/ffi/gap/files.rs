//! Reading for GAP, and the jobs that need less memory if it names a file. None is in the C ABI.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use crate::divisors::{divisors_by_rereading, p_part_by_rereading};
use crate::ffi::call::{EdimOptions, EdimStatus, known};
use crate::ffi::divisors::p_part_list;
use crate::ffi::files::{EdimReadOptions, default_options, next_note_for_gap, path, read_options};
use crate::ffi::integer::EdimInteger;
use crate::ffi::matrix_in::EdimMatrix;
use crate::ffi::results::deliver;
use crate::formats::MatrixFile;

/// `edim_read_file`, but the note waits for `edim_gap_take_note`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_read(
    options: Option<&EdimOptions>,
    file: *const c_char,
    known: *const EdimReadOptions,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the glue makes valid options, and GAP's strings end with a zero byte.
        let (known, path) = unsafe { (read_options(known)?, path(file)?) };
        Ok(known.read_file(ctx, &path)?.0)
    })
}

/// The next note on the files that have been read, or null. It lasts until the next call.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_take_note() -> *const c_char {
    next_note_for_gap()
}

/// `edim_elementary_divisors` of the matrix in a `file`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_file_divisors(
    options: Option<&EdimOptions>,
    file: *const c_char,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: GAP's strings end with a zero byte.
        let path = unsafe { path(file) }?;
        Ok(divisors_by_rereading(
            ctx,
            &MatrixFile::new(&path, default_options()),
        )?)
    })
}

/// `edim_p_part` of the matrix in a `file`.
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
        let (counts, is_zero) = p_part_by_rereading(
            ctx,
            &MatrixFile::new(&path, default_options()),
            &p,
            known(rank),
            known(max_exponent),
        )?;
        p_part_list(counts, rank, || is_zero)
    })
}
