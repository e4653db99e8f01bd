//! The one rule for text that is neither entries nor comment: whatever is left out unasked is
//! reported, with the shape that was read and the options that settle it.

use super::fields;
use super::format::Format;
use super::input::Input;
use super::options::Setting;
use crate::error::{Error, Result};

/// What a reader has left out of a file, asked or not.
#[derive(Default)]
pub(super) struct LeftOut {
    /// The lines above the matrix, but for the headings.
    pub titles: Vec<String>,
    pub headings: Option<String>,
    /// The name of the first row, if rows have names.
    pub first_row_name: Option<String>,
    /// Those of a Harwell-Boeing file.
    pub has_right_hand_sides: bool,
}

impl LeftOut {
    /// The note on a matrix of this shape, if one is due. For a strict reader it is an error.
    pub fn note(&self, input: &Input, (rows, cols): (usize, usize)) -> Result<Option<String>> {
        let options = input.options;
        let (mut parts, mut confirming) = (Vec::new(), Vec::new());
        let shown = |line: &String| fields::excerpt(fields::trim(line));
        if options.has_headings().is_none() {
            parts.extend(self.titles.first().map(|first| match self.titles.len() {
                1 => format!("the title {}", shown(first)),
                count => format!("{count} lines of titles from {} on", shown(first)),
            }));
            // Whoever says what the first column is has seen the headings above it.
            let headings = self
                .headings
                .as_ref()
                .filter(|_| options.row_names.is_none());
            parts.extend(headings.map(|line| format!("the headings {}", shown(line))));
            confirming.extend((!parts.is_empty()).then_some(Setting::Headings(true)));
        }
        let has_unasked_names =
            options.row_names.is_none() && options.format != Some(Format::Table);
        let name = self.first_row_name.as_ref().filter(|_| has_unasked_names);
        if let Some(name) = name {
            parts.push(format!("the row names from {} on", shown(name)));
            confirming.push(Setting::RowNames(true));
        }
        if self.has_right_hand_sides && options.format.is_none() {
            parts.push("the right-hand sides".into());
            confirming.push(Setting::Format(Format::RutherfordBoeing));
        }
        if parts.is_empty() {
            return Ok(None);
        }

        let spell = |settings: &[Setting]| options.caller.spell(settings);
        let (other, effect) = match (name, &self.headings) {
            _ if self.has_right_hand_sides => (Setting::Strict, "refuses the file"),
            (Some(_), None) => (Setting::Headings(true), "leaves out the first row too"),
            (Some(_), Some(_)) => (Setting::RowNames(false), "keeps the first column"),
            (None, Some(_)) if options.row_names.is_none() => {
                (Setting::RowNames(true), "leaves out the first column too")
            }
            (None, _) => (Setting::Headings(false), "allows no text above the matrix"),
        };
        let (file, parts, confirming) = (input.name, parts.join(" and "), spell(&confirming));
        let result = format!("read a {rows} x {cols} matrix; {confirming} confirms this");
        let choice = format!("and {} {effect}", spell(&[other]));
        match options.strict {
            true => Err(Error::File(format!(
                "{file}: would leave out {parts} unasked, and {result}, {choice}"
            ))),
            false => Ok(Some(format!(
                "{file}: left out {parts}, and {result}, {choice}"
            ))),
        }
    }
}
