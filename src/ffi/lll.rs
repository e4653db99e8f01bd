//! Gcds, Hermite and Smith forms by lattice reduction.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus};
use super::matrix_in::{EdimMatrix, dense, list};
use super::results::{deliver, deliver_all};
use crate::lll;

/// The gcd of a list of numbers, and a list of small multipliers that combine them to it.
#[unsafe(no_mangle)]
pub extern "C" fn edim_extended_gcd(
    options: Option<&EdimOptions>,
    numbers: Option<&EdimMatrix>,
    gcd: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    multipliers: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(
        options,
        [("gcd", gcd), ("multipliers", multipliers)],
        |ctx| {
            let (gcd, multipliers) = lll::extended_gcd(ctx, &list(ctx, "numbers", numbers)?)?;
            Ok([vec![gcd], multipliers])
        },
    )
}

/// A Hermite form by the lattice reduction LLL, with zero rows last. Unlike edim_hermite_form, it
/// has symmetric residues above each pivot.
#[unsafe(no_mangle)]
pub extern "C" fn edim_lll_hermite_form(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(lll::hermite(ctx, &*dense(ctx, "A", a)?)?)
    })
}

/// That form, and a small unimodular matrix with form = left * a.
#[unsafe(no_mangle)]
pub extern "C" fn edim_lll_hermite_form_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("form", form), ("left", left)], |ctx| {
        Ok(lll::hermite_with_transform(ctx, &*dense(ctx, "A", a)?)?.into())
    })
}

/// The Smith form by LLL, and small unimodular matrices with form = left * a * right.
#[unsafe(no_mangle)]
pub extern "C" fn edim_lll_smith_form_with_transforms(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [("form", form), ("left", left), ("right", right)];
    deliver_all(options, outputs, |ctx| {
        Ok(lll::smith_with_transforms(ctx, &*dense(ctx, "A", a)?)?.into())
    })
}
