//! Former names, which stay so that programs keep working.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus};
use super::lll::{
    edim_lll_hermite_form, edim_lll_hermite_form_with_transform,
    edim_lll_smith_form_with_transforms,
};
use super::matrix_in::EdimMatrix;

/// The rest of this header holds former names, only so that older programs still build.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    edim_lll_hermite_form(options, a, result)
}

#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    edim_lll_hermite_form_with_transform(options, a, form, left)
}

#[unsafe(no_mangle)]
pub extern "C" fn edim_smith_with_transforms(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    edim_lll_smith_form_with_transforms(options, a, form, left, right)
}
