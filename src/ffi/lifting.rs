//! Inverses and linear systems.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, answer, known};
use super::fractions::EdimFractions;
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, dense, matrix};
use super::results::{deliver, deliver_all, deliver_solved};
use crate::error::Error;
use crate::matrix::{DenseMatrix, Entries};
use crate::{bigint, divisors, lifting, modular, normal_forms};

const SINGULAR: &str = "the matrix is singular";

/// The inverse of a square matrix. EDIM_NO_ANSWER if it is singular.
#[unsafe(no_mangle)]
pub extern "C" fn edim_inverse(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimFractions>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        answer(lifting::inverse(ctx, &*dense(ctx, "A", a)?)?, SINGULAR)
    })
}

/// The inverse modulo any m >= 2, with entries in ]-m/2, m/2]. EDIM_NO_ANSWER if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_inverse_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    m: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let m = unsafe { m.read("m") }?;
        let inverse = modular::inverse_mod(ctx, &*dense(ctx, "A", a)?, &m)?;
        answer(inverse, "the matrix is not invertible for this modulus")
    })
}

/// The x with x * a = b, for a square matrix a. EDIM_NO_ANSWER if a is singular.
#[unsafe(no_mangle)]
pub extern "C" fn edim_solve(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimFractions>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        let (a, b) = (matrix("A", a)?, matrix("B", b)?);
        answer(normal_forms::solve(ctx, a, b)?, SINGULAR)
    })
}

/// A solution of x * a = v for each row v of b, for any shape and rank. `solved` has room for a flag
/// for each row of b. Where there is no solution, the flag is false and the row is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_solve_any(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimFractions>>>,
    solved: *mut bool,
) -> EdimStatus {
    let solve = |ctx: &_| {
        let (a, b) = (matrix("A", a)?, matrix("B", b)?);
        Ok(normal_forms::solve_any(ctx, a, b)?)
    };
    // SAFETY: the header asks for a flag for each row of `b`.
    unsafe { deliver_solved(options, (b, solved), result, solve) }
}

/// As edim_solve_any, for integral solutions with no entry larger in size than `bound`. The rows of
/// a must be independent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_integral_solutions(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    b: Option<&EdimMatrix>,
    bound: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    solved: *mut bool,
) -> EdimStatus {
    let solve = |ctx: &_| {
        let (a, b) = (dense(ctx, "A", a)?, dense(ctx, "B", b)?);
        // SAFETY: the header asks for a valid edim_integer.
        let bound = unsafe { bound.read("bound") }?;
        Ok(lifting::integral_solutions(ctx, &a, &b, &bound)?)
    };
    // SAFETY: the header asks for a flag for each row of `b`.
    unsafe { deliver_solved(options, (b, solved), result, solve) }
}

/// A basis over Q of the rows x with x * a = 0, as primitive integer rows.
#[unsafe(no_mangle)]
pub extern "C" fn edim_nullspace(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(lifting::nullspace(ctx, &*dense(ctx, "A", a)?)?)
    })
}

/// The lcm of the denominators in the first `rows` rows of the inverse. EDIM_UNKNOWN means all rows,
/// which gives the largest elementary divisor. EDIM_NO_ANSWER if a is singular.
#[unsafe(no_mangle)]
pub extern "C" fn edim_exponent(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    rows: usize,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        answer(
            divisors::exponent(ctx, &*dense(ctx, "A", a)?, known(rows))?,
            SINGULAR,
        )
    })
}

/// The list of the columns that do not depend over Q on those before them.
#[unsafe(no_mangle)]
pub extern "C" fn edim_independent_columns(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(lifting::independent_columns(ctx, &*dense(ctx, "A", a)?)?)
    })
}

/// Up to `steps` digits x_i in ]-p/2, p/2] of the solution of x * a = v, and the rest w with
/// (x_0 + p x_1 + ...) * a + p^n w = v for these n digits. It stops early once w is zero. `inverse` is
/// the inverse of a modulo p. `digits` gets the rows of x_0, then those of x_1, and so on.
/// EDIM_NO_ANSWER if a step leaves a rest that p does not divide.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_p_adic_digits(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    inverse: Option<&EdimMatrix>,
    p: EdimInteger,
    steps: usize,
    v: Option<&EdimMatrix>,
    digits: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    rest: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver_all(options, [("digits", digits), ("rest", rest)], |ctx| {
        let a = dense(ctx, "A", a)?;
        let (inverse, v) = (dense(ctx, "invA", inverse)?, dense(ctx, "v", v)?);
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        let shape_fits = (inverse.rows(), inverse.cols()) == (a.cols(), a.rows());
        let found = match lifting::p_adic_digits(ctx, &a, &inverse, &p, steps, &v) {
            Err(Error::Argument { name: "invA", .. }) if shape_fits => None,
            outcome => Some(outcome?),
        };
        let (parts, w) = answer(found, "a step leaves a rest that p does not divide")?;
        let (rows, mut entries) = (parts.len() * v.rows(), Entries::default());
        for part in parts {
            ctx.check()?;
            entries.append(ctx, part.into_entries(ctx)?)?;
        }
        Ok([DenseMatrix::new(rows, a.rows(), entries), w])
    })
}

/// The list r, s for the fraction r/s that is congruent to x modulo n, with |r| < k, 0 < s <= l and s
/// coprime to n, provided that 2 k l <= n. EDIM_NO_ANSWER if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_rational_from_residue(
    options: Option<&EdimOptions>,
    n: EdimInteger,
    k: EdimInteger,
    l: EdimInteger,
    x: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let [n, k, l, x] = unsafe { [n.read("n")?, k.read("k")?, l.read("l")?, x.read("x")?] };
        let fraction = bigint::rational_from_residue(ctx, &n, &k, &l, &x)?;
        let (r, s) = answer(fraction, "no fraction within these bounds has this residue")?;
        Ok(vec![r, s])
    })
}
