//! Matrix files.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::PathBuf;

use super::call::{EdimOptions, EdimStatus, Outcome, call, checked_array};
use super::matrix_in::{EdimMatrix, matrix};
use super::results::deliver;
use crate::formats::{Caller, Format, ReadOptions};

/// What is known about a file. All zero, or a null pointer in its place, lets the content tell.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct EdimFileOptions {
    /// Null, or the name of the format, such as "4ti2".
    pub format: *const c_char,
    /// Values at one position of a sparse matrix are added, instead of refused.
    pub sum_repeats: bool,
    /// The rows and columns in lines of `row column value` count from 0.
    pub zero_based: bool,
}

/// Unless it is null, `name` must point to a string that ends with a zero byte.
unsafe fn named_format(name: *const c_char) -> Outcome<Option<Format>> {
    // SAFETY: by the check and the caller's promise.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) });
    Ok(name
        .map(|name| name.to_string_lossy().parse())
        .transpose()?)
}

/// Unless it is null, `file` must point to a string that ends with a zero byte.
pub(super) unsafe fn path(file: *const c_char) -> Outcome<PathBuf> {
    // SAFETY: by the check and the caller's promise.
    let name = unsafe { CStr::from_ptr(checked_array("file", file, 1)?) };
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name.to_bytes());
    #[cfg(not(unix))]
    let name = name.to_string_lossy().into_owned();
    Ok(name.into())
}

/// Reads a matrix file, also gzipped. The content tells the format. A sparse format gives a sparse
/// matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_read_matrix(
    options: Option<&EdimOptions>,
    file: *const c_char,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    // SAFETY: the header asks the same of both functions.
    unsafe { edim_read_matrix_with(options, file, None, result) }
}

/// The same, with what is `known` about the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_read_matrix_with(
    options: Option<&EdimOptions>,
    file: *const c_char,
    known: Option<&EdimFileOptions>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let reading = ReadOptions {
            // SAFETY: the header asks for a string that ends with a zero byte.
            format: known.map_or(Ok(None), |known| unsafe { named_format(known.format) })?,
            sum_repeats: known.is_some_and(|known| known.sum_repeats),
            zero_based: known.is_some_and(|known| known.zero_based),
            caller: if cfg!(feature = "gap") {
                Caller::Gap
            } else {
                Caller::C
            },
        };
        // SAFETY: as above.
        Ok(reading.read_file(ctx, &unsafe { path(file) }?)?.0)
    })
}

/// Writes the format that the name ends in, such as .sms, .mtx or .csv, and gzips it after a further
/// .gz. The file is replaced whole or not at all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_write_matrix(
    options: Option<&EdimOptions>,
    file: *const c_char,
    a: Option<&EdimMatrix>,
) -> EdimStatus {
    // SAFETY: the header asks the same of both functions.
    unsafe { edim_write_matrix_as(options, file, std::ptr::null(), a) }
}

/// The same in the `format` of this name, unless that is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_write_matrix_as(
    options: Option<&EdimOptions>,
    file: *const c_char,
    format: *const c_char,
    a: Option<&EdimMatrix>,
) -> EdimStatus {
    call(options, |ctx| {
        // SAFETY: the header asks for strings that end with a zero byte.
        let (path, format) = unsafe { (path(file)?, named_format(format)?) };
        let a = matrix("A", a)?;
        let format = format.map_or_else(|| Format::for_path(&path), Ok)?;
        Ok(format.write_file(ctx, &path, a)?)
    })
}
