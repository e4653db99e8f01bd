//! Lattice reduction, short vectors, and gcds and normal forms with small transforms.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome};
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, list, matrix};
use super::results::{deliver, deliver_all, deliver_solved, one_row};
use crate::lll::{self, Delta};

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

/// Both integers must be valid.
unsafe fn read_delta(numerator: EdimInteger, denominator: EdimInteger) -> Outcome<Delta> {
    // SAFETY: the caller's promise.
    let (numerator, denominator) =
        unsafe { (numerator.read("delta")?, denominator.read("delta")?) };
    if numerator.is_zero() && denominator.is_zero() {
        return Ok(Delta::default());
    }
    Ok(Delta::new(numerator, denominator)?)
}

/// An LLL-reduced basis of the lattice of the rows, which may be dependent. It meets Lovasz's
/// condition for delta = numerator / denominator, and its Gram-Schmidt coefficients are at most
/// 51/100. delta must be above 1/4 and below 1; two zeros stand for 99/100.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_reduced_basis(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    numerator: EdimInteger,
    denominator: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for valid integers.
        let delta = unsafe { read_delta(numerator, denominator) }?;
        Ok(lll::basis(ctx, &*dense(ctx, "A", a)?, &delta)?)
    })
}

/// Such a basis followed by zero rows, and a unimodular matrix with reduced = transform * a. Its rows
/// for the zero rows are reduced too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_reduced_basis_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    numerator: EdimInteger,
    denominator: EdimInteger,
    reduced: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    transform: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(
        options,
        [("reduced", reduced), ("transform", transform)],
        |ctx| {
            // SAFETY: the header asks for valid integers.
            let delta = unsafe { read_delta(numerator, denominator) }?;
            Ok(lll::basis_with_transform(ctx, &*dense(ctx, "A", a)?, &delta)?.into())
        },
    )
}

/// The same for a positive semidefinite Gram matrix: reduced = transform * gram * transform^T.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_reduced_gram(
    options: Option<&EdimOptions>,
    gram: Option<&EdimMatrix>,
    numerator: EdimInteger,
    denominator: EdimInteger,
    reduced: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    transform: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(
        options,
        [("reduced", reduced), ("transform", transform)],
        |ctx| {
            // SAFETY: the header asks for valid integers.
            let delta = unsafe { read_delta(numerator, denominator) }?;
            Ok(lll::gram_with_transform(ctx, &*dense(ctx, "G", gram)?, &delta)?.into())
        },
    )
}

/// For a positive definite Gram matrix, the rows v with 0 < v * gram * v^T <= bound whose first
/// nonzero entry is positive, and the list of those norms. They are sorted by norm, and then
/// lexicographically.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_short_vectors(
    options: Option<&EdimOptions>,
    gram: Option<&EdimMatrix>,
    bound: EdimInteger,
    vectors: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    norms: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("vectors", vectors), ("norms", norms)], |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let bound = unsafe { bound.read("bound") }?;
        let (vectors, norms) = lll::short_vectors(ctx, &*dense(ctx, "G", gram)?, &bound)?;
        Ok([vectors.into(), one_row(norms)])
    })
}

/// edim_hermite_form_with_transform, with a transform that lattice reduction keeps small.
#[unsafe(no_mangle)]
pub extern "C" fn edim_small_hermite_form_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("form", form), ("left", left)], |ctx| {
        Ok(lll::small_hermite(ctx, matrix("A", a)?)?.into())
    })
}

/// edim_smith_form_with_transforms, with transforms that lattice reduction keeps small.
#[unsafe(no_mangle)]
pub extern "C" fn edim_small_smith_form_with_transforms(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [("form", form), ("left", left), ("right", right)];
    deliver_all(options, outputs, |ctx| {
        Ok(lll::small_smith(ctx, matrix("A", a)?)?.into())
    })
}

/// An LLL-reduced basis of the integer rows x with x * a = 0.
#[unsafe(no_mangle)]
pub extern "C" fn edim_small_kernel(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(lll::small_kernel(ctx, matrix("A", a)?)?)
    })
}

/// edim_solve_integral, with solutions that are size-reduced by that basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_small_solve_integral(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    solved: *mut bool,
) -> EdimStatus {
    let solve = |ctx: &_| Ok(lll::small_solutions(ctx, matrix("A", a)?, matrix("B", b)?)?);
    // SAFETY: the header asks for a flag for each row of `b`.
    unsafe { deliver_solved(options, (b, solved), result, solve) }
}
