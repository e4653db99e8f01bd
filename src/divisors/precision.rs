//! The local Smith form at a base b: the choice of the precision k in b^k.
//!
//! A bound on the exponent is rarely sharp, so work starts in the cheapest lanes. While divisors
//! are left it starts again at a higher precision, on all of the matrix or on a lifted complement, or goes
//! over to Lübeck's algorithm, whichever costs least.

use super::chain::valuation_sum;
use super::complement::{complement_nanos, valuations_by_complement};
use super::luebeck::{luebeck, luebeck_nanos};
use crate::bigint::{Int, gcd, remove_factor};
use crate::context::{Context, costs};
use crate::error::Result;
use crate::exact::{Collapsed, collapse};
use crate::lifting::rank;
use crate::matmul::{Kernel, Modulus};
use crate::matrix::DenseMatrix;
use crate::modular::{FactorFound, HALF_WORD_MODULUS, Valuations, valuations, valuations_in_words};
use crate::multimodular::FIRST_PRIME;

/// Elimination in words neither polls nor uses threads.
const MAX_UNCHECKED_NANOS: f64 = 1e6;
/// The largest moduli of two, four and six limbs.
const WORD_MODULI: [i64; 3] = [1 << 24, 1 << 48, 1 << 62];

#[derive(Clone, Copy)]
pub(super) enum Rank {
    Unknown,
    /// The caller's word, which must not lead to a hang if it is wrong.
    Claimed(usize),
    Proven(usize),
}

/// What is known of the valuations, or wanted of them.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    /// No larger valuation is wanted.
    Last(usize),
    /// No valuation is larger.
    Each(usize),
    /// No valuation is larger, and the last is likely to be as large.
    Reached(usize),
    /// The sum of the valuations is no larger.
    Sum(usize),
}

/// A matrix as the choice of precision sees it.
pub(crate) trait Operand {
    /// Its exact rows, if this process has them all by now.
    fn whole(&self) -> Option<&DenseMatrix>;
    /// Without the exact rows, the shape is asked for only after [`Self::valuations`].
    fn shape(&self) -> (usize, usize);
    /// Counts the valuations below the exponent of `modulus`.
    fn valuations(&self, ctx: &Context, modulus: Modulus) -> Result<Valuations>;
    /// The rank over Q. A lower bound will do if it reaches `claim`.
    fn rank(&self, ctx: &Context, claim: usize) -> Result<usize>;
}

impl Operand for DenseMatrix {
    fn whole(&self) -> Option<&DenseMatrix> {
        Some(self)
    }

    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.cols())
    }

    fn valuations(&self, ctx: &Context, modulus: Modulus) -> Result<Valuations> {
        valuations(ctx, self, modulus)
    }

    fn rank(&self, ctx: &Context, _: usize) -> Result<usize> {
        rank(ctx, self)
    }
}

