//! The lists of a bracketed matrix: a list of rows, rows in turn, or one list with semicolons.

use super::number::{self, Spelling};
use super::tokens::{Token, Tokens};
use super::{Format, Setting, fields};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::matrix::{Compact, Slice};

/// So many words wait until they are packed.
const RUN: usize = 1 << 12;

/// How some entries fall into rows.
#[derive(Default)]
pub(super) struct Grid {
    pub rows: usize,
    pub cols: usize,
    /// Whether they are a single list, with nothing to mark rows.
    pub is_flat: bool,
    pub first_line: u64,
    /// Says which row was the first of another length.
    pub ragged: Option<Error>,
}

impl Grid {
    fn add_row(&mut self, tokens: &Tokens, line: u64, len: usize) {
        if self.rows == 0 {
            (self.cols, self.first_line) = (len, line);
        } else if len != self.cols && self.ragged.is_none() {
            self.ragged = Some(
                tokens
                    .lines
                    .ragged_at(line, len, self.first_line, self.cols),
            );
        }
        self.rows += 1;
    }

    fn checked(mut self) -> Result<Self> {
        self.ragged.take().map_or(Ok(self), Err)
    }
}

/// One list of numbers, in each way that it can be cut.
#[derive(Default)]
struct List {
    len: usize,
    has_commas: bool,
    has_semicolons: bool,
    /// Cut at semicolons, and where a line ends without a comma.
    rows: Grid,
    /// Cut at every end of a line too.
    lines: Grid,
    last_line: u64,
}

/// The entries so far.
#[derive(Default)]
pub(super) struct Lists {
    packed: Compact,
    words: Vec<i64>,
}

fn closing(token: &Token) -> Option<u8> {
    match token {
        Token::Mark(b'[') => Some(b']'),
        Token::Mark(b'{') => Some(b'}'),
        Token::Mark(b'(') => Some(b')'),
        _ => None,
    }
}

/// Passes an opening bracket, and returns the closing one.
fn open(tokens: &mut Tokens) -> Result<u8> {
    let close = closing(&tokens.current).ok_or_else(|| tokens.unexpected("a list"))?;
    tokens.next().map(|()| close)
}

impl Lists {
    pub fn into_entries(mut self, ctx: &Context) -> Result<Compact> {
        self.pack(ctx).map(|()| self.packed)
    }

    fn pack(&mut self, ctx: &Context) -> Result<()> {
        ctx.check()?;
        self.packed.extend_words(ctx, &self.words)?;
        self.words.clear();
        Ok(())
    }

    /// Reads a matrix from its opening bracket on. With `has_sizes`, lines need not be rows.
    pub fn read(&mut self, tokens: &mut Tokens, has_sizes: bool) -> Result<Grid> {
        let (close, mut grid) = (open(tokens)?, Grid::default());
        if closing(&tokens.current).is_some() {
            while !tokens.skip(close)? {
                let close = open(tokens)?;
                let row = self.read_list(tokens, Some(close))?;
                grid = with_row(grid, tokens, &row)?;
                let _ = tokens.skip(b',')? || tokens.skip(b';')?;
            }
            return Ok(grid);
        }
        let mut list = self.read_list(tokens, Some(close))?;
        // Without a comma or a new line, another list would be an index.
        let has_next = |tokens: &mut Tokens| {
            let is_apart = tokens.skip(b',')? || tokens.is_on_new_line;
            Ok(is_apart && closing(&tokens.current).is_some())
        };
        while has_next(tokens)? {
            grid = with_row(grid, tokens, &list)?;
            let close = open(tokens)?;
            list = self.read_list(tokens, Some(close))?;
        }
        match grid.rows {
            0 => list.into_grid(tokens, has_sizes),
            _ => with_row(grid, tokens, &list),
        }
    }

    /// Reads one list whose opening bracket is past, or which has none and ends with the file.
    pub fn read_bare(&mut self, tokens: &mut Tokens, close: Option<u8>) -> Result<Grid> {
        self.read_list(tokens, close)?.into_grid(tokens, false)
    }

