//! Plain rows of integers, with or without a first line `rows cols`.

use std::collections::HashSet;

use super::fields::Layout;
use super::lines::Lines;
use super::number::Spelling;
use super::shape::Shape;
use super::{Format, Setting};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Slice};

/// If so many rows could be entries of a sparse matrix, the rest need not be looked at.
const CONVINCING_ENTRIES: usize = 1 << 16;

/// Reads from the current line on, which is the first with values.
pub(super) fn read(lines: &mut Lines) -> Result<(DenseMatrix, Format)> {
    let (mut entries, first_line) = (Entries::default(), lines.number());
    let first = lines.values(Spelling::Unknown, &mut entries)?;
    if lines.options.format == Some(Format::FourTiTwo)
        && let Some(shape) = announced_shape(lines, first_line, first, entries.all())
    {
        return Ok((read_announced(lines, shape?, entries)?, Format::FourTiTwo));
    }
    let mut doubtful = first.gap.then_some(first_line);
    while let Some(layout) = lines.next_values(Spelling::Unknown, &mut entries)? {
        if layout.values != first.values {
            return match announced_shape(lines, first_line, first, entries.all()) {
                Some(shape) => Ok((read_announced(lines, shape?, entries)?, Format::FourTiTwo)),
                None => Err(lines.error(format!(
                    "this row has length {}, but that on line {first_line} has length {}",
                    layout.values, first.values
                ))),
            };
        }
        if layout.gap || layout.indent != first.indent {
            doubtful.get_or_insert(lines.number());
        }
    }
    if let Some(line) = doubtful {
        return Err(lines.error_at(line, "a cell of this row is empty; write 0 for zero"));
    }
    let (rows, cols) = (entries.len() / first.values, first.values);
    if let Some(other) = other_reading(entries.all(), rows, cols)
        && lines.options.format.is_none()
    {
        let rows_option = lines.options.caller.spell(&[Setting::Format(Format::Rows)]);
        let cause = format!(
            "ambiguous: this line may be the first row of a {rows} x {cols} matrix, with {rows_option}, or {other}"
        );
        return Err(lines.error_at(first_line, cause));
    }
    let mut list = crate::matrix::Compact::default();
    list.extend(lines.ctx, entries.all())?;
    Ok((list.into_rows(rows, cols), Format::Rows))
}

fn announced_shape(
    lines: &Lines,
    line: u64,
    first: Layout,
    entries: Slice<'_>,
) -> Option<Result<Shape>> {
    let is_size = |index| !entries.get(index).is_negative();
    (first.values == 2 && is_size(0) && is_size(1))
        .then(|| Shape::new(lines, line, &entries.get(0), &entries.get(1)))
}

/// Reads the rest of a file whose first two values are its shape. Rows may be wrapped.
fn read_announced(lines: &mut Lines, shape: Shape, start: Entries) -> Result<DenseMatrix> {
    let (ctx, count) = (lines.ctx, shape.entries());
    let mut entries = Entries::with_capacity(ctx, count).map_err(|e| shape.blame(lines, e))?;
    (2..start.len()).try_for_each(|i| entries.push_from(ctx, start.all(), i))?;
    loop {
        shape.check_count(lines, entries.len(), count, false)?;
        if lines
            .next_values(Spelling::Unknown, &mut entries)?
            .is_none()
        {
            shape.check_count(lines, entries.len(), count, true)?;
            return Ok(DenseMatrix::new(shape.rows, shape.cols, entries));
        }
    }
}

/// What else the first of `rows` lines of `cols` values can be, and how to say which is meant.
fn other_reading(entries: Slice<'_>, rows: usize, cols: usize) -> Option<&'static str> {
    let (height, width) = (entries.word(0)?, entries.word(1.min(cols - 1))?);
    let later = rows as i64 - 1;
    let is_empty_shape = later == 0 && height.min(width) == 0;
    if cols == 2 && (is_empty_shape || (height, width) == (later, 2)) {
        return Some("the sizes 'rows cols'; give the sizes and then one entry on each line");
    }
    let mut seen = HashSet::new();
    let is_new_position = |i| match (entries.word(3 * i), entries.word(3 * i + 1)) {
        (Some(row), Some(col)) => {
            (1..=height).contains(&row) && (1..=width).contains(&col) && seen.insert((row, col))
        }
        _ => false,
    };
    (cols == 3
        && later > 0
        && entries.word(2)? == later
        && (1..rows.min(CONVINCING_ENTRIES)).all(is_new_position))
    .then_some(
        "the sizes of a sparse one; put a line 'rows cols' or a Matrix Market banner before it",
    )
}
