//! What a header says about a matrix.

use std::fmt;

use super::lines::Lines;
use crate::bigint::Int;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::Entries;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

impl Symmetry {
    pub fn sign(self) -> i64 {
        if self == Self::Skew { -1 } else { 1 }
    }

    /// Appends the entry that faces entry `index` across the diagonal.
    pub fn push_mirror_image(
        self,
        ctx: &Context,
        entries: &mut Entries,
        index: usize,
    ) -> Result<()> {
        let sign = self.sign();
        match entries
            .all()
            .word(index)
            .and_then(|word| word.checked_mul(sign))
        {
            Some(word) => entries.push_word(ctx, word),
            None => entries.push(ctx, entries.all().get(index) * sign),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub rows: usize,
    pub cols: usize,
    /// The line that gave it.
    pub line: u64,
}

impl Shape {
    pub fn new(lines: &Lines, line: u64, rows: &Int, cols: &Int) -> Result<Self> {
        let (Some(rows), Some(cols)) = (rows.to::<u32>(), cols.to::<u32>()) else {
            let cause = "the numbers of rows and columns must be at least 0 and less than 2^32";
            return Err(lines.error_at(line, cause));
        };
        let (rows, cols) = (rows as usize, cols as usize);
        Ok(Self { rows, cols, line })
    }

    pub fn entries(self) -> usize {
        self.rows.saturating_mul(self.cols)
    }

    /// Blames this header for a lack of memory.
    pub fn blame(self, lines: &Lines, error: Error) -> Error {
        match error {
            Error::Memory { .. } => {
                let cause = format!("the header announces too large a {self} matrix: {error}");
                lines.error_at(self.line, cause)
            }
            other => other,
        }
    }

    /// Fails if a file with `found` entries so far, or in all, cannot have `expected` many.
    pub fn check_count(
        self,
        lines: &Lines,
        found: usize,
        expected: usize,
        at_end: bool,
    ) -> Result<()> {
        let line = self.line;
        if found > expected {
            Err(lines.error(format!(
                "more entries than the {expected} that line {line} announces"
            )))
        } else if found < expected && at_end {
            Err(lines.error(format!("the file is truncated: it ends after {found} of the {expected} entries that line {line} announces")))
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.rows, self.cols)
    }
}
