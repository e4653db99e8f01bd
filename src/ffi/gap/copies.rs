//! Copying the words of a result, from which `src/glue/to_gap.c` makes small integers.

use std::mem::MaybeUninit;

use crate::ffi::call::{EdimStatus, guard_copying, room};
use crate::ffi::matrix_in::EdimMatrix;
use crate::matrix::{Matrix, Slice};

/// The words that edim_gap_copy_short copies at a time.
pub const EDIM_GAP_PORTION: usize = 1024;

/// As edim_matrix_get_row, but with the least word for each entry that does not fit one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_copy_row(
    a: &EdimMatrix,
    row: usize,
    words: *mut i64,
) -> EdimStatus {
    guard_copying(|| {
        // SAFETY: the glue has room for a row there.
        let targets = unsafe { room("words", words, a.0.cols()) }?;
        let Matrix::Dense(a) = &a.0 else {
            targets.fill(MaybeUninit::new(i64::MIN));
            return Ok(());
        };
        let targets = targets.iter_mut();
        match a.row(row) {
            Slice::Words { words, shift } => targets.zip(words).for_each(|(target, word)| {
                target.write(word >> shift);
            }),
            row => targets.enumerate().for_each(|(j, target)| {
                target.write(row.word(j).unwrap_or(i64::MIN));
            }),
        }
        Ok(())
    })
}

/// The number of entries of a sparse matrix, if none has more than `bits` bits; else EDIM_UNKNOWN.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_count_short(a: &EdimMatrix, bits: u32) -> usize {
    match &a.0 {
        Matrix::Sparse(a) if a.values().bits() <= bits.into() => a.positions().len(),
        _ => usize::MAX,
    }
}

/// Copies row `which` of the result of edim_matrix_entries for such a matrix, from column `first`
/// on and counted from 1. That result would take longer to make than a cokernel does.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_copy_short(
    a: &EdimMatrix,
    which: usize,
    first: usize,
    words: &mut [MaybeUninit<i64>; EDIM_GAP_PORTION],
) {
    let Matrix::Sparse(a) = &a.0 else {
        return;
    };
    let (positions, values) = (a.positions().iter().enumerate().skip(first), a.values());
    for (word, (k, &(row, col))) in words.iter_mut().zip(positions) {
        word.write(match which {
            0 => i64::from(row) + 1,
            1 => i64::from(col) + 1,
            _ => values.word(k).unwrap_or(0),
        });
    }
}
