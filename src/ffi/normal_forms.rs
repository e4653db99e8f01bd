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

/// As edim_matrix_get_row, but with the least word for each entry that does not fit one.
///
/// cbindgen:ignore
#[cfg(feature = "gap")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_gap_copy_row(a: &EdimMatrix, row: usize, words: *mut i64) {
    use crate::matrix::{Matrix, Slice};
    // SAFETY: the glue has room for a row there.
    let targets: &mut [MaybeUninit<i64>] =
        unsafe { std::slice::from_raw_parts_mut(words.cast(), a.0.cols()) };
    let Matrix::Dense(a) = &a.0 else {
        return targets.fill(MaybeUninit::new(i64::MIN));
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
}

/// The number of entries of a sparse matrix, if none has more than `bits` bits; else EDIM_UNKNOWN.
///
/// cbindgen:ignore
#[cfg(feature = "gap")]
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_count_short(a: &EdimMatrix, bits: u32) -> usize {
    match &a.0 {
        crate::matrix::Matrix::Sparse(a) if a.values().bits() <= bits.into() => a.positions().len(),
        _ => usize::MAX,
    }
}

/// Copies row `which` of the result of edim_matrix_entries for such a matrix, from column `first`
/// on and counted from 1. That result would take longer to make than a cokernel does.
///
/// cbindgen:ignore
#[cfg(feature = "gap")]
#[unsafe(no_mangle)]
pub extern "C" fn edim_gap_copy_short(
    a: &EdimMatrix,
    which: usize,
    first: usize,
    words: &mut [MaybeUninit<i64>; 1024],
) {
    let crate::matrix::Matrix::Sparse(a) = &a.0 else {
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
