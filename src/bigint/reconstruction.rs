//! Rational reconstruction: fractions from residues, by the Euclidean algorithm.
//!
//! The method is Wang's, "A p-adic algorithm for univariate partial fractions" (1981). Without
//! bounds it is Monagan's, "Maximal quotient rational reconstruction" (2004).

use super::euclid::{Euclid, LARGE_QUOTIENT_BITS};
use super::{Int, check_if_long, gcd};
use crate::context::Context;
use crate::error::{Error, Result};

impl Euclid<1> {
    /// Each remainder is its factor times `x`, modulo `m`.
    fn of_residue(x: &Int, m: &Int) -> Self {
        Self {
            remainders: [m.clone(), x.mod_floor(m)],
            factors: [[Int::ZERO, Int::ONE]],
        }
    }

    /// The current remainder over its factor, with a positive denominator.
    fn fraction(&self) -> (Int, Int) {
        let factor = &self.factors[0][1];
        (&self.remainders[1] * factor.signum(), factor.abs())
    }
}

/// Maximal quotient rational reconstruction: the fraction congruent to `x` modulo `m` that is
/// smallest in numerator times denominator, if it stands out. The caller must prove this guess.
pub(crate) fn rational_reconstruction(
    ctx: &Context,
    x: &Int,
    m: &Int,
) -> Result<Option<(Int, Int)>> {
    let mut euclid = Euclid::of_residue(x, m);
    let (mut best, mut gap_to_beat) = (None, LARGE_QUOTIENT_BITS - 1);
    while euclid.remainders[0].bits() > gap_to_beat {
        check_if_long(ctx, m)?;
        if euclid.gap() > gap_to_beat {
            (best, gap_to_beat) = (Some(euclid.fraction()), euclid.gap());
        }
        // After a gap like that, a larger one is not worth the other half of the work.
        if euclid.remainders[1].is_zero()
            || gap_to_beat >= 2 * LARGE_QUOTIENT_BITS && m.limbs() > 64
        {
            break;
        }
        euclid.step();
        euclid.skip_to(0, &|| ctx.check())?;
    }
    Ok(best)
}

/// The first fraction `r / s` congruent to `x` with `|r| < k`, if `s <= l` is coprime to `n`.
pub(crate) fn rational_from_residue(
    ctx: &Context,
    n: &Int,
    k: &Int,
    l: &Int,
    x: &Int,
) -> Result<Option<(Int, Int)>> {
    if !n.is_positive() {
        return Err(Error::argument("n", "must be positive"));
    }
    if !k.is_positive() {
        return Ok(None);
    }
    let mut euclid = Euclid::of_residue(x, n);
    while euclid.remainders[1] >= *k {
        check_if_long(ctx, n)?;
        euclid.step();
        euclid.skip_to(k.bits(), &|| ctx.check())?;
    }
    Ok(Some(euclid.fraction()).filter(|(_, s)| s <= l && gcd(s, n).is_one()))
}
