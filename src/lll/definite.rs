//! Proven reduction of a positive definite Gram matrix, and size reduction by a reduced basis.

use super::certificate::Frame;
use super::delta::Delta;
use super::few::few_by_gram;
use super::integral::ExactBasis;
use super::products::{difference, identity};
use super::steering::Steered;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::DenseMatrix;

/// Up to this [`size`], exact LLL is quicker than steering.
const MAX_UNSTEERED_SIZE: u64 = 160;
/// Up to this [`size`], exact Gram-Schmidt is the quicker proof.
const MAX_EXACT_SIZE: u64 = 300;

/// About the length of the determinant, and no less than for entries of 16 bits.
fn size(gram: &DenseMatrix) -> u64 {
    gram.rows() as u64 * gram.bits().max(16)
}

fn steered(ctx: &Context, gram: &DenseMatrix, delta: &Delta) -> Result<Steered> {
    let mut steered = Steered::new(gram.clone());
    if gram.rows() > 1 && size(gram) > MAX_UNSTEERED_SIZE {
        steered.reduce(ctx, delta)?;
    }
    Ok(steered)
}

/// The transform to a reduced basis, or `None` if the symmetric `gram` is not positive definite.
pub(super) fn reduce(
    ctx: &Context,
    gram: &DenseMatrix,
    delta: &Delta,
) -> Result<Option<DenseMatrix>> {
    if let Some(transform) = few_by_gram(ctx, gram, delta) {
        return Ok(Some(transform));
    }
    let steered = steered(ctx, gram, delta)?;
    let n = gram.rows();
    if size(&steered.gram) > MAX_EXACT_SIZE
        && let Some(frame) = Frame::new(ctx, &steered.gram)?
    {
        let mut products = frame.products.clone();
        let multiples = frame.size_reduce(ctx, &mut products, &|i| i)?;
        if frame.proves_reduced(&products, delta.to_float()) {
            let last = difference(ctx, &identity(ctx, n)?, &multiples)?;
            return steered.followed_by(ctx, last).map(Some);
        }
    }
    let exact = ExactBasis::reduced(ctx, &steered.gram, delta)?;
    exact
        .map(|mut exact| steered.followed_by(ctx, exact.take_transform(ctx)?))
        .transpose()
}

/// [`reduce`] with the exact Gram-Schmidt data, whose coefficients are at most 1/2.
pub(super) fn reduce_exactly(
    ctx: &Context,
    gram: &DenseMatrix,
    delta: &Delta,
) -> Result<Option<(DenseMatrix, ExactBasis)>> {
    let steered = steered(ctx, gram, delta)?;
    let Some(mut exact) = ExactBasis::reduced(ctx, &steered.gram, delta)? else {
        return Ok(None);
    };
    let transform = steered.followed_by(ctx, exact.take_transform(ctx)?)?;
    Ok(Some((transform, exact)))
}

/// The combinations of a reduced basis, with this Gram matrix, that are near some vectors.
/// The vectors have these scalar `products` with the basis.
pub(super) fn nearest_combinations(
    ctx: &Context,
    gram: &DenseMatrix,
    products: &DenseMatrix,
) -> Result<DenseMatrix> {
    let n = gram.rows();
    match Frame::new(ctx, gram)? {
        Some(frame) => frame.size_reduce(ctx, &mut frame.products_of(ctx, products)?, &|_| n),
        None => DenseMatrix::zero(ctx, products.rows(), n),
    }
}
