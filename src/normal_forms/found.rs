//! A result in the form in which it was found, before it is stored as the caller wants it.

use crate::context::Context;
use crate::error::Result;
use crate::matrix::{DenseMatrix, Matrix, SparseMatrix};
use crate::sparse::Vector;
use crate::sparse::rows::{dense_from, entries_of, into_sparse, transposed};

pub(crate) enum Found {
    Dense(DenseMatrix),
    /// The rows, and the number of columns.
    Rows(Vec<Vector>, usize),
    /// The columns, and the number of rows.
    Columns(Vec<Vector>, usize),
}

impl From<DenseMatrix> for Found {
    fn from(dense: DenseMatrix) -> Self {
        Self::Dense(dense)
    }
}

impl Found {
    pub fn dense(self, ctx: &Context) -> Result<DenseMatrix> {
        match self {
            Self::Dense(dense) => Ok(dense),
            Self::Rows(rows, cols) => dense_from(ctx, (rows.len(), cols), entries_of(&rows)),
            Self::Columns(columns, rows) => {
                let entries = entries_of(&columns).map(|(j, i, value)| (i, j, value));
                dense_from(ctx, (rows, columns.len()), entries)
            }
        }
    }

    pub fn sparse(self, ctx: &Context) -> Result<SparseMatrix> {
        match self {
            Self::Dense(dense) => SparseMatrix::from_dense(ctx, &dense),
            Self::Rows(rows, cols) => into_sparse(ctx, rows, cols),
            Self::Columns(columns, count) => {
                let (rows, cols) = (transposed(ctx, &columns, count)?, columns.len());
                drop(columns);
                into_sparse(ctx, rows, cols)
            }
        }
    }

    pub fn stored(self, ctx: &Context, sparsely: bool) -> Result<Matrix> {
        Ok(match sparsely {
            true => self.sparse(ctx)?.into(),
            false => self.dense(ctx)?.into(),
        })
    }
}
