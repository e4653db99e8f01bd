//! Gcds, Hermite and Smith forms by lattice reduction.

use std::mem::MaybeUninit;

use super::call::{EdimOptions, EdimStatus, Outcome, call, given};
use super::matrix_in::{EdimMatrix, dense, list};
use crate::{Context, DenseMatrix};

/// Writes all results or none.
fn write_all<const N: usize>(
    ctx: &Context,
    targets: [&mut MaybeUninit<Box<EdimMatrix>>; N],
    results: [DenseMatrix; N],
) -> Outcome<()> {
    let results = results
        .into_iter()
        .map(|result| EdimMatrix::owning(ctx, result));
    for (target, result) in targets
        .into_iter()
        .zip(results.collect::<Outcome<Vec<_>>>()?)
    {
        target.write(result);
    }
    Ok(())
}

/// The gcd of a list of numbers, and a list of small multipliers that combine them to it.
#[unsafe(no_mangle)]
pub extern "C" fn edim_extended_gcd(
    options: Option<&EdimOptions>,
    numbers: Option<&EdimMatrix>,
    gcd: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    multipliers: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (gcd, multipliers) = (given("gcd", gcd)?, given("multipliers", multipliers)?);
        let found = crate::extended_gcd(ctx, &list(ctx, "numbers", numbers)?)?;
        gcd.write(EdimMatrix::list([found.0]));
        multipliers.write(EdimMatrix::list(found.1));
        Ok(())
    })
}

/// The Hermite form, with zero rows last and symmetric residues above each pivot.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    result: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let (a, result) = (dense(ctx, "A", a)?, given("result", result)?);
        result.write(EdimMatrix::owning(ctx, crate::hermite(ctx, &a)?)?);
        Ok(())
    })
}

/// The Hermite form, and a small unimodular matrix with form = left * a.
#[unsafe(no_mangle)]
pub extern "C" fn edim_hermite_with_transform(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let targets = [given("form", form)?, given("left", left)?];
        let results = crate::hermite_with_transform(ctx, &*dense(ctx, "A", a)?)?;
        write_all(ctx, targets, results.into())?;
        Ok(())
    })
}

/// The Smith form, and small unimodular matrices with form = left * a * right.
#[unsafe(no_mangle)]
pub extern "C" fn edim_smith_with_transforms(
    options: Option<&EdimOptions>,
    a: Option<&EdimMatrix>,
    form: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    left: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
    right: Option<&mut MaybeUninit<Box<EdimMatrix>>>,
) -> EdimStatus {
    call(options, |ctx| {
        let targets = [
            given("form", form)?,
            given("left", left)?,
            given("right", right)?,
        ];
        let results = crate::smith_with_transforms(ctx, &*dense(ctx, "A", a)?)?;
        write_all(ctx, targets, results.into())?;
        Ok(())
    })
}
