//! Lifting with the caller's own modulus and inverse, where the digits themselves are wanted.

use crate::bigint::{Int, symmetric};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::DenseMatrix;
use crate::modular::{IntegerFactor, plain_product};

/// Many solutions end within so many digits, before packing the matrices has paid.
const PLAIN_STEPS: usize = 4;
/// For smaller matrices it never does.
const MIN_PACKED_ENTRIES: usize = 256;

/// Up to `steps` symmetric digits of the solution of `x * a = v`, and what is left of `v`.
pub(crate) fn p_adic_digits(
    ctx: &Context,
    a: &DenseMatrix,
    inverse: &DenseMatrix,
    p: &Int,
    steps: usize,
    v: &DenseMatrix,
) -> Result<(Vec<DenseMatrix>, DenseMatrix)> {
    if *p < Int::from(2) {
        return Err(Error::argument("p", "must be at least 2"));
    }
    if (inverse.rows(), inverse.cols()) != (a.cols(), a.rows()) {
        return Err(Error::argument(
            "invA",
            format!("must be {} x {}", a.cols(), a.rows()),
        ));
    }
    v.require_cols("v", a.cols())?;
    let (mut digits, mut rest) = (Vec::new(), v.clone().into_entries(ctx)?.into_integers());
    let mut factors = None;
    while digits.len() < steps && !rest.iter().all(Int::is_zero) {
        if digits.len() == PLAIN_STEPS && a.rows() * a.cols() >= MIN_PACKED_ENTRIES {
            let left = ((steps - PLAIN_STEPS).saturating_mul(v.rows()), p.bits());
            factors = Some([
                IntegerFactor::new(ctx, inverse, left)?,
                IntegerFactor::new(ctx, a, left)?,
            ]);
        }
        let times = |left: &DenseMatrix, index: usize| match &factors {
            Some(factors) => factors[index].times(ctx, left),
            None => plain_product(ctx, left, [inverse, a][index]),
        };
        let reduced = |values: &[Int], cols| {
            let residues: Vec<_> = values.iter().map(|x| symmetric(x, p)).collect();
            DenseMatrix::new(v.rows(), cols, residues.into())
        };
        let unreduced = times(&reduced(&rest, a.cols()), 0)?.into_entries(ctx)?;
        let digit = reduced(&unreduced.into_integers(), a.rows());
        let product = times(&digit, 1)?.into_entries(ctx)?;
        for (k, entry) in rest.iter_mut().enumerate() {
            *entry -= &*product.all().view(k);
            let problem = || Error::argument("invA", "must be the inverse of <A> modulo <p>");
            *entry = entry.exact_quotient(p).ok_or_else(problem)?;
        }
        ctx.check()?;
        ctx.grow(&mut digits, 1)?;
        digits.push(digit);
    }
    Ok((digits, DenseMatrix::new(v.rows(), v.cols(), rest.into())))
}
