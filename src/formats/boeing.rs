//! The Rutherford-Boeing format and its forerunner, Harwell-Boeing: compressed columns, in the
//! fields of Fortran.

use super::fields;
use super::lines::Lines;
use super::number::Spelling;
use super::shape::{Shape, Symmetry};
use super::sink::{Content, RowSink};
use super::triplets::Triplets;
use crate::bigint::Int;
use crate::error::Result;
use crate::matrix::Entries;

/// The lines of the header are cards of 80 columns.
const LONGEST_HEADER_LINE: usize = 200;
const SPELLING: Spelling = Spelling::Ungrouped;

/// The three lines after the title.
pub(super) struct Header {
    has_right_hand_sides: bool,
    /// The field, the symmetry, and whether the matrix is assembled.
    kind: [u8; 3],
    /// Rows, columns and entries.
    sizes: Vec<u64>,
    /// Of the pointers, the indices and the values.
    formats: String,
}

/// Such as `(10I8)` or `(1P,4E20.12)`.
#[derive(Clone, Copy)]
struct FieldFormat {
    per_line: usize,
    width: usize,
    /// Whether a value without a point has implied decimals.
    has_decimals: bool,
    /// Whether a value without an exponent is scaled.
    is_scaled: bool,
}

impl FieldFormat {
    fn parse(text: &str) -> Option<Self> {
        let text: String = text.split_whitespace().collect();
        let (scale, text) = text.split_once('p').unwrap_or(("0", &text));
        let (count, size) = text
            .trim_start_matches(',')
            .split_once(['i', 'e', 'd', 'f', 'g'])?;
        let (width, decimals) = size.split_once('.').unwrap_or((size, "0"));
        let positive = |text: &str| text.parse::<u16>().ok().filter(|&n| n > 0).map(usize::from);
        Some(Self {
            per_line: if count.is_empty() {
                1
            } else {
                positive(count)?
            },
            width: positive(width)?,
            has_decimals: decimals != "0" && !text.contains('i'),
            is_scaled: scale != "0",
        })
    }

    /// Reads `count` values, from the next line on.
    fn read(
        self,
        lines: &mut Lines,
        mut count: usize,
        mut take: impl FnMut(&Lines, Int) -> Result<()>,
    ) -> Result<()> {
        while count > 0 {
            if !lines.advance()? {
                return Err(lines.error("the file is truncated: it ends before its last entry"));
            }
            let (text, expected) = (lines.text(), count.min(self.per_line));
            let mut found: Vec<_> = text.split_whitespace().map(fields::trim).collect();
            found.retain(|field| !field.is_empty());
            if found.is_empty() {
                continue;
            }
            // Full fields touch each other, and some programs write narrower ones than they declare.
            let text = text.trim_end();
            if found.len() != expected && text.len() == expected * self.width && text.is_ascii() {
                found = (0..expected)
                    .map(|k| text[k * self.width..][..self.width].trim())
                    .collect();
            }
            if found.len() != expected {
                return Err(lines.error(format!(
                    "expected {expected} numbers, found {}",
                    found.len()
                )));
            }
            for field in found {
                let value = lines.integer(field, SPELLING)?;
                let is_shifted = self.has_decimals && !field.contains('.')
                    || self.is_scaled && !field.contains(['e', 'E', 'd', 'D']);
                if is_shifted && !value.is_zero() {
                    return Err(
                        lines.about(field, "is not read: its format moves the decimal point")
                    );
                }
                take(lines, value)?;
            }
            count -= expected;
        }
        Ok(())
    }
}

impl Header {
    /// Reads the first four lines, or fewer if they are no such header.
    pub fn read(lines: &mut Lines) -> Result<Option<Self>> {
        let mut cards = Vec::new();
        while cards.len() < 4 {
            if !lines.advance_by_piece()? || lines.line().len() > LONGEST_HEADER_LINE {
                return Ok(None);
            }
            cards.push(fields::trim(&lines.text()).to_lowercase());
        }
        Ok(Self::parse(&cards[1], &cards[2], &cards[3]))
    }

    fn parse(counts: &str, sizes: &str, formats: &str) -> Option<Self> {
        let numbers = |text: &str| {
            text.split_whitespace()
                .map(|x| x.parse().ok())
                .collect::<Option<Vec<u64>>>()
        };
        let (kind, sizes) = sizes.split_once(char::is_whitespace)?;
        let (kind, sizes, counts): ([u8; 3], _, _) = (
            kind.as_bytes().try_into().ok()?,
            numbers(sizes)?,
            numbers(counts)?,
        );
        let is_kind =
            b"rcipq".contains(&kind[0]) && b"suhzr".contains(&kind[1]) && b"ae".contains(&kind[2]);
        (is_kind && sizes.len() >= 3 && formats.starts_with('(')).then(|| Self {
            has_right_hand_sides: counts.get(4).is_some_and(|&lines| lines > 0),
            kind,
            sizes,
            formats: formats.into(),
        })
    }

