//! The inverse modulo m, by Gauss-Jordan elimination in place: a PLUQ with a single block.

use super::elimination::{Goal, eliminate};
use super::outcome::OrFactor;
use super::parts::by_coprime_parts;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul::{ModMatrix, Modulus};
use crate::matrix::DenseMatrix;

/// The inverse of a square matrix, in its place, or `None` if there is none.
pub(crate) fn inverse_of_residues(
    ctx: &Context,
    mut matrix: ModMatrix,
) -> Result<OrFactor<Option<ModMatrix>>> {
    let profile = match eliminate(ctx, &mut matrix, Goal::Inverse)? {
        Ok((echelon, _)) if echelon.profile.rank == matrix.rows() => echelon.profile,
        other => return Ok(other.map(|_| None)),
    };
    // Swapping the columns of a matrix swaps the rows of its inverse.
    matrix.permute_rows(ctx, profile.cols)?;
    Ok(Ok(Some(matrix)))
}

/// [`inverse_of_residues`] where no factor can be found.
pub(crate) fn inverse_modulo_prime(ctx: &Context, matrix: ModMatrix) -> Result<Option<ModMatrix>> {
    Ok(inverse_of_residues(ctx, matrix)?.expect("a prime has no proper factor"))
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

/// The inverse with entries in `0..m`.
fn inverse_at(ctx: &Context, a: &DenseMatrix, modulus: Modulus) -> Result<Option<DenseMatrix>> {
    match inverse_of_residues(ctx, ModMatrix::of(ctx, modulus.clone(), a)?)? {
        Ok(found) => found.map(|inverse| inverse.lift(ctx)).transpose(),
        Err(factor) => {
            by_coprime_parts(ctx, &modulus, factor, &mut |part| inverse_at(ctx, a, part))
        }
    }
}
