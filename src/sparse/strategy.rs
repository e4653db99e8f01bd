//! The loop of the reduction: split into tall, primitive components, and choose a method for each.

use super::dense;
use super::markowitz::{self, Pivots};
use super::reducer::{Method, Reducer, Reduction, Task};
use super::round::{Round, with_long_entries, with_short_entries};
use super::sampling::SampledSchur;
use super::schur::Schur;
use super::search::{AnyPivot, Search};
use super::sparse_rows::{AnyRows, SparseRows, Stored, poll};
use super::tuning::*;
use super::value::Value;
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::{Context, costs};
use crate::error::Result;

impl Reducer<'_> {
    /// Reduces all that is pending, and `first`.
    pub(super) fn finish(mut self, first: Option<AnyRows>) -> Result<Reduction> {
        self.pending.extend(first.map(|piece| Task {
            piece,
            scale: Int::ONE,
            method: Method::FillFree,
        }));
        while let Some(task) = self.pending.pop() {
            match task.piece {
                AnyRows::Narrow(piece) => self.split(piece, &task.scale, task.method)?,
                AnyRows::Wide(piece) => self.split(piece, &task.scale, task.method)?,
            }
        }
        Ok(self.done)
    }

    fn split<T: Stored>(
        &mut self,
        piece: SparseRows<T>,
        scale: &Int,
        method: Method,
    ) -> Result<()> {
        let ctx = self.ctx;
        for (count, mut part) in piece.components(ctx)?.enumerate() {
            poll(ctx, count)?;
            let content = part.remove_content(ctx)?;
            let method = if content.is_unit() {
                method
            } else {
                Method::FillFree
            };
            let scale = scale * content.into();
            if part.order() == 1 {
                self.record(&scale, 1)?;
                continue;
            }
            if part.reduce_laplacian(ctx)? {
                self.accept(Round::idle(part), scale, method)?;
                continue;
            } else if self.is_quicker_dense(&part) {
                self.push_dense_block(part, &scale)?;
                continue;
            }
            let part = part.tall(ctx)?;
            match T::narrowest(ctx, part)? {
                AnyRows::Narrow(part) => self.reduce_narrow(part, scale, method)?,
                AnyRows::Wide(part) => self.reduce_wide(part, scale, method)?,
            }
        }
        Ok(())
    }

    fn reduce_narrow(&mut self, piece: SparseRows<i32>, scale: Int, method: Method) -> Result<()> {
        let ctx = self.ctx;
        let has_unit = piece.values().any(Value::is_unit);
        let is_sparse = piece.sparsity() >= DENSE_SPARSITY;
        let has_short_rows = piece.nonzeros() <= SHORT_ROW * piece.rows.len()
            || is_tall(piece.rows.len(), piece.cols) && piece.sparsity() >= TALL_SPARSITY;
        if has_unit && (is_sparse || has_short_rows && piece.sparsity() >= FULL_SPARSITY) {
            if method == Method::FillFree {
                return self.fill_free_pivots(piece, scale);
            }
            if method == Method::Substitution {
                let is_small = piece.nonzeros() < MIN_BLACK_BOX_ENTRIES;
                let schur = (!is_small).then(|| Schur::new(ctx, &piece)).transpose()?;
                if self.substitute(&piece, schur, &scale)? {
                    return Ok(());
                }
            }
        }
        if has_unit && !is_sparse && method <= Method::Dense && piece.rows.len() > TINY_ORDER {
            if self.modular_nanos(&piece)
                < costs::DENSE_ROUND * piece.area() as f64 * piece.order() as f64
            {
                return self.push_dense_block(piece, &scale);
            }
            return self.accept(best_dense_round(ctx, piece)?, scale, Method::Euclid);
        }
        if is_full(&piece) {
            return self.push_dense_block(piece, &scale);
        }
        self.euclid(piece.widened(ctx)?, scale)
    }

    fn reduce_wide(&mut self, piece: SparseRows<Int>, scale: Int, method: Method) -> Result<()> {
        if is_full(&piece) {
            return self.push_dense_block(piece, &scale);
        }
        if piece.values().any(Value::is_unit) {
            if method == Method::FillFree {
                return self.fill_free_pivots(piece, scale);
            }
            if method == Method::Substitution
                && let Some(round) = self.substitute_widely(&piece, &piece)?
            {
                return self.accept(round, scale, Method::FillFree);
            }
        }
        self.euclid(piece, scale)
    }

    /// Accepts a round of substitution, with short entries or a better one with long entries, and
    /// tells whether either was worth it. A small piece does without the black box `schur`.
    pub(super) fn substitute(
        &mut self,
        piece: &SparseRows<i32>,
        schur: Option<Schur>,
        scale: &Int,
    ) -> Result<bool> {
        let ctx = self.ctx;
        let (written, was_limited) = match &schur {
            Some(schur) if self.may_hand_back && is_growing(piece, schur) => {
                return self.hand_back(piece, scale);
            }
            Some(schur) => (None, schur.refusals > 0),
            None => with_short_entries(ctx, piece, SMALL_PIECE_NORM)?,
        };
        let fewest_kept = || Search::run(ctx, piece, &mut AnyPivot).map(|search| search.kept.len());
        let fewest = (was_limited && piece.cols >= MIN_MESH_COLS)
            .then(fewest_kept)
            .transpose()?;
        // A chain or a mesh leaves so few columns that the length of their entries does not matter.
        if fewest.is_some_and(|kept| kept * kept <= MESH_GAIN * piece.cols)
            && let Some(round) = self.substitute_widely(piece, piece)?
        {
            self.accept(round, scale.clone(), Method::FillFree)?;
            return Ok(true);
        }
        let round = match schur {
            None => written,
            Some(schur) => match self.complement(&schur)? {
                None if self.may_hand_back => return self.hand_back(piece, scale),
                round => round,
            },
        };
        let rival = round.as_ref().map_or(piece, |round| &round.rest);
        let mut may_gain = round.is_none();
        if may_gain || was_limited && rival.order() > TINY_ORDER {
            let kept = fewest.map_or_else(fewest_kept, Ok)?;
            let nanos = costs::SPARSE_MULTIPLY_ADD * piece.nonzeros() as f64 * kept as f64;
            may_gain |= rival.order() > LONG_ENTRIES_GAIN * kept;
            may_gain &= nanos < self.modular_nanos(rival);
        }
        if may_gain && let Some(round) = self.substitute_widely(piece, rival)? {
            self.accept(round, scale.clone(), Method::FillFree)?;
        } else if let Some(round) = round.filter(|round| round.is_substantial(piece.cols)) {
            self.accept(round, scale.clone(), Method::FillFree)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn hand_back(&mut self, piece: &SparseRows<i32>, scale: &Int) -> Result<bool> {
        let rows = self
            .ctx
            .collect(piece.rows.iter().cloned().map(Vector::of_short))?;
        self.done.growing.push((scale.clone(), rows, piece.cols));
        Ok(true)
    }

    /// The round that begins with this triangle. `None` if its entries are too long, or if it is
    /// better handed back than written out.
    fn complement(&self, schur: &Schur) -> Result<Option<Round<i32>>> {
        let rest = SampledSchur::new(self.ctx, schur)?;
        let (rows, cols, length) = rest.estimate_shape()?;
        let is_large = is_tall(rows, cols) || rows * length > MAX_WRITTEN;
        let is_dense = DENSE_SPARSITY * length >= cols;
        if self.may_hand_back && is_dense && rows * length > MAX_WRITTEN_FOR_RESIDUES {
            let sampled = is_tall(rows, cols).then(|| rest.divisors(self.engine));
            Ok(sampled.transpose()?.flatten().map(|(round, _)| round))
        } else if is_large && is_dense {
            rest.eliminate(self.engine)
        } else {
            rest.written_out(rows * length)
        }
    }

    /// Substitution with entries of any size, if it leaves an easier matrix than `rival`.
    fn substitute_widely<T: Value>(
        &self,
        piece: &SparseRows<T>,
        rival: &SparseRows<T>,
    ) -> Result<Option<Round<Int>>> {
        let nanos = dense_nanos(self.ctx, rival);
        let budget = nanos.min(self.modular_nanos(rival) / 2.0) / costs::SPARSE_MULTIPLY_ADD;
        let round = with_long_entries(self.ctx, piece, budget)?;
        Ok(round.filter(|round| {
            round.is_substantial(piece.cols) && dense_nanos(self.ctx, &round.rest) < nanos
        }))
    }

    /// The dense engine's time for a question modulo some number, and infinity for any other.
    fn modular_nanos<T: Value>(&self, piece: &SparseRows<T>) -> f64 {
        (self
            .engine
            .modular_nanos(self.ctx, (piece.rows.len(), piece.cols)))
        .unwrap_or(f64::INFINITY)
    }

    /// Whether the dense engine is through before another round would be.
    fn is_quicker_dense<T: Value>(&self, piece: &SparseRows<T>) -> bool {
        piece.order() > TINY_ORDER
            && self.modular_nanos(piece) < costs::SPARSE_ROUND * piece.nonzeros() as f64
    }

    fn fill_free_pivots<T: Stored>(&mut self, piece: SparseRows<T>, scale: Int) -> Result<()> {
        let round = markowitz::eliminate(self.ctx, piece, Pivots::FillFree)?;
        self.accept(round, scale, Method::Substitution)
    }

    /// Entries can explode here, so the round runs on a copy and counts only if it saves time.
    fn euclid(&mut self, piece: SparseRows<Int>, scale: Int) -> Result<()> {
        let (ctx, before) = (self.ctx, dense_nanos(self.ctx, &piece));
        let words = piece.values().map(Value::words).sum::<usize>() as f64;
        let affordable = before.min(self.modular_nanos(&piece) / MIN_RETURN)
            / (MIN_RETURN * costs::SPARSE_MULTIPLY_ADD);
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
            let saved = before - dense_nanos(ctx, &round.rest);
            if round.rest.nonzeros() == 0
                || pivots > 0 && saved > MIN_RETURN * costs::SPARSE_MULTIPLY_ADD * words
            {
                return self.accept(round, scale, Method::FillFree);
            }
            // The estimate may rise before it falls, so a very sparse matrix gets a longer try.
            let is_exhausted = pivots < count && budget == affordable;
            if is_exhausted || piece.sparsity() < DENSE_SPARSITY {
                break;
            }
            (count, passes) = (count.saturating_mul(2), EUCLID_PASSES * passes);
        }
        self.push_dense_block(piece, &scale)
    }
}

/// Whether the limit on entries costs a large piece many pivots.
fn is_growing(piece: &SparseRows<i32>, schur: &Schur) -> bool {
    piece.area() > MAX_UNSAMPLED && REFUSAL_SHARE * schur.refusals > schur.triangle.len()
}

/// Whether sparse methods have nothing more to offer.
fn is_full<T: Value>(piece: &SparseRows<T>) -> bool {
    piece.order() > TINY_ORDER && piece.sparsity() < FULL_SPARSITY
}

/// Dense rounds in 16 and then in 32 bits. Longer entries may cost more than the pivots save, so
/// this returns the easiest of the three matrices, unless a round has finished its level of divisors.
fn best_dense_round(ctx: &Context, piece: SparseRows<i32>) -> Result<Round<i32>> {
    let is_finished = |round: &Round<i32>| Ok(!round.rest.content(ctx)?.is_unit());
    let nanos = |round: &Round<i32>| dense_nanos(ctx, &round.rest);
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
