//! Titles, column headings and row names around plain rows.
//!
//! A line of data with a mistake in it must never pass for one of them, nor a column of names for
//! data. Where both readings are likely, the file is refused.

use super::cells::{Cells, is_value};
use super::fields::{self, Layout};
use super::lines::Lines;
use super::number::Spelling;
use super::{Format, Setting};
use crate::error::{Error, Result};
use crate::matrix::Entries;

const MOST_TITLES: usize = 100;
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "all"];
const AS_TABLE: &[Setting] = &[Setting::Format(Format::Table)];
const AS_CSV: &[Setting] = &[Setting::Format(Format::Csv)];

/// Whether the current line, which is not blank, is a title or headings with words.
pub(super) fn is_title(lines: &mut Lines) -> Result<bool> {
    let text = lines.text();
    if fields::split(&text)
        .1
        .find(|field| !field.is_empty())
        .is_some_and(is_value)
    {
        return Ok(false);
    }
    let cells = Cells::of(&text);
    if !cells.is_named_row() {
        return Ok(cells.starts_with_word());
    }
    // Such as "Table 1".
    Ok(cells.separator == ' '
        && cells.values == 1
        && Cells::next(lines)?.is_some_and(|next| !next.is_named_row()))
}

/// The lines before the first row, with their numbers.
#[derive(Default)]
pub(super) struct Titles(Vec<(u64, String)>);

impl Titles {
    /// Adds the current line.
    pub fn add(&mut self, lines: &Lines) -> Result<()> {
        self.0.push((lines.number(), lines.text().into()));
        match self.0.len() > MOST_TITLES {
            true => Err(self.blame_first(lines).expect("there are some")),
            false => Ok(()),
        }
    }

    pub fn blame_first(&self, lines: &Lines) -> Option<Error> {
        let with_values = self.0.iter().find(|title| Cells::of(&title.1).values > 0);
        with_values
            .or(self.0.first())
            .map(|title| not_an_integer(lines, title))
    }

    /// Fails if one may change the meaning of the matrix, or holds `width` values like a row.
    fn require_no_row(&self, lines: &Lines, width: usize) -> Result<()> {
        let is_suspect = |title: &&(u64, String)| {
            let cells = Cells::of(&title.1);
            let text = fields::trim(fields::without_comment(&title.1));
            let is_code = text.contains('=') && text.ends_with(['*', '+', '-', '/', '^', '(']);
            // Skipping a banner that is garbled would transpose an array.
            let is_banner = text.to_lowercase().contains("%matrixmarket");
            is_code || is_banner || cells.values >= if cells.separator == ' ' { width } else { 1 }
        };
        self.0
            .iter()
            .find(is_suspect)
            .map_or(Ok(()), |title| Err(not_an_integer(lines, title)))
    }

    /// For titles above a format that has its own header or brackets.
    pub fn require_harmless(&self, lines: &Lines) -> Result<()> {
        self.require_no_row(lines, 3)
    }

    /// Removes the last one that may be the headings of `row`.
    fn take_headings(&mut self, row: &Cells) -> Option<Headings> {
        let (index, cells) = (self.0.iter().enumerate().rev())
            .map(|(index, title)| (index, Cells::split(&title.1, row.separator)))
            .find(|(_, cells)| cells.may_head(row))?;
        Some(Headings {
            line: self.0.remove(index),
            cells,
        })
    }
}

fn not_an_integer(lines: &Lines, (number, text): &(u64, String)) -> Error {
    lines.error_at(
        *number,
        fields::quoted(&Cells::of(text).culprit, "is not an integer"),
    )
}

struct Headings {
    line: (u64, String),
    cells: Cells,
}

/// What the first cell of each row is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Names {
    Absent,
    /// Absent, but if the column counts the rows it may be their names.
    Doubtful,
    Any,
    Words,
    /// Names only if they count the rows.
    Counting,
}

impl Names {
    fn exist(self) -> bool {
        !matches!(self, Self::Absent | Self::Doubtful)
    }
}

