//! The ways to read a matrix.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use super::format::Format;
use super::input::{HostStream, Input, file_error};
use super::lines::Lines;
use super::options::ReadOptions;
use super::sink::{Collector, Content, RowSink};
use super::source::{self, Source};
use super::{detect, npy};
use crate::context::{Context, with_default_floats};
use crate::error::{Error, Result};
use crate::matrix::Matrix;

/// Reads a file in any [`Format`], gzipped or not. Nothing in it is evaluated.
///
/// The format is told from the content, and sparse formats give a sparse matrix. What is wrong
/// with a file comes as [`Error::File`], with its name, the line and the cause. If a title,
/// headings or row names are left out, a note on standard error says so.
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

/// A matrix that has been read, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The matrix.
    pub matrix: Matrix,
    /// The format of the file.
    pub format: Format,
    /// If text that is no comment was left out unasked, one line for the user: what was left out,
    /// the shape that was read, and the options that settle it.
    pub note: Option<String>,
}

/// A [`Reading`] whose rows have gone to a sink.
pub(super) struct Streamed {
    pub content: Content,
    format: Format,
    note: Option<String>,
}

impl ReadOptions {
    /// Like [`read_matrix`], with these options. It returns the note, and prints nothing.
    pub fn load_file(&self, ctx: &Context, path: &Path) -> Result<Reading> {
        collect(ctx, |sink| self.open(ctx, path, sink))
    }

    /// Like [`Self::load_file`], from `bytes`, which need no buffer. Errors call them `name`.
    ///
    /// ```
    /// use edim::{Context, ReadOptions};
    ///
    /// let (ctx, text) = (Context::default(), "cell,a,b\n1,2,0\n2,0,2\n".as_bytes());
    /// let mut options = ReadOptions::default();
    /// assert!(options.load(&ctx, "text", text)?.note.is_some());
    /// options.row_names = Some(true);
    /// let reading = options.load(&ctx, "text", text)?;
    /// assert_eq!((reading.matrix.cols(), reading.note), (2, None));
    /// # Ok::<(), edim::Error>(())
    /// ```
    pub fn load(&self, ctx: &Context, name: &str, bytes: impl Read) -> Result<Reading> {
        let options = *self;
        let input = Input { ctx, name, options };
        collect(ctx, |sink| {
            stream(&input, Box::new(HostStream(bytes)), None, sink)
        })
    }

    /// Like [`Self::load_file`], but the note goes to standard error.
    pub fn read_file(&self, ctx: &Context, path: &Path) -> Result<(Matrix, Format)> {
        let reading = self.load_file(ctx, path)?;
        self.show(reading.note);
        Ok((reading.matrix, reading.format))
    }

    /// Like [`Self::load`], but the note goes to standard error.
    pub fn read(&self, ctx: &Context, name: &str, bytes: impl Read) -> Result<(Matrix, Format)> {
        let reading = self.load(ctx, name, bytes)?;
        self.show(reading.note);
        Ok((reading.matrix, reading.format))
    }

    /// Hands the rows that `sink` wants to it, and shows the note.
    pub(crate) fn stream_file(
        &self,
        ctx: &Context,
        path: &Path,
        sink: &mut dyn RowSink,
    ) -> Result<(Content, Format)> {
        let streamed = self.open(ctx, path, sink)?;
        self.show(streamed.note);
        Ok((streamed.content, streamed.format))
    }

    fn open(&self, ctx: &Context, path: &Path, sink: &mut dyn RowSink) -> Result<Streamed> {
        let (name, options) = (&*path.to_string_lossy(), *self);
        let file = File::open(path).map_err(|error| file_error(name, &error))?;
        let metadata = file.metadata().ok().filter(|it| it.is_file());
        let regular = metadata.map(|it| (&file, it.len()));
        stream(
            &Input { ctx, name, options },
            Box::new(&file),
            regular,
            sink,
        )
    }

    fn show(&self, note: Option<String>) {
        match (note, self.show_note) {
            (None, _) => {}
            (Some(note), Some(show)) => show(&note),
            // A closed standard error is no reason to fail.
            (Some(note), None) => drop(writeln!(io::stderr(), "edim: {note}")),
        }
    }
}

fn collect(
    ctx: &Context,
    read: impl FnOnce(&mut dyn RowSink) -> Result<Streamed>,
) -> Result<Reading> {
    let mut all = Collector::new(ctx);
    let streamed = with_default_floats(|| read(&mut all))?;
    Ok(Reading {
        matrix: all.finish(streamed.content),
        format: streamed.format,
        note: streamed.note,
    })
}

/// The `bytes` may be those of a regular `file`, of this size.
pub(super) fn stream(
    input: &Input,
    bytes: Box<dyn Read + '_>,
    file: Option<(&File, u64)>,
    sink: &mut dyn RowSink,
) -> Result<Streamed> {
    let failed = |error| file_error(input.name, &error);
    let array = match (source::open(bytes).map_err(failed)?, file) {
        (Source::Text(text), _) => {
            let share = |(mut file, size): (&File, u64)| {
                file.stream_position().unwrap_or(0) as f64 / size as f64
            };
            let share_read = || file.map_or(0.0, share);
            return stream_text(input, Lines::new(input, text, &share_read), sink);
        }
        _ if (input.options.format).is_some_and(|format| format != Format::Npy) => {
            return Err(failed(io::Error::other("this file has the format npy")));
        }
        (Source::Array(_, false), Some((mut file, _))) => {
            file.rewind().map_err(failed)?;
            npy::read(input, &mut BufReader::new(file), sink)
        }
        (Source::Array(bytes, _), _) => npy::read(input, &mut BufReader::new(bytes), sink),
    };
    match array {
        Err(error @ Error::Memory { .. }) => Err(failed(io::Error::other(error))),
        array => Ok(Streamed {
            content: array?,
            format: Format::Npy,
            note: None,
        }),
    }
}

fn stream_text(input: &Input, mut lines: Lines, sink: &mut dyn RowSink) -> Result<Streamed> {
    lines.is_shared = !sink.wants_all();
    let (content, format) = detect::read(&mut lines, sink).map_err(|error| match error {
        Error::Memory { .. } => lines.error(error),
        other => other,
    })?;
    let shape = match content {
        Content::Dense { rows, cols } if lines.is_transposed => (cols, rows),
        Content::Dense { rows, cols } => (rows, cols),
        Content::Sparse(ref a) => (a.rows(), a.cols()),
    };
    let note = lines.left_out.note(input, shape)?;
    Ok(Streamed {
        content,
        format,
        note,
    })
}
