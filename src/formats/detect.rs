//! Telling the format of a text from its first lines.

use super::format::Format;
use super::labels::{self, Titles};
use super::lines::Lines;
use super::lookalikes::has_flints_gap;
use super::sink::{Content, RowSink};
use super::{
    boeing, brackets, coordinates, fields, market, octave, plain, polymake, sized, tokens,
};
use crate::error::Result;

/// Reads a text from its start, in the format that the user has named or else that which it shows.
pub(super) fn read(lines: &mut Lines, sink: &mut dyn RowSink) -> Result<(Content, Format)> {
    let named = lines.options.format;
    let may_be = |format| named.is_none_or(|named| named == format);
    if may_be(Format::RutherfordBoeing)
        && let Some(header) = lines.peek(boeing::Header::read)?
    {
        boeing::Header::read(lines)?;
        lines.format = Format::RutherfordBoeing;
        return Ok((header.read_matrix(lines, sink)?, Format::RutherfordBoeing));
    }
    let mut titles = Titles::default();
    while lines.advance_by_piece()? {
        tokens::skip_leading_comments(lines)?;
        let on_one_line = lines.is_cut().then(|| begun_by(&lines.text(), &may_be));
        let on_one_line = on_one_line.flatten();
        if on_one_line.is_none() {
            lines.complete()?;
        }
        refuse_denominator(lines)?;
        // These headers look like comments.
        if may_be(Format::MatrixMarket)
            && let Some(banner) = market::banner(&lines.text())
        {
            titles.leave_out(lines);
            return Ok((market::read(lines, &banner, sink)?, Format::MatrixMarket));
        } else if may_be(Format::Octave)
            && fields::names_a_variable(&lines.text())
            && let Some(header) = octave::Header::peek(lines)?
        {
            titles.leave_out(lines);
            lines.format = Format::Octave;
            return Ok((header.read(lines, sink)?, Format::Octave));
        }
        let shown = on_one_line.or_else(|| shown_by(&lines.text(), &may_be));
        if shown.is_none() {
            if fields::is_blank(&lines.text()) {
                continue;
            } else if labels::is_title(lines)? {
                titles.add(lines)?;
                continue;
            }
        }
        let format = named.or(shown).unwrap_or(Format::Rows);
        lines.format = format;
        if !matches!(format, Format::Rows | Format::Csv | Format::Table) {
            titles.require_harmless(lines)?;
            titles.leave_out(lines);
        }
        let content = match format {
            Format::Rows | Format::Csv | Format::Table => return plain::read(lines, titles, sink),
            Format::Gap | Format::Brackets => return brackets::read(lines, sink),
            Format::Sms => coordinates::read_sms(lines, sink),
            Format::Triples => coordinates::read_triples(lines, sink),
            Format::Coo => coordinates::read_coo(lines, sink),
            Format::FourTiTwo | Format::Flint => sized::read(lines, sink),
            Format::MeatAxe => sized::read_meataxe(lines, sink),
            Format::Polymake => polymake::read(lines, sink),
            Format::MatrixMarket | Format::RutherfordBoeing | Format::Octave | Format::Npy => {
                Err(lines.error(format!("the header of the format {format} is missing")))
            }
        };
        return Ok((content?, format));
    }
    Err((titles.blame_first(lines)).unwrap_or_else(|| lines.error("the file holds no matrix")))
}

/// `edim inverse` and `edim solve` print such a line above the numerators of their result.
fn refuse_denominator(lines: &Lines) -> Result<()> {
    let text = lines.text();
    let mut words = fields::words(&text);
    let is_above_one = |word: &str| word != "1" && word.bytes().all(|byte| byte.is_ascii_digit());
    let is_denominator = lines.options.row_names != Some(true)
        && words
            .next()
            .is_some_and(|word| word.eq_ignore_ascii_case("denominator"))
        && words.next().is_some_and(is_above_one)
        && words.next().is_none();
    let problem =
        "makes the entries fractions, not integers; without this line they are the numerators";
    match is_denominator {
        true => Err(lines.about(fields::trim(&text), problem)),
        false => Ok(()),
    }
}

/// The format of a whole matrix on one long line, if its first `piece` shows one.
fn begun_by(piece: &str, may_be: &dyn Fn(Format) -> bool) -> Option<Format> {
    match shown_by(piece, may_be) {
        None if may_be(Format::Flint) && sized::is_bare(piece.as_bytes()) => {
            (!may_be(Format::Rows) || has_flints_gap(piece) == Some(true)).then_some(Format::Flint)
        }
        shown => shown.filter(|format| matches!(format, Format::Brackets | Format::Gap)),
    }
}

/// The format that starts with `line`, among those that it `may_be`.
fn shown_by(line: &str, may_be: &dyn Fn(Format) -> bool) -> Option<Format> {
    type Starts = fn(&str) -> bool;
    const SIGNS: [(Format, Starts); 5] = [
        (Format::Sms, coordinates::starts_sms),
        (Format::MeatAxe, sized::starts_meataxe),
        (Format::Polymake, polymake::starts),
        (Format::Brackets, brackets::starts),
        (Format::Gap, brackets::starts),
    ];
    let mut signs = SIGNS.into_iter();
    signs.find_map(|(format, starts)| (may_be(format) && starts(line)).then_some(format))
}