/// The labels of a table.
pub(super) struct Labels {
    names: Names,
    pub has_headings: bool,
    pub has_titles: bool,
    first_line: u64,
    first_name: String,
    /// Whether the first column has counted the rows so far, and from where.
    counts_from: Option<i64>,
    rows: i64,
}

impl Labels {
    /// Starts at the first line with values, and ends at the first row.
    pub fn read(lines: &mut Lines, mut titles: Titles) -> Result<Self> {
        let (named, mut row) = (lines.options.format, Cells::of(&lines.text()));
        let (mut headings, mut names) = (titles.take_headings(&row), Names::Absent);
        if named != Some(Format::Rows) {
            let next = Cells::next(lines)?;
            if let Some(Headings { line, cells }) = &headings
                && cells.values > 0
                && named != Some(Format::Table)
            {
                let problem = format!(
                    "is not an integer; if this line has headings, say {}",
                    lines.spell(AS_TABLE)
                );
                return Err(lines.error_at(line.0, fields::quoted(&cells.culprit, &problem)));
            }
            let is_headed_by_values = match (&headings, &next) {
                (Some(_), _) => false,
                (None, _) if named == Some(Format::Table) => true,
                (None, Some(next)) => heads_by_values(lines, &row, next)?,
                (None, None) => false,
            };
            let has_more_names = next.as_ref().is_some_and(Cells::is_named_row);
            if is_headed_by_values {
                let line = (lines.number(), lines.text().into());
                let next = next.ok_or_else(|| lines.error("no row follows the headings"))?;
                lines.next_filled()?;
                headings = Some(Headings {
                    line,
                    cells: std::mem::replace(&mut row, next),
                });
            }
            names = match &headings {
                Some(headings) => headings.names(lines, &row)?,
                None if row.is_named_row() && has_more_names => Names::Words,
                // R quotes the names that it makes up, but not numbers.
                None if row.first == "1" && quotes_only_first(lines, &row) => Names::Counting,
                None => Names::Absent,
            };
            titles.require_no_row(lines, row.values.max(1))?;
        }
        Ok(Self {
            names,
            has_headings: (headings.as_ref())
                .is_some_and(|it| names.exist() || it.cells.span == row.span),
            has_titles: headings.is_some() || !titles.0.is_empty(),
            first_line: lines.number(),
            counts_from: row
                .first
                .parse()
                .ok()
                .filter(|first| (0..=1).contains(first)),
            first_name: row.first,
            rows: 0,
        })
    }

    pub fn has_names(&self) -> bool {
        self.names.exist()
    }

    /// Appends the values of the current line, without its name.
    pub fn values(
        &mut self,
        lines: &Lines,
        spelling: Spelling,
        to: &mut Entries,
    ) -> Result<Option<Layout>> {
        if !self.has_names() {
            let (start, layout) = (to.len(), lines.values(spelling, to)?);
            if layout.values > 0 {
                self.count(to.all().word(start));
            }
            return Ok((layout.values > 0).then_some(layout));
        }
        let text = lines.text();
        let Some((name, separator, rest)) = fields::split_name(&text) else {
            return Ok(None);
        };
        self.count(name.parse().ok());
        if self.names == Names::Counting && self.counts_from.is_none() {
            return Err(self.doubt(lines));
        } else if self.names == Names::Words && is_value(name) {
            return Err(lines.error(format!(
                "this row has no name, unlike that on line {}",
                self.first_line
            )));
        } else if separator == ' ' && self.rows == 2 && name == self.first_name {
            return Err(lines.about(name, "names two rows: put names with blanks in quotes"));
        }
        if lines.options.format.is_none()
            && TOTALS.iter().any(|word| word.eq_ignore_ascii_case(name))
        {
            let as_row = lines.spell(if self.has_headings { AS_TABLE } else { AS_CSV });
            return Err(lines.about(
                name,
                &format!("may sum up the rows: remove this line, or keep it with {as_row}"),
            ));
        }
        // A semicolon stays, to show that commas are decimal.
        let kept = usize::from(separator == ';' && !rest.is_empty());
        let layout = lines.values_in(&rest.as_bytes()[rest.len().min(1 - kept)..], spelling, to)?;
        match layout.indent > kept || layout.values == 0 {
            true => Err(lines.error("a value is missing after the name of this row")),
            false => Ok(Some(layout)),
        }
    }

