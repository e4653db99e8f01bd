//! Gcds, Hermite and Smith forms with small transforms, by the lattice reduction LLL.

use num_bigint::BigInt;

use super::integers::{export, import};
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::lll;
use crate::matrix::{DenseMatrix, Matrix};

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
    with_default_floats(|| {
        let (gcd, multipliers) = lll::extended_gcd(ctx, &import(numbers))?;
        Ok(((&gcd).into(), export(ctx, multipliers)?))
    })
}

/// A Hermite form of a matrix `a`, with `form = left * a`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HermiteDecomposition {
    /// The Hermite form.
    pub form: DenseMatrix,
    /// A unimodular matrix.
    pub left: DenseMatrix,
}

/// The Smith form of a matrix `a`, with `form = left * a * right`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmithDecomposition {
    /// The Smith form.
    pub form: DenseMatrix,
    /// A unimodular matrix.
    pub left: DenseMatrix,
    /// A unimodular matrix.
    pub right: DenseMatrix,
}

/// A Hermite form by LLL: pivots are positive, and zero rows come last. An entry above a pivot is
/// at most half of it in size, whereas [`hermite_form`](crate::hermite_form) makes it nonnegative.
pub fn lll_hermite_form(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| lll::hermite(ctx, &*a.to_dense(ctx)?))
}

/// [`lll_hermite_form`] with a small transform.
///
/// The rows of the transform that belong to zero rows of the form are an LLL-reduced basis of the
/// kernel, and the others are reduced by them.
///
/// ```
/// let (ctx, a) = (edim::Context::default(), vec![vec![2, 4], vec![3, 1], vec![5, 5]].into());
/// let hermite = edim::lll_hermite_form_with_transform(&ctx, &a)?;
/// assert_eq!(hermite.form.to_string(), "[[1, -3], [0, 10], [0, 0]]");
/// let product = edim::product(&ctx, &hermite.left.into(), &a)?;
/// assert_eq!(*product.to_dense(&ctx)?, hermite.form);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn lll_hermite_form_with_transform(ctx: &Context, a: &Matrix) -> Result<HermiteDecomposition> {
    with_default_floats(|| {
        let (form, left) = lll::hermite_with_transform(ctx, &*a.to_dense(ctx)?)?;
        Ok(HermiteDecomposition { form, left })
    })
}

/// The Smith form, with transforms that LLL keeps small.
///
/// ```
/// let a = vec![vec![2, 0], vec![0, 3]].into();
/// let smith = edim::lll_smith_form_with_transforms(&edim::Context::default(), &a)?;
/// assert_eq!(smith.form.to_string(), "[[1, 0], [0, 6]]");
/// # Ok::<(), edim::Error>(())
/// ```
pub fn lll_smith_form_with_transforms(ctx: &Context, a: &Matrix) -> Result<SmithDecomposition> {
    with_default_floats(|| {
        let (form, left, right) = lll::smith_with_transforms(ctx, &*a.to_dense(ctx)?)?;
        Ok(SmithDecomposition { form, left, right })
    })
}

/// The former name of [`lll_hermite_form`].
#[doc(hidden)]
pub fn hermite(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    with_default_floats(|| lll::hermite(ctx, a))
}

/// The former name of [`lll_hermite_form_with_transform`].
#[doc(hidden)]
pub fn hermite_with_transform(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    with_default_floats(|| lll::hermite_with_transform(ctx, a))
}

/// The former name of [`lll_smith_form_with_transforms`].
#[doc(hidden)]
pub fn smith_with_transforms(
    ctx: &Context,
    a: &DenseMatrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    with_default_floats(|| lll::smith_with_transforms(ctx, a))
}
