//! The one big integer, and number theory on single integers.

mod euclid;
mod factors;
mod fourier;
mod fractions;
mod gcd;
mod in_place;
mod int;
pub(crate) mod limbs;
mod operators;
mod powers;
mod primes;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::error::Result;

pub(crate) use factors::{
    cheap_factors, coprime_base, part_coprime_to, remove_factor, smooth_part, valuation,
};
pub(crate) use fractions::{likeliest_fraction, rational_from_residue};
pub(crate) use gcd::{bezout, gcd, gcd_with_all, invert, invert_word, lcm};
pub(crate) use in_place::{ExactDivisor, sum_of_squares};
pub(crate) use int::Int;
pub(crate) use limbs::{WordDivisor, inverse_of_odd};
pub(crate) use powers::Powers;
pub(crate) use primes::{is_prime, is_small_prime, small_primes};

/// `x` modulo `m`, in `0..m`.
pub(crate) fn residue(x: &Int, m: u64) -> u64 {
    x.residue(WordDivisor::new(m))
}

/// `x` modulo `m`, in `]-m/2, m/2]`.
pub(crate) fn symmetric(x: &Int, m: &Int) -> Int {
    let rest = x.mod_floor(m);
    if rest > m >> 1 { rest - m } else { rest }
}

/// [`Context::check`] for a loop that is over in a moment unless `x` is long. On a short number a
/// check would cost as much as a step.
pub(crate) fn check_if_long(ctx: &Context, x: &Int) -> Result<()> {
    if x.limbs() > 64 {
        ctx.check()?;
    }
    Ok(())
}

/// About the memory of an integer of this length.
pub(crate) fn bytes_for(bits: u64) -> usize {
    size_of::<Int>() + if bits < 64 { 0 } else { bits as usize / 8 + 24 }
}
