//! What `gap/library.gi` asks about the blocks of a matrix.

use std::mem::MaybeUninit;

use crate::bigint::Int;
use crate::ffi::call::{EdimOptions, EdimStatus};
use crate::ffi::matrix_in::{EdimMatrix, dense};
use crate::ffi::results::deliver;
use crate::sparse::diagonal_blocks;

/// The most rows of a block in the engine's block diagonal form.
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_largest_block(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let a = dense(ctx, "A", a)?;
        let blocks = diagonal_blocks(ctx, &a)?.unwrap_or_default();
        let sizes = blocks.iter().map(|block| block.rows.len());
        Ok(Int::from(sizes.max().unwrap_or(a.rows())))
    })
}
