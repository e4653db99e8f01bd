//! Lübeck's algorithm: the local Smith form at a base b, without a bound on the valuations.
//!
//! F. Lübeck, "On the computation of elementary divisors of integer matrices", J. Symbolic Comput.
//! 33 (2002). Rows that depend on the others modulo b are reduced by them and divided by b, over Z,
//! until they no longer do. No precision is chosen in advance, and a valuation without new pivots
//! costs a product with the remaining rows only.

use crate::bigint::{Int, gcd, remove_factor, symmetric};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::matmul::{IntegerFactor, Modulus};
use crate::matrix::DenseMatrix;
use crate::modular::{Keep, Pluq, Valuations, rank_profile};

/// One step divides by as many factors b as fit two limbs.
const STEP_BITS: u64 = 22;

/// About how long it takes to divide `left` rows by `bits` bits, if so many valuations occur.
pub(super) fn luebeck_nanos(
    ctx: &Context,
    a: &DenseMatrix,
    valuations_seen: usize,
    left: usize,
    bits: u64,
) -> f64 {
    let [round, step] = costs::luebeck_steps(ctx, (a.rows(), a.cols()), a.bits(), left);
    valuations_seen as f64 * round + (bits / STEP_BITS) as f64 * step
}

/// Counts the valuations up to `last`, and ends early once it has `rank` divisors or more.
pub(super) fn luebeck(
    ctx: &Context,
    a: &DenseMatrix,
    base: &Int,
    rank: usize,
    last: usize,
) -> Result<Valuations> {
    let step = Modulus::new(
        base.clone(),
        (STEP_BITS / (base - 1u32).bits()).max(1) as usize,
    );
    let (mut a, mut counts, mut found) = (a.clone(), Vec::new(), 0);
    loop {
        // The pivot rows of lower valuations come first, so they are chosen again.
        let minor = match rank_profile(ctx, &a, base)? {
            Ok(minor) => minor,
            Err(factor) => return Ok(Err(factor)),
        };
        counts.push(minor.rank - found);
        found = minor.rank;
        if found >= rank || counts.len() > last {
            return Ok(Ok(counts));
        }
        let ((rows, others), cols) = (minor.rows.split_at(found), &minor.cols[..found]);
        let lu = Pluq::of(
            ctx,
            &a.submatrix(ctx, rows, cols)?,
            step.clone(),
            Keep::Factors,
        )?;
        let lu = lu.expect("a minor of unit pivots");
        let left = (others.len(), step.value.bits());
        let (pivots, mut rest) = (a.select_rows(ctx, rows)?, a.select_rows(ctx, others)?);
        let factor = IntegerFactor::new(ctx, &pivots, left)?;
        let all = ctx.collect(0..others.len())?;
        let reduce = |x: DenseMatrix| x.map(ctx, |_, _, x| symmetric(&x, &step.value));
        // The valuations passed here have no pivots; the next rank profile counts the last one.
        let mut divisions = 0;
        while counts.len() + divisions <= last + 1 {
            ctx.advance_untimed("dividing rows", found as f64 / rank as f64)?;
            let weights = reduce(lu.solve(ctx, &rest.submatrix(ctx, &all, cols)?)?)?;
            let product = factor.times(ctx, &weights)?;
            rest = rest.map(ctx, |i, j, x| x - product.entry(i, j))?;
            let times = common_valuation(ctx, &rest, &step)?;
            let divisor = base.pow(times);
            rest = rest.map(ctx, |_, _, x| x / &divisor)?;
            divisions += times;
            if times < step.exponent {
                break;
            }
        }
        counts.resize((counts.len() + divisions - 1).min(last + 1), 0);
        if counts.len() > last {
            return Ok(Ok(counts));
        }
        let stacked = pivots
            .nonempty_rows()
            .chain(rest.nonempty_rows())
            .map(Into::into);
        a = DenseMatrix::from_rows(ctx, a.rows(), a.cols(), stacked)?;
    }
}

/// How often the base divides all entries, up to the exponent of `modulus`.
fn common_valuation(ctx: &Context, a: &DenseMatrix, modulus: &Modulus) -> Result<usize> {
    let mut common = modulus.value.clone();
    for row in a.nonempty_rows() {
        ctx.check()?;
        for rest in row
            .iter()
            .map(|entry| entry % &modulus.value)
            .filter(|rest| !rest.is_zero())
        {
            common = gcd(&common, &rest);
        }
    }
    Ok(remove_factor(&mut common, &modulus.base))
}
