//! Whether a matrix is sparse enough for sparse methods. The answer changes the time only.

use super::Matrix;
use crate::context::{Context, costs};
use crate::error::Result;

/// A smaller dense matrix is not worth a look at its zeros.
const MIN_SPARSE_ENTRIES: usize = 1 << 12;

/// What is to be done with a matrix. The more that costs densely, the more entries it may have.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// An elimination modulo a number of this length, or its powers.
    Elimination(u64),
    /// The rank modulo 2, on rows of bits.
    BinaryRank,
    /// Anything over Z or Q, which takes lifting.
    Lifting,
    Product,
    /// A product whose other factor has long entries.
    LongProduct,
    /// An elimination whose dense form is filled as a file is read, without a matrix in between.
    Streaming,
}

impl Work {
    /// The time for a dense matrix of this shape, if the shape alone tells.
    pub fn nanos(self, ctx: &Context, shape: (usize, usize)) -> Option<f64> {
        match self {
            Self::Elimination(bits) => Some(costs::elimination_modulo(ctx, shape, bits)),
            Self::BinaryRank => Some(costs::binary_rank(shape)),
            Self::Lifting | Self::Product | Self::LongProduct | Self::Streaming => None,
        }
    }

    /// The most nonzero entries of a sparse matrix of this shape. Its present storage counts, since
    /// a change costs time and memory.
    pub fn most_nonzeros(
        self,
        ctx: &Context,
        shape: (usize, usize),
        is_stored_densely: bool,
    ) -> f64 {
        let area = shape.0 as f64 * shape.1 as f64;
        let places_per_entry = match (self, is_stored_densely) {
            (Self::Streaming, _)
            | (Self::Elimination(_) | Self::BinaryRank | Self::LongProduct, true) => 64.0,
            (Self::Product, true) => 256.0,
            (Self::Lifting, true) | (Self::Product | Self::LongProduct, false) => 16.0,
            (_, false) => 1.0,
        };
        let converting = costs::CONVERSION * if is_stored_densely { -area } else { area };
        let saved = self.nanos(ctx, shape).unwrap_or(f64::INFINITY) + converting;
        (saved / costs::SPARSE_ROUND).min(area / places_per_entry)
    }
}

/// Whether sparse methods are to do this `work`.
pub(crate) fn is_sparse(ctx: &Context, a: &Matrix, work: Work) -> Result<bool> {
    let most = |is_dense| work.most_nonzeros(ctx, (a.rows(), a.cols()), is_dense);
    let a = match a {
        Matrix::Sparse(a) => return Ok(a.positions().len() as f64 <= most(false)),
        Matrix::Dense(a) if a.rows() * a.cols() < MIN_SPARSE_ENTRIES => return Ok(false),
        Matrix::Dense(a) => a,
    };
    // A host's long entries stay unconverted. One that this prime divides is taken for zero.
    let (powers, mut room) = (a.powers((1 << 61) - 1), Vec::new());
    let (mut nonzero, most) = (0, most(true));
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