/// Counts the valuations of `a` at `base`. The counts hold fewer divisors than the rank only under
/// [`Limit::Last`], and differ from a claimed rank if that shows itself wrong.
pub(super) fn local_smith_form(
    ctx: &Context,
    a: &dyn Operand,
    base: &Int,
    mut known: Rank,
    limit: Limit,
) -> Result<Valuations> {
    let whole = a.whole();
    if whole.is_some_and(|a| a.rows().min(a.cols()) == 0) {
        return Ok(Ok(Vec::new()));
    }
    let most = match limit {
        Limit::Last(last) => last.saturating_add(1),
        Limit::Each(exponent) | Limit::Reached(exponent) | Limit::Sum(exponent) => exponent.max(1),
    };
    let in_a_word = largest_exponent(base, WORD_MODULI[2]);
    let mut precision = match limit {
        Limit::Reached(_) if most <= in_a_word => most,
        Limit::Last(_) => first_precision(ctx, base, most),
        _ => first_precision(ctx, base, usize::MAX).min(most),
    };
    let mut collapsible = whole
        .filter(|a| matches!(limit, Limit::Last(_)) && most > in_a_word && a.has_long_entries());
    let in_words =
        |precision| whole.and_then(|a| Some((a, base_in_words(ctx, a, base, precision)?)));
    let mut lifted = None;
    loop {
        let counts = match (
            lifted,
            in_words(precision).filter(|_| precision <= in_a_word),
        ) {
            (_, Some((a, word))) => {
                // A lane costs the same whatever it holds.
                let in_half = largest_exponent(base, HALF_WORD_MODULUS);
                let is_half = word != 2 && precision <= in_half;
                precision = most.min(if is_half { in_half } else { in_a_word });
                valuations_in_words(ctx, a, word, precision)
            }
            (Some(a), _) => {
                valuations_by_complement(ctx, a, Modulus::new(base.clone(), precision))?
            }
            _ => a.valuations(ctx, Modulus::new(base.clone(), precision))?,
        };
        let mut counts = match counts {
            Ok(counts) => counts,
            factor => return Ok(factor),
        };
        let found: usize = counts.iter().sum();
        let is_open = found < known.at_most(a) && precision < most;
        // One more pass in words costs less than proving the rank or Lübeck's algorithm.
        if is_open
            && matches!(limit, Limit::Last(_))
            && precision < in_a_word
            && in_words(in_a_word).is_some()
        {
            precision = in_a_word.min(most);
            continue;
        }
        if is_open && most > in_a_word {
            if let Some(a) = collapsible.take()
                && let Some(collapsed) = collapse(ctx, a)?
            {
                return collapsed_valuations(ctx, collapsed, base, known, most - 1);
            }
            // Divisors of the highest valuation so far suggest higher ones, rather than zeros.
            let goes_on = counts.len() == precision && counts[precision - 1] > 0;
            if !(goes_on && precision < largest_exponent(base, FIRST_PRIME)) {
                known = known.reachable(ctx, a)?;
            }
        }
        let Some(left @ 1..) = known.at_most(a).checked_sub(found) else {
            return Ok(Ok(counts));
        };
        // No divisor that is left has a higher valuation than `highest`, and one may reach
        // `likely`.
        let (highest, likely) = match limit {
            Limit::Last(_) if precision == most => return Ok(Ok(counts)),
            Limit::Last(_) => (most, 0),
            Limit::Each(exponent) => (exponent, 0),
            Limit::Reached(exponent) => (exponent, exponent),
            Limit::Sum(sum) => {
                let rest = sum.saturating_sub(valuation_sum(&counts));
                (rest.saturating_sub((left - 1) * precision), rest / left)
            }
        };
        if highest <= precision {
            counts.push(left);
            return Ok(Ok(counts));
        }
        let wider = precisions(ctx, base).find(|&wider| wider > precision);
        precision = wider.unwrap_or(2 * precision).max(likely).min(highest);
        // Both other methods take an elimination in lanes of 16 bits, and more.
        let is_wide = precision > largest_exponent(base, 1 << 16);
        let Some(a) = a.whole().filter(|_| is_wide) else {
            continue;
        };
        let bits = |precision| (base - 1).bits().saturating_mul(precision as u64);
        let by_complement = |precision| complement_nanos(ctx, a, base, counts[0], bits(precision));
        let by_elimination = costs::elimination_modulo(ctx, a.shape(), bits(precision));
        let (nanos, seen) = (
            by_complement(precision),
            counts.iter().filter(|&&count| count > 0),
        );
        let rounds = seen.count() + left.min(precision);
        if luebeck_nanos(ctx, a, rounds, left, bits(precision)) < by_elimination.min(nanos) {
            let last = match limit {
                Limit::Last(last) => last.min(usize::MAX - 1),
                _ => most,
            };
            return luebeck(ctx, a, base, known.at_most(a), last);
        }
        lifted = (nanos < by_elimination).then_some(a);
        // More digits cost little beside the inverse that lifting starts from.
        while lifted.is_some() && precision < highest && by_complement(2 * precision) < 2.0 * nanos
        {
            precision = highest.min(2 * precision);
        }
    }
}

