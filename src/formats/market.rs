//! The Matrix Market format.

use super::coordinates::{Coordinates, End};
use super::fields::trim;
use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use crate::error::Result;
use crate::matrix::{DenseMatrix, Entries, Matrix};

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
pub(super) fn read(lines: &mut Lines, banner: &[String]) -> Result<Matrix> {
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
    let shape = Shape::new(lines, lines.number(), &sizes.get(0), &sizes.get(1))?;
    if symmetry != Symmetry::General && shape.rows != shape.cols {
        return Err(lines.error(format!("a {shape} matrix cannot have a symmetry")));
    }
    if !sparse {
        return read_array(lines, shape, symmetry).map(Matrix::from);
    }
    let count = sizes.get(2);
    let Some(count) = count
        .to::<usize>()
        .filter(|&count| count <= shape.entries())
    else {
        let amount = if count.is_negative() {
            "a negative number of"
        } else {
            "that many"
        };
        return Err(lines.error(format!("a {shape} matrix cannot have {amount} entries")));
    };
    let body = Coordinates {
        shape,
        end: End::AfterCount(count),
        symmetry,
        pattern,
        spelling: Spelling::Standard,
    };
    body.read(lines).map(Matrix::from)
}

/// Values come column by column; with a symmetry, from the diagonal down.
fn read_array(lines: &mut Lines, shape: Shape, symmetry: Symmetry) -> Result<DenseMatrix> {
    let (ctx, n) = (lines.ctx, shape.rows);
    let count = match symmetry {
        Symmetry::General => shape.entries(),
        Symmetry::Symmetric => shape.entries().saturating_add(n) / 2,
        Symmetry::Skew => (shape.entries() - n) / 2,
    };
    let with_result = count.saturating_add(shape.entries());
    let mut listed = ctx
        .require_memory(with_result.saturating_mul(size_of::<i64>()))
        .and_then(|()| Entries::with_capacity(ctx, count))
        .map_err(|error| shape.blame(lines, error))?;
    while let Some(layout) = lines.next_values(Spelling::Standard, &mut listed)? {
        // Several would suggest rows, or a decimal comma.
        if layout.values > 1 {
            return Err(lines.error("an array has one value on each line, column after column"));
        }
        shape.check_count(lines, listed.len(), count, false)?;
    }
    shape.check_count(lines, listed.len(), count, true)?;
    if shape.entries() == 0 {
        return Ok(DenseMatrix::new(n, shape.cols, listed));
    }
    if symmetry == Symmetry::General {
        return DenseMatrix::new(shape.cols, n, listed).transposed(ctx);
    }
    let (mut entries, mut next) = (Entries::with_capacity(ctx, n * n)?, 0);
    for i in 0..n {
        ctx.check()?;
        (0..i).try_for_each(|j| symmetry.push_mirror_image(ctx, &mut entries, j * n + i))?;
        for j in i..n {
            if symmetry == Symmetry::Skew && j == i {
                entries.push_word(ctx, 0)?;
                continue;
            }
            // The listed entry is (j, i).
            entries.push(ctx, listed.all().get(next) * symmetry.sign())?;
            next += 1;
        }
    }
    Ok(DenseMatrix::new(n, n, entries))
}