    fn count(&mut self, first: Option<i64>) {
        self.counts_from = self
            .counts_from
            .filter(|from| first == Some(from + self.rows));
        self.rows += 1;
    }

    /// To be called after the last row.
    pub fn finish(&self, lines: &Lines) -> Result<()> {
        match self.names == Names::Doubtful && self.counts_from.is_some() {
            true => Err(self.doubt(lines)),
            false => Ok(()),
        }
    }

    fn doubt(&self, lines: &Lines) -> Error {
        match self.has_titles {
            true => names_or_entries(lines, self.first_line),
            false => lines.error(format!(
                "ambiguous: the quoted first column does not count the rows; {} takes it for entries",
                lines.spell(&[Setting::Format(Format::Rows)])
            )),
        }
    }
}

fn names_or_entries(lines: &Lines, line: u64) -> Error {
    lines.ambiguous(
        line,
        ("the first column may hold names", AS_TABLE),
        ("entries", AS_CSV),
    )
}

fn quotes_only_first(lines: &Lines, row: &Cells) -> bool {
    let text = lines.text();
    row.span > 1 && fields::trim(&text).starts_with('"') && text.matches('"').count() == 2
}

/// Whether the current `line`, which has values, numbers the columns of the `next` one.
fn heads_by_values(lines: &Lines, line: &Cells, next: &Cells) -> Result<bool> {
    let counts = line.counts_from.is_some();
    if line.is_named_row() {
        return Ok(counts && line.span == next.span && line.is_above_names());
    } else if line.words > 0 {
        return Ok(false);
    } else if line.has_empty_corner(next) && !counts && !next.is_named_row() {
        let option = lines.spell(AS_TABLE);
        return Err(lines.error(format!(
            "a cell of this row is empty; write 0 for zero, or say {option} if it has headings"
        )));
    }
    let lacks_one = line.span + 1 == next.span
        && (line.counts_from == Some(0) || counts && next.is_named_row());
    Ok(line.has_empty_corner(next) || lacks_one)
}

impl Headings {
    /// What these say about the first cell of `row`, which is the current line.
    fn names(&self, lines: &Lines, row: &Cells) -> Result<Names> {
        let (cells, named) = (&self.cells, lines.options.format);
        let (is_table, is_csv) = (named == Some(Format::Table), named == Some(Format::Csv));
        let (lacks_one, has_corner) = (cells.span + 1 == row.span, cells.has_empty_corner(row));
        let is_labelled = lacks_one || cells.is_above_names() || cells.is_named_row();
        if !cells.fits(row) {
            return Err(lines.error_at(
                self.line.0,
                "these headings do not match the cells below them",
            ));
        }
        let is_indented =
            row.separator == ' ' && self.line.1.trim_start_matches('\u{feff}').starts_with(' ');
        Ok(
            if is_table && is_labelled || has_corner && cells.values == 0 {
                Names::Any
            } else if row.starts_with_word() {
                Names::Words
            } else if is_csv || is_table {
                if cells.values > 0 && is_csv {
                    Names::Counting
                } else {
                    Names::Absent
                }
            } else if cells.values > 0 || lacks_one && is_indented && row.first == "0" {
                Names::Counting
            } else if lacks_one && quotes_only_first(lines, row) {
                Names::Any
            } else if lacks_one && row.separator == ' ' {
                Names::Doubtful
            } else if lacks_one || cells.is_above_names() {
                return Err(names_or_entries(lines, self.line.0));
            } else {
                Names::Absent
            },
        )
    }
}
