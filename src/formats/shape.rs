//! What a header says about a matrix.

use std::fmt;

use super::lines::Lines;
use super::options::Setting;
use super::sink::{self, RowSink};
use crate::bigint::Int;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

impl Symmetry {
    /// The entry that faces `value` across the diagonal.
    #[inline]
    pub fn image(self, value: Int) -> Int {
        if self == Self::Skew { -value } else { value }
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
    /// The shape that the current line gives.
    pub fn new(lines: &Lines, rows: &Int, cols: &Int) -> Result<Self> {
        Self::from_line(lines, lines.number(), rows, cols)
    }

    pub fn from_line(lines: &Lines, line: u64, rows: &Int, cols: &Int) -> Result<Self> {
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

    /// The number of entries that this header announces for a sparse matrix.
    pub fn count(self, lines: &Lines, count: &Int) -> Result<usize> {
        let fits = |&count: &usize| count <= self.entries() || lines.options.sum_repeats;
        count.to().filter(fits).ok_or_else(|| {
            let cause = match count.is_negative() {
                true => "a negative number of entries".into(),
                false => format!(
                    "that many entries without {}",
                    lines.spell(&[Setting::SumRepeats])
                ),
            };
            lines.error_at(self.line, format!("a {self} matrix cannot have {cause}"))
        })
    }

    pub fn check_symmetry(self, lines: &Lines, symmetry: Symmetry) -> Result<()> {
        match symmetry == Symmetry::General || self.rows == self.cols {
            true => Ok(()),
            false => {
                Err(lines.error_at(self.line, format!("a {self} matrix cannot have a symmetry")))
            }
        }
    }

    /// Tells `sink` of a dense matrix of this shape.
    pub fn announce(self, lines: &Lines, sink: &mut dyn RowSink) -> Result<()> {
        sink::start(sink, Some(self.rows), self.cols).map_err(|error| self.blame(lines, error))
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
