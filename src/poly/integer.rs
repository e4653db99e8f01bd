//! Monic polynomials over Z from their factors, or from the power sums of their roots.

use super::Poly;
use crate::bigint::{Int, bytes_for};
use crate::context::{Context, Meter};
use crate::error::Result;

pub(crate) fn derivative(f: &[Int]) -> Poly {
    (1..f.len()).map(|i| &f[i] * i).collect()
}

/// The product of monic `factors`, of which many may be equal.
pub(crate) fn product_of_powers(ctx: &Context, mut factors: Vec<Poly>) -> Result<Poly> {
    if factors.len() == 1 {
        return Ok(factors.remove(0));
    }
    factors.sort_unstable();
    let (mut product, mut meter) = (vec![Int::ONE], Meter::new(ctx));
    for equal in factors.chunk_by(|f, g| f == g) {
        let (f, count) = (&equal[0], equal.len());
        let numerator = Vec::from_iter(derivative(f).iter().map(|x| x * count));
        let power = match count {
            1 => f.clone(),
            _ => from_power_sums(ctx, count * (f.len() - 1), &numerator, f)?,
        };
        let mut sums = ctx.filled(product.len() + power.len() - 1, Int::ZERO)?;
        for (i, x) in power.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (sum, y) in sums[i..].iter_mut().zip(&product) {
                sum.add_mul(x, y);
                meter.spend(x.limbs() * y.limbs())?;
            }
        }
        product = sums;
    }
    Ok(product)
}

/// The monic `g` of degree `n` with `g' / g = numerator / f`, for a monic `f` of one degree more
/// than the numerator. That fraction generates the power sums, so these are Newton's identities,
/// each with only as many terms as `f` has.
pub(crate) fn from_power_sums(
    ctx: &Context,
    n: usize,
    numerator: &[Int],
    f: &[Int],
) -> Result<Poly> {
    let (degree, mut meter) = (f.len() - 1, Meter::new(ctx));
    let mut reversed = ctx.with_capacity(n + 1)?;
    reversed.push(Int::ONE);
    for k in 1..=n {
        let mut sum = Int::ZERO;
        for j in 1..=degree.min(k) {
            let mut weight = &f[degree - j] * (n - k + j);
            if j < degree {
                weight -= &numerator[degree - 1 - j];
            }
            sum.add_mul(&weight, &reversed[k - j]);
            meter.spend(weight.limbs() * sum.limbs())?;
        }
        ctx.require_memory(bytes_for(sum.bits()))?;
        reversed.push(sum / k);
    }
    reversed.reverse();
    Ok(reversed)
}
