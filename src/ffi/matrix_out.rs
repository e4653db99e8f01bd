//! Reading matrices.

use std::borrow::Cow;
use std::mem::MaybeUninit;

use super::call::{
    EdimOptions, EdimStatus, Failure, Outcome, call, given, guard, guard_copying, refuse, room,
};
use super::matrix_in::{EdimMatrix, dense, matrix};
use crate::matrix::{Entries, Matrix, Slice, SparseMatrix};

/// The number of rows, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_rows(a: Option<&EdimMatrix>) -> usize {
    a.map_or(0, |a| a.0.rows())
}

/// The number of columns, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_cols(a: Option<&EdimMatrix>) -> usize {
    a.map_or(0, |a| a.0.cols())
}

/// Whether only the nonzero entries are stored. Results are dense unless a comment says otherwise.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_is_sparse(a: Option<&EdimMatrix>) -> bool {
    a.is_some_and(|a| matches!(a.0, Matrix::Sparse(_)))
}

/// How many limbs the stored entries that do not fit an int64_t have in all, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_large_limbs(a: Option<&EdimMatrix>) -> usize {
    a.map_or(0, EdimMatrix::large_limbs)
}

fn row_of(a: Option<&EdimMatrix>, row: usize) -> Outcome<Slice<'_>> {
    match matrix("A", a)? {
        Matrix::Sparse(_) => refuse("A", "must be dense"),
        Matrix::Dense(a) if row >= a.rows() => refuse("row", "must lie in the matrix"),
        Matrix::Dense(a) => Ok(a.row(row)),
    }
}

/// Copies a row of a dense matrix to `words`, which has room for all its columns. EDIM_TOO_LARGE if
/// an entry does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_matrix_get_row(
    a: Option<&EdimMatrix>,
    row: usize,
    words: *mut i64,
) -> EdimStatus {
    guard(|| {
        let row = row_of(a, row)?;
        // SAFETY: the header asks for room for a row.
        let targets = unsafe { room("words", words, row.len()) }?;
        if let Slice::Words { words, shift } = row {
            for (target, word) in targets.iter_mut().zip(words) {
                target.write(word >> shift);
            }
        } else if (0..row.len()).all(|j| row.word(j).is_some()) {
            for (target, word) in targets.iter_mut().zip((0..).map_while(|j| row.word(j))) {
                target.write(word);
            }
        } else {
            let message = "an entry does not fit 64 bits".into();
            return Err(Failure(EdimStatus::EdimTooLarge, message));
        }
        Ok(())
    })
}

/// Copies an entry of a dense matrix to `limbs` and `size`, as in edim_integer and without leading
/// zeros. EDIM_TOO_LARGE if it has more than `capacity` limbs. With null for `limbs`, only the size
/// is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_matrix_get(
    a: Option<&EdimMatrix>,
    row: usize,
    col: usize,
    limbs: *mut u64,
    capacity: usize,
    size: Option<&mut MaybeUninit<isize>>,
) -> EdimStatus {
    guard_copying(|| {
        let (row, size) = (row_of(a, row)?, given("size", size)?);
        if col >= row.len() {
            return refuse("col", "must lie in the matrix");
        }
        let value = row.view(col);
        let digits = value.magnitude();
        let len = digits.len();
        if !limbs.is_null() {
            if len > capacity {
                let message = format!("the entry has {len} limbs");
                return Err(Failure(EdimStatus::EdimTooLarge, message));
            }
            // SAFETY: the header asks for room for `capacity` limbs, and `len` is no more.
            for (target, digit) in unsafe { room("limbs", limbs, len) }?.iter_mut().zip(digits) {
                target.write(digit);
            }
        }
        let sign = if value.is_negative() { -1 } else { 1 };
        size.write(sign * len as isize);
        Ok(())
    })
}

/// A dense copy of any matrix.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_to_dense(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let result = given("result", result)?;
        ctx.require_memory(8 * edim_matrix_large_limbs(a))?;
        let copy = match dense(ctx, "A", a)? {
            Cow::Owned(copy) => copy,
            Cow::Borrowed(a) => {
                let mut rows = ctx.with_capacity(a.rows())?;
                rows.extend(0..a.rows());
                a.select_rows(ctx, &rows)?
            }
        };
        result.write(EdimMatrix::owning(ctx, copy)?);
        Ok(())
    })
}

/// The nonzero entries of any matrix, sorted by row and column, as edim_matrix_sparse takes them.
#[unsafe(no_mangle)]
pub extern "C" fn edim_matrix_entries(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    origin: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let result = given("result", result)?;
        ctx.require_memory(8 * edim_matrix_large_limbs(a))?;
        let sparse = match matrix("A", a)? {
            Matrix::Sparse(a) => Cow::Borrowed(a),
            Matrix::Dense(a) => Cow::Owned(SparseMatrix::from_dense(ctx, a)?),
        };
        let (positions, origin) = (sparse.positions(), i64::from(origin));
        let mut words = ctx.with_capacity(3 * positions.len())?;
        words.extend(positions.iter().map(|&(row, _)| i64::from(row) + origin));
        ctx.check()?;
        words.extend(positions.iter().map(|&(_, col)| i64::from(col) + origin));
        let mut entries = Entries::Words(words);
        for k in 0..positions.len() {
            if k % (1 << 16) == 0 {
                ctx.check()?;
            }
            entries.push_from(ctx, sparse.values(), k)?;
        }
        result.write(EdimMatrix::new(3, positions.len(), entries));
        Ok(())
    })
}
