//! Reading a command's text: blanks, comments, continued lines, and fields up to their ends.

use crate::terminal::ascii::{CR, CharSet, ESCAPE, FORM_FEED, LF, QUOTE, TAB, control};

pub const HELP: u8 = b'?';
pub const COMPLETE_FIELD: u8 = control(b'F');
pub const RECOGNITION: CharSet = CharSet::of(&[ESCAPE, COMPLETE_FIELD]);
pub const LINE_ENDS: CharSet = CharSet::of(&[CR, LF, FORM_FEED]);

/// The text ran out before a field did.
pub struct Starved;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The next byte, passing over a hyphen that ends a line.
    pub fn peek(&mut self) -> Result<u8, Starved> {
        loop {
            match self.rest() {
                [b'-', LF, ..] => self.at += 2,
                [b'-', CR, LF, ..] => self.at += 3,
                [] | [b'-'] | [b'-', CR] => return Err(Starved),
                [next, ..] => return Ok(*next),
            }
        }
    }

    pub fn next(&mut self) -> Result<u8, Starved> {
        let next = self.peek()?;
        self.at += 1;
        Ok(next)
    }

    /// Takes the next byte if it is `wanted`.
    pub fn accept(&mut self, wanted: u8) -> Result<bool, Starved> {
        let found = self.peek()? == wanted;
        self.at += usize::from(found);
        Ok(found)
    }

    /// Passes blanks and comments. A comment that begins with `!` may also end with one.
    pub fn skip_blanks(&mut self, semicolon_comments: bool) -> Result<(), Starved> {
        loop {
            let closer = match self.peek()? {
                b' ' | TAB => {
                    self.at += 1;
                    continue;
                }
                b'!' => CharSet::of(b"!"),
                b';' if semicolon_comments => CharSet::NONE,
                _ => return Ok(()),
            };
            self.at += 1;
            while !LINE_ENDS.or(RECOGNITION).contains(self.peek()?) {
                if closer.contains(self.next()?) {
                    break;
                }
            }
        }
    }

    /// Takes bytes up to one of `breaks`. A quoted byte is no break, and keeps its quote.
    pub fn take_until(&mut self, breaks: CharSet) -> Result<Vec<u8>, Starved> {
        let mut field = Vec::new();
        loop {
            match self.peek()? {
                QUOTE => {
                    field.extend(self.rest().get(..2).ok_or(Starved)?);
                    self.at += 2;
                }
                next if breaks.contains(next) => return Ok(field),
                _ => field.push(self.next()?),
            }
        }
    }
}

/// `field` without its quotes.
pub fn unquoted(field: &[u8]) -> Vec<u8> {
    let mut bytes = field.iter().copied();
    std::iter::from_fn(|| {
        bytes.next().and_then(|byte| if byte == QUOTE { bytes.next() } else { Some(byte) })
    })
    .collect()
}
