//! Hermite and Smith forms, kernels, cokernels, determinants and products.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus};
use super::fractions::EdimFractions;
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, matrix};
use super::results::{deliver, deliver_all, deliver_solved, one_row};
use crate::{lifting, normal_forms};

/// The Hermite form: positive pivots, entries above them from 0 to pivot - 1, and zero rows last.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_form(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(normal_forms::hermite_form(ctx, matrix("A", a)?)?)
    })
}

/// That Hermite form, and a unimodular matrix with form = left * a.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_form_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("form", form), ("left", left)], |ctx| {
        Ok(normal_forms::hermite_form_with_transform(ctx, matrix("A", a)?)?.into())
    })
}

/// The Smith form, and unimodular matrices with form = left * a * right.
#[unsafe(no_mangle)]
pub extern "C" fn edim_smith_form_with_transforms(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [("form", form), ("left", left), ("right", right)];
    deliver_all(options, outputs, |ctx| {
        Ok(normal_forms::smith_form_with_transforms(ctx, matrix("A", a)?)?.into())
    })
}

/// The determinant of a square matrix.
#[unsafe(no_mangle)]
pub extern "C" fn edim_determinant(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(normal_forms::determinant(ctx, matrix("A", a)?)?)
    })
}

/// The Hermite basis of the integer rows x with x * a = 0.
#[unsafe(no_mangle)]
pub extern "C" fn edim_kernel(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(normal_forms::kernel(ctx, matrix("A", a)?)?)
    })
}

/// The Hermite basis of the integer rows x with x * a = 0 modulo any m >= 1, without the rows that
/// are zero modulo m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_kernel_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    m: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let m = unsafe { m.read("m") }?;
        Ok(normal_forms::kernel_mod(ctx, matrix("A", a)?, &m)?)
    })
}

/// An integer solution of x * a = v for each row v of b, for any shape and rank. `solved` has room
/// for a flag for each row of b. Where there is none, the flag is false and the row is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_solve_integral(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    solved: *mut bool,
) -> EdimStatus {
    let solve = |ctx: &_| {
        Ok(normal_forms::solve_integral(
            ctx,
            matrix("A", a)?,
            matrix("B", b)?,
        )?)
    };
    // SAFETY: the header asks for a flag for each row of `b`.
    unsafe { deliver_solved(options, (b, solved), result, solve) }
}

/// The Hermite basis of the integer vectors in the rational span of the rows.
#[unsafe(no_mangle)]
pub extern "C" fn edim_saturation(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(normal_forms::saturation(ctx, matrix("A", a)?)?)
    })
}

/// The group of all integer rows modulo those of a, as a sum of cyclic groups. `invariants` lists
/// their orders: those above 1, each dividing the next, then a 0 for each infinite one.
/// v * projection gives the coordinates of v, each modulo its invariant, and row i of `generators`
/// has the i-th unit vector for its coordinates. Both matrices are sparse if a is.
#[unsafe(no_mangle)]
pub extern "C" fn edim_cokernel(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    invariants: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    projection: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    generators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("invariants", invariants),
        ("projection", projection),
        ("generators", generators),
    ];
    deliver_all(options, outputs, |ctx| {
        let (invariants, projection, generators) = normal_forms::cokernel(ctx, matrix("A", a)?)?;
        Ok([one_row(invariants), projection, generators])
    })
}

/// a * b, which is sparse if both factors are.
#[unsafe(no_mangle)]
pub extern "C" fn edim_product(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(normal_forms::product(
            ctx,
            matrix("A", a)?,
            matrix("B", b)?,
        )?)
    })
}

/// The reduced row echelon form over Q, with zero rows last.
#[unsafe(no_mangle)]
pub extern "C" fn edim_reduced_echelon(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimFractions>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(lifting::reduced_echelon(ctx, &*dense(ctx, "A", a)?)?)
    })
}
