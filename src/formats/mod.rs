//! Matrix files. `doc/formats.md` describes what is accepted.
//!
//! To keep only part of a matrix, implement [`RowSink`] and call [`ReadOptions::stream_file`]. The
//! sink learns the [`Outline`], says which rows it wants, and gets those of a dense format one by
//! one. Of a sparse format, the entries in the wanted rows come back as [`Content::Sparse`].

mod coordinates;
mod fields;
mod format;
mod lines;
mod market;
mod npy;
mod number;
mod options;
mod plain;
mod replace;
mod shape;
mod sink;
mod source;
#[cfg(test)]
mod tests;
mod write;

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use coordinates::{Coordinates, End};
pub use format::Format;
use lines::Lines;
pub(crate) use lines::describe;
use number::Spelling;
use options::Setting;
pub use options::{Caller, ReadOptions};
use shape::{Shape, Symmetry};
pub(crate) use sink::{Content, Outline, RowSink};
pub use write::write_matrix;

/// Reads an SMS file, a Matrix Market file or plain rows of integers, gzipped or not.
///
/// The format is told from the content, and sparse formats give a sparse matrix. What is wrong
/// with a file comes as [`Error::File`], with its name, the line and the cause.
///
/// ```
/// use edim::{Context, DenseMatrix};
///
/// let ctx = Context::default();
/// let path = std::env::temp_dir().join(format!("example-{}.mtx.gz", std::process::id()));
/// let a = DenseMatrix::from_words(2, 3, vec![1, 2, 3, 4, 5, 6])?;
/// edim::write_matrix(&ctx, &path, &a.clone().into())?;
/// assert_eq!(*edim::read_matrix(&ctx, &path)?.to_dense(&ctx)?, a);
/// # std::fs::remove_file(path).unwrap();
/// # Ok::<(), edim::Error>(())
/// ```
pub fn read_matrix(ctx: &Context, path: &Path) -> Result<Matrix> {
    Ok(ReadOptions::default().read_file(ctx, path)?.0)
}

impl ReadOptions {
    /// Like [`read_matrix`], with these options. It also tells the format that the file has.
    pub fn read_file(&self, ctx: &Context, path: &Path) -> Result<(Matrix, Format)> {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| file_error(&name, &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        let share_read = || (&file).stream_position().unwrap_or(0) as f64 / size as f64;
        self.read_from(ctx, &name, &file, &share_read)
    }

    /// Like [`Self::read_file`], from `bytes`, which need no buffer. Errors call them `name`.
    pub fn read(&self, ctx: &Context, name: &str, bytes: impl Read) -> Result<(Matrix, Format)> {
        self.read_from(ctx, name, bytes, &|| 0.0)
    }

    /// Hands the rows that `sink` wants to it.
    #[allow(dead_code)]
    pub(crate) fn stream_file(
        &self,
        ctx: &Context,
        path: &Path,
        sink: &mut dyn RowSink,
    ) -> Result<(Content, Format)> {
        let (a, format) = self.read_file(ctx, path)?;
        let (rows, cols, sparse) = (a.rows(), a.cols(), matches!(a, Matrix::Sparse(_)));
        sink.start(Outline {
            rows: Some(rows),
            cols,
            sparse,
        })?;
        match a {
            Matrix::Dense(a) => {
                for (i, row) in a.nonempty_rows().enumerate() {
                    if sink.wants(i) {
                        sink.take(i, row)?;
                    }
                }
                Ok((Content::Dense { rows, cols }, format))
            }
            Matrix::Sparse(a) => {
                let wanted = a.entries().filter(|entry| sink.wants(entry.0));
                let a = crate::matrix::SparseMatrix::from_entries(ctx, rows, cols, wanted)?;
                Ok((Content::Sparse(a), format))
            }
        }
    }

    fn read_from(
        &self,
        ctx: &Context,
        name: &str,
        bytes: impl Read,
        share_read: &dyn Fn() -> f64,
    ) -> Result<(Matrix, Format)> {
        let text = source::text(bytes).map_err(|error| file_error(name, &error))?;
        let mut lines = Lines::new(ctx, name, *self, text, share_read);
        read_any_format(&mut lines).map_err(|error| match error {
            Error::Memory { .. } => lines.error(error),
            other => other,
        })
    }
}

fn read_any_format(lines: &mut Lines) -> Result<(Matrix, Format)> {
    while lines.advance()? {
        let line = String::from_utf8_lossy(lines.line());
        if let Some(banner) = market::banner(&line) {
            return Ok((market::read(lines, &banner)?, Format::MatrixMarket));
        }
        let fields = fields::split(&line).1.filter(|field| !field.is_empty());
        match fields.take(4).collect::<Vec<_>>()[..] {
            // Excel names its separator in a line of its own.
            [] | ["sep="] => {}
            [rows, cols, "M" | "I" | "R" | "P" | "m" | "i" | "r" | "p"] => {
                let size = |field| {
                    number::parse(field, Spelling::Unknown).map_err(|p| lines.about(field, p))
                };
                let sms = Coordinates {
                    shape: Shape::new(lines, lines.number(), &size(rows)?, &size(cols)?)?,
                    end: End::AtZeros,
                    symmetry: Symmetry::General,
                    pattern: false,
                    spelling: Spelling::Unknown,
                };
                return Ok((sms.read(lines)?.into(), Format::Sms));
            }
            _ => return plain::read(lines).map(|(a, format)| (a.into(), format)),
        }
    }
    Err(lines.error("the file holds no matrix"))
}

fn file_error(name: &str, error: &io::Error) -> Error {
    Error::File(format!("{name}: {}", lines::describe(error)))
}
