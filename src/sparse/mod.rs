//! Shrinking a sparse matrix by unimodular operations, until the dense engine is the cheaper way.
//!
//! The work goes in rounds. Between them the matrix is split into its connected components, each
//! is divided by its content, and each goes on by the first [`Method`] that still pays.
//!
//! That keeps only the equivalence class. A [`Record`] also keeps what bases need.

mod buckets;
mod circuit;
mod complement;
mod dense;
mod duplicates;
mod images;
mod lanes;
mod local_smith;
mod long_rows;
mod markowitz;
mod pattern;
mod piece;
#[cfg(test)]
mod proofs;
mod record;
mod recurrence;
pub(crate) mod rows;
mod sampling;
mod schur;
mod strategy;
mod substitution;
mod sums;
#[cfg(test)]
pub(crate) mod tests;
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
pub(crate) use recurrence::Recurrence;
use schur::{Schur, Search};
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

/// What will get the blocks.
pub(crate) trait DenseEngine {
    /// How long it takes for a block of this shape, if its work is modulo some number.
    fn modular_nanos(&self, ctx: &Context, shape: (usize, usize)) -> Option<f64>;
    /// The last divisor of a matrix that is not zero.
    fn exponent(&self, ctx: &Context, a: &DenseMatrix) -> Result<Int>;
}

/// Rows and columns of unit pivots. No such row has an entry in the column of a later one.
pub(crate) type UnitTriangle = Vec<(usize, usize)>;

/// A matrix that is equivalent to `a` over Z.
pub(crate) fn reduce(
    ctx: &Context,
    a: &SparseMatrix,
    engine: &dyn DenseEngine,
) -> Result<Reduction> {
    Reducer::new(ctx, engine).finish(Some(AnyPiece::new(ctx, a)?))
}

/// A large triangle in `a`, which must have no empty row or column.
pub(crate) fn unit_triangle(ctx: &Context, a: &SparseMatrix) -> Result<UnitTriangle> {
    Ok(match AnyPiece::new(ctx, a)? {
        AnyPiece::Narrow(piece) => in_shape_of(a, &Search::run(ctx, &piece.tall(ctx)?)?.triangle),
        AnyPiece::Wide(_) => Vec::new(),
    })
}

/// [`reduce`] and [`unit_triangle`], which share the search.
pub(crate) fn reduce_with_triangle(
    ctx: &Context,
    a: &SparseMatrix,
    engine: &dyn DenseEngine,
) -> Result<(Reduction, UnitTriangle)> {
    let mut reducer = Reducer::new(ctx, engine);
    let piece = match AnyPiece::new(ctx, a)? {
        AnyPiece::Narrow(piece) if piece.values().any(Value::is_unit) => piece.tall(ctx)?,
        other => return Ok((reducer.finish(Some(other))?, Vec::new())),
    };
    let schur = Schur::new(ctx, &piece)?;
    let (round, was_limited) = (reducer.complement(&schur)?, schur.was_limited);
    let triangle = in_shape_of(a, &schur.triangle);
    drop(schur);
    if !reducer.accept_substitution(&piece, round, was_limited, &Int::ONE)? {
        reducer.accept(Round::idle(piece), Int::ONE, Method::Free)?;
    }
    Ok((reducer.finish(None)?, triangle))
}

/// A triangle of `a` from one of its tall form.
fn in_shape_of(a: &SparseMatrix, triangle: &[(u32, u32)]) -> UnitTriangle {
    let pivots = triangle.iter().map(|&(i, j)| (i as usize, j as usize));
    if a.rows() >= a.cols() {
        pivots.collect()
    } else {
        pivots.rev().map(|(i, j)| (j, i)).collect()
    }
}

/// What a round leaves: a matrix equivalent to the one it got, up to signs.
struct Round<T> {
    units: usize,
    diagonal: Vec<Int>,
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
    engine: &'a dyn DenseEngine,
    done: Reduction,
    pending: Vec<Task>,
}

impl<'a> Reducer<'a> {
    fn new(ctx: &'a Context, engine: &'a dyn DenseEngine) -> Self {
        Self {
            ctx,
            engine,
            done: Reduction::default(),
            pending: Vec::new(),
        }
    }

    /// Reduces all that is pending, and `first`.
    fn finish(mut self, first: Option<AnyPiece>) -> Result<Reduction> {
        self.pending.extend(first.map(|piece| Task {
            piece,
            scale: Int::ONE,
            method: Method::Free,
        }));
        while let Some(task) = self.pending.pop() {
            match task.piece {
                AnyPiece::Narrow(piece) => self.split(piece, &task.scale, task.method)?,
                AnyPiece::Wide(piece) => self.split(piece, &task.scale, task.method)?,
            }
        }
        Ok(self.done)
    }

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
            if part.drop_balancing_lines(ctx)? {
                self.accept(Round::idle(part), scale, method)?;
                continue;
            } else if self.is_quicker_dense(&part) {
                self.hand_over(part, &scale)?;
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
            self.record(&(&scale * pivot), 1)?;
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
        let mut entries = Entries::Words(ctx.zeroed(piece.area())?);
        for (i, row) in piece.rows.into_iter().enumerate() {
            ctx.check()?;
            for (col, value) in row {
                let (place, value): (_, Int) = (i * cols + col as usize, value.into());
                match (&mut entries, value.word()) {
                    (Entries::Words(words), Some(word)) => words[place] = word,
                    _ => entries.widen(ctx)?[place] = value,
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
