//! A cokernel whose projection may stay factored, as `gap/matrix.gi` keeps it.

use std::mem::MaybeUninit;

use crate::ffi::call::{EdimOptions, EdimStatus};
use crate::ffi::matrix_in::{EdimMatrix, matrix};
use crate::ffi::normal_forms::pivot_list;
use crate::ffi::results::deliver;
use crate::matrix::Matrix;
use crate::normal_forms::projection;

/// The projection of edim_factored_cokernel, written out. Here the `pivots` count from 1.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_substitute(
    options: Option<&EdimOptions>,
    start: Option<&EdimMatrix>,
    steps: Option<&EdimMatrix>,
    pivots: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let pivots = pivot_list(ctx, pivots, 1)?;
        let factors = (
            matrix("start", start)?,
            matrix("steps", steps)?,
            &pivots[..],
        );
        Ok(Matrix::from(projection::written(ctx, factors)?))
    })
}
