//! The characters still to be read. Macros and included files put their text in front.

use std::path::Path;

use crate::error::{Fault, Outcome, Place};

/// How much text one pass may read, which is what ends a macro that calls itself for ever.
const MOST_TEXT: usize = 64 << 20;
/// What an insertion counts against that, beyond its length.
const INSERTION_COST: usize = 64;

pub fn is_name_char(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b".%$".contains(&byte)
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// One inserted text, which is used up when only `floor` characters remain.
struct Frame {
    floor: usize,
    place: Place,
}

#[derive(Default)]
pub struct Input {
    /// In reverse order, so that insertion at the front is cheap.
    text: Vec<u8>,
    frames: Vec<Frame>,
    spent: usize,
}

impl Input {
    /// Makes `text`, which begins at `place`, the next thing to be read.
    pub fn insert(&mut self, text: &[u8], place: Place) -> Outcome {
        self.spent += text.len() + INSERTION_COST;
        if self.spent > MOST_TEXT {
            let megabytes = MOST_TEXT >> 20;
            return Err(Fault::Fatal(format!("the source expands to more than {megabytes} MB")));
        }
        self.drop_finished_frames();
        self.frames.push(Frame { floor: self.text.len(), place });
        self.text.extend(text.iter().rev());
        Ok(())
    }

    fn drop_finished_frames(&mut self) {
        while self.frames.pop_if(|frame| frame.floor >= self.text.len()).is_some() {}
    }

    /// Where the next character comes from, unless there is none.
    pub fn place(&mut self) -> Option<Place> {
        self.drop_finished_frames();
        self.frames.last().map(|frame| frame.place.clone())
    }

    /// Whether `file` has been begun and not finished.
    pub fn is_reading(&mut self, file: &Path) -> bool {
        self.drop_finished_frames();
        self.frames.iter().any(|frame| *frame.place.file == *file)
    }

    pub fn abandon(&mut self) {
        self.text.clear();
    }

    /// The coming characters, none of which is consumed.
    pub fn ahead(&self) -> impl Iterator<Item = u8> + Clone {
        self.text.iter().rev().copied()
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.last().copied()
    }

    pub fn take(&mut self) -> Option<u8> {
        if self.peek() == Some(b'\n') {
            self.drop_finished_frames();
            if let Some(frame) = self.frames.last_mut() {
                frame.place.line += usize::from(frame.place.within.is_none());
            }
        }
        self.text.pop()
    }

    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Vec<u8> {
        let count = self.ahead().take_while(|&byte| wanted(byte)).count();
        self.take_many(count)
    }

    pub fn take_many(&mut self, count: usize) -> Vec<u8> {
        (0..count).filter_map(|_| self.take()).collect()
    }

    /// Skips blanks, and gives the character after them.
    pub fn peek_past_blanks(&mut self) -> Option<u8> {
        while self.text.pop_if(|byte| is_blank(*byte)).is_some() {}
        self.peek()
    }

    pub fn starts_with(&self, text: &str) -> bool {
        self.ahead().take(text.len()).map(|byte| byte.to_ascii_uppercase()).eq(text.bytes())
    }

    /// Consumes `text` if it comes next, in either case.
    pub fn accept_adjacent(&mut self, text: &str) -> bool {
        let found = self.starts_with(text);
        if found {
            self.take_many(text.len());
        }
        found
    }

    /// Consumes `text` if it comes next but for blanks.
    pub fn accept(&mut self, text: &str) -> bool {
        self.peek_past_blanks();
        self.accept_adjacent(text)
    }

    pub fn expect(&mut self, text: &str) -> Outcome {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&format!("'{text}'"))) }
    }

    /// The complaint that what comes next is not `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.peek() {
            None | Some(b'\n' | b';') => "the end of the line".to_owned(),
            Some(byte) => format!("'{}'", byte.escape_ascii()),
        };
        format!("expected {wanted}, found {found}").into()
    }

    pub fn at_statement_end(&mut self) -> bool {
        self.peek_past_blanks().is_none_or(|byte| b"\n;]>)".contains(&byte))
    }

    pub fn skip_rest_of_line(&mut self) {
        self.take_while(|byte| byte != b'\n');
    }

    /// The symbol or local label that comes next, in capitals, without consuming it.
    pub fn peek_name(&mut self) -> Option<String> {
        self.peek_past_blanks();
        let bytes = self.ahead().take_while(|&byte| is_name_char(byte));
        let mut name: String = bytes.map(|byte| byte.to_ascii_uppercase() as char).collect();
        match name.as_bytes() {
            [] | [b'.'] | [b'.', b'0'..=b'9', ..] => None,
            [b'0'..=b'9', ..] => {
                let digits = name.bytes().take_while(u8::is_ascii_digit).count();
                name.truncate(digits + 1);
                name.ends_with('$').then_some(name)
            }
            _ => Some(name),
        }
    }

    pub fn take_name(&mut self) -> Option<String> {
        self.peek_name().inspect(|name| drop(self.take_many(name.len())))
    }

    pub fn name(&mut self) -> Outcome<String> {
        self.take_name().ok_or_else(|| self.unexpected("a name"))
    }

    /// One or more names, with commas between.
    pub fn names(&mut self) -> Outcome<Vec<String>> {
        let mut names = vec![self.name()?];
        while self.accept(",") {
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// The text between the next character and its next occurrence.
    pub fn delimited(&mut self) -> Outcome<Vec<u8>> {
        let delimiter = self.peek_past_blanks().filter(|&byte| byte != b'\n');
        let delimiter = delimiter.ok_or_else(|| self.unexpected("delimited text"))?;
        self.take();
        let text = self.take_while(|byte| byte != delimiter);
        let missing = || Fault::Fatal(format!("no closing {}", delimiter as char));
        self.take().map(|_| text).ok_or_else(missing)
    }

    /// The text between angle brackets, which may begin on a later line, and where it begins.
    pub fn bracketed(&mut self) -> Outcome<(Vec<u8>, Place)> {
        while matches!(self.peek_past_blanks(), Some(b'\n' | b';')) {
            self.skip_rest_of_line();
            self.take();
        }
        let place = self.place().unwrap_or_default();
        self.expect("<")?;
        let length = bracketed_length(self.ahead());
        let text = self.take_many(length.ok_or(Fault::Fatal("no closing >".into()))?);
        self.take();
        Ok((text, place))
    }
}

/// How much of `text`, which follows a `<`, comes before the matching `>`.
///
/// A quoted character is no bracket. Nor is a sign in a comment (`; A -> B`): there `>` closes
/// only where an argument or a body could end.
pub fn bracketed_length(mut text: impl Iterator<Item = u8> + Clone) -> Option<usize> {
    let (mut length, mut depth) = (0, 0);
    let mut comment_depth: Option<usize> = None;
    loop {
        match (text.next()?, &mut comment_depth) {
            (b'\n', _) => comment_depth = None,
            (b';', None) => comment_depth = Some(0),
            (b'"', None) if text.clone().nth(1) == Some(b'"') => {
                text.nth(1);
                length += 2;
            }
            (b'<', Some(open)) => *open += 1,
            (b'>', Some(open @ 1..)) => *open -= 1,
            (b'>', Some(_)) if !could_end_text(text.clone()) => {}
            (b'<', None) => depth += 1,
            (b'>', _) if depth == 0 => return Some(length),
            (b'>', _) => depth -= 1,
            _ => {}
        }
        length += 1;
    }
}

fn could_end_text(mut rest: impl Iterator<Item = u8>) -> bool {
    rest.find(|&byte| !is_blank(byte)).is_none_or(|byte| b"\n,;>)]".contains(&byte))
}
