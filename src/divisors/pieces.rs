//! A matrix as a diagonal and dense blocks, which is how sparse input reaches the dense engine.

use std::borrow::Cow;

use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::sparse::reduce;

/// Smaller matrices stay dense.
const MIN_SPARSE_ENTRIES: usize = 1 << 12;

/// What the dense engine is to do. The more that is, the more a sparse reduction may cost.
#[derive(Clone, Copy)]
pub(super) enum Work {
    Elimination,
    Lifting,
}

impl Work {
    /// A dense matrix is reduced as a sparse one if at most one entry in this many is not zero.
    fn sparse_share(self) -> usize {
        match self {
            Self::Elimination => 64,
            Self::Lifting => 16,
        }
    }
}

/// A block-diagonal matrix that is equivalent over Z to the input, without its zeros.
pub(super) struct Pieces<'a> {
    pub ones: usize,
    /// All greater than 1.
    pub diagonal: Vec<Int>,
    /// Each stands for its matrix times its positive scale.
    pub blocks: Vec<(Int, Cow<'a, DenseMatrix>)>,
}

impl<'a> Pieces<'a> {
    pub fn of(ctx: &Context, a: &'a Matrix, work: Work) -> Result<Self> {
        let reduction = match a {
            Matrix::Sparse(sparse) => reduce(ctx, sparse)?,
            Matrix::Dense(dense) if is_mostly_zero(ctx, dense, work)? => {
                reduce(ctx, &SparseMatrix::from_dense(ctx, dense)?)?
            }
            Matrix::Dense(dense) => {
                let blocks =
                    (dense.rows().min(dense.cols()) > 0).then(|| (Int::ONE, Cow::Borrowed(dense)));
                return Ok(Self {
                    ones: 0,
                    diagonal: Vec::new(),
                    blocks: blocks.into_iter().collect(),
                });
            }
        };
        let blocks = reduction
            .blocks
            .into_iter()
            .map(|block| (block.scale, Cow::Owned(block.matrix)));
        Ok(Self {
            ones: reduction.units,
            diagonal: reduction.diagonal,
            blocks: blocks.collect(),
        })
    }
}

fn is_mostly_zero(ctx: &Context, a: &DenseMatrix, work: Work) -> Result<bool> {
    let entries = a.rows() * a.cols();
    if entries < MIN_SPARSE_ENTRIES {
        return Ok(false);
    }
    let mut nonzero = 0;
    for i in 0..a.rows() {
        ctx.check()?;
        nonzero += a.row(i).count_nonzero();
        if nonzero > entries / work.sparse_share() {
            return Ok(false);
        }
    }
    Ok(true)
}
