//! Which method gets the next round on a tall, connected matrix without content.

use super::markowitz::{self, Pivots};
use super::pattern::fewest_kept;
use super::piece::{Piece, Stored};
use super::substitution::{self, Limit};
use super::tuning::*;
use super::value::Value;
use super::{Reducer, Round, dense};
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;

/// In the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Method {
    /// Unit pivots that cause no fill.
    Free,
    /// Unit pivots that form a triangular matrix.
    Substitution,
    /// Unit pivots in dense rows.
    Dense,
    /// Any pivots.
    Euclid,
}

impl Reducer<'_> {
    pub(super) fn reduce_narrow(
        &mut self,
        piece: Piece<i32>,
        scale: Int,
        method: Method,
    ) -> Result<()> {
        let ctx = self.ctx;
        let has_unit = piece.values().any(Value::is_unit);
        let is_sparse = piece.spread() >= DENSE_SPREAD;
        let has_short_rows = piece.nonzeros() <= SHORT_ROW * piece.rows.len();
        if has_unit && (is_sparse || has_short_rows && piece.spread() >= FULL_SPREAD) {
            if method == Method::Free {
                return self.free_pivots(piece, scale);
            }
            if method == Method::Substitution {
                let round = substitution::eliminate(ctx, &piece, Limit::Bits(PIVOT_ROW_BITS))?;
                let rival = round.as_ref().map_or(&piece, |round| &round.rest);
                let was_limited = round.is_none()
                    || rival.values().any(|value| value.bits() > PIVOT_ROW_BITS)
                        && rival.cols > LONG_ENTRIES_GAIN * fewest_kept(ctx, &piece)?;
                if was_limited
                    && let Some(round) = substitute_widely(ctx, &piece.widened(ctx)?, rival)?
                {
                    return self.accept(round, scale, Method::Free);
                }
                if let Some(round) = round.filter(Round::is_substantial) {
                    return self.accept(round, scale, Method::Free);
                }
            }
        }
        if has_unit && !is_sparse && method <= Method::Dense && piece.rows.len() > TINY_ORDER {
            return self.accept(best_dense_round(ctx, piece)?, scale, Method::Euclid);
        }
        if is_full(&piece) {
            return self.hand_over(piece, &scale);
        }
        self.euclid(piece.widened(ctx)?, scale)
    }

    pub(super) fn reduce_wide(
        &mut self,
        piece: Piece<Int>,
        scale: Int,
        method: Method,
    ) -> Result<()> {
        if is_full(&piece) {
            return self.hand_over(piece, &scale);
        }
        if piece.values().any(Value::is_unit) {
            if method == Method::Free {
                return self.free_pivots(piece, scale);
            }
            if method == Method::Substitution
                && let Some(round) = substitute_widely(self.ctx, &piece, &piece)?
            {
                return self.accept(round, scale, Method::Free);
            }
        }
        self.euclid(piece, scale)
    }

    fn free_pivots<T: Stored>(&mut self, piece: Piece<T>, scale: Int) -> Result<()> {
        let round = markowitz::eliminate(self.ctx, piece, Pivots::Free)?;
        self.accept(round, scale, Method::Substitution)
    }

    /// Entries can explode here, so the round runs on a copy and counts only if it saves time.
    fn euclid(&mut self, piece: Piece<Int>, scale: Int) -> Result<()> {
        let (ctx, before) = (self.ctx, dense_nanos(&piece));
        let words = piece.values().map(Value::words).sum::<usize>() as f64;
        let affordable = before / (MIN_RETURN * NANOS_PER_OPERATION);
        let mut count = (piece.order() / 4).max(TINY_ORDER);
        let mut passes = if count < piece.order() {
            EUCLID_PASSES
        } else {
            f64::INFINITY
        };
        loop {
            let budget = affordable.min(passes * words);
            let round =
                markowitz::eliminate(ctx, piece.widened(ctx)?, Pivots::Any { count, budget })?;
            let pivots = round.units + round.diagonal.len();
            let saved = before - dense_nanos(&round.rest);
            if round.rest.nonzeros() == 0
                || pivots > 0 && saved > MIN_RETURN * NANOS_PER_OPERATION * words
            {
                return self.accept(round, scale, Method::Free);
            }
            // The estimate may rise before it falls, so a very sparse matrix gets a longer try.
            let is_exhausted = pivots < count && budget == affordable;
            if is_exhausted || piece.spread() < DENSE_SPREAD {
                break;
            }
            (count, passes) = (count.saturating_mul(2), EUCLID_PASSES * passes);
        }
        self.hand_over(piece, &scale)
    }
}

impl<T> Round<T> {
    pub(super) fn idle(rest: Piece<T>) -> Self {
        Self {
            units: 0,
            diagonal: Vec::new(),
            rest,
        }
    }

    fn is_substantial(&self) -> bool {
        SUBSTITUTION_SHARE * self.units > self.units + self.rest.cols
    }
}

/// Whether sparse methods have nothing more to offer.
fn is_full<T: Value>(piece: &Piece<T>) -> bool {
    piece.order() > TINY_ORDER && piece.spread() < FULL_SPREAD
}

/// Dense rounds in 16 and then in 32 bits. Longer entries may cost more than the pivots save, so
/// this returns the easiest of the three matrices, unless a round has finished its level of divisors.
fn best_dense_round(ctx: &Context, piece: Piece<i32>) -> Result<Round<i32>> {
    let is_finished = |round: &Round<i32>| Ok(!round.rest.content(ctx)?.is_unit());
    let nanos = |round: &Round<i32>| dense_nanos(&round.rest);
    let (mut best, mut harder) = (Round::idle(piece), None);
    if best.rest.values().all(|value| value.bits() < 16) {
        let short = dense::eliminate::<i16>(ctx, &best.rest)?;
        if is_finished(&short)? {
            return Ok(short);
        } else if nanos(&short) < nanos(&best) {
            best = short;
        } else if short.units + short.rest.rows.len() == best.rest.rows.len() {
            // No row has vanished, so the end of the rank is not near.
            return Ok(best);
        } else {
            harder = Some(short);
        }
    }
    let latest = harder.as_ref().unwrap_or(&best);
    let mut long = dense::eliminate::<i32>(ctx, &latest.rest)?;
    long.units += latest.units;
    Ok(if is_finished(&long)? || nanos(&long) < nanos(&best) {
        long
    } else {
        best
    })
}

/// Substitution with entries of any size, if it leaves an easier matrix than `rival`.
fn substitute_widely<T: Value>(
    ctx: &Context,
    piece: &Piece<Int>,
    rival: &Piece<T>,
) -> Result<Option<Round<Int>>> {
    let nanos = dense_nanos(rival);
    let limit = Limit::Work(nanos / NANOS_PER_OPERATION);
    let round = substitution::eliminate(ctx, piece, limit)?;
    Ok(round.filter(|round| round.is_substantial() && dense_nanos(&round.rest) < nanos))
}
