//! Lattice reduction (LLL), short vectors, and gcds and normal forms with small multipliers.

mod block;
mod certificate;
mod definite;
mod delta;
mod echelon;
mod enumeration;
mod few;
mod generators;
mod integral;
mod nearest;
mod products;
#[cfg(test)]
mod proofs;
#[cfg(test)]
mod reduction_tests;
mod rounds;
mod short;
mod small;
mod smith;
mod steering;
#[cfg(test)]
mod tests;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::exact::{IntMatrix, IntRow};
use crate::lifting::integral_solutions;
use crate::matrix::DenseMatrix;
use crate::modular::rank;
use crate::multimodular::FIRST_PRIME;
pub(crate) use delta::Delta;
use echelon::{Goal, Reduced, reduce};
pub(crate) use generators::{basis, basis_with_transform, gram_with_transform, orthogonalised};
pub(crate) use short::short_vectors;
pub(crate) use small::{small_hermite, small_kernel, small_smith, small_solutions};
pub use smith::smith_with_transforms;

/// The gcd and its multipliers.
pub(crate) fn extended_gcd(ctx: &Context, numbers: &[Int]) -> Result<(Int, Vec<Int>)> {
    IntMatrix::require_room(ctx, numbers.len(), numbers.len())?;
    let column = numbers.iter().map(|n| IntRow(vec![n.clone()]));
    let Reduced { form, transform } = reduce(ctx, Goal::Gcd, column)?;
    let Some(first) = transform.first() else {
        return Ok(Default::default());
    };
    let mut multipliers: Vec<_> = first.to_vec();
    multipliers.resize(numbers.len(), Int::ZERO);
    let gcd = form[0].first().cloned().unwrap_or_default();
    Ok((gcd, multipliers))
}

/// The row Hermite form of `a`: pivots are positive, entries above a pivot are at most half of it
/// in size, and zero rows come last.
pub fn hermite(ctx: &Context, a: &DenseMatrix) -> Result<DenseMatrix> {
    IntMatrix::require_room(ctx, a.rows(), a.cols())?;
    IntMatrix::new(reduce(ctx, Goal::Form, rows_of(a))?.form, a.cols()).into_dense(ctx)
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
    if !is_worth_lifting(ctx, a)? {
        let Reduced { form, transform } = with_transform(ctx, rows_of(a), a.cols())?;
        return Ok((
            IntMatrix::new(form, a.cols()).into_dense(ctx)?,
            IntMatrix::new(transform, a.rows()).into_dense(ctx)?,
        ));
    }
    let form = hermite(ctx, a)?;
    // Cramer's rule and Hadamard's bound limit the transform.
    let bits = a.rows() as u64 * (a.bits() + u64::from(a.rows().ilog2()) + 1) + form.bits();
    let (transform, found) = integral_solutions(ctx, a, &form, &(&Int::ONE << bits))?;
    assert!(
        !found.contains(&false),
        "the rows of a Hermite form lie in the lattice"
    );
    Ok((form, transform))
}

/// Independent rows have one transform only. Solving for it at the end takes a small part of the
/// time that carrying it through every step does.
fn is_worth_lifting(ctx: &Context, a: &DenseMatrix) -> Result<bool> {
    const MIN_ROWS: usize = 24;
    Ok((MIN_ROWS..=a.cols()).contains(&a.rows())
        && rank(ctx, a, &FIRST_PRIME.into())?.is_ok_and(|rank| rank == a.rows()))
}

fn with_transform(
    ctx: &Context,
    rows: impl ExactSizeIterator<Item = IntRow>,
    cols: usize,
) -> Result<Reduced> {
    IntMatrix::require_room(ctx, rows.len(), cols.saturating_add(rows.len()))?;
    reduce(ctx, Goal::Transform, rows)
}

fn rows_of(a: &DenseMatrix) -> impl ExactSizeIterator<Item = IntRow> {
    (0..a.rows()).map(|i| a.row(i).into())
}
