//! Hermite and Smith forms, kernels, cokernels, determinants and products.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, refuse};
use super::flags::{self, ANY_BASIS, SPARSE};
use super::fractions::EdimFractions;
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, list, matrix};
use super::results::{deliver, deliver_all, deliver_solved, one_row};
use crate::bigint::Int;
use crate::context::Context;
use crate::matrix::Matrix;
use crate::normal_forms::{Found, projection};
use crate::{lifting, normal_forms};

/// What `find` gives, stored as the `flags` say.
fn stored<const N: usize>(
    ctx: &Context,
    flags: u32,
    find: impl FnOnce() -> Outcome<[Found; N]>,
) -> Outcome<[Matrix; N]> {
    let [sparsely] = flags::read(flags, [SPARSE])?;
    let all = find()?.into_iter().map(|found| found.stored(ctx, sparsely));
    Ok((all.collect::<Result<Vec<_>, _>>()?.try_into()).expect("are as many"))
}

/// The Hermite form: positive pivots, entries above them from 0 to pivot - 1, and zero rows last.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_form(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    edim_hermite_form_as(options, a, 0, result)
}

/// The same with the flag EDIM_SPARSE, or none.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_form_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    flags: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("result", result)], |ctx| {
        stored(ctx, flags, || {
            Ok([normal_forms::hermite(ctx, matrix("A", a)?)?])
        })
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
    edim_hermite_form_with_transform_as(options, a, 0, form, left)
}

/// The same with the flag EDIM_SPARSE, or none.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_form_with_transform_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    flags: u32,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("form", form), ("left", left)], |ctx| {
        stored(ctx, flags, || {
            Ok(normal_forms::hermite_with_transform(ctx, matrix("A", a)?)?)
        })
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
    edim_smith_form_with_transforms_as(options, a, 0, form, left, right)
}

/// The same with the flag EDIM_SPARSE, or none.
#[unsafe(no_mangle)]
pub extern "C" fn edim_smith_form_with_transforms_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    flags: u32,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [("form", form), ("left", left), ("right", right)];
    deliver_all(options, outputs, |ctx| {
        stored(ctx, flags, || {
            Ok(normal_forms::smith_with_transforms(ctx, matrix("A", a)?)?)
        })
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
    edim_kernel_as(options, a, 0, result)
}

/// The same with any of the flags EDIM_SPARSE and EDIM_ANY_BASIS.
#[unsafe(no_mangle)]
pub extern "C" fn edim_kernel_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    flags: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let [sparsely, any_basis] = flags::read(flags, [SPARSE, ANY_BASIS])?;
        Ok(normal_forms::kernel(ctx, matrix("A", a)?, None, any_basis)?.stored(ctx, sparsely)?)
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
    // SAFETY: the header asks the same of both.
    unsafe { edim_kernel_mod_as(options, a, m, 0, result) }
}

/// The same with any of the flags EDIM_SPARSE and EDIM_ANY_BASIS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_kernel_mod_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    m: EdimInteger,
    flags: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let m = unsafe { m.read("m") }?;
        let [sparsely, any_basis] = flags::read(flags, [SPARSE, ANY_BASIS])?;
        Ok(
            normal_forms::kernel(ctx, matrix("A", a)?, Some(&m), any_basis)?
                .stored(ctx, sparsely)?,
        )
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
    // SAFETY: the header asks the same of both.
    unsafe { edim_solve_integral_as(options, a, b, 0, result, solved) }
}

/// The same with the flag EDIM_SPARSE, or none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_solve_integral_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    flags: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    solved: *mut bool,
) -> EdimStatus {
    let solve = |ctx: &_| {
        let [sparsely] = flags::read(flags, [SPARSE])?;
        let (x, solved) = normal_forms::solutions(ctx, matrix("A", a)?, matrix("B", b)?)?;
        Ok((x.stored(ctx, sparsely)?, solved))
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
    edim_saturation_as(options, a, 0, result)
}

/// The same with the flag EDIM_SPARSE, or none.
#[unsafe(no_mangle)]
pub extern "C" fn edim_saturation_as(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    flags: u32,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("result", result)], |ctx| {
        stored(ctx, flags, || {
            Ok([normal_forms::saturation(ctx, matrix("A", a)?)?])
        })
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

/// As edim_cokernel, with the projection left in three parts where a matrix would take most of the
/// time. Row k of `steps` times the projection is the row of `start` that the list `pivots` names at
/// k. Its other rows are those of `start`, so without pivots `start` is the projection.
#[unsafe(no_mangle)]
pub extern "C" fn edim_factored_cokernel(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    invariants: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    generators: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    start: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    steps: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    pivots: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    let outputs = [
        ("invariants", invariants),
        ("generators", generators),
        ("start", start),
        ("steps", steps),
        ("pivots", pivots),
    ];
    deliver_all(options, outputs, |ctx| {
        let (invariants, parts, generators) =
            normal_forms::factored_cokernel(ctx, matrix("A", a)?)?;
        let pivots = one_row(parts.pivots.into_iter().map(Int::from).collect());
        Ok([
            one_row(invariants),
            generators,
            parts.start,
            parts.steps,
            pivots,
        ])
    })
}

/// The list of `pivots`, which count from `origin`.
pub(super) fn pivot_list(
    ctx: &Context,
    pivots: Option<&EdimMatrix>,
    origin: usize,
) -> Outcome<Vec<usize>> {
    let pivots = list(ctx, "pivots", pivots)?.into_iter();
    let columns: Option<_> = pivots
        .map(|j| j.to::<usize>()?.checked_sub(origin))
        .collect();
    columns.map_or_else(|| refuse("pivots", "must be columns of the steps"), Ok)
}

/// v times the projection that those three parts stand for: the coordinates of each row, to be read
/// modulo the invariants. They are sparse if v is.
#[unsafe(no_mangle)]
pub extern "C" fn edim_cokernel_coordinates(
    options: Option<&EdimOptions>,
    start: Option<&EdimMatrix>,
    steps: Option<&EdimMatrix>,
    pivots: Option<&EdimMatrix>,
    v: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let pivots = pivot_list(ctx, pivots, 0)?;
        let factors = (
            matrix("start", start)?,
            matrix("steps", steps)?,
            &pivots[..],
        );
        Ok(projection::coordinates(ctx, factors, matrix("V", v)?)?)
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
