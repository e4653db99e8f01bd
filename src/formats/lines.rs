//! Text as a stream of numbered lines, and errors that say where they arose.

use std::fmt::Display;
use std::io::{self, Read};
use std::ops::Range;

use memchr::{memchr, memchr2};

use super::ReadOptions;
use crate::context::Context;
use crate::error::{Error, Result};

const BLOCK: usize = 1 << 16;

/// Holds one line at a time. Lines end in LF, CRLF or CR.
pub(super) struct Lines<'a> {
    pub ctx: &'a Context,
    name: &'a str,
    pub options: ReadOptions,
    text: Box<dyn Read + 'a>,
    share_read: &'a dyn Fn() -> f64,
    buffer: Vec<u8>,
    line: Range<usize>,
    unread: Range<usize>,
    after_carriage_return: bool,
    number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(
        ctx: &'a Context,
        name: &'a str,
        options: ReadOptions,
        text: Box<dyn Read + 'a>,
        share_read: &'a dyn Fn() -> f64,
    ) -> Self {
        Self {
            ctx,
            name,
            options,
            text,
            share_read,
            buffer: Vec::new(),
            line: 0..0,
            unread: 0..0,
            after_carriage_return: false,
            number: 0,
        }
    }

    /// The current line, without its ending.
    pub fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    /// The number of the current line, from 1. Past the end it is that of the last line.
    pub fn number(&self) -> u64 {
        self.number.max(1)
    }

    /// Moves to the next line, if there is one.
    pub fn advance(&mut self) -> Result<bool> {
        let mut searched = 0;
        loop {
            let rest = &self.buffer[self.unread.clone()];
            if self.after_carriage_return && !rest.is_empty() {
                self.after_carriage_return = false;
                self.unread.start += usize::from(rest[0] == b'\n');
            } else if let Some(at) = memchr2(b'\n', b'\r', &rest[searched..]) {
                self.after_carriage_return = rest[searched + at] == b'\r';
                self.line = self.unread.start..self.unread.start + searched + at;
                self.unread.start = self.line.end + 1;
                break;
            } else {
                searched = rest.len();
                if !self.refill()? {
                    self.line = std::mem::take(&mut self.unread);
                    if self.line.is_empty() {
                        return Ok(false);
                    }
                    break;
                }
            }
        }
        self.number += 1;
        Ok(true)
    }

    fn refill(&mut self) -> Result<bool> {
        let kept = self.unread.len();
        if self.unread.start > 0 {
            self.buffer.copy_within(self.unread.clone(), 0);
        }
        if let Some(more) = (kept + BLOCK).checked_sub(self.buffer.len()) {
            self.ctx.grow(&mut self.buffer, more)?;
            self.buffer.resize(kept + BLOCK, 0);
        }
        let count = loop {
            self.ctx.advance("reading", (self.share_read)())?;
            match self.text.read(&mut self.buffer[kept..kept + BLOCK]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(self.error_at(self.number + 1, describe(&error))),
                Ok(count) => break count,
            }
        };
        self.unread = 0..kept + count;
        if let Some(at) = memchr(0, &self.buffer[kept..kept + count]) {
            let ended = self.buffer[..kept + at].iter().filter(|&&b| b == b'\n');
            let number = self.number + 1 + ended.count() as u64;
            return Err(self.error_at(number, "this is not text: it holds a zero byte"));
        }
        Ok(count > 0)
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.error_at(self.number(), cause)
    }

    pub fn error_at(&self, number: u64, cause: impl Display) -> Error {
        Error::File(format!("{}, line {number}: {cause}", self.name))
    }
}

/// The cause of a failed read or write, in a user's terms.
pub(crate) fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    match (error.raw_os_error(), error.kind()) {
        (Some(code), _) => text.replace(&format!(" (os error {code})"), ""),
        (_, io::ErrorKind::UnexpectedEof) => "the file is truncated".into(),
        _ => text,
    }
}
