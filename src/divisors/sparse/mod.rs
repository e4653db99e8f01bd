//! Shrinking a sparse matrix by unimodular operations, until the dense engine is the cheaper way.
//!
//! The work goes in rounds. Between them the matrix is split into its connected components, each
//! is divided by its content, and each goes on by the first [`Method`] that still pays.

mod buckets;
mod dense;
mod duplicates;
mod lanes;
mod markowitz;
mod piece;
mod substitution;
#[cfg(test)]
mod tests;
mod tuning;
mod value;

use num_bigint::BigInt;

use crate::matrix::Entries;
use crate::{Context, DenseMatrix, Result, SparseMatrix};
use duplicates::drop_duplicates;
use markowitz::Pivots;
use piece::{AnyPiece, Piece, Stored, poll};
use substitution::Limit;
use tuning::*;
use value::{Value, Wide, export};

const PHASE: &str = "reducing the sparse matrix";

/// A block-diagonal matrix, without its zeros.
#[derive(Default)]
pub(crate) struct Reduction {
    /// The size of an identity block.
    pub units: usize,
    /// Single entries, all greater than 1, in any order.
    pub diagonal: Vec<BigInt>,
    pub blocks: Vec<Block>,
}

/// The product of a positive `scale` and a matrix without a zero row or column.
pub(crate) struct Block {
    pub scale: BigInt,
    pub matrix: DenseMatrix,
}

/// A matrix that is equivalent to `a` over Z.
pub(crate) fn reduce(ctx: &Context, a: &SparseMatrix) -> Result<Reduction> {
    let first = Task {
        piece: AnyPiece::new(ctx, a)?,
        scale: Wide::ONE,
        method: Method::Free,
    };
    let mut reducer = Reducer {
        ctx,
        done: Reduction::default(),
        pending: vec![first],
    };
    while let Some(Task {
        piece,
        scale,
        method,
    }) = reducer.pending.pop()
    {
        match piece {
            AnyPiece::Narrow(piece) => reducer.split(piece, &scale, method)?,
            AnyPiece::Wide(piece) => reducer.split(piece, &scale, method)?,
        }
    }
    Ok(reducer.done)
}

/// What a round leaves: a matrix equivalent to the one it got, up to signs.
struct Round<T> {
    units: usize,
    diagonal: Vec<T>,
    rest: Piece<T>,
}

impl<T> Round<T> {
    fn is_substantial(&self) -> bool {
        SUBSTITUTION_SHARE * self.units > self.units + self.rest.cols
    }
}

/// Whether sparse methods have nothing more to offer.
fn is_full<T: Value>(piece: &Piece<T>) -> bool {
    piece.order() > TINY_ORDER && piece.spread() < FULL_SPREAD
}

/// Substitution with entries of any size, if it leaves an easier matrix than `rival`.
fn substitute_widely<T: Value>(
    ctx: &Context,
    piece: &Piece<Wide>,
    rival: &Piece<T>,
) -> Result<Option<Round<Wide>>> {
    let nanos = dense_nanos(rival);
    let limit = Limit::Work(nanos / NANOS_PER_OPERATION);
    let round = substitution::eliminate(ctx, piece, limit)?;
    Ok(round.filter(|round| round.is_substantial() && dense_nanos(&round.rest) < nanos))
}

/// In the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Method {
    /// Unit pivots that cause no fill.
    Free,
    /// Unit pivots that form a triangular matrix.
    Substitution,
    /// Unit pivots in dense rows of 16 bits.
    ShortLanes,
    /// The same in 32 bits.
    LongLanes,
    /// Any pivots.
    Euclid,
}

struct Task {
    piece: AnyPiece,
    scale: Wide,
    /// Earlier ones have had their turn.
    method: Method,
}

struct Reducer<'a> {
    ctx: &'a Context,
    done: Reduction,
    pending: Vec<Task>,
}

