//! Integer matrices, held in machine words until an entry needs more.

mod compact;
mod dense;
mod describe;
mod entries;
mod rational;
mod sorting;
mod sparse;
mod uneven;

use std::borrow::Cow;

use crate::context::Context;
use crate::error::Result;
pub(crate) use compact::Compact;
pub use dense::DenseMatrix;
pub(crate) use dense::ForeignRows;
pub(crate) use entries::{Entries, Slice};
pub use rational::RationalMatrix;
pub use sparse::SparseMatrix;
pub(crate) use uneven::Uneven;

/// An integer matrix in either storage.
#[derive(Clone, Debug)]
pub enum Matrix {
    /// Every entry is stored.
    Dense(DenseMatrix),
    /// Only the nonzero entries are stored.
    Sparse(SparseMatrix),
}

impl Matrix {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.rows(),
            Self::Sparse(sparse) => sparse.rows(),
        }
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.cols(),
            Self::Sparse(sparse) => sparse.cols(),
        }
    }

    /// The matrix with every entry stored.
    pub fn to_dense(&self, ctx: &Context) -> Result<Cow<'_, DenseMatrix>> {
        Ok(match self {
            Self::Dense(dense) => Cow::Borrowed(dense),
            Self::Sparse(sparse) => Cow::Owned(sparse.to_dense(ctx)?),
        })
    }
}

impl From<DenseMatrix> for Matrix {
    fn from(dense: DenseMatrix) -> Self {
        Self::Dense(dense)
    }
}

impl From<SparseMatrix> for Matrix {
    fn from(sparse: SparseMatrix) -> Self {
        Self::Sparse(sparse)
    }
}
