//! Guessing that the cokernel of a minor is one long cyclic summand beside a part of short exponent.
//!
//! That is how a maximal minor of a singular or rectangular matrix looks: the long summand is
//! spurious, and makes its inverse and its determinant far longer than any divisor that is wanted.

use crate::bigint::{Int, gcd, invert, lcm, part_coprime_to, smooth_part};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::Sample;
use crate::matmul::multiply;
use crate::multimodular::Correction;

/// Four solves may all lose a small prime from their denominators, but hardly more than this.
const LOST_FACTORS: i64 = 8 * 3 * 5;
/// Two solves on each side often take a cokernel for cyclic at a smaller prime when it is not.
const MIN_CYCLIC_PRIME: u64 = 1 << 8;

/// The claim that `scale` times the inverse is the `correction`, up to integers.
pub(super) struct CyclicGuess {
    pub scale: Int,
    /// The order of the summand. It is coprime to `scale`, and divides the denominators of both
    /// samples.
    pub order: Int,
    /// There is no correction for the order 1.
    pub correction: Option<Correction>,
}

/// The part of a sample's denominator that is never taken for cyclic.
pub(super) fn short_part(denominator: &Int) -> Int {
    smooth_part(denominator, MIN_CYCLIC_PRIME)
}

impl CyclicGuess {
    /// Guesses from samples `w M^-1` of the minor and `(M^-1 y)^T` of its transpose.
    pub fn new(ctx: &Context, left: &Sample, right: &Sample) -> Result<Self> {
        let exponent = lcm(&left.denominator, &right.denominator);
        let pairing = multiply(ctx, &left.weights, &right.numerators.transposed(ctx)?)?;
        let at = |i, j| pairing.entry(i, j);
        // Where the cokernel is cyclic, the pairing has rank one.
        let cyclic = gcd(
            &(at(0, 0) * at(1, 1) - at(0, 1) * at(1, 0)),
            &gcd(&left.denominator, &right.denominator),
        );
        let doubtful = short_part(&exponent) * (&exponent / cyclic) * gcd(&at(0, 0), &exponent);
        let order = part_coprime_to(&exponent, &(doubtful * LOST_FACTORS));
        let scale = exponent / &order * LOST_FACTORS;
        if order.is_one() {
            return Ok(Self {
                scale,
                order,
                correction: None,
            });
        }
        // With u and v the first numerators, this factor makes w (u v / order) equal to w M^-1 scale.
        let inverse = invert(&(at(0, 0) * (&left.denominator / &order)), &order);
        let factor = (inverse.expect("doubtful primes are gone") * &scale).mod_floor(&order);
        let reduced = |sample: &Sample, factor: &Int| {
            let (row, nanos) = (sample.numerators.row(0), 2 * order.limbs().pow(2));
            ctx.map(row.len() * nanos, 0..row.len(), |j| {
                Ok((factor * &*row.view(j)).mod_floor(&order))
            })
        };
        let (column, row) = (reduced(right, &Int::ONE)?, reduced(left, &factor)?);
        let correction = Some(Correction::new(ctx, order.clone(), &column, row)?);
        Ok(Self {
            scale,
            order,
            correction,
        })
    }
}
