//! Where the rows of a file go.

use crate::error::Result;
use crate::matrix::{Slice, SparseMatrix};

/// What a file says about its matrix before the entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outline {
    /// Unknown where only the end of the file tells, as in plain rows.
    pub rows: Option<usize>,
    pub cols: usize,
    /// Whether the file lists nonzero entries, which then come in [`Content::Sparse`].
    pub sparse: bool,
}

/// Takes the rows of a file. They are only known to be right once the whole file has been read
/// without an error.
pub(crate) trait RowSink {
    /// Called once, before the other methods.
    fn start(&mut self, _outline: Outline) -> Result<()> {
        Ok(())
    }

    /// Whether to keep a row, counted from 0. It may be asked often, and must not change its mind.
    fn wants(&self, _row: usize) -> bool {
        true
    }

    /// Gets each wanted row of a dense format, in order, unless there are no columns.
    fn take(&mut self, row: usize, entries: Slice<'_>) -> Result<()>;
}

/// What remains when a file has been read.
#[derive(Debug)]
#[allow(dead_code)]
pub(crate) enum Content {
    /// The rows have gone to the sink.
    Dense { rows: usize, cols: usize },
    /// The matrix in its full shape, with the entries of the wanted rows only.
    Sparse(SparseMatrix),
}
