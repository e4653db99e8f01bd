//! A matrix as a diagonal and dense blocks, which is how sparse input reaches the dense engine.

use std::borrow::Cow;

use super::all::torsion;
use super::collapse::collapse;
use super::local::modulo_nanos;
use crate::bigint::{Int, sum_of_squares};
use crate::context::{Context, Meter};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::sparse::{Block, DenseEngine, NANOS_PER_NONZERO, Reduction, reduce};

/// Smaller matrices stay dense.
const MIN_SPARSE_ENTRIES: usize = 1 << 12;

/// Nor do they gain by exact elimination.
const MIN_COLLAPSING_ENTRIES: usize = 25;
/// Making a matrix sparse or dense takes this long for each place.
const CONVERSION_NANOS: f64 = 2.0;
/// The rank modulo 2 takes this long for each place and pivot.
const BINARY_NANOS: f64 = 1.0 / 4000.0;

/// What the dense engine is to do. The more that is, the more a reduction may cost.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// Modulo a number of this length, or its powers.
    Elimination(u64),
    /// The rank modulo 2, on rows of bits.
    BinaryRank,
    Lifting,
}

impl Work {
    /// For a dense matrix of this shape, if the shape alone tells.
    fn nanos(self, (rows, cols): (usize, usize)) -> Option<f64> {
        match self {
            Self::Elimination(bits) => Some(modulo_nanos((rows, cols), bits)),
            Self::BinaryRank => {
                Some(rows as f64 * cols as f64 * rows.min(cols) as f64 * BINARY_NANOS)
            }
            Self::Lifting => None,
        }
    }

    /// The most nonzero entries with which a matrix of this shape is worth reducing as a sparse one,
    /// if it is dense now or if it is sparse.
    fn most_nonzeros(self, (rows, cols): (usize, usize), is_dense: bool) -> f64 {
        let area = rows as f64 * cols as f64;
        let Some(nanos) = self.nanos((rows, cols)) else {
            return if is_dense { area / 16.0 } else { area };
        };
        let saved = nanos + if is_dense { -area } else { area } * CONVERSION_NANOS;
        (saved / NANOS_PER_NONZERO).min(if is_dense { area / 64.0 } else { area })
    }
}

impl DenseEngine for Work {
    fn modular_nanos(&self, (rows, cols): (usize, usize)) -> Option<f64> {
        Some(self.nanos((rows, cols))? + rows as f64 * cols as f64 * CONVERSION_NANOS)
    }

    fn exponent(&self, ctx: &Context, a: &DenseMatrix) -> Result<Int> {
        Ok(torsion(ctx, a)?.divisors.pop().expect("is not zero"))
    }
}

/// A block-diagonal matrix that is equivalent over Z to the input, without its zeros.
pub(super) struct Pieces<'a> {
    pub ones: usize,
    /// All greater than 1.
    pub diagonal: Vec<Int>,
    /// Each stands for its matrix times its positive scale.
    pub blocks: Vec<(Int, Cow<'a, DenseMatrix>)>,
    /// The product of all divisors has no more bits.
    pub product_bits: u64,
}

impl<'a> Pieces<'a> {
    pub fn of(ctx: &Context, a: &'a Matrix, work: Work) -> Result<Self> {
        let shape = (a.rows(), a.cols());
        let sparse = match a {
            Matrix::Sparse(sparse)
                if sparse.positions().len() as f64 <= work.most_nonzeros(shape, false) =>
            {
                Cow::Borrowed(sparse)
            }
            Matrix::Dense(dense) if is_mostly_zero(ctx, dense, work)? => {
                Cow::Owned(SparseMatrix::from_dense(ctx, dense)?)
            }
            _ => return Self::of_dense(ctx, a.to_dense(ctx)?, work),
        };
        Self::of_reduction(ctx, &sparse, reduce(ctx, &sparse, &work)?)
    }

    pub fn of_reduction(ctx: &Context, a: &SparseMatrix, reduction: Reduction) -> Result<Self> {
        let is_square = |block: &Block| block.matrix.rows() == block.matrix.cols();
        let product_bits = if reduction.blocks.iter().any(is_square) {
            minor_bits(ctx, a)?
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
            product_bits: u64::MAX,
        })
    }
}

/// Hadamard's bound for the bits of any minor. On a mesh, that of the reduced matrix is several times
/// as large.
pub(super) fn minor_bits(ctx: &Context, a: &SparseMatrix) -> Result<u64> {
    let (mut sixteenths, mut first, mut meter) = (0, 0, Meter::new(ctx));
    for row in a.positions().chunk_by(|a, b| a.0 == b.0) {
        let square = sum_of_squares((first..first + row.len()).map(|k| a.values().view(k)));
        meter.spend(row.len() * square.limbs())?;
        sixteenths += match square.limbs() {
            1 => square.pow(8).bits(),
            _ => 8 * square.bits(),
        };
        first += row.len();
    }
    Ok(sixteenths.div_ceil(16))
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
