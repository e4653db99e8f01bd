//! Matrix files: SMS, Matrix Market and plain rows. `doc/formats.md` describes what is accepted.

mod coordinates;
mod fields;
mod lines;
mod market;
mod number;
mod plain;
mod replace;
mod shape;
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
use lines::Lines;
use number::Spelling;
use shape::{Shape, Symmetry};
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
    let file = File::open(path).map_err(|error| file_error(path, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let share_read = || (&file).stream_position().unwrap_or(0) as f64 / size as f64;
    read_from(ctx, path, &file, &share_read)
}

fn read_from(
    ctx: &Context,
    path: &Path,
    bytes: impl Read,
    share_read: &dyn Fn() -> f64,
) -> Result<Matrix> {
    let text = source::text(bytes).map_err(|error| file_error(path, &error))?;
    let mut lines = Lines::new(ctx, path, text, share_read);
    read_any_format(&mut lines).map_err(|error| match error {
        Error::Memory { .. } => lines.error(error),
        other => other,
    })
}

fn read_any_format(lines: &mut Lines) -> Result<Matrix> {
    while lines.advance()? {
        let line = String::from_utf8_lossy(lines.line());
        if let Some(banner) = market::banner(&line) {
            return market::read(lines, &banner);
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
                return sms.read(lines).map(Matrix::from);
            }
            _ => return plain::read(lines).map(Matrix::from),
        }
    }
    Err(lines.error("the file holds no matrix"))
}

fn file_error(path: &Path, error: &io::Error) -> Error {
    Error::File(format!("{}: {}", path.display(), lines::describe(error)))
}
