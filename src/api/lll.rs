//! Lattice reduction (LLL), short vectors, and gcds and normal forms with small transforms.

use num_bigint::BigInt;

use super::integers::{export, import};
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::lll::{self, Delta};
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

/// The usual constant of Lovász's condition, as a numerator and a denominator.
pub const DEFAULT_DELTA: (u64, u64) = (99, 100);

fn checked((numerator, denominator): (u64, u64)) -> Result<Delta> {
    Delta::new(numerator.into(), denominator.into())
}

/// An LLL-reduced basis of the lattice of the rows, which may be dependent.
///
/// It meets Lovász's condition for the fraction `delta`, which must be above 1/4 and below 1, and its
/// Gram-Schmidt coefficients are at most 51/100.
///
/// ```
/// let a = vec![vec![1, 100], vec![1, 101], vec![2, 201]].into();
/// let basis = edim::reduced_basis(&edim::Context::default(), &a, edim::DEFAULT_DELTA)?;
/// assert_eq!(basis.to_string(), "[[1, 0], [0, 1]]");
/// # Ok::<(), edim::Error>(())
/// ```
pub fn reduced_basis(ctx: &Context, a: &Matrix, delta: (u64, u64)) -> Result<DenseMatrix> {
    with_default_floats(|| lll::basis(ctx, &*a.to_dense(ctx)?, &checked(delta)?))
}

/// A reduced basis or Gram matrix, and the way to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// It has the shape of the input, with zero rows last.
    pub reduced: DenseMatrix,
    /// A unimodular matrix. Its rows for the zero rows are a reduced basis of the relations.
    pub transform: DenseMatrix,
}

/// [`reduced_basis`] with `reduced = transform * a`.
pub fn reduced_basis_with_transform(
    ctx: &Context,
    a: &Matrix,
    delta: (u64, u64),
) -> Result<Reduction> {
    with_default_floats(|| {
        let (reduced, transform) =
            lll::basis_with_transform(ctx, &*a.to_dense(ctx)?, &checked(delta)?)?;
        Ok(Reduction { reduced, transform })
    })
}

/// [`reduced_basis`] for a positive semidefinite Gram matrix, with
/// `reduced = transform * gram * transform^T`.
pub fn reduced_gram(ctx: &Context, gram: &Matrix, delta: (u64, u64)) -> Result<Reduction> {
    with_default_floats(|| {
        let (reduced, transform) =
            lll::gram_with_transform(ctx, &*gram.to_dense(ctx)?, &checked(delta)?)?;
        Ok(Reduction { reduced, transform })
    })
}

/// Vectors of a lattice, sorted by norm and then lexicographically.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShortVectors {
    /// A row for each pair `v`, `-v`: the one whose first nonzero entry is positive.
    pub vectors: DenseMatrix,
    /// `v * gram * v^T` for each.
    pub norms: Vec<BigInt>,
}

/// All nonzero vectors whose norm is at most `bound`, for a positive definite Gram matrix.
///
/// ```
/// let gram = vec![vec![2, -1], vec![-1, 2]].into();
/// let roots = edim::short_vectors(&edim::Context::default(), &gram, &2.into())?;
/// assert_eq!(roots.vectors.to_string(), "[[0, 1], [1, 0], [1, 1]]");
/// # Ok::<(), edim::Error>(())
/// ```
pub fn short_vectors(ctx: &Context, gram: &Matrix, bound: &BigInt) -> Result<ShortVectors> {
    with_default_floats(|| {
        let (vectors, norms) = lll::short_vectors(ctx, &*gram.to_dense(ctx)?, &bound.into())?;
        let norms = export(ctx, norms)?;
        Ok(ShortVectors { vectors, norms })
    })
}

/// [`hermite_form_with_transform`](crate::hermite_form_with_transform), with a transform that lattice
/// reduction keeps small.
pub fn small_hermite_form_with_transform(
    ctx: &Context,
    a: &Matrix,
) -> Result<HermiteDecomposition> {
    with_default_floats(|| {
        let (form, left) = lll::small_hermite(ctx, a)?;
        Ok(HermiteDecomposition { form, left })
    })
}

/// [`smith_form_with_transforms`](crate::smith_form_with_transforms), with transforms that lattice
/// reduction keeps small.
pub fn small_smith_form_with_transforms(ctx: &Context, a: &Matrix) -> Result<SmithDecomposition> {
    with_default_floats(|| {
        let (form, left, right) = lll::small_smith(ctx, a)?;
        Ok(SmithDecomposition { form, left, right })
    })
}

/// An LLL-reduced basis of the integer rows `x` with `x * a = 0`.
pub fn small_kernel(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| lll::small_kernel(ctx, a))
}

/// [`solve_integral`](crate::solve_integral), with solutions that are size-reduced by
/// [`small_kernel`].
pub fn small_solve_integral(
    ctx: &Context,
    a: &Matrix,
    b: &Matrix,
) -> Result<(DenseMatrix, Vec<bool>)> {
    with_default_floats(|| lll::small_solutions(ctx, a, b))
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
