//! Shrinking a sparse matrix by unimodular operations, until the dense engine is the cheaper way.
//!
//! The work goes in rounds. Between them the matrix is split into its connected components, each
//! is divided by its content, and each goes on by the first [`Method`] that still pays.
//!
//! That keeps only the equivalence class. A [`Record`] also keeps what bases need.

mod buckets;
mod dense;
mod duplicates;
mod lanes;
mod markowitz;
mod pattern;
mod piece;
mod record;
pub(crate) mod rows;
mod strategy;
mod substitution;
mod sums;
#[cfg(test)]
mod tests;
mod triangle;
mod tuning;
mod value;
mod vector;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, SparseMatrix};
use duplicates::drop_duplicates;
use piece::{AnyPiece, Piece, Stored, poll};
pub(crate) use record::{Part, Record};
use strategy::Method;
pub(crate) use sums::Sums;
pub(crate) use triangle::Choice;
use value::Value;
pub(crate) use vector::Vector;

const PHASE: &str = "reducing the sparse matrix";

/// A block-diagonal matrix, without its zeros.
#[derive(Default)]
pub(crate) struct Reduction {
    /// The size of an identity block.
    pub units: usize,
    /// Single entries, all greater than 1, in any order.
    pub diagonal: Vec<Int>,
    pub blocks: Vec<Block>,
}

/// The product of a positive `scale` and a matrix without a zero row or column.
pub(crate) struct Block {
    pub scale: Int,
    pub matrix: DenseMatrix,
}

/// A matrix that is equivalent to `a` over Z.
pub(crate) fn reduce(ctx: &Context, a: &SparseMatrix) -> Result<Reduction> {
    let first = Task {
        piece: AnyPiece::new(ctx, a)?,
        scale: Int::ONE,
        method: Method::Free,
    };
    let mut reducer = Reducer {
        ctx,
        done: Reduction::default(),
        pending: vec![first],
    };
    while let Some(task) = reducer.pending.pop() {
        match task.piece {
            AnyPiece::Narrow(piece) => reducer.split(piece, &task.scale, task.method)?,
            AnyPiece::Wide(piece) => reducer.split(piece, &task.scale, task.method)?,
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

struct Task {
    piece: AnyPiece,
    scale: Int,
    /// Earlier ones have had their turn.
    method: Method,
}

struct Reducer<'a> {
    ctx: &'a Context,
    done: Reduction,
    pending: Vec<Task>,
}

impl Reducer<'_> {
    fn split<T: Stored>(&mut self, piece: Piece<T>, scale: &Int, method: Method) -> Result<()> {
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

    /// Records the pivots of a round, and queues the rest for `method`.
    fn accept<T: Stored>(&mut self, round: Round<T>, scale: Int, method: Method) -> Result<()> {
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

    fn record(&mut self, entry: &Int, count: usize) -> Result<()> {
        if entry.is_unit() {
            self.done.units += count;
            return Ok(());
        }
        let diagonal = &mut self.done.diagonal;
        self.ctx
            .require_memory(count.saturating_mul(8 * entry.words()))?;
        self.ctx.grow(diagonal, count)?;
        diagonal.resize(diagonal.len() + count, entry.abs());
        Ok(())
    }

    fn hand_over<T: Value>(&mut self, piece: Piece<T>, scale: &Int) -> Result<()> {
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
                    None => entries.push(ctx, value.into())?,
                }
            }
        }
        let matrix = DenseMatrix::new(rows, cols, entries);
        self.done.blocks.push(Block {
            scale: scale.clone(),
            matrix,
        });
        Ok(())
    }
}
