//! Hermite and Smith forms, and the lattices and groups that they describe.

use num_bigint::BigInt;

use super::integers::export;
use crate::context::{Context, with_default_floats};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, RationalMatrix};
use crate::normal_forms::projection::{self, Projection};
use crate::normal_forms::{self, Found};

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
    with_default_floats(|| normal_forms::hermite(ctx, a)?.dense(ctx))
}

/// [`hermite_form`] `H` and a unimodular `L` with `L * a = H`, as `(H, L)`.
pub fn hermite_form_with_transform(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    with_default_floats(|| {
        let [form, left] = normal_forms::hermite_with_transform(ctx, a)?;
        Ok((form.dense(ctx)?, left.dense(ctx)?))
    })
}

/// The Smith form `S` and unimodular `L` and `R` with `L * a * R = S`, as `(S, L, R)`.
pub fn smith_form_with_transforms(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    with_default_floats(|| {
        let [form, left, right] = normal_forms::smith_with_transforms(ctx, a)?;
        Ok((form.dense(ctx)?, left.dense(ctx)?, right.dense(ctx)?))
    })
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
    with_default_floats(|| normal_forms::kernel(ctx, a, None, false)?.dense(ctx))
}

/// The Hermite basis of the integer rows `x` with `x * a = 0` modulo any `m >= 1`, without the rows
/// that are zero modulo `m`.
pub fn kernel_mod(ctx: &Context, a: &Matrix, m: &BigInt) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::kernel(ctx, a, Some(&m.into()), false)?.dense(ctx))
}

/// For each row `v` of `b`, an integer `x` with `x * a = v`. Where there is none, the flag is false
/// and the row is zero. `a` may have any shape and rank.
pub fn solve_integral(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<(DenseMatrix, Vec<bool>)> {
    with_default_floats(|| {
        let (x, solved) = normal_forms::solutions(ctx, a, b)?;
        Ok((x.dense(ctx)?, solved))
    })
}

/// [`solve_any`](crate::solve_any) for matrices in either storage. A sparse `a` stays sparse.
pub fn solve_rational(
    ctx: &Context,
    a: &Matrix,
    b: &Matrix,
) -> Result<(RationalMatrix, Vec<bool>)> {
    with_default_floats(|| normal_forms::solve_any(ctx, a, b))
}

/// The Hermite basis of the integer vectors in the rational span of the rows.
pub fn saturation(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    with_default_floats(|| normal_forms::saturation(ctx, a)?.dense(ctx))
}

/// The functions on bases, with a choice of how their results come.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 1, vec![4, 6])?.into();
/// let mut options = edim::BasisOptions::default();
/// options.sparse = true;
/// let basis = options.kernel(&edim::Context::default(), &a)?;
/// assert!(matches!(basis, edim::Matrix::Sparse(_)) && basis.rows() == 1);
/// # Ok::<(), edim::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct BasisOptions {
    /// The results are sparse matrices.
    pub sparse: bool,
    /// A kernel comes in the basis that is cheapest to find, in place of its Hermite basis. Modulo a
    /// number that is no prime, its rows are only known to generate.
    pub any_basis: bool,
}

impl BasisOptions {
    fn stored(self, ctx: &Context, found: Found) -> Result<Matrix> {
        found.stored(ctx, self.sparse)
    }

    /// See [`hermite_form()`].
    pub fn hermite_form(self, ctx: &Context, a: &Matrix) -> Result<Matrix> {
        with_default_floats(|| self.stored(ctx, normal_forms::hermite(ctx, a)?))
    }

    /// See [`hermite_form_with_transform()`].
    pub fn hermite_form_with_transform(
        self,
        ctx: &Context,
        a: &Matrix,
    ) -> Result<(Matrix, Matrix)> {
        with_default_floats(|| {
            let [form, left] = normal_forms::hermite_with_transform(ctx, a)?;
            Ok((self.stored(ctx, form)?, self.stored(ctx, left)?))
        })
    }

    /// See [`smith_form_with_transforms()`].
    pub fn smith_form_with_transforms(
        self,
        ctx: &Context,
        a: &Matrix,
    ) -> Result<(Matrix, Matrix, Matrix)> {
        with_default_floats(|| {
            let [form, left, right] =
                normal_forms::smith_with_transforms(ctx, a)?.map(|found| self.stored(ctx, found));
            Ok((form?, left?, right?))
        })
    }

    /// See [`kernel()`].
    pub fn kernel(self, ctx: &Context, a: &Matrix) -> Result<Matrix> {
        with_default_floats(|| {
            self.stored(ctx, normal_forms::kernel(ctx, a, None, self.any_basis)?)
        })
    }

    /// See [`kernel_mod()`].
    pub fn kernel_mod(self, ctx: &Context, a: &Matrix, m: &BigInt) -> Result<Matrix> {
        with_default_floats(|| {
            self.stored(
                ctx,
                normal_forms::kernel(ctx, a, Some(&m.into()), self.any_basis)?,
            )
        })
    }

    /// See [`solve_integral()`].
    pub fn solve_integral(
        self,
        ctx: &Context,
        a: &Matrix,
        b: &Matrix,
    ) -> Result<(Matrix, Vec<bool>)> {
        with_default_floats(|| {
            let (x, solved) = normal_forms::solutions(ctx, a, b)?;
            Ok((self.stored(ctx, x)?, solved))
        })
    }

    /// See [`saturation()`].
    pub fn saturation(self, ctx: &Context, a: &Matrix) -> Result<Matrix> {
        with_default_floats(|| self.stored(ctx, normal_forms::saturation(ctx, a)?))
    }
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

/// A [`Cokernel`] whose projection is not written out if that would take most of the time, as it
/// does for a sparse matrix with many infinite summands.
#[derive(Clone, Debug)]
pub struct FactoredCokernel {
    /// See [`Cokernel::invariants`].
    pub invariants: Vec<BigInt>,
    /// See [`Cokernel::generators`].
    pub generators: Matrix,
    projection: Projection,
}

impl FactoredCokernel {
    /// The coordinates of each row of `v`, to be read modulo the invariants. They are sparse if `v` is.
    pub fn coordinates(&self, ctx: &Context, v: &Matrix) -> Result<Matrix> {
        let Projection {
            start,
            steps,
            pivots,
        } = &self.projection;
        with_default_floats(|| projection::coordinates(ctx, (start, steps, pivots), v))
    }
}

/// The cokernel of any matrix, with its projection as a function.
///
/// ```
/// let (ctx, a) = (edim::Context::default(), vec![vec![2, 4, 4], vec![-6, 6, 12]].into());
/// let group = edim::factored_cokernel(&ctx, &a)?;
/// let coordinates = group.coordinates(&ctx, &group.generators)?;
/// assert_eq!(coordinates.to_dense(&ctx)?.get(2, 2), 1.into());
/// # Ok::<(), edim::Error>(())
/// ```
pub fn factored_cokernel(ctx: &Context, a: &Matrix) -> Result<FactoredCokernel> {
    with_default_floats(|| {
        let (invariants, projection, generators) = normal_forms::factored_cokernel(ctx, a)?;
        Ok(FactoredCokernel {
            invariants: export(ctx, invariants)?,
            generators,
            projection,
        })
    })
}
