//! Hermite and Smith forms, and the lattices and groups that they describe.

use num_bigint::BigInt;

use super::integers::export;
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix};
use crate::normal_forms;

/// The Hermite form: positive pivots, entries above them from 0 to pivot - 1, and zero rows last.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// let a = DenseMatrix::from_words(3, 2, vec![2, 4, 3, 1, 5, 5])?.into();
/// let form = edim::hermite_form(&Context::default(), &a)?;
/// assert_eq!(form, DenseMatrix::from_words(3, 2, vec![1, 7, 0, 10, 0, 0])?);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn hermite_form(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::hermite_form(ctx, a))
}

/// [`hermite_form`] `H` and a unimodular `L` with `L * a = H`, as `(H, L)`.
pub fn hermite_form_with_transform(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    with_default_floats(|| normal_forms::hermite_form_with_transform(ctx, a))
}

/// The Smith form `S` and unimodular `L` and `R` with `L * a * R = S`, as `(S, L, R)`.
pub fn smith_form_with_transforms(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    with_default_floats(|| normal_forms::smith_form_with_transforms(ctx, a))
}

/// The determinant of a square matrix.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 2, vec![1, 2, 3, 4])?.into();
/// assert_eq!(edim::determinant(&edim::Context::default(), &a)?, (-2).into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn determinant(ctx: &Context, a: &Matrix) -> Result<BigInt> {
    with_default_floats(|| Ok((&normal_forms::determinant(ctx, a)?).into()))
}

/// `a * b`, which is sparse if both factors are.
pub fn product(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<Matrix> {
    with_default_floats(|| normal_forms::product(ctx, a, b))
}

/// The Hermite basis of the integer rows `x` with `x * a = 0`.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// let a = DenseMatrix::from_words(2, 1, vec![4, 6])?.into();
/// let basis = edim::kernel(&Context::default(), &a)?;
/// assert_eq!(basis, DenseMatrix::from_words(1, 2, vec![3, -2])?);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn kernel(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::kernel(ctx, a))
}

/// The Hermite basis of the integer rows `x` with `x * a = 0` modulo any `m >= 1`, without the rows
/// that are zero modulo `m`.
pub fn kernel_mod(ctx: &Context, a: &Matrix, m: &BigInt) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::kernel_mod(ctx, a, &m.into()))
}

/// For each row `v` of `b`, an integer `x` with `x * a = v`. Where there is none, the flag is false
/// and the row is zero. `a` may have any shape and rank.
pub fn solve_integral(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<(DenseMatrix, Vec<bool>)> {
    with_default_floats(|| normal_forms::solve_integral(ctx, a, b))
}

/// The Hermite basis of the integer vectors in the rational span of the rows.
pub fn saturation(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::saturation(ctx, a))
}

/// The group of all integer rows modulo those of a matrix, as a sum of cyclic groups.
#[derive(Clone, Debug)]
pub struct Cokernel {
    /// The orders of the summands: those above 1, each dividing the next, then a 0 for each
    /// infinite one.
    pub invariants: Vec<BigInt>,
    /// `v * projection` gives the coordinates of `v`, each modulo its invariant.
    pub projection: Matrix,
    /// Row `i` has the `i`-th unit vector for its coordinates.
    pub generators: Matrix,
}

/// The cokernel of any matrix. Its two matrices are sparse if `a` is.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 3, vec![2, 4, 4, -6, 6, 12])?.into();
/// let group = edim::cokernel(&edim::Context::default(), &a)?;
/// assert_eq!(group.invariants, [2.into(), 6.into(), 0.into()]);
/// assert_eq!((group.generators.rows(), group.generators.cols()), (3, 3));
/// # Ok::<(), edim::Error>(())
/// ```
pub fn cokernel(ctx: &Context, a: &Matrix) -> Result<Cokernel> {
    with_default_floats(|| {
        let (invariants, projection, generators) = normal_forms::cokernel(ctx, a)?;
        Ok(Cokernel {
            invariants: export(ctx, invariants)?,
            projection,
            generators,
        })
    })
}