impl Reducer<'_> {
    fn split<T: Stored>(&mut self, piece: Piece<T>, scale: &Wide, method: Method) -> Result<()> {
        let ctx = self.ctx;
        for (count, mut part) in piece.components(ctx)?.enumerate() {
            poll(ctx, count)?;
            let content = part.remove_content(ctx)?;
            let method = if content.is_unit() {
                method
            } else {
                Method::Free
            };
            let scale = scale * content.into();
            if part.order() == 1 {
                self.record(&scale, 1)?;
                continue;
            }
            let part = part.tall(ctx)?;
            match T::narrowest(ctx, part)? {
                AnyPiece::Narrow(part) => self.reduce_narrow(part, scale, method)?,
                AnyPiece::Wide(part) => self.reduce_wide(part, scale, method)?,
            }
        }
        Ok(())
    }

    fn reduce_narrow(&mut self, piece: Piece<i32>, scale: Wide, method: Method) -> Result<()> {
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
                        && rival.cols > LONG_ENTRIES_GAIN * substitution::fewest_kept(ctx, &piece)?;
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
        if has_unit && !is_sparse && piece.rows.len() > TINY_ORDER {
            if method <= Method::ShortLanes && piece.values().all(|value| value.bits() < 16) {
                let round = dense::eliminate::<i16>(ctx, &piece)?;
                drop(piece);
                return self.accept(round, scale, Method::LongLanes);
            }
            if method <= Method::LongLanes {
                // Long entries are a burden, unless this level of divisors gets finished.
                let round = dense::eliminate::<i32>(ctx, &piece)?;
                if !round.rest.content(ctx)?.is_unit()
                    || dense_nanos(&round.rest) < dense_nanos(&piece)
                {
                    return self.accept(round, scale, Method::Euclid);
                }
            }
        }
        if is_full(&piece) {
            return self.hand_over(piece, &scale);
        }
        self.euclid(piece.widened(ctx)?, scale)
    }

    fn reduce_wide(&mut self, piece: Piece<Wide>, scale: Wide, method: Method) -> Result<()> {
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

    fn free_pivots<T: Stored>(&mut self, piece: Piece<T>, scale: Wide) -> Result<()> {
        let round = markowitz::eliminate(self.ctx, piece, Pivots::Free)?;
        self.accept(round, scale, Method::Substitution)
    }

    /// Entries can explode here, so the round runs on a copy and counts only if it saves time.
    fn euclid(&mut self, piece: Piece<Wide>, scale: Wide) -> Result<()> {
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
            if pivots > 0 && saved > MIN_RETURN * NANOS_PER_OPERATION * words {
                return self.accept(round, scale, Method::Free);
            }
            // The estimate may rise before it falls, so a very sparse matrix gets a longer try.
            let is_exhausted = pivots < count && budget == affordable;
            if is_exhausted || piece.spread() < DENSE_SPREAD {
                break;
            }
            (count, passes) = (2 * count, EUCLID_PASSES * passes);
        }
        self.hand_over(piece, &scale)
    }

    fn accept<T: Stored>(&mut self, round: Round<T>, scale: Wide, method: Method) -> Result<()> {
        self.record(&scale, round.units)?;
        for (count, pivot) in round.diagonal.into_iter().enumerate() {
            poll(self.ctx, count)?;
            self.record(&(&scale * pivot.into()), 1)?;
        }
        if round.rest.nonzeros() > 0 {
            let piece = T::narrowest(self.ctx, round.rest)?;
            self.ctx.grow(&mut self.pending, 1)?;
            self.pending.push(Task {
                piece,
                scale,
                method,
            });
        }
        Ok(())
    }

    fn record(&mut self, entry: &Wide, count: usize) -> Result<()> {
        if entry.is_unit() {
            self.done.units += count;
            return Ok(());
        }
        let diagonal = &mut self.done.diagonal;
        self.ctx
            .require_memory(count.saturating_mul(8 * entry.words()))?;
        self.ctx.grow(diagonal, count)?;
        diagonal.resize(
            diagonal.len() + count,
            num_traits::Signed::abs(&export(entry)),
        );
        Ok(())
    }

    fn hand_over<T: Value>(&mut self, piece: Piece<T>, scale: &Wide) -> Result<()> {
        let ctx = self.ctx;
        let piece = drop_duplicates(ctx, piece)?.tall(ctx)?;
        let (rows, cols) = (piece.rows.len(), piece.cols);
        let mut entries = Entries::with_capacity(ctx, piece.area())?;
        for row in piece.rows {
            ctx.check()?;
            let mut row = row.into_iter().peekable();
            for col in 0..cols as u32 {
                let value = row
                    .next_if(|entry| entry.0 == col)
                    .map_or(T::from(0), |entry| entry.1);
                match value.narrow() {
                    Some(word) => entries.push_word(ctx, word.into())?,
                    None => entries.push(ctx, export(&value.into()))?,
                }
            }
        }
        let matrix = DenseMatrix::new(rows, cols, entries);
        self.done.blocks.push(Block {
            scale: export(scale),
            matrix,
        });
        Ok(())
    }
}
