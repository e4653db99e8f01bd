//! A matrix as a diagonal and dense blocks, which is how sparse input reaches the dense engine.

use std::borrow::Cow;

use super::collapse::collapse;
use super::local::modulo_nanos;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::sparse::reduce;

/// Smaller matrices stay dense.
const MIN_SPARSE_ENTRIES: usize = 1 << 12;

/// Nor do they gain by exact elimination.
const MIN_COLLAPSING_ENTRIES: usize = 25;
/// The sparse reduction takes at least this long for each nonzero entry...
const SPARSE_NANOS: f64 = 1000.0;
/// ...and making a matrix sparse or dense this long for each place.
const CONVERSION_NANOS: f64 = 2.0;

/// What the dense engine is to do. The more that is, the more a reduction may cost.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// Modulo a number of this length, or its powers.
    Elimination(u64),
    Lifting,
}

impl Work {
    /// The most nonzero entries with which a matrix of this shape is worth reducing as a sparse one,
    /// if it is dense now or if it is sparse.
    fn most_nonzeros(self, (rows, cols): (usize, usize), is_dense: bool) -> f64 {
        let area = rows as f64 * cols as f64;
        let Self::Elimination(bits) = self else {
            return if is_dense { area / 16.0 } else { area };
        };
        let saved = modulo_nanos((rows, cols), bits)
            + if is_dense { -area } else { area } * CONVERSION_NANOS;
        (saved / SPARSE_NANOS).min(if is_dense { area / 64.0 } else { area })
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
        let shape = (a.rows(), a.cols());
        let reduction = match a {
            Matrix::Sparse(sparse)
                if sparse.positions().len() as f64 <= work.most_nonzeros(shape, false) =>
            {
                reduce(ctx, sparse)?
            }
            Matrix::Dense(dense) if is_mostly_zero(ctx, dense, work)? => {
                reduce(ctx, &SparseMatrix::from_dense(ctx, dense)?)?
            }
            _ => return Self::of_dense(ctx, a.to_dense(ctx)?, work),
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

    fn of_dense(ctx: &Context, mut a: Cow<'a, DenseMatrix>, work: Work) -> Result<Self> {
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
        })
    }
}

fn is_mostly_zero(ctx: &Context, a: &DenseMatrix, work: Work) -> Result<bool> {
    let entries = a.rows() * a.cols();
    if entries < MIN_SPARSE_ENTRIES {
        return Ok(false);
    }
    let (mut nonzero, most) = (0, work.most_nonzeros((a.rows(), a.cols()), true));
    // A long entry that this divides is taken for zero, which costs time at most.
    let (powers, mut room) = (a.powers((1 << 61) - 1), Vec::new());
    for i in 0..a.rows() {
        if i % 8 == 7 {
            ctx.check()?;
        }
        nonzero += a
            .congruent_row(i, powers.as_ref(), &mut room)
            .count_nonzero();
        if nonzero as f64 > most {
            return Ok(false);
        }
    }
    Ok(true)
}
