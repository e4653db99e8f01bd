//! The elementary divisors at one base: choosing the precision.
//!
//! A bound on the exponent is rarely sharp, so work starts in the cheapest lanes. Each further try
//! costs about three times the one before, and beyond a word exact rows take over.

use std::cmp::Ordering;

use super::deep::deep_levels;
use super::levels::{Levels, levels, weight};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::lifting::{rank, rank_compared_to};
use crate::matrix::DenseMatrix;
use crate::modular::{MAX_NARROW_BASE, Modulus};

/// The largest moduli of two, four and six limbs.
const WORD_MODULI: [u64; 3] = [1 << 22, 1 << 44, 1 << 62];

#[derive(Clone, Copy)]
pub(super) enum Rank {
    Unknown,
    /// The caller's word, which must not lead to a hang if it is wrong.
    Claimed(usize),
    Proven(usize),
}

/// What is known of, or wanted of, the exponents.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// Look no further than this level.
    Last(usize),
    /// No exponent is larger.
    Each(usize),
    /// Their sum is no larger.
    Sum(usize),
}

/// The levels of `a` at `base`. They hold fewer divisors than the rank only under
/// [`Limit::Last`], and differ from a claimed rank if that shows itself wrong.
pub(super) fn local_levels(
    ctx: &Context,
    a: &DenseMatrix,
    base: &Int,
    mut known: Rank,
    limit: Limit,
) -> Result<Levels> {
    let most = match limit {
        Limit::Last(level) => level.saturating_add(1),
        Limit::Each(exponent) | Limit::Sum(exponent) => exponent.max(1),
    };
    let tries = precisions(base, most, matches!(limit, Limit::Each(_)));
    let ends_in_words = tries.last() == Some(&most);
    for precision in tries {
        let mut counts = match levels(ctx, a, Modulus::new(base.clone(), precision))? {
            Ok(counts) => counts,
            split => return Ok(split),
        };
        let found: usize = counts.iter().sum();
        if found >= known.at_most(a) {
            return Ok(Ok(counts));
        }
        let left = known.at_most(a) - found;
        match limit {
            Limit::Last(_) if precision == most => return Ok(Ok(counts)),
            Limit::Each(exponent) if precision >= exponent => counts.push(left),
            Limit::Sum(sum) if weight(&counts) + left * precision >= sum => counts.push(left),
            _ if ends_in_words => continue,
            _ => {
                known = known.reachable(ctx, a)?;
                if found < known.at_most(a) {
                    continue;
                }
            }
        }
        return Ok(Ok(counts));
    }
    let last = if let Limit::Last(level) = limit {
        level.min(usize::MAX - 1)
    } else {
        most
    };
    deep_levels(ctx, a, base, known.at_most(a), last)
}

impl Rank {
    fn at_most(self, a: &DenseMatrix) -> usize {
        match self {
            Self::Unknown => a.rows().min(a.cols()),
            Self::Claimed(rank) | Self::Proven(rank) => rank.min(a.rows()).min(a.cols()),
        }
    }

    /// A number of divisors that a deep enough search is sure to find: 0 for a wrong claim.
    fn reachable(self, ctx: &Context, a: &DenseMatrix) -> Result<Self> {
        Ok(Self::Proven(match self {
            Self::Unknown => rank(ctx, a)?,
            Self::Claimed(claim) if rank_compared_to(ctx, a, claim)? == Ordering::Equal => claim,
            Self::Claimed(_) => 0,
            Self::Proven(rank) => rank,
        }))
    }
}

/// The exponents to try, ascending and at most `most`; at once that one if it is `sharp`.
fn precisions(base: &Int, most: usize, sharp: bool) -> Vec<usize> {
    let Some(base) = base.to::<u64>() else {
        return vec![1];
    };
    let fitting = |modulus: u64| (modulus.ilog(base) as usize).clamp(1, most);
    let cheapest = match base {
        2 => 1 << 16,
        // Byte lanes, where they allow a useful depth.
        3 | 5 => 256,
        _ => MAX_NARROW_BASE as u64,
    };
    let mut tries: Vec<_> = [cheapest]
        .into_iter()
        .chain(WORD_MODULI)
        .map(fitting)
        .collect();
    tries.dedup();
    if sharp && tries.last() == Some(&most) {
        vec![most]
    } else {
        tries
    }
}
