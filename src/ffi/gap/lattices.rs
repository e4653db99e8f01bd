//! What `gap/replacements.gi` needs for the library's records of LLL.

use std::mem::MaybeUninit;

use crate::ffi::call::{EdimOptions, EdimStatus};
use crate::ffi::integer::EdimInteger;
use crate::ffi::matrix_in::{EdimMatrix, dense};
use crate::ffi::results::deliver_all;
use crate::lll::{self, Delta};

/// LLL on a semidefinite Gram matrix, with coefficients of at most 1/2 and a delta that may be 1.
/// `data` has the leading minors on its diagonal, and below each the coefficients times it. Without
/// `wants_relations` there are no relations, and the matrix is trusted to be semidefinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_orthogonalised(
    options: Option<&EdimOptions>,
    gram: Option<&EdimMatrix>,
    numerator: EdimInteger,
    denominator: EdimInteger,
    wants_relations: usize,
    transformation: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    relations: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    data: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("transformation", transformation),
        ("relations", relations),
        ("data", data),
    ];
    deliver_all(options, outputs, |ctx| {
        // SAFETY: the glue passes valid integers.
        let (numerator, denominator) = unsafe { (numerator.read("y")?, denominator.read("y")?) };
        let delta = match numerator == denominator {
            true => Delta::fraction(1, 1),
            false => Delta::new(numerator, denominator)?,
        };
        Ok(lll::orthogonalised(
            ctx,
            &*dense(ctx, "G", gram)?,
            &delta,
            wants_relations != 0,
        )?)
    })
}