    fn read_list(&mut self, tokens: &mut Tokens, close: Option<u8>) -> Result<List> {
        let mut list = List {
            last_line: tokens.lines.number(),
            ..List::default()
        };
        let (mut in_row, mut in_line, mut after_comma, mut row_has_commas) = (0, 0, false, false);
        loop {
            let (is_value, is_semicolon, is_end) = match tokens.current {
                Token::Word(_) | Token::Text(_) => (true, false, false),
                Token::Mark(b',') if in_row > 0 && !after_comma => {
                    (after_comma, list.has_commas) = (true, true);
                    tokens.next()?;
                    continue;
                }
                Token::Mark(b';') => (false, true, false),
                Token::Mark(mark) if Some(mark) == close => (false, false, true),
                Token::End if close.is_none() => (false, false, true),
                Token::Mark(b'[' | b'{' | b'(') => {
                    return Err(tokens.unexpected("an integer: lists nest at most two deep"));
                }
                _ => return Err(tokens.unexpected("an integer or the end of this list")),
            };
            if in_line > 0 && (!is_value || tokens.is_on_new_line) {
                list.lines
                    .add_row(tokens, list.last_line, std::mem::take(&mut in_line));
                if !is_value || !after_comma {
                    list.rows
                        .add_row(tokens, list.last_line, std::mem::take(&mut in_row));
                }
            }
            list.has_semicolons |= is_semicolon;
            if is_value {
                self.push(tokens)?;
                // `[1 -2, 3]` may be a difference, and `[1 000, 2]` a thousand.
                if in_row > 1 && after_comma != row_has_commas {
                    return Err(tokens
                        .lines
                        .error("commas stand between only some entries of this row"));
                }
                (row_has_commas, list.last_line) = (after_comma, tokens.lines.number());
                (in_row, in_line, list.len) = (in_row + 1, in_line + 1, list.len + 1);
            }
            after_comma = false;
            tokens.next()?;
            if is_end {
                return Ok(list);
            }
        }
    }

    fn push(&mut self, tokens: &Tokens) -> Result<()> {
        let ctx = tokens.lines.ctx;
        let value = match &tokens.current {
            Token::Word(word) => (*word).into(),
            Token::Text(text) if text.starts_with(char::is_alphabetic) || text.contains("...") => {
                return Err(tokens.unexpected("an integer"));
            }
            Token::Text(text) => number::parse(fields::unquote(text), Spelling::Ungrouped)
                .map_err(|problem| tokens.lines.about(text, problem))?,
            _ => unreachable!("the caller has looked"),
        };
        let word = value.word();
        self.words.extend(word);
        if word.is_none() || self.words.len() == RUN {
            self.pack(ctx)?;
        }
        match word {
            Some(_) => Ok(()),
            None => self.packed.extend(ctx, Slice::Big(&[value])),
        }
    }
}

/// Adds a list that is one row, over however many lines.
fn with_row(mut grid: Grid, tokens: &Tokens, row: &List) -> Result<Grid> {
    if row.has_semicolons || row.has_commas && row.rows.rows > 1 {
        return Err(tokens
            .lines
            .error_at(row.last_line, "a row lacks a comma, or holds a semicolon"));
    }
    grid.add_row(tokens, row.last_line, row.len);
    grid.checked()
}

impl List {
    /// The rows of a list that is the whole matrix.
    fn into_grid(self, tokens: &Tokens, has_sizes: bool) -> Result<Grid> {
        let lines_may_be_rows = self.lines.rows > 1 && self.lines.ragged.is_none();
        let flat = Grid {
            rows: usize::from(self.len > 0),
            cols: self.len,
            is_flat: true,
            ..Grid::default()
        };
        match tokens.lines.options.format {
            _ if self.has_semicolons => self.rows.checked(),
            _ if has_sizes => Ok(flat),
            _ if self.rows.rows > 1 => self.rows.checked(),
            _ if !lines_may_be_rows => Ok(flat),
            Some(Format::Gap) => Ok(flat),
            Some(_) => Ok(self.lines),
            None => Err(tokens.lines.ambiguous(
                self.lines.first_line,
                ("this list may be one row", &[Setting::Format(Format::Gap)]),
                (
                    "have a row on each line",
                    &[Setting::Format(Format::Brackets)],
                ),
            )),
        }
    }
}
