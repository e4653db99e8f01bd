//! Gcds, Hermite forms and Smith forms with small multipliers, by lattice basis reduction.

mod basis;
mod int;
mod smith;
#[cfg(test)]
mod tests;
mod vector;

use num_bigint::BigInt;

use crate::{Context, DenseMatrix, Result};
use basis::Goal;
pub use smith::smith_with_transforms;
use vector::{Vector, require_room, to_matrix};

/// The nonnegative gcd of `numbers`, and small multipliers that combine them to it.
///
/// ```
/// use edim::{BigInt, Context};
///
/// let numbers = [6, 10, 15].map(BigInt::from);
/// let (gcd, multipliers) = edim::extended_gcd(&Context::default(), &numbers)?;
/// assert_eq!(gcd, 1.into());
/// assert_eq!(multipliers, [1, 1, -1].map(BigInt::from));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn extended_gcd(ctx: &Context, numbers: &[BigInt]) -> Result<(BigInt, Vec<BigInt>)> {
    require_room(ctx, numbers.len(), numbers.len())?;
    let column = numbers.iter().map(|n| Vector(vec![n.into()]));
    let rows = basis::reduce(ctx, Goal::Gcd, column)?;
    let Some(first) = rows.first() else {
        return Ok(Default::default());
    };
    let mut multipliers: Vec<_> = first.transform.iter().map(BigInt::from).collect();
    multipliers.resize(numbers.len(), BigInt::ZERO);
    let gcd = first.image.first().map(BigInt::from).unwrap_or_default();
    Ok((gcd, multipliers))
}

/// The row Hermite form of `a`: pivots are positive, entries above a pivot are at most half of it
/// in size, and zero rows come last.
pub fn hermite(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    require_room(ctx, a.rows(), a.cols())?;
    let rows = basis::reduce(ctx, Goal::Form, rows_of(a))?;
    let mut form: Vec<_> = rows.into_iter().map(|row| row.image).collect();
    form.resize(a.rows(), Vector::default());
    to_matrix(ctx, form, a.cols())
}

/// `(H, L)`, where `H = L * a` is the form that [`hermite`] gives and `L` is unimodular.
///
/// The rows of `L` that belong to zero rows of `H` are an LLL-reduced basis of the kernel, and the
/// others are reduced by them.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// let a = DenseMatrix::from_words(3, 2, vec![2, 4, 3, 1, 5, 5])?;
/// let (h, l) = edim::hermite_with_transform(&Context::default(), &a)?;
/// assert_eq!(h, DenseMatrix::from_words(3, 2, vec![1, -3, 0, 10, 0, 0])?);
/// assert_eq!((l.rows(), l.cols()), (3, 3));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn hermite_with_transform(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    let (form, transform) = hermite_of_matrix(ctx, a)?;
    let form = to_matrix(ctx, form, a.cols())?;
    Ok((form, to_matrix(ctx, transform, a.rows())?))
}

fn hermite_of_matrix(ctx: &Context, a: &DenseMatrix) -> Result<(Vec<Vector>, Vec<Vector>)> {
    form_and_transform(ctx, rows_of(a), a.cols())
}

fn form_and_transform(
    ctx: &Context,
    rows: impl ExactSizeIterator<Item = Vector>,
    cols: usize,
) -> Result<(Vec<Vector>, Vec<Vector>)> {
    require_room(ctx, rows.len(), cols.saturating_add(rows.len()))?;
    let rows = basis::reduce(ctx, Goal::Transform, rows)?.into_iter();
    Ok(rows.map(|row| (row.image, row.transform)).unzip())
}

fn rows_of(a: &DenseMatrix) -> impl ExactSizeIterator<Item = Vector> {
    (0..a.rows()).map(|i| a.row(i).into())
}
