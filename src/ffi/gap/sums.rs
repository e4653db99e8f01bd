//! A sparse matrix from entries whose positions may repeat.

use std::mem::MaybeUninit;

use crate::ffi::call::{EdimOptions, EdimStatus};
use crate::ffi::matrix_in::{EdimMatrix, listed_entries};
use crate::ffi::results::deliver;
use crate::matrix::{Matrix, SparseMatrix};

/// As edim_matrix_sparse with the origin 1, but the values at one position are added.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_sum(
    options: Option<&EdimOptions>,
    rows: usize,
    cols: usize,
    entries: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let (positions, values) = listed_entries(ctx, (rows, cols), entries, 1)?;
        let sum = SparseMatrix::from_summed(ctx, rows, cols, positions, values)?;
        Ok(Matrix::from(sum))
    })
}
