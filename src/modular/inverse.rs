//! The inverse modulo m, by Gauss-Jordan elimination in place: a PLUQ with a single block.

use super::elimination::{Goal, eliminate};
use super::outcome::{FactorFound, OrFactor};
use crate::bigint::{Int, coprime_base, invert, remove_factor};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{ModMatrix, Modulus};
use crate::matrix::DenseMatrix;

/// The inverse of a square matrix, in its place, or `None` if there is none.
fn inverse(ctx: &Context, mut matrix: ModMatrix) -> Result<OrFactor<Option<ModMatrix>>> {
    let profile = match eliminate(ctx, &mut matrix, Goal::Inverse)? {
        Ok((echelon, _)) if echelon.profile.rank == matrix.rows() => echelon.profile,
        other => return Ok(other.map(|_| None)),
    };
    // Swapping the columns of a matrix swaps the rows of its inverse.
    matrix.permute_rows(ctx, profile.cols)?;
    Ok(Ok(Some(matrix)))
}

/// [`inverse`] where no factor can be found.
pub(crate) fn inverse_modulo_prime(ctx: &Context, matrix: ModMatrix) -> Result<Option<ModMatrix>> {
    Ok(inverse(ctx, matrix)?.expect("a prime has no proper factor"))
}

/// The inverse with entries in `]-m/2, m/2]`.
pub(crate) fn inverse_mod(ctx: &Context, a: &DenseMatrix, m: &Int) -> Result<Option<DenseMatrix>> {
    a.require_square("A")?;
    if *m < Int::from(2) {
        return Err(Error::argument("p", "must be at least 2"));
    }
    let Some(inverse) = inverse_at(ctx, a, Modulus::new(m.clone(), 1))? else {
        return Ok(None);
    };
    let half = m / 2;
    inverse
        .map(ctx, |_, _, x| if x > half { x - m } else { x })
        .map(Some)
}

/// The inverse with entries in `0..m`. Those modulo coprime factors are joined by the CRT.
fn inverse_at(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Option<DenseMatrix>> {
    let n = a.rows();
    let factor = match inverse(ctx, ModMatrix::of(ctx, modulus.clone(), a)?)? {
        Ok(found) => return found.map(|inverse| inverse.lift(ctx)).transpose(),
        Err(FactorFound(factor)) => factor,
    };
    let (mut inverse, mut known) = (DenseMatrix::zero(ctx, n, n)?, Int::ONE);
    for base in coprime_base(ctx, [&modulus.base / &factor, factor])? {
        let exponent = remove_factor(&mut modulus.value.clone(), &base);
        let part = Modulus::new(base, exponent);
        let Some(piece) = inverse_at(ctx, a, part.clone())? else {
            return Ok(None);
        };
        let scale = invert(&known, &part.value).expect("the parts are coprime");
        inverse = inverse.map(ctx, |i, j, x| {
            ((piece.entry(i, j) - &x) * &scale).mod_floor(&part.value) * &known + x
        })?;
        known *= part.value;
    }
    Ok(Some(inverse))
}
