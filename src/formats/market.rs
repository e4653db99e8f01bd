//! The Matrix Market format.

use super::coordinates::{Coordinates, End};
use super::fields::trim;
use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use super::sink::{Content, RowSink};
use super::sized;
use crate::error::Result;
use crate::matrix::{Compact, Entries};

/// The words after `%%MatrixMarket`, in lower case, if `line` is such a banner.
pub(super) fn banner(line: &str) -> Option<Vec<String>> {
    let line = trim(line).trim_start_matches('"');
    let words = line
        .trim_start_matches('%')
        .split(|c: char| c.is_whitespace() || ",;\"".contains(c));
    let mut words = words.filter(|word| !word.is_empty());
    if !words.next()?.eq_ignore_ascii_case("MatrixMarket") {
        return None;
    }
    let words: Vec<_> = words.take(5).map(str::to_lowercase).collect();
    // A comment in another format may start with that word too.
    let meant = line.starts_with("%%") || words.first().is_some_and(|word| word == "matrix");
    meant.then_some(words)
}

/// Reads what follows the banner.
pub(super) fn read(
    lines: &mut Lines,
    banner: &[String],
    sink: &mut dyn RowSink,
) -> Result<Content> {
    let [object, format, field, symmetry] = banner else {
        return Err(lines.error("expected '%%MatrixMarket matrix <format> <field> <symmetry>'"));
    };
    if object != "matrix" {
        return Err(lines.about(object, "is not read: the object must be matrix"));
    }
    let sparse = match &format[..] {
        "coordinate" => true,
        "array" => false,
        _ => return Err(lines.about(format, "is no format: expected coordinate or array")),
    };
    let pattern = match &field[..] {
        "integer" | "unsigned-integer" | "real" | "double" => false,
        "pattern" => true,
        _ => {
            return Err(lines.about(
                field,
                "is not read: the field must be integer, real or pattern",
            ));
        }
    };
    let symmetry = match &symmetry[..] {
        "general" => Symmetry::General,
        "symmetric" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        _ => {
            return Err(lines.about(
                symmetry,
                "is not read: the symmetry must be general, symmetric or skew-symmetric",
            ));
        }
    };
    if pattern && (!sparse || symmetry == Symmetry::Skew) {
        return Err(lines.error("a pattern can be neither an array nor skew-symmetric"));
    }

    let mut sizes = Entries::default();
    if lines.next_values(Spelling::Standard, &mut sizes)?.is_none() {
        return Err(lines.error("the file is truncated: the line with the sizes is missing"));
    }
    let sizes = sizes.all();
    if sizes.len() != 2 + usize::from(sparse) {
        let expected = if sparse {
            "rows cols entries"
        } else {
            "rows cols"
        };
        return Err(lines.error(format!("expected the sizes '{expected}'")));
    }
    let shape = Shape::new(lines, &sizes.get(0), &sizes.get(1))?;
    shape.check_symmetry(lines, symmetry)?;
    if sparse {
        let body = Coordinates {
            symmetry,
            pattern,
            spelling: Spelling::Standard,
            ..Coordinates::general(shape, End::AfterCount(shape.count(lines, &sizes.get(2))?))
        };
        body.read(lines, sink)
    } else if symmetry == Symmetry::General {
        sized::read_columns(lines, shape, Spelling::Standard, sink)
    } else {
        read_triangle(lines, shape, symmetry, sink)
    }
}

/// Values come column by column, from the diagonal down; if skew-symmetric, from below it.
fn read_triangle(
    lines: &mut Lines,
    shape: Shape,
    symmetry: Symmetry,
    sink: &mut dyn RowSink,
) -> Result<Content> {
    let (ctx, n, gap) = (
        lines.ctx,
        shape.rows,
        usize::from(symmetry == Symmetry::Skew),
    );
    shape.announce(lines, sink)?;
    let mut wanted = Vec::new();
    for row in (0..n).filter(|&row| sink.wants(row)) {
        ctx.grow(&mut wanted, 1).map(|()| wanted.push(row))?;
    }
    // Of each column, the entries below the diagonal in wanted rows, and where those end.
    let (mut kept, mut ends) = (Compact::default(), Vec::new());
    let (mut pending, mut row) = (Entries::default(), Entries::default());
    let count = n * (n + 1) / 2 - n * gap;
    sized::read_list(lines, (shape, count), Spelling::Standard, |run| {
        pending.append(ctx, run.into())?;
        let mut start = 0;
        while let j = ends.len()
            && j < n
            && pending.len() - start >= n - j - gap
        {
            let column = pending.slice(start..start + n - j - gap);
            let later = &wanted[wanted.partition_point(|&i| i <= j)..];
            if sink.wants(j) {
                row.clear();
                let earlier = kept.all();
                (ends.iter())
                    .try_for_each(|end| row.push_from(ctx, earlier, end - later.len() - 1))?;
                (0..gap).try_for_each(|_| row.push_word(ctx, 0))?;
                match symmetry {
                    Symmetry::Skew => column.iter().try_for_each(|x| row.push(ctx, -x))?,
                    _ => row.append(ctx, column.into())?,
                }
                sink.take(j, row.all())?;
            }
            row.clear();
            (later.iter()).try_for_each(|i| row.push_from(ctx, column, i - j - gap))?;
            kept.extend(ctx, row.all())?;
            ctx.grow(&mut ends, 1).map(|()| ends.push(kept.len()))?;
            start += column.len();
        }
        pending.remove_first(start);
        Ok(())
    })?;
    Ok(Content::Dense { rows: n, cols: n })
}
