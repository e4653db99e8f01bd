//! Characteristic and minimal polynomials.

use num_bigint::BigInt;

use super::integers::export;
use crate::charpoly as engine;
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::matrix::Matrix;

/// The coefficients of the characteristic polynomial of a square matrix, from the constant term up.
///
/// ```
/// use edim::{BigInt, Context, Matrix};
///
/// let a = Matrix::from(vec![vec![1, 2], vec![3, 4]]);
/// assert_eq!(edim::charpoly(&Context::default(), &a)?, [-2, -5, 1].map(BigInt::from));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn charpoly(ctx: &Context, a: &Matrix) -> Result<Vec<BigInt>> {
    with_default_floats(|| export(ctx, engine::charpoly(ctx, a)?))
}

/// [`charpoly`] modulo a prime, with coefficients in `0..p`.
pub fn charpoly_mod(ctx: &Context, a: &Matrix, p: &BigInt) -> Result<Vec<BigInt>> {
    with_default_floats(|| export(ctx, engine::charpoly_mod(ctx, a, &p.into())?))
}

/// The coefficients of the minimal polynomial of a square matrix, from the constant term up.
pub fn minpoly(ctx: &Context, a: &Matrix) -> Result<Vec<BigInt>> {
    with_default_floats(|| export(ctx, engine::minpoly(ctx, a)?))
}

/// [`minpoly`] modulo a prime, with coefficients in `0..p`.
pub fn minpoly_mod(ctx: &Context, a: &Matrix, p: &BigInt) -> Result<Vec<BigInt>> {
    with_default_floats(|| export(ctx, engine::minpoly_mod(ctx, a, &p.into())?))
}
