//! A matrix as a diagonal and dense blocks, which is how sparse input reaches the dense engine.

use std::borrow::Cow;

use super::all::torsion;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::exact::{collapse, sparse_minor_bits};
use crate::matmul::Modulus;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix, Work, is_sparse};
use crate::modular::Valuations;
use crate::sparse::{
    Block, Choice, Domain, Purpose, Reduction, SparseLu, SparseRows, diagonal_blocks, reduce,
};

/// Smaller matrices gain nothing by exact elimination.
const MIN_COLLAPSING_ENTRIES: usize = 25;

/// The last divisor of a matrix that is not zero.
pub(crate) fn last_divisor(ctx: &Context, a: &DenseMatrix) -> Result<Int> {
    Ok(torsion(ctx, a)?.divisors.pop().expect("is not zero"))
}

/// A reduction whose dense blocks are for this `work`.
pub(crate) fn purpose(work: Work, choice: Choice) -> Purpose<'static> {
    let exponent = matches!(work, Work::Lifting).then_some(&last_divisor as _);
    Purpose {
        work,
        choice,
        exponent,
    }
}

/// The matrix for sparse methods, if they are to do this `work`.
pub(super) fn as_sparse<'a>(
    ctx: &Context,
    a: &'a Matrix,
    work: Work,
) -> Result<Option<Cow<'a, SparseMatrix>>> {
    Ok(match a {
        _ if !is_sparse(ctx, a, work)? => None,
        Matrix::Sparse(sparse) => Some(Cow::Borrowed(sparse)),
        Matrix::Dense(dense) => Some(Cow::Owned(SparseMatrix::from_dense(ctx, dense)?)),
    })
}

/// The valuations of sparse rows, which are reduced by the `modulus` first.
pub(super) fn sparse_valuations(
    ctx: &Context,
    rows: SparseRows,
    modulus: Modulus,
) -> Result<Valuations> {
    let work = Work::Elimination(modulus.value.bits());
    SparseLu::without_factors(ctx, Domain::Modulo(modulus), rows, Choice::Any, work)?
        .valuations(ctx)
}

/// A block-diagonal matrix that is equivalent over Z to the input, without its zeros.
pub(super) struct BlockDiagonal<'a> {
    pub ones: usize,
    /// The diagonal entries above 1.
    pub diagonal: Vec<Int>,
    /// Each block stands for its matrix times its positive scale.
    pub blocks: Vec<(Int, Cow<'a, DenseMatrix>)>,
    /// The product of all divisors has no more bits.
    pub product_bits: u64,
}

impl<'a> BlockDiagonal<'a> {
    pub fn of(ctx: &Context, a: &'a Matrix, work: Work) -> Result<Self> {
        match as_sparse(ctx, a, work)? {
            Some(sparse) => Self::of_sparse(ctx, &sparse, work),
            None => Self::of_dense(ctx, a.to_dense(ctx)?, work),
        }
    }

    pub fn of_sparse(ctx: &Context, a: &SparseMatrix, work: Work) -> Result<Self> {
        Self::of_reduction(ctx, a, reduce(ctx, a, purpose(work, Choice::Any))?)
    }

    pub fn of_reduction(ctx: &Context, a: &SparseMatrix, reduction: Reduction) -> Result<Self> {
        let is_square = |block: &Block| block.matrix.rows() == block.matrix.cols();
        let product_bits = if reduction.blocks.iter().any(is_square) {
            sparse_minor_bits(ctx, a)?
        } else {
            u64::MAX
        };
        let blocks = reduction
            .blocks
            .into_iter()
            .map(|block| (block.scale, Cow::Owned(block.matrix)));
        Ok(Self {
            ones: reduction.units,
            diagonal: reduction.diagonal,
            blocks: blocks.collect(),
            product_bits,
        })
    }

    /// The same, with each dense block split as far as its zeros allow.
    pub fn split(mut self, ctx: &Context) -> Result<Self> {
        for (scale, block) in std::mem::take(&mut self.blocks) {
            let Some(parts) = diagonal_blocks(ctx, &block)? else {
                self.blocks.push((scale, block));
                continue;
            };
            for part in parts {
                self.blocks
                    .push((scale.clone(), Cow::Owned(part.of(ctx, &block)?)));
            }
        }
        Ok(self)
    }

    pub fn of_dense(ctx: &Context, mut a: Cow<'a, DenseMatrix>, work: Work) -> Result<Self> {
        let may_gain =
            a.rows() * a.cols() >= MIN_COLLAPSING_ENTRIES && matches!(work, Work::Lifting);
        let (mut ones, mut diagonal) = (0, Vec::new());
        if may_gain && let Some(collapsed) = collapse(ctx, &a)? {
            (ones, diagonal, a) = (
                collapsed.diagonal.len(),
                collapsed.diagonal,
                Cow::Owned(collapsed.rest),
            );
            diagonal.retain(|entry| !entry.is_one());
            ones -= diagonal.len();
        }
        let block = (a.rows().min(a.cols()) > 0).then_some((Int::ONE, a));
        Ok(Self {
            ones,
            diagonal,
            blocks: block.into_iter().collect(),
            product_bits: u64::MAX,
        })
    }
}
