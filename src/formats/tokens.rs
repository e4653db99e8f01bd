//! The text of a bracketed matrix as tokens, without its comments.

use memchr::memmem;

use super::lines::Lines;
use super::{fields, simple};
use crate::error::{Error, Result};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Token {
    /// A bracket, or one of `,;:=!`.
    Mark(u8),
    Word(i64),
    /// Any other run of characters, which may be a number too.
    Text(String),
    End,
}

pub(super) struct Tokens<'a, 'b> {
    pub lines: &'a mut Lines<'b>,
    /// Where the rest of the current line starts.
    at: usize,
    pub current: Token,
    /// Whether a line ended between the previous token and the current one.
    pub is_on_new_line: bool,
    /// Whether `...` at the end of a line continues it, as in MATLAB's code.
    dots_continue: bool,
    syntax: Syntax,
}

/// What the tokens so far show of the language, in which `%` and `//` may be operators.
#[derive(Default)]
struct Syntax {
    depth: usize,
    /// Braces are Mathematica's or Macaulay2's, and parentheses are a call in Python, Sage or PARI.
    has_other_brackets: bool,
    /// Of the languages that have `%`, only MATLAB puts no comma between entries.
    has_bare_entries: bool,
}

impl Syntax {
    /// Takes note of a `token` that follows an entry, or something else.
    fn see(&mut self, token: &Token, follows_entry: bool) {
        match *token {
            Token::Mark(mark @ (b'[' | b'{' | b'(')) => {
                self.depth += 1;
                self.has_other_brackets |= mark != b'[';
            }
            Token::Mark(b']' | b'}' | b')') => self.depth = self.depth.saturating_sub(1),
            Token::Word(_) | Token::Text(_) => self.has_bare_entries |= follows_entry,
            _ => {}
        }
    }

    /// Whether `%` or `//`, as `sign` starts, can be an operator after the token `before`.
    fn has_operator(&self, sign: u8, before: &Token) -> bool {
        let follows_list = matches!(before, Token::Mark(b']' | b'}' | b')'));
        let follows_inner_entry = before.is_entry() && self.depth > 1;
        match sign {
            _ if self.has_other_brackets => follows_list || before.is_entry(),
            b'%' => !self.has_bare_entries && (follows_list || follows_inner_entry),
            _ => follows_inner_entry,
        }
    }
}

impl Token {
    fn is_entry(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Text(_))
    }
}

/// Whether `text` starts with two words, which no operand does.
fn is_prose(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let is_word = |word: &str| word.chars().all(char::is_alphanumeric);
    words.next().is_some_and(is_word)
        && (words.next()).is_some_and(|word| word.starts_with(char::is_alphanumeric))
}

fn is_mark(byte: u8) -> bool {
    matches!(
        byte,
        b'[' | b']' | b'{' | b'}' | b'(' | b')' | b',' | b';' | b':' | b'=' | b'!'
    )
}

fn ends_token(byte: u8) -> bool {
    is_mark(byte) || byte.is_ascii_whitespace()
}

/// Passes the `(* comment *)` or `/* comment */` at this place, and returns the place after it.
fn skip_comment(lines: &mut Lines, mut at: usize) -> Result<usize> {
    let end = if lines.line()[at] == b'(' {
        b"*)"
    } else {
        b"*/"
    };
    at += 2;
    loop {
        if let Some(found) = memmem::find(&lines.line()[at..], end) {
            return Ok(at + found + end.len());
        } else if !lines.advance_by_piece()? {
            return Err(lines.error("the file is truncated: it ends inside a comment"));
        }
        at = 0;
    }
}

/// Drops such comments from the start of the current line.
pub(super) fn skip_leading_comments(lines: &mut Lines) -> Result<()> {
    loop {
        let line = lines.line();
        let rest = line
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(line)
            .trim_ascii_start();
        let [b'(' | b'/', b'*', ..] = rest else {
            return Ok(());
        };
        let end = skip_comment(lines, line.len() - rest.len())?;
        lines.shorten(end);
    }
}

impl<'a, 'b> Tokens<'a, 'b> {
    /// Starts at this place of the current line.
    pub fn new(lines: &'a mut Lines<'b>, at: usize, dots_continue: bool) -> Result<Self> {
        let mut tokens = Self {
            lines,
            at,
            current: Token::End,
            is_on_new_line: false,
            dots_continue,
            syntax: Syntax::default(),
        };
        tokens.next()?;
        Ok(tokens)
    }

