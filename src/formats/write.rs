//! Writing SMS and Matrix Market files.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::file_error;
use super::replace::Replacement;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, Slice};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Sms,
    Market,
}

/// Writes `a` as SMS if `path` ends in `.sms`, and as Matrix Market if it ends in `.mtx` or `.mm`.
/// A further `.gz` compresses it.
///
/// The file appears whole or not at all: after an error, whatever was at `path` is still there.
pub fn write_matrix(ctx: &Context, path: &Path, a: &Matrix) -> Result<()> {
    let name = path.to_string_lossy().to_lowercase();
    let plain_name = name.strip_suffix(".gz");
    let format = match plain_name.unwrap_or(&name).rsplit_once('.') {
        Some((_, "sms")) => Format::Sms,
        Some((_, "mtx" | "mm")) => Format::Market,
        _ => {
            let problem = "must end in .sms, .mtx or .mm, with or without .gz after that";
            return Err(Error::argument("file", problem));
        }
    };
    let write = || {
        let replacement = Replacement::begin(path)?;
        if plain_name.is_some() {
            let mut gzip = GzEncoder::new(replacement.file(), Compression::new(3));
            write_text(ctx, &mut gzip, format, a)?;
            gzip.finish()?;
        } else {
            write_text(ctx, &mut replacement.file(), format, a)?;
        }
        replacement.commit()
    };
    write().map_err(|error| {
        error
            .downcast()
            .unwrap_or_else(|error| file_error(path, &error))
    })
}

/// An [`Error`] of the context travels inside the I/O error.
fn write_text(ctx: &Context, out: &mut dyn Write, format: Format, a: &Matrix) -> io::Result<()> {
    let (rows, cols) = (a.rows(), a.cols());
    let total = match a {
        Matrix::Dense(_) => rows * cols,
        Matrix::Sparse(sparse) => sparse.positions().len(),
    };
    let mut out = BufWriter::with_capacity(1 << 16, out);
    match (format, a) {
        (Format::Sms, _) => writeln!(out, "{rows} {cols} M")?,
        (Format::Market, Matrix::Dense(_)) => {
            writeln!(
                out,
                "%%MatrixMarket matrix array integer general\n{rows} {cols}"
            )?;
        }
        (Format::Market, Matrix::Sparse(_)) => {
            writeln!(
                out,
                "%%MatrixMarket matrix coordinate integer general\n{rows} {cols} {total}"
            )?;
        }
    }
    for index in 0..total {
        let ((row, col), values, at) = match a {
            Matrix::Sparse(sparse) => {
                let (row, col) = sparse.positions()[index];
                ((row as usize, col as usize), sparse.values(), index)
            }
            Matrix::Dense(dense) => {
                let (row, col) = match format {
                    Format::Sms => (index / cols, index % cols),
                    Format::Market => (index % rows, index / rows),
                };
                ((row, col), dense.row(row), col)
            }
        };
        if index.is_multiple_of(1 << 12) || values.word(at).is_none() {
            let done = index as f64 / total as f64;
            ctx.advance("writing", done).map_err(io::Error::other)?;
        }
        if format == Format::Market && matches!(a, Matrix::Dense(_)) {
            write_value(&mut out, values, at)?;
        } else if !values.is_zero(at) {
            write!(out, "{} {} ", row + 1, col + 1)?;
            write_value(&mut out, values, at)?;
        }
    }
    if format == Format::Sms {
        writeln!(out, "0 0 0")?;
    }
    out.flush()
}

fn write_value(out: &mut impl Write, values: Slice<'_>, index: usize) -> io::Result<()> {
    match values.word(index) {
        Some(word) => writeln!(out, "{word}"),
        None => writeln!(out, "{}", values.get(index)),
    }
}
