//! Delivering an answer: matrices to their files, and the rest to standard output.

use std::io::{self, BufWriter, Write};
use std::path::{self, Path};

use edim::{BigInt, Context, Error, Format, Matrix, RationalMatrix};

use crate::answer::Answer;
use crate::arguments::{Settings, is_standard};
use crate::failure::{Failure, Result};
use crate::json::Json;
use crate::{process, progress};

/// A matrix of more entries than this is printed as SMS...
const MOST_ENTRIES_IN_FULL: usize = 10_000;
/// ...if at most one in this many is not zero.
const SPARSE_SHARE: usize = 10;

pub struct Printer<'a> {
    ctx: &'a Context,
    json: bool,
    format: Option<Format>,
}

impl<'a> Printer<'a> {
    pub fn new(ctx: &'a Context, settings: &Settings) -> Self {
        Self {
            ctx,
            json: settings.json,
            format: settings.to,
        }
    }

    /// Finds a bad destination before the work, which would be lost.
    pub fn check(&self, paths: &[&Path]) -> Result<()> {
        let mut seen = Vec::new();
        for &path in paths.iter().filter(|path| !is_standard(path)) {
            self.format_of(path)?;
            let refusal = |error| Failure::about(path.display(), error);
            let place = path::absolute(path).map_err(refusal)?;
            process::require_writable(&place).map_err(refusal)?;
            if seen.contains(&place) {
                let problem = format!("{} cannot hold two matrices", path.display());
                return Err(Failure::Usage(problem));
            }
            seen.push(place);
        }
        Ok(())
    }

    pub fn deliver(&self, mut answer: Answer) -> Result<()> {
        if let Some((a, path)) = answer.fractions.take() {
            let denominator = a.common_denominator();
            let is_integral = *denominator == BigInt::from(1);
            if is_standard(&path) && !self.json && self.format.is_none() && !is_integral {
                return print(|out| Ok(write_fractions(out, &a)?));
            }
            answer = Answer::matrix(a.times_common_denominator(self.ctx)?, &path);
            answer.fields.push(("denominator", Json::word(denominator)));
            if !is_standard(&path) || !is_integral {
                answer.lines.push(format!("denominator {denominator}"));
            }
        }
        let mut printed = Vec::new();
        for (key, a, path) in answer.matrices {
            match is_standard(&path) {
                true => printed.push((key, a)),
                false => self.save(&a, &path)?,
            }
        }
        print(|out| {
            if self.json {
                let matrices = printed.into_iter().map(|(key, a)| (key, Json::Matrix(a)));
                answer.fields.extend(matrices);
                return Ok(writeln!(out, "{}", Json::Object(answer.fields))?);
            }
            (answer.lines.iter()).try_for_each(|line| writeln!(out, "{line}"))?;
            for (index, (_, a)) in printed.iter().enumerate() {
                if index > 0 {
                    writeln!(out)?;
                }
                self.write_matrix(out, a)?;
            }
            Ok(())
        })
    }

    fn format_of(&self, path: &Path) -> Result<Format> {
        let by_name = || Format::for_path(path);
        self.format
            .map_or_else(by_name, Ok)
            .map_err(|error| match error {
                Error::Argument { problem, .. } => {
                    let name = path.display();
                    Failure::Usage(format!("{name} {problem}, unless --to names the format"))
                }
                other => other.into(),
            })
    }

    fn save(&self, a: &Matrix, path: &Path) -> Result<()> {
        let format = self.format_of(path)?;
        process::stopping_gently(|| format.write_file(self.ctx, path, a))?
            .map_err(|error| Failure::with_matrix(&path.to_string_lossy(), error))
    }

    fn write_matrix(&self, out: &mut dyn Write, a: &Matrix) -> Result<()> {
        const NAME: &str = "standard output";
        let format = self.format.unwrap_or_else(|| readable_format(a));
        let mut out = Witness { out, error: None };
        let outcome = format.write(self.ctx, NAME, &mut out, a);
        match out.error {
            Some(error) => Err(error.into()),
            None => outcome.map_err(|error| Failure::with_matrix(NAME, error)),
        }
    }
}

fn print(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    progress::end();
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    Ok(out.flush()?)
}

/// Plain rows, unless they would be nothing, or pages of zeros.
fn readable_format(a: &Matrix) -> Format {
    match a.rows().saturating_mul(a.cols()) {
        1..=MOST_ENTRIES_IN_FULL => Format::Rows,
        entries if a.count_nonzero() > entries / SPARSE_SHARE => Format::Rows,
        _ => Format::Sms,
    }
}

fn write_fractions(out: &mut dyn Write, a: &RationalMatrix) -> io::Result<()> {
    let (numerators, one) = (a.numerators(), BigInt::from(1));
    for i in 0..numerators.rows() {
        for j in 0..numerators.cols() {
            let gap = if j == 0 { "" } else { " " };
            write!(out, "{gap}{}", numerators.get(i, j))?;
            if *a.denominator(i, j) != one {
                write!(out, "/{}", a.denominator(i, j))?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Keeps the error that the library would turn into text, so that a closed pipe is known as one.
struct Witness<'a> {
    out: &'a mut dyn Write,
    error: Option<io::Error>,
}

impl Witness<'_> {
    fn note<T>(&mut self, outcome: io::Result<T>) -> io::Result<T> {
        outcome.map_err(|error| self.error.insert(error).kind().into())
    }
}

impl Write for Witness<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.out.write_all(bytes);
        self.note(outcome).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.flush();
        self.note(outcome)
    }
}
