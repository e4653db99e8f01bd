//! Matrix files.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::PathBuf;

use super::call::{EdimOptions, EdimStatus, Outcome, call, checked_array};
use super::matrix_in::{EdimMatrix, matrix};
use super::results::deliver;
use crate::formats;

/// Unless it is null, `file` must point to a string that ends with a zero byte.
unsafe fn path(file: *const c_char) -> Outcome<PathBuf> {
    // SAFETY: by the check and the caller's promise.
    let name = unsafe { CStr::from_ptr(checked_array("file", file, 1)?) };
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name.to_bytes());
    #[cfg(not(unix))]
    let name = name.to_string_lossy().into_owned();
    Ok(name.into())
}

/// Reads an SMS, Matrix Market or plain text file, also gzipped. The content tells the format. A
/// sparse format gives a sparse matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_read_matrix(
    options: Option<&EdimOptions>,
    file: *const c_char,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a string that ends with a zero byte.
        Ok(formats::read_matrix(ctx, &unsafe { path(file) }?)?)
    })
}

/// Writes SMS or Matrix Market, by the ending of the name. The file is replaced whole or not at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_write_matrix(
    options: Option<&EdimOptions>,
    file: *const c_char,
    a: Option<&EdimMatrix>,
) -> EdimStatus {
    call(options, |ctx| {
        // SAFETY: the header asks for a string that ends with a zero byte.
        formats::write_matrix(ctx, &unsafe { path(file) }?, matrix("A", a)?)?;
        Ok(())
    })
}