    pub fn next(&mut self) -> Result<()> {
        self.is_on_new_line = false;
        let token = loop {
            let line = self.lines.line();
            while line.get(self.at).is_some_and(u8::is_ascii_whitespace) {
                self.at += 1;
            }
            if let Some((word, end)) = simple::integer(line, self.at)
                && line.get(end).is_none_or(|&next| ends_token(next))
            {
                self.at = end;
                break Token::Word(word);
            }
            let continues = match line[self.at..] {
                [b'(' | b'/', b'*', ..] => self.skip_comment().map(|()| None)?,
                [mark, ..] if is_mark(mark) => {
                    self.at += 1;
                    break Token::Mark(mark);
                }
                // Magma's mark for a list of plain integers.
                [b'\\', b'[', ..] => {
                    self.at += 2;
                    break Token::Mark(b'[');
                }
                [b'\\'] => Some(true),
                [b'.', b'.', b'.', ref rest @ ..]
                    if self.dots_continue && rest.trim_ascii().is_empty() =>
                {
                    Some(true)
                }
                [] => Some(self.lines.is_cut()),
                _ if self.is_at_comment() => self.skip_line().map(|()| Some(false))?,
                _ => match self.text()? {
                    text if text.is_empty() => None,
                    text => break Token::Text(text),
                },
            };
            if let Some(continues) = continues {
                self.is_on_new_line |= !continues;
                if !self.next_line()? {
                    break Token::End;
                }
            }
        };
        (self.syntax).see(&token, self.current.is_entry() && !self.is_on_new_line);
        self.current = token;
        Ok(())
    }

    fn next_line(&mut self) -> Result<bool> {
        self.at = 0;
        self.lines.advance_by_piece()
    }

    fn is_at_comment(&self) -> bool {
        let (before, rest) = self.lines.line().split_at(self.at);
        match rest {
            [b'#', ..] | [b'\\', b'\\', ..] => true,
            // These may be operators, as in `7 // 2`.
            [b'%', ..] | [b'/', b'/', ..] => {
                let before = String::from_utf8_lossy(before);
                let after = rest.iter().find(|byte| !b"%/ ".contains(byte));
                after.is_none_or(u8::is_ascii_alphabetic)
                    || fields::trim(&before)
                        .chars()
                        .next_back()
                        .is_none_or(|c| ",;[{".contains(c))
            }
            _ => false,
        }
    }

    /// Passes a comment to the end of the line, unless it may be an operation on what precedes it.
    fn skip_line(&mut self) -> Result<()> {
        self.lines.complete()?;
        let rest = String::from_utf8_lossy(&self.lines.line()[self.at..]);
        let operand = fields::trim(rest.trim_start_matches(['%', '/']));
        let is_operation = rest.starts_with(['%', '/'])
            && !self.is_on_new_line
            && self.syntax.has_operator(rest.as_bytes()[0], &self.current)
            && !operand.is_empty()
            && !is_prose(operand);
        let problem =
            "may be an operation, and nothing in a file is evaluated; a comment can start with #";
        match is_operation {
            true => Err(self.lines.about(fields::trim(&rest), problem)),
            false => Ok(()),
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        let line = self.lines.number();
        self.at = skip_comment(self.lines, self.at)?;
        self.is_on_new_line |= self.lines.number() > line;
        Ok(())
    }

    /// A backslash at the end of a line joins the pieces of a long integer.
    fn text(&mut self) -> Result<String> {
        let mut text = Vec::new();
        loop {
            let rest = &self.lines.line()[self.at..];
            let len = rest
                .iter()
                .position(|&byte| ends_token(byte))
                .unwrap_or(rest.len());
            let continues = len == rest.len() && rest.ends_with(b"\\");
            self.lines.ctx.grow(&mut text, len)?;
            text.extend(&rest[..len - usize::from(continues)]);
            self.at += len;
            if !continues || !self.next_line()? {
                return Ok(fields::trim(&String::from_utf8_lossy(&text)).into());
            }
        }
    }

    /// Passes the current token if it is this mark.
    pub fn skip(&mut self, mark: u8) -> Result<bool> {
        let found = matches!(self.current, Token::Mark(current) if current == mark);
        if found {
            self.next()?;
        }
        Ok(found)
    }

    pub fn require(&mut self, mark: u8) -> Result<()> {
        match self.skip(mark)? {
            true => Ok(()),
            false => Err(self.unexpected(&format!("'{}'", char::from(mark)))),
        }
    }

    /// An error about the current token, where something `expected` should stand.
    pub fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.current {
            Token::End => {
                return self
                    .lines
                    .error(format!("the file is truncated: expected {expected}"));
            }
            Token::Text(text)
                if text.contains("...") || text.contains(['\u{2026}', '\u{22ee}']) =>
            {
                return self.lines.about(
                    text,
                    "stands for entries that were left out: print the matrix in full",
                );
            }
            Token::Text(text) => text.clone(),
            Token::Mark(mark) => char::from(*mark).into(),
            Token::Word(word) => word.to_string(),
        };
        self.lines.about(
            &found,
            &format!("is not {expected}, and nothing in a file is evaluated"),
        )
    }
}
