//! What a line looks like as part of a table.

use super::fields;
use super::lines::Lines;
use crate::error::Result;

fn is_date_or_time(field: &str) -> bool {
    let parts: Vec<_> = field.split(['-', '/', '.']).take(3).collect();
    let is_short_number = |part: &str| part.len() <= 2 && part.parse::<u8>().is_ok();
    matches!(parts[..], [first, month, _] if !first.is_empty() && is_short_number(month))
        || field
            .split_once(':')
            .is_some_and(|(hour, _)| is_short_number(hour))
}

/// Whether a field is meant as a value, be it a valid one or not.
pub(super) fn is_value(field: &str) -> bool {
    let field = field.trim_start_matches('"');
    let unsigned = field
        .strip_prefix(['-', '+', '\u{2212}'])
        .filter(|rest| !rest.is_empty())
        .unwrap_or(field);
    unsigned.starts_with(|c: char| c.is_numeric() || c == '.') && !is_date_or_time(field)
        || unsigned.starts_with('#')
}

/// A summary of the cells of one line.
#[derive(Default)]
pub(super) struct Cells {
    pub separator: char,
    /// The empty cells before the first that is filled.
    pub indent: usize,
    /// The cells from the first to the last that is filled.
    pub span: usize,
    pub first: String,
    /// What keeps the line from being a row: the first word, or the next one after a name.
    pub culprit: String,
    /// The cells that are values, and the others.
    pub values: usize,
    pub words: usize,
    /// Whether the values are 0, 1, 2 ... or 1, 2, 3 ..., and from where.
    pub counts_from: Option<usize>,
}

impl Cells {
    pub fn of(line: &str) -> Self {
        Self::split(line, fields::separator_after_name(line))
    }

    pub fn split(line: &str, separator: char) -> Self {
        let mut cells = Self {
            separator,
            ..Self::default()
        };
        let fields = fields::split_at(line, separator);
        // Between blanks, only quotes make an empty cell.
        let quoted = usize::from(separator == ' ' && fields::trim(line).starts_with("\"\""));
        let fields = fields.filter(|field| separator != ' ' || !field.is_empty());
        for (place, field) in fields.enumerate().filter(|cell| !cell.1.is_empty()) {
            if cells.span == 0 {
                (cells.indent, cells.first) = (place + quoted, field.into());
            }
            cells.span = place + quoted + 1 - cells.indent;
            if !is_value(field) {
                cells.words += 1;
                if cells.words == 1 || cells.words == 2 && cells.starts_with_word() {
                    cells.culprit = field.into();
                }
                continue;
            }
            let from = field
                .parse::<usize>()
                .ok()
                .and_then(|n| n.checked_sub(cells.values));
            let goes_on =
                |&from: &usize| from <= 1 && (cells.values == 0 || cells.counts_from == Some(from));
            cells.counts_from = from.filter(goes_on);
            cells.values += 1;
        }
        if cells.values == 0 {
            cells.culprit = cells.first.clone();
        }
        cells
    }

    /// The next line that is not blank.
    pub fn next(lines: &mut Lines) -> Result<Option<Self>> {
        lines.peek(|lines| Ok(lines.next_filled()?.then(|| Self::of(&lines.text()))))
    }

    pub fn starts_with_word(&self) -> bool {
        !is_value(&self.first)
    }

    /// Whether it holds a name, and then only values.
    pub fn is_named_row(&self) -> bool {
        self.starts_with_word() && self.words == 1 && self.values > 0
    }

    /// Whether it lacks just the cell above the first of `row`.
    pub fn has_empty_corner(&self, row: &Self) -> bool {
        self.indent == row.indent + 1 && self.span + 1 == row.span
    }

    /// Whether it has a cell for each of `row`, but perhaps for the first.
    pub fn fits(&self, row: &Self) -> bool {
        let is_flush =
            self.indent == row.indent && (self.span == row.span || self.span + 1 == row.span);
        is_flush || self.has_empty_corner(row)
    }

    /// Whether it seems meant as the headings of `row`, and not as a title.
    pub fn may_head(&self, row: &Self) -> bool {
        let lacks_one = self.span + 1 == row.span && (self.values == 0 || row.is_named_row());
        let is_in_cells =
            row.separator != ' ' && (self.span > row.span || self.indent > row.indent);
        self.span == row.span
            || self.has_empty_corner(row)
            || self.span > 1 && (lacks_one || is_in_cells)
    }
}
