//! Matrix files.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::path::PathBuf;

use super::call::{EdimOptions, EdimStatus, Outcome, call, checked_array, given, refuse};
use super::host;
use super::matrix_in::{EdimMatrix, matrix};
use super::results::{Answer, deliver};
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

/// What is known about a file, in full. Set `size`, and leave zero what the content is to tell.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct EdimReadOptions {
    /// sizeof(edim_read_options), so that later releases can add fields.
    pub size: usize,
    /// Null, or the name of the format, such as "4ti2".
    pub format: *const c_char,
    /// Values at one position of a sparse matrix are added, instead of refused.
    pub sum_repeats: bool,
    /// The rows and columns in lines of `row column value` count from 0.
    pub zero_based: bool,
    /// The first column of a table holds the names of its rows, which are left out.
    pub row_names: bool,
    /// The first column holds entries.
    pub no_row_names: bool,
    /// The lines of words above the matrix, or else the first line, are headings and are left out.
    pub headings: bool,
    /// Nothing but comments stands above the matrix.
    pub no_headings: bool,
    /// A file that would get a note is EDIM_BAD_FILE.
    pub strict: bool,
}

/// A matrix that has been read.
#[repr(C)]
pub struct EdimReading {
    /// The caller frees it.
    pub matrix: Box<EdimMatrix>,
    /// Null, unless text that is no comment was left out unasked. Then it is one line for the user:
    /// what was left out, the shape that was read, and the options that settle it. It lasts until
    /// this thread's next call of edim_read_file.
    pub note: *const c_char,
}

thread_local! {
    static NOTE: RefCell<CString> = RefCell::default();
    /// The notes of the GAP function that is running.
    static GAP_NOTES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Keeps `note` until this thread keeps the next one.
fn keep(note: Option<String>) -> *const c_char {
    let text = note.and_then(|note| CString::new(note).ok());
    text.map_or(std::ptr::null(), |text| {
        NOTE.set(text);
        NOTE.with_borrow(|kept| kept.as_ptr())
    })
}

/// GAP cannot print while the engine runs, so its notes wait.
fn queue_for_gap(note: &str) {
    GAP_NOTES.with_borrow_mut(|notes| {
        if !notes.iter().any(|queued| queued == note) {
            notes.push(note.into());
        }
    });
}

/// The oldest note that waits for GAP, or null.
pub(super) fn next_note_for_gap() -> *const c_char {
    keep(GAP_NOTES.with_borrow_mut(|notes| (!notes.is_empty()).then(|| notes.remove(0))))
}

/// No options, but the host's way to spell them and to show a note.
pub(super) fn default_options() -> ReadOptions {
    let is_gap = host::is_gap();
    ReadOptions {
        caller: if is_gap { Caller::Gap } else { Caller::C },
        show_note: is_gap.then_some(queue_for_gap as fn(&str)),
        ..ReadOptions::default()
    }
}

/// Unless it is null, `known` must point to as many bytes as its `size` says, and its `format` to a
/// string that ends with a zero byte.
pub(super) unsafe fn read_options(known: *const EdimReadOptions) -> Outcome<ReadOptions> {
    const SIZE: usize = size_of::<EdimReadOptions>();
    if known.is_null() {
        return Ok(default_options());
    }
    // SAFETY: by the caller's promise; every release has `size` as its first field.
    let bytes =
        unsafe { std::slice::from_raw_parts(known.cast::<MaybeUninit<u8>>(), (*known).size) };
    let Some(later_fields) = bytes.get(SIZE..) else {
        return refuse("known", "must have its size in the field size");
    };
    // SAFETY: a later header asks for zero in all that its caller does not set.
    let is_set = |byte: &MaybeUninit<u8>| unsafe { byte.assume_init() } != 0;
    if later_fields.iter().any(is_set) {
        return refuse("known", "sets a field that only a later release has");
    }
    // SAFETY: it has all our fields, by the check above.
    let known = unsafe { *known };
    let either = |name, yes: bool, no: bool| match yes && no {
        true => refuse(name, format!("must not be set together with no_{name}")),
        false => Ok((yes || no).then_some(yes)),
    };
    Ok(ReadOptions {
        // SAFETY: the caller's promise.
        format: unsafe { named_format(known.format) }?,
        sum_repeats: known.sum_repeats,
        zero_based: known.zero_based,
        row_names: either("row_names", known.row_names, known.no_row_names)?,
        headings: either("headings", known.headings, known.no_headings)?,
        strict: known.strict,
        ..default_options()
    })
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

/// Reads a matrix file, also gzipped, with what is `known` about it, which may be null. A sparse
/// format gives a sparse matrix. Nothing is printed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_read_file(
    options: Option<&EdimOptions>,
    file: *const c_char,
    known: *const EdimReadOptions,
    result: Option<&mut MaybeUninit<EdimReading>>,
) -> EdimStatus {
    call(options, |ctx| {
        let result = given("result", result)?;
        // SAFETY: the header asks for valid pointers, and strings that end with a zero byte.
        let (known, path) = unsafe { (read_options(known)?, path(file)?) };
        let reading = known.load_file(ctx, &path)?;
        let (matrix, note) = (reading.matrix.to_c(ctx)?, keep(reading.note));
        result.write(EdimReading { matrix, note });
        Ok(())
    })
}

/// Reads a matrix file with nothing known about it. A note goes to standard error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_read_matrix(
    options: Option<&EdimOptions>,
    file: *const c_char,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    // SAFETY: the header asks the same of both functions.
    unsafe { edim_read_matrix_with(options, file, None, result) }
}

/// Like edim_read_matrix, with some of what edim_read_file can be told.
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
            ..default_options()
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

/// Like edim_write_matrix, in the `format` of this name, unless that is null.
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
