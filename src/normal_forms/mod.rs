//! Bases of lattices: Hermite and Smith forms, kernels, cokernels and integer solutions.
//!
//! Each function here checks its arguments and chooses between the two paths.

mod dense;
mod sparse;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matmul;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix, Work, is_sparse};
use crate::sparse::{Recurrence, Vector, rows};

/// The matrix for the dense path, or `None` for the sparse one.
fn as_dense<'a>(ctx: &Context, a: &'a Matrix) -> Result<Option<&'a DenseMatrix>> {
    Ok(match a {
        Matrix::Dense(dense) if !is_sparse(ctx, a, Work::Lifting)? => Some(dense),
        _ => None,
    })
}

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
    match as_dense(ctx, a)? {
        Some(a) => dense::hermite(ctx, a),
        None => sparse::hermite(ctx, a),
    }
}

/// [`hermite_form`] `H` and a unimodular `L` with `L * a = H`, as `(H, L)`.
pub fn hermite_form_with_transform(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix)> {
    match as_dense(ctx, a)? {
        Some(a) => dense::hermite_with_transform(ctx, a),
        None => sparse::hermite_with_transform(ctx, a),
    }
}

/// The Smith form `S` and unimodular `L` and `R` with `L * a * R = S`, as `(S, L, R)`.
pub fn smith_form_with_transforms(
    ctx: &Context,
    a: &Matrix,
) -> Result<(DenseMatrix, DenseMatrix, DenseMatrix)> {
    match as_dense(ctx, a)? {
        Some(a) => dense::smith_with_transforms(ctx, a),
        None => sparse::smith_with_transforms(ctx, a),
    }
}

pub(crate) fn determinant(ctx: &Context, a: &Matrix) -> Result<Int> {
    if a.rows() != a.cols() {
        let problem = format!("must be square, not {} x {}", a.rows(), a.cols());
        return Err(Error::argument("A", problem));
    }
    match as_dense(ctx, a)? {
        Some(a) => dense::determinant(ctx, a),
        None => sparse::determinant(ctx, a),
    }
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
    match as_dense(ctx, a)? {
        Some(a) => dense::kernel(ctx, a),
        None => sparse::kernel(ctx, a, None),
    }
}

pub(crate) fn kernel_mod(ctx: &Context, a: &Matrix, m: &Int) -> Result<DenseMatrix> {
    if !m.is_positive() {
        return Err(Error::argument("m", "must be at least 1"));
    }
    match as_dense(ctx, a)? {
        Some(a) => dense::kernel_mod(ctx, a, m),
        None => sparse::kernel(ctx, a, Some(m)),
    }
}

/// For each row `v` of `b`, an integer `x` with `x * a = v`. Where there is none, the flag is false
/// and the row is zero. `a` may have any shape and rank.
pub fn solve_integral(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<(DenseMatrix, Vec<bool>)> {
    if b.rows() == 0 {
        return Ok((DenseMatrix::zero(ctx, 0, a.rows())?, Vec::new()));
    } else if b.cols() != a.cols() {
        let problem = format!("must have rows of length {}, not {}", a.cols(), b.cols());
        return Err(Error::argument("B", problem));
    }
    match as_dense(ctx, a)? {
        Some(a) => dense::solutions(ctx, a, &*b.to_dense(ctx)?),
        None => sparse::solutions(ctx, a, b),
    }
}

/// The Hermite basis of the integer vectors in the rational span of the rows.
pub fn saturation(ctx: &Context, a: &Matrix) -> Result<DenseMatrix> {
    match as_dense(ctx, a)? {
        Some(a) => dense::saturation(ctx, a),
        None => sparse::saturation(ctx, a),
    }
}

/// The projection onto a cokernel.
pub(crate) enum Projection {
    Explicit(Matrix),
    /// A substitution, where there are so many infinite summands that a matrix would take most of
    /// the time.
    Implicit(Recurrence),
}

/// The invariants, the projection and the generators. The matrices are stored as `a` is.
pub(crate) fn cokernel(ctx: &Context, a: &Matrix) -> Result<(Vec<Int>, Matrix, Matrix)> {
    let (invariants, projection, generators) = implicit_cokernel(ctx, a)?;
    let projection = match projection {
        Projection::Explicit(projection) => projection,
        Projection::Implicit(projection) => written(ctx, projection, &invariants, true)?,
    };
    Ok((invariants, projection, generators))
}

/// [`cokernel`] for a caller that may not need all of the projection.
pub(crate) fn implicit_cokernel(
    ctx: &Context,
    a: &Matrix,
) -> Result<(Vec<Int>, Projection, Matrix)> {
    if let Some(a) = as_dense(ctx, a)? {
        let group: dense::Cokernel = dense::cokernel(ctx, a)?;
        let projection = Projection::Explicit(group.projection.into());
        return Ok((group.invariants, projection, group.generators.into()));
    }
    let (invariants, projection, generators) = sparse::cokernel(ctx, a)?;
    let generators = stored(ctx, generators, a.cols(), is_stored_sparsely(a))?;
    let torsion = finite(&invariants).len();
    let projection = if is_stored_sparsely(a) && projection.is_worth_keeping(ctx, torsion)? {
        Projection::Implicit(projection)
    } else {
        Projection::Explicit(written(
            ctx,
            projection,
            &invariants,
            is_stored_sparsely(a),
        )?)
    };
    Ok((invariants, projection, generators))
}

/// The invariants before the zeros.
pub(crate) fn finite(invariants: &[Int]) -> &[Int] {
    &invariants[..invariants.partition_point(|order| !order.is_zero())]
}

/// The projection as a matrix. Each coordinate is reduced by its invariant, as far as those are
/// given.
pub(crate) fn written(
    ctx: &Context,
    projection: Recurrence,
    invariants: &[Int],
    sparsely: bool,
) -> Result<Matrix> {
    let width = projection.width;
    let rows = projection.solve(ctx, finite(invariants))?;
    stored(ctx, rows, width, sparsely)
}

/// `a * b`, which is sparse if both factors are.
pub fn product(ctx: &Context, a: &Matrix, b: &Matrix) -> Result<Matrix> {
    // A host's empty list of rows has no width to compare.
    if a.rows() == 0 && !is_stored_sparsely(a) {
        return Ok(DenseMatrix::zero(ctx, 0, b.cols())?.into());
    } else if b.rows() != a.cols() {
        let problem = format!("must have {} rows, not {}", a.cols(), b.rows());
        return Err(Error::argument("B", problem));
    }
    let sparsely = is_stored_sparsely(a) && is_stored_sparsely(b);
    if let Some(rows) = sparse::product(ctx, a, b)? {
        return stored(ctx, rows, b.cols(), sparsely);
    }
    let product = matmul::multiply(ctx, &*a.to_dense(ctx)?, &*b.to_dense(ctx)?)?;
    Ok(if sparsely {
        SparseMatrix::from_dense(ctx, &product)?.into()
    } else {
        product.into()
    })
}

fn is_stored_sparsely(a: &Matrix) -> bool {
    matches!(a, Matrix::Sparse(_))
}

fn stored(ctx: &Context, rows: Vec<Vector>, cols: usize, sparsely: bool) -> Result<Matrix> {
    Ok(if sparsely {
        rows::into_sparse(ctx, rows, cols)?.into()
    } else {
        rows::to_dense(ctx, &rows, cols)?.into()
    })
}
