//! Elementary divisors: at one prime, or all of them.

mod all;
mod chain;
mod deep;
mod levels;
mod local;
mod p_part;
mod pieces;
mod ranks;
mod small;
mod sparse;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::bigint::{coprime_base, part_coprime_to};
use crate::lifting::rank_compared_to;
use crate::{Context, Error, Matrix, Result};
use all::dense_divisors;
use chain::Chain;
use local::{Limit, Rank, local_levels};
pub use p_part::{p_part, truncated_p_part};
use pieces::{Pieces, Work};
pub use ranks::{rank, rank_mod};
use small::{is_small, small_divisors};

/// The nonzero elementary divisors of any matrix, ascending and proven.
///
/// ```
/// let a = edim::DenseMatrix::from_words(2, 3, vec![2, 4, 4, -6, 6, 12])?.into();
/// let divisors = edim::elementary_divisors(&edim::Context::default(), &a)?;
/// assert_eq!(divisors, [2.into(), 6.into()]);
/// # Ok::<(), edim::Error>(())
/// ```
pub fn elementary_divisors(ctx: &Context, a: &Matrix) -> Result<Vec<BigInt>> {
    divisors_of_pieces(ctx, Pieces::of(ctx, a, Work::Lifting)?)
}

fn divisors_of_pieces(ctx: &Context, pieces: Pieces<'_>) -> Result<Vec<BigInt>> {
    let Pieces {
        ones,
        mut diagonal,
        blocks,
    } = pieces;
    let is_chain = diagonal.is_empty() && blocks.len() == 1;
    for (scale, block) in blocks {
        let divisors = if is_small(&block) {
            small_divisors(ctx, &block)?
        } else {
            dense_divisors(ctx, &block)?.divisors(ctx)?
        };
        diagonal.extend(divisors.into_iter().map(|divisor| divisor * &scale));
    }
    if is_chain {
        return Ok([ctx.filled(ones, BigInt::one())?, diagonal].concat());
    }
    Chain::of_diagonal(ctx, ones, diagonal)?.divisors(ctx)
}

/// The parts of the `rank` nonzero elementary divisors at the primes that divide `factors`, or
/// `None` if `rank` shows itself wrong.
///
/// The factors need not be prime or coprime. With a multiple of the determinant among them, these
/// are the elementary divisors.
pub fn elementary_divisors_at(
    ctx: &Context,
    a: &Matrix,
    factors: &[BigInt],
    rank: usize,
) -> Result<Option<Vec<BigInt>>> {
    if factors.iter().any(Zero::is_zero) {
        return Err(Error::argument("det", "must not be zero"));
    }
    let (pieces, bases) = (
        Pieces::of(ctx, a, Work::Lifting)?,
        coprime_base(ctx, factors.iter().cloned())?,
    );
    // Elimination modulo a long cofactor takes longer than finding all divisors with no help.
    let direct = bases.last().is_none_or(|base| base.bits() <= 62)
        && pieces.ones + pieces.diagonal.len() == 0;
    if let [(scale, block)] = &pieces.blocks[..]
        && direct
        && scale.is_one()
    {
        if rank_compared_to(ctx, block, rank)? != Ordering::Equal {
            return Ok(None);
        }
        let (mut chain, mut holds) = (Chain::new(rank), true);
        chain.multiply_parts(ctx, bases, |base| {
            let levels = local_levels(
                ctx,
                block,
                base,
                Rank::Proven(rank),
                Limit::Last(usize::MAX),
            )?;
            holds &= levels
                .as_ref()
                .map_or(true, |levels| levels.iter().sum::<usize>() == rank);
            Ok(if holds { levels } else { Ok(Vec::new()) })
        })?;
        return holds.then(|| chain.divisors(ctx)).transpose();
    }
    let (divisors, wanted) = (
        divisors_of_pieces(ctx, pieces)?,
        bases.into_iter().product(),
    );
    let restricted = ctx.map(0, divisors.iter(), |divisor| {
        Ok(divisor / part_coprime_to(divisor, &wanted))
    })?;
    Ok((divisors.len() == rank).then_some(restricted))
}
