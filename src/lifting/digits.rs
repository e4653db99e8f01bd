//! Lifting with the caller's own modulus and inverse, where the digits themselves are wanted.

use std::cell::Cell;

use crate::bigint::{Int, symmetric};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::DenseMatrix;
use crate::modular::IntegerFactor;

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
    let left = (steps.saturating_mul(v.rows()), p.bits());
    let (a, inverse) = (
        IntegerFactor::new(ctx, a, left)?,
        IntegerFactor::new(ctx, inverse, left)?,
    );
    let (mut digits, mut rest) = (Vec::new(), v.clone());
    while digits.len() < steps && rest.bits() > 0 {
        let reduce = |x: &DenseMatrix| x.map(ctx, |_, _, x| symmetric(&x, p));
        let digit = reduce(&inverse.times(ctx, &reduce(&rest)?)?)?;
        let (product, exact) = (a.times(ctx, &digit)?, Cell::new(true));
        rest = rest.map(ctx, |i, j, x| {
            let (quotient, remainder) = (x - product.entry(i, j)).div_rem(p);
            exact.set(exact.get() && remainder.is_zero());
            quotient
        })?;
        if !exact.get() {
            return Err(Error::argument(
                "invA",
                "must be the inverse of <A> modulo <p>",
            ));
        }
        ctx.grow(&mut digits, 1)?;
        digits.push(digit);
    }
    Ok((digits, rest))
}
