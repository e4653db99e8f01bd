//! Matrix files. `doc/formats.md` describes what is accepted.
//!
//! To keep only part of a matrix, implement [`RowSink`] and call [`ReadOptions::stream_file`]. The
//! sink learns the [`Outline`], says which rows it wants, and gets those of a dense format one by
//! one. Of a sparse format, the entries in the wanted rows come back as [`Content::Sparse`].
//!
//! Unwanted rows are held only until a text shows where its rows end, and a text that shows it too
//! late is refused. In a `.npy` file that is stored by rows, they are not even read.

mod boeing;
mod brackets;
mod cells;
mod coordinates;
mod detect;
mod fields;
mod format;
mod labels;
mod lines;
mod lists;
mod lookalikes;
mod market;
mod npy;
mod number;
mod octave;
mod options;
mod plain;
mod polymake;
mod replace;
mod reread;
mod shape;
mod simple;
mod sink;
mod sized;
mod source;
#[cfg(test)]
mod tests;
mod tokens;
mod triplets;
mod write;

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
pub use format::Format;
use lines::Lines;
pub(crate) use lines::describe;
use options::Setting;
pub use options::{Caller, ReadOptions};
pub(crate) use reread::MatrixFile;
use sink::Collector;
pub(crate) use sink::{Content, Outline, RowSink};
use source::Source;
pub use write::write_matrix;

/// Reads a file in any [`Format`], gzipped or not. Nothing in it is evaluated.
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
        let mut all = Collector::new(ctx);
        let (content, format) = self.stream_file(ctx, path, &mut all)?;
        Ok((all.finish(content), format))
    }

    /// Like [`Self::read_file`], from `bytes`, which need no buffer. Errors call them `name`.
    pub fn read(&self, ctx: &Context, name: &str, bytes: impl Read) -> Result<(Matrix, Format)> {
        let (options, mut all) = (*self, Collector::new(ctx));
        let (content, format) =
            Input { ctx, name, options }.stream(Box::new(bytes), None, &mut all)?;
        Ok((all.finish(content), format))
    }

    /// Hands the rows that `sink` wants to it.
    pub(crate) fn stream_file(
        &self,
        ctx: &Context,
        path: &Path,
        sink: &mut dyn RowSink,
    ) -> Result<(Content, Format)> {
        let (name, options) = (&*path.to_string_lossy(), *self);
        let file = File::open(path).map_err(|error| file_error(name, &error))?;
        let size = file
            .metadata()
            .ok()
            .filter(|it| it.is_file())
            .map(|it| it.len());
        Input { ctx, name, options }.stream(Box::new(&file), size.map(|size| (&file, size)), sink)
    }
}

/// One call to read something.
struct Input<'a> {
    ctx: &'a Context,
    name: &'a str,
    options: ReadOptions,
}

impl Input<'_> {
    /// The `bytes` may be those of a regular `file`, of this size.
    fn stream(
        &self,
        bytes: Box<dyn Read + '_>,
        file: Option<(&File, u64)>,
        sink: &mut dyn RowSink,
    ) -> Result<(Content, Format)> {
        let failed = |error| file_error(self.name, &error);
        let array = match (source::open(bytes).map_err(failed)?, file) {
            (Source::Text(text), _) => {
                let share = |(mut file, size): (&File, u64)| {
                    file.stream_position().unwrap_or(0) as f64 / size as f64
                };
                let share_read = || file.map_or(0.0, share);
                let mut lines = Lines::new(self, text, &share_read);
                lines.is_shared = !sink.wants_all();
                return detect::read(&mut lines, sink).map_err(|error| match error {
                    Error::Memory { .. } => lines.error(error),
                    other => other,
                });
            }
            _ if self
                .options
                .format
                .is_some_and(|format| format != Format::Npy) =>
            {
                return Err(failed(io::Error::other("this file has the format npy")));
            }
            (Source::Array(_, false), Some((mut file, _))) => {
                file.rewind().map_err(failed)?;
                npy::read(self, &mut BufReader::new(file), sink)
            }
            (Source::Array(bytes, _), _) => npy::read(self, &mut BufReader::new(bytes), sink),
        };
        match array {
            Err(error @ Error::Memory { .. }) => Err(failed(io::Error::other(error))),
            array => Ok((array?, Format::Npy)),
        }
    }
}

fn file_error(name: &str, error: &io::Error) -> Error {
    Error::File(format!("{name}: {}", lines::describe(error)))
}
