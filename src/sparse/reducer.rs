//! The state of a sparse reduction: the finished blocks, and the parts that wait for a round.

use super::duplicates::drop_duplicates;
use super::round::Round;
use super::sparse_rows::{AnyRows, SparseRows, Stored, poll};
use super::value::Value;
use super::vector::Vector;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries};

/// A block-diagonal matrix, without its zeros.
#[derive(Default)]
pub(crate) struct Reduction {
    /// The size of an identity block.
    pub units: usize,
    /// Single entries, all greater than 1, in any order.
    pub diagonal: Vec<Int>,
    pub blocks: Vec<Block>,
    /// The parts that were handed back: a scale, the rows that it multiplies, and their columns.
    pub growing: Vec<(Int, Vec<Vector>, usize)>,
}

/// The product of a positive `scale` and a matrix without a zero row or column.
pub(crate) struct Block {
    pub scale: Int,
    pub matrix: DenseMatrix,
}

/// The dense algorithm that will get the blocks.
pub(crate) trait DenseEngine {
    /// Its time for a block of this shape, if its work is modulo some number.
    fn modular_nanos(&self, ctx: &Context, shape: (usize, usize)) -> Option<f64>;
    /// The last divisor of a matrix that is not zero.
    fn exponent(&self, ctx: &Context, a: &DenseMatrix) -> Result<Int>;
}

/// The methods of elimination, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Method {
    /// Unit pivots that cause no fill.
    FillFree,
    /// Unit pivots that form a triangular matrix.
    Substitution,
    /// Unit pivots in dense rows.
    Dense,
    /// Any pivots.
    Euclid,
}

pub(super) struct Task {
    pub piece: AnyRows,
    pub scale: Int,
    /// The first method to try, since earlier ones have had their turn.
    pub method: Method,
}

pub(super) struct Reducer<'a> {
    pub ctx: &'a Context,
    pub engine: &'a dyn DenseEngine,
    /// Whether the caller takes a part as it is, once its entries would grow or it would fill in.
    pub may_hand_back: bool,
    pub done: Reduction,
    pub pending: Vec<Task>,
}

impl<'a> Reducer<'a> {
    pub fn new(ctx: &'a Context, engine: &'a dyn DenseEngine) -> Self {
        Self {
            ctx,
            engine,
            may_hand_back: false,
            done: Reduction::default(),
            pending: Vec::new(),
        }
    }

    /// Records the pivots of a round, and queues the rest for `method`.
    pub fn accept<T: Stored>(&mut self, round: Round<T>, scale: Int, method: Method) -> Result<()> {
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

    pub fn record(&mut self, entry: &Int, count: usize) -> Result<()> {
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

    pub fn push_dense_block<T: Value>(&mut self, piece: SparseRows<T>, scale: &Int) -> Result<()> {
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