    fn format(&self, lines: &Lines, index: usize) -> Result<FieldFormat> {
        let text = self.formats.split('(').nth(index + 1).unwrap_or_default();
        let text = text.split(')').next().unwrap_or_default();
        FieldFormat::parse(text)
            .ok_or_else(|| lines.about(text, "is not a Fortran format like 10I8 or 4E20.12"))
    }

    /// Reads what follows the header.
    pub fn read_matrix(&self, lines: &mut Lines, sink: &mut dyn RowSink) -> Result<Content> {
        let (ctx, size) = (lines.ctx, |index: usize| Int::from(self.sizes[index]));
        let symmetry = match self.kind {
            [b'r' | b'i' | b'p', b'u' | b'r', b'a'] => Symmetry::General,
            [b'r' | b'i' | b'p', b's', b'a'] => Symmetry::Symmetric,
            [b'r' | b'i', b'z', b'a'] => Symmetry::Skew,
            _ => return Err(lines.error_at(3, "complex, Hermitian and elemental matrices, and values in another file, are not read")),
        };
        let shape = Shape::from_line(lines, 3, &size(0), &size(1))?;
        shape.check_symmetry(lines, symmetry)?;
        let count = shape.count(lines, &size(2))?;
        let (of_pointers, of_indices) = (self.format(lines, 0)?, self.format(lines, 1)?);
        let of_values = (self.kind[0] != b'p')
            .then(|| self.format(lines, 2))
            .transpose()?;
        if self.has_right_hand_sides {
            lines.left_out.has_right_hand_sides = true;
            lines.advance()?;
        }

        let mut starts: Vec<usize> = Vec::new();
        of_pointers.read(lines, shape.cols + 1, |lines, pointer| {
            let least = if starts.len() == shape.cols {
                count
            } else {
                starts.last().copied().unwrap_or(0)
            };
            let allowed = least..=if starts.is_empty() { 0 } else { count };
            let Some(start) = (&pointer - 1).to().filter(|start| allowed.contains(start)) else {
                let problem =
                    "is out of range: the pointers rise from 1 to just past the last entry";
                return Err(lines.about(&pointer.to_string(), problem));
            };
            ctx.grow(&mut starts, 1).map(|()| starts.push(start))
        })?;
        let mut triplets = Triplets::start(sink, (Some(shape.rows), shape.cols), symmetry, 0)?;
        // The wanted entries, each with how many others come before it.
        let (mut wanted, mut entry, mut col, mut passed) = (Vec::new(), 0, 0, 0);
        of_indices.read(lines, count, |lines, index| {
            let Some(row) = (&index - 1)
                .to::<u32>()
                .filter(|&row| (row as usize) < shape.rows)
            else {
                let problem = format!("is out of range: rows run from 1 to {}", shape.rows);
                return Err(lines.about(&index.to_string(), &problem));
            };
            col += starts[col + 1..]
                .iter()
                .take_while(|&&start| start <= entry)
                .count();
            entry += 1;
            if passed < u32::MAX && !triplets.wants((row, col as u32)) {
                passed += 1;
                return Ok(());
            }
            ctx.grow(&mut wanted, 1)?;
            wanted.push((std::mem::take(&mut passed), (row, col as u32)));
            Ok(())
        })?;

        let (mut wanted, mut values) = (wanted.into_iter().peekable(), Entries::default());
        passed = 0;
        let mut add = |lines: &Lines, value: Int| {
            let Some((_, position)) = wanted.next_if(|&(before, _)| before == passed) else {
                passed = passed.saturating_add(1);
                return Ok(());
            };
            passed = 0;
            values.clear();
            values.push(ctx, value)?;
            triplets.add(lines, position, values.all(), 0)
        };
        match of_values {
            Some(format) => format.read(lines, count, add)?,
            None => (0..count).try_for_each(|_| add(lines, Int::ONE))?,
        }
        drop(wanted);
        while lines.advance()? {
            if !self.has_right_hand_sides && !fields::is_blank(&lines.text()) {
                shape.check_count(lines, 1 + count, count, false)?;
            }
        }
        triplets.finish(lines, shape)
    }
}
