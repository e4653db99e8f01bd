//! Characteristic and minimal polynomials.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus};
use super::integer::EdimInteger;
use super::matrix_in::{EdimMatrix, matrix};
use super::results::deliver;
use crate::charpoly;

/// The list of the coefficients of the characteristic polynomial of a square matrix, from the constant
/// term up.
#[unsafe(no_mangle)]
pub extern "C" fn edim_charpoly(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(charpoly::charpoly(ctx, matrix("A", a)?)?)
    })
}

/// As edim_charpoly, modulo a prime, with coefficients from 0 to p - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_charpoly_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    p: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        Ok(charpoly::charpoly_mod(ctx, matrix("A", a)?, &p)?)
    })
}

/// As edim_charpoly, for the minimal polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn edim_minpoly(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        Ok(charpoly::minpoly(ctx, matrix("A", a)?)?)
    })
}

/// As edim_minpoly, modulo a prime, with coefficients from 0 to p - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edim_minpoly_mod(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    p: EdimInteger,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    deliver(options, result, |ctx| {
        // SAFETY: the header asks for a valid edim_integer.
        let p = unsafe { p.read("p") }?;
        Ok(charpoly::minpoly_mod(ctx, matrix("A", a)?, &p)?)
    })
}