/// Counts the valuations up to `last` of a matrix that has collapsed.
fn collapsed_valuations(
    ctx: &Context,
    Collapsed { diagonal, rest }: Collapsed,
    base: &Int,
    known: Rank,
    last: usize,
) -> Result<Valuations> {
    let known = match known {
        Rank::Unknown => Rank::Unknown,
        Rank::Claimed(rank) => Rank::Claimed(rank.saturating_sub(diagonal.len())),
        Rank::Proven(rank) => Rank::Proven(rank - diagonal.len()),
    };
    let mut counts = match local_smith_form(ctx, &rest, base, known, Limit::Last(last))? {
        Ok(counts) => counts,
        factor => return Ok(factor),
    };
    for mut entry in diagonal {
        ctx.check()?;
        let (exponent, common) = (remove_factor(&mut entry, base), gcd(&entry, base));
        if !common.is_one() {
            return Ok(Err(FactorFound(common)));
        } else if exponent <= last {
            counts.resize(counts.len().max(exponent + 1), 0);
            counts[exponent] += 1;
        }
    }
    Ok(Ok(counts))
}

/// The base, if words are quicker than the microkernel at this precision.
fn base_in_words(ctx: &Context, a: &DenseMatrix, base: &Int, precision: usize) -> Option<u64> {
    let word = base
        .to::<u64>()
        .filter(|&word| word == 2 || word % 2 == 1 && word < 1 << 62)?;
    let bits = ((word as f64).log2() * precision as f64).ceil().min(62.0) as u64;
    // In the microkernel each valuation is a pass of its own.
    let passes = if precision > 1 { 2.0 } else { 1.0 };
    let in_microkernel = passes * costs::elimination_modulo(ctx, (a.rows(), a.cols()), bits);
    (costs::word_smith_form(a.shape(), word == 2, bits) < in_microkernel.min(MAX_UNCHECKED_NANOS))
        .then_some(word)
}

/// The exponent of the highest power of `base` up to `modulus`, and at least 1.
fn largest_exponent(base: &Int, modulus: i64) -> usize {
    base.word()
        .map_or(1, |base| modulus.ilog(base).max(1) as usize)
}

/// The precisions that are worth a pass, ascending. Each is the highest that some lanes hold.
fn precisions(ctx: &Context, base: &Int) -> impl Iterator<Item = usize> {
    let (in_bytes, in_halves) = match base.word() {
        Some(2) => (None, Some(1 << 16)),
        // A checkpoint names its pass by the modulus, and must find it again.
        Some(3 | 5) if ctx.has_fixed_plan() => (Some(256), None),
        // Only these primes have a useful precision in bytes.
        Some(3 | 5) if Kernel::of(ctx).has_all_bytes() => (Some(256), Some(FIRST_PRIME)),
        _ => (None, Some(FIRST_PRIME)),
    };
    let moduli = in_bytes.into_iter().chain(in_halves).chain(WORD_MODULI);
    moduli.map(|modulus| largest_exponent(base, modulus))
}

/// The precision of the first pass, if a caller wants no valuation from `most` on.
pub(super) fn first_precision(ctx: &Context, base: &Int, most: usize) -> usize {
    let cheapest = precisions(ctx, base).next().expect("there are word moduli");
    // A bound that fits 16 bits is likely to be sharp, and costs less than a second pass.
    match most <= largest_exponent(base, 1 << 16) && !ctx.has_fixed_plan() {
        true => most,
        false => cheapest.min(most),
    }
}

impl Rank {
    fn at_most(self, a: &dyn Operand) -> usize {
        let (rows, cols) = a.shape();
        match self {
            Self::Unknown => rows.min(cols),
            Self::Claimed(rank) | Self::Proven(rank) => rank.min(rows).min(cols),
        }
    }

    /// A number of divisors that a high enough precision is sure to find: 0 for a wrong claim.
    fn reachable(self, ctx: &Context, a: &dyn Operand) -> Result<Self> {
        Ok(Self::Proven(match self {
            Self::Unknown => a.rank(ctx, self.at_most(a))?,
            Self::Claimed(claim) if a.rank(ctx, claim)? == claim => claim,
            Self::Claimed(_) => 0,
            Self::Proven(rank) => rank,
        }))
    }
}
