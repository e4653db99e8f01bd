//! Splitting a line into fields: comments, separators and quotes.

use super::lines::Lines;
use super::number::{self, Spelling};
use crate::error::{Error, Result};
use crate::matrix::Entries;

/// What spreadsheets put in place of a value. They look like comments, but must not be skipped.
const CELL_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// The shape of a line of values.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub values: usize,
    /// Empty cells before the first value.
    pub indent: usize,
    /// Whether two tabs in a row stand between values, which may or may not be an empty cell.
    pub gap: bool,
}

impl Lines<'_> {
    /// Moves to the next line that has values, and appends them.
    pub fn next_values(&mut self, spelling: Spelling, to: &mut Entries) -> Result<Option<Layout>> {
        while self.advance()? {
            let layout = self.values(spelling, to)?;
            if layout.values > 0 {
                return Ok(Some(layout));
            }
        }
        Ok(None)
    }

    /// Appends the values of the current line.
    pub fn values(&self, spelling: Spelling, to: &mut Entries) -> Result<Layout> {
        let (mut layout, before) = (Layout::default(), to.len());
        if let Entries::Words(words) = to {
            if number::parse_simple_line(self.line(), words) {
                layout.values = words.len() - before;
                return Ok(layout);
            }
            words.truncate(before);
        }
        let text = String::from_utf8_lossy(self.line());
        let (separator, fields) = split(&text);
        let mut after_empty = false;
        for field in fields {
            if field.is_empty() {
                layout.indent += usize::from(layout.values == 0 && separator != ' ');
                after_empty = layout.values > 0;
                continue;
            }
            if after_empty && matches!(separator, ',' | ';') {
                return Err(self.error("a value is missing between two separators"));
            }
            layout.gap |= after_empty && separator == '\t';
            if separator == ','
                && layout.values > 0
                && field.len() == 3
                && field.starts_with('0')
                && field.bytes().all(|b| b.is_ascii_digit())
            {
                return Err(self.about(field, "after a comma is ambiguous: write integers without thousands separators or leading zeros"));
            }
            let value = number::parse(field, spelling);
            to.push(
                self.ctx,
                value.map_err(|problem| self.about(field, problem))?,
            )?;
            layout.values += 1;
            if layout.values.is_multiple_of(1 << 10) {
                self.ctx.check()?;
            }
        }
        Ok(layout)
    }

    /// An error that quotes `field`, shortened and made printable.
    pub fn about(&self, field: &str, problem: &str) -> Error {
        const SHOWN: usize = 40;
        let shown: String = field.chars().take(SHOWN).collect();
        let shown = shown.escape_debug().to_string().replace("\\\"", "\"");
        let more = field.chars().nth(SHOWN).map_or("", |_| "...");
        self.error(format!("'{shown}{more}' {problem}"))
    }
}

/// The separator of a line and its fields, empty ones included. A line has one kind of separator,
/// so that a decimal comma among spaces or semicolons never splits a number unnoticed.
pub(super) fn split(line: &str) -> (char, impl Iterator<Item = &str>) {
    let line = without_comment(line);
    let separator = if line.contains(';') {
        ';'
    } else if line.split('"').step_by(2).any(|bare| bare.contains(',')) {
        ','
    } else if line.contains('\t') && !line.contains(' ') {
        '\t'
    } else {
        ' '
    };
    let mut quoted = false;
    let splits = move |c: char| {
        quoted ^= c == '"';
        !quoted && (c == separator || separator == ' ' && c.is_ascii_whitespace())
    };
    (separator, line.split(splits).map(unquote))
}

fn unquote(field: &str) -> &str {
    let field = trim(field);
    let inside = field.strip_prefix('"').and_then(|f| f.strip_suffix('"'));
    inside.map_or(field, trim)
}

/// Byte-order marks, zero-width spaces and DOS's end-of-file mark count as blank.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a'))
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, mark): &(usize, &str)| {
        let (before, comment) = line.split_at(at);
        let is_first = || matches!(trim(before), "" | "\"");
        let follows_blank = before.ends_with([' ', '\t']);
        match mark {
            "#" if CELL_ERRORS.iter().any(|e| comment.starts_with(e)) => false,
            "/" if !comment.starts_with("//") => false,
            // "50 %" is a percentage.
            "%" => {
                let rest = comment.trim_start_matches(['%', ' ']);
                is_first() || follows_blank && rest.starts_with(char::is_alphabetic)
            }
            _ => is_first() || follows_blank,
        }
    };
    let first_mark = line.match_indices(['#', '%', '/']).next();
    match first_mark.filter(starts_comment) {
        Some((at, _)) if trim(&line[..at]) == "\"" => "",
        Some((at, _)) => &line[..at],
        None => line,
    }
}
