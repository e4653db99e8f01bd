//! Rows as polymake prints them: dense, or `(length) (index value) ...` with indices from 0. The
//! whole may stand between `<` and `>`.

use super::fields;
use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use super::sink::{Content, RowSink};
use super::triplets::Triplets;
use crate::error::Result;
use crate::matrix::Entries;

const SPELLING: Spelling = Spelling::Ungrouped;

pub(super) fn starts(line: &str) -> bool {
    let line = fields::trim(fields::without_comment(line));
    let is_dense =
        |rest: &str| rest.is_empty() || rest.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    match line.strip_prefix('<').map(fields::trim) {
        Some(rest) => is_dense(rest) || split_length(rest).is_some(),
        None => split_length(line).is_some(),
    }
}

/// The length at the start of a sparse row, and what follows it.
fn split_length(row: &str) -> Option<(u32, &str)> {
    let (length, rest) = row.strip_prefix('(')?.split_once(')')?;
    Some((length.trim().parse().ok()?, fields::trim(rest)))
}

/// Hands the columns and values of a sparse row to `add`, and returns its length.
fn sparse_row(
    lines: &Lines,
    row: &str,
    mut add: impl FnMut(u32, Entries) -> Result<()>,
) -> Result<usize> {
    let malformed = |text| lines.about(text, "is no part of a row '(length) (index value) ...'");
    let (length, mut rest) = split_length(row).ok_or_else(|| malformed(row))?;
    let mut least = 0;
    while !rest.is_empty() {
        let pair = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let (pair, after) = pair.ok_or_else(|| malformed(rest))?;
        let (index, value) =
            (pair.trim().split_once([' ', '\t'])).ok_or_else(|| malformed(rest))?;
        let Some(col) = index
            .parse()
            .ok()
            .filter(|col| (least..length).contains(col))
        else {
            let problem = format!("is out of range: indices rise from 0 and stay below {length}");
            return Err(lines.about(index, &problem));
        };
        let value = value.trim();
        let value = lines.integer(value, SPELLING)?;
        add(col, vec![value].into())?;
        (least, rest) = (col + 1, fields::trim(after));
    }
    Ok(length as usize)
}

/// Appends the current line with its zeros, if it is a sparse row of this `length`.
pub(super) fn append_sparse_row(lines: &Lines, length: usize, to: &mut Entries) -> Result<bool> {
    let (ctx, text, start) = (lines.ctx, lines.text(), to.len());
    let row = fields::trim(fields::without_comment(&text));
    if split_length(row).is_none_or(|(found, _)| found as usize != length) {
        return Ok(false);
    }
    let zeros_up_to = |to: &mut Entries, col: usize| {
        (to.len()..start + col).try_for_each(|_| to.push_word(ctx, 0))
    };
    sparse_row(lines, row, |col, value| {
        zeros_up_to(to, col as usize)?;
        to.append(ctx, value)
    })?;
    zeros_up_to(to, length).map(|()| true)
}

/// Reads from the current line on, which is the first of the matrix.
pub(super) fn read(lines: &mut Lines, sink: &mut dyn RowSink) -> Result<Content> {
    let (line, mut dense) = (lines.number(), Entries::default());
    let mut is_open = fields::trim(&lines.text()).starts_with('<');
    let (mut unstarted, mut started) = (Some(sink), None);
    let (mut rows, mut is_closed) = (0u32, false);
    loop {
        let text = lines.text();
        let mut row = fields::trim(fields::without_comment(&text));
        if is_closed && !row.is_empty() {
            return Err(lines.about(row, "follows the closing '>'"));
        } else if is_open && lines.number() == line {
            row = row.strip_prefix('<').map_or(row, fields::trim);
        }
        if let Some(rest) = row.strip_suffix('>').filter(|_| is_open) {
            (row, is_open, is_closed) = (fields::trim(rest), false, true);
        }
        dense.clear();
        let length = match split_length(row) {
            Some((length, _)) => Some(length as usize),
            None => Some(
                lines
                    .values_in(row.as_bytes(), SPELLING, &mut dense)?
                    .values,
            )
            .filter(|&n| n > 0),
        };
        if let Some(length) = length {
            if let Some(sink) = unstarted.take() {
                started = Some((
                    Triplets::start(sink, (None, length), Symmetry::General, 0)?,
                    length,
                ));
            }
            let (triplets, cols) = started.as_mut().expect("started at the first row");
            if length != *cols {
                return Err(lines.ragged(length, line, *cols));
            } else if dense.len() == 0 {
                sparse_row(lines, row, |col, value| {
                    triplets.add(lines, (rows, col), value.all(), 0)
                })?;
            }
            for col in (0..dense.len()).filter(|&col| !dense.all().is_zero(col)) {
                triplets.add(lines, (rows, col as u32), dense.all(), col)?;
            }
            rows =
                (rows.checked_add(1)).ok_or_else(|| lines.error("there are 2^32 rows or more"))?;
        }
        if !lines.advance()? {
            break;
        }
    }
    match started {
        _ if is_open => Err(lines.error("the file is truncated: the closing '>' is missing")),
        Some((triplets, cols)) => {
            triplets.finish(lines, Shape::new(lines, &rows.into(), &cols.into())?)
        }
        None => Err(lines.error("the file holds no matrix")),
    }
}
