//! Parsing a field as one particular function.

mod names;
mod tables;

use super::cursor::{COMPLETE_FIELD, Cursor, HELP, LINE_ENDS, RECOGNITION, Starved, unquoted};
use super::{Alternative, Function, Name, Names, Parsed, Step, end_flag};
use crate::conversion::{Scanner, date_input, float, integer};
use crate::failure::{ErrorCode, Failure};
use crate::fields::{Fields, when};
use crate::symbols::error::*;
use crate::symbols::field::*;
use crate::terminal::ascii::{CR, CharSet, LF};

/// What ends an ordinary field.
pub const FIELD_BREAKS: CharSet = CharSet::ALL.without(CharSet::ALPHANUMERIC.or(CharSet::of(b"-")));
const DEVICE_BREAKS: CharSet = FIELD_BREAKS.without(CharSet::of(b"$_"));
const USER_BREAKS: CharSet = DEVICE_BREAKS.without(CharSet::of(b".%*"));
pub const FILE_BREAKS: CharSet = USER_BREAKS.without(CharSet::of(b":<>[];~"));
const NUMBER_BREAKS: CharSet = CharSet::ALL.without(CharSet::DIGITS.or(CharSet::of(b"+-")));
const FLOAT_BREAKS: CharSet = NUMBER_BREAKS.without(CharSet::of(b".Ee"));
/// These end a field whatever its breaks are.
const REQUESTS: CharSet = RECOGNITION.or(CharSet::of(&[HELP]));

const ACCOUNT_LETTERS: usize = 39;

/// Why an attempt gave no step.
pub enum Stop {
    Starved,
    /// The field is not of this kind.
    Mismatch(ErrorCode),
    /// The call itself fails.
    Failure(Failure),
}

impl From<Starved> for Stop {
    fn from(_: Starved) -> Self {
        Self::Starved
    }
}

impl From<ErrorCode> for Stop {
    fn from(error: ErrorCode) -> Self {
        Self::Mismatch(error)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Error(error) => Self::Mismatch(error),
            other => Self::Failure(other),
        }
    }
}

type Tried = Result<Step, Stop>;

impl Alternative {
    /// What ends the field, if it is a run of characters.
    fn field_breaks(&self) -> Option<CharSet> {
        let chosen = |usual| self.breaks.unwrap_or(usual);
        Some(REQUESTS.or(match self.function {
            Function::Keyword(_) | Function::Switch(_) | Function::Word => chosen(FIELD_BREAKS),
            Function::Name(Name::Device) => chosen(DEVICE_BREAKS).or(CharSet::of(b":")),
            Function::Name(Name::User) | Function::Account => USER_BREAKS,
            Function::Name(_) => FILE_BREAKS,
            Function::Node => FIELD_BREAKS,
            Function::Number { .. } => NUMBER_BREAKS,
            Function::Float => FLOAT_BREAKS,
            _ => return None,
        }))
    }

    /// How far the field would reach, if that counts in choosing among alternatives.
    pub(super) fn reach(&self, mut cursor: Cursor) -> Result<Option<usize>, Starved> {
        let Some(breaks) = self.field_breaks() else { return Ok(None) };
        if matches!(self.function, Function::Switch(_)) && !cursor.accept(b'/')? {
            return Ok(Some(cursor.at));
        }
        cursor.take_until(breaks)?;
        if matches!(self.function, Function::Name(Name::Device) | Function::Node) {
            while cursor.accept(b':')? {}
        }
        Ok(Some(cursor.at))
    }
}

pub struct Attempt<'a> {
    pub alternative: &'a Alternative,
    pub names: &'a mut dyn Names,
    pub cursor: Cursor<'a>,
    pub width: usize,
    /// No alternative follows this one.
    pub last: bool,
    /// Help is being gathered, so nothing is to be looked up.
    pub only_help: bool,
    pub after_help: bool,
    pub atom: Vec<u8>,
}

impl Attempt<'_> {
    pub fn run(&mut self) -> Tried {
        match &self.alternative.function {
            Function::Keyword(table) => self.keyword(table, false),
            Function::Switch(table) => self.switch(table),
            &Function::Number { radix, to_any_break } => self.number(radix, to_any_break),
            Function::Float => self.float(),
            Function::GuideWords(words) => self.guide_words(words),
            Function::Name(Name::Device) => self.device(),
            Function::Name(name) => self.name(*name),
            Function::Word => self.word(usize::MAX),
            Function::Account => self.word(ACCOUNT_LETTERS),
            Function::Node => self.node(),
            Function::Text => self.text(),
            Function::Quoted => self.quoted(),
            Function::Unquoted(breaks) => self.unquoted(*breaks),
            Function::Token(token) => self.token(token, NPXNMT),
            Function::Comma => self.token(b",", NPXCMA),
            Function::Confirm => self.confirm(),
            Function::DateAndTime(data) => self.date_and_time(*data),
        }
    }

    /// Reads a run of characters into the atom, and gives its terminator.
    fn read(&mut self) -> Result<u8, Starved> {
        let breaks = self.alternative.field_breaks().unwrap_or(CharSet::ALL);
        self.atom = unquoted(&self.cursor.take_until(breaks)?);
        self.cursor.peek()
    }

    fn help(&self, usual: impl AsRef<[u8]>) -> Tried {
        let mut message = Vec::new();
        let usual = if self.alternative.flags.has(CM_SDH) { &[] } else { usual.as_ref() };
        for part in [self.alternative.help.as_deref().unwrap_or_default(), usual] {
            if !part.is_empty() {
                message.push(b' ');
                message.extend(part);
            }
        }
        Ok(Step::Help { at: self.cursor.at, message })
    }

    /// Adds what recognition can, and rings for more.
    fn ring(&self, rest: Vec<u8>) -> Tried {
        Ok(Step::Extend { at: self.cursor.at, rest, ring: true })
    }

    /// Recognition has nothing to go on: a later alternative may do better.
    fn unrecognizable(&self) -> Tried {
        if self.last { self.ring(Vec::new()) } else { Err(NPXAMB.into()) }
    }

    /// Answers a request for help, or for recognition of an empty field.
    fn request(&self, terminator: u8, help: impl AsRef<[u8]>) -> Option<Tried> {
        match terminator {
            HELP => Some(self.help(help)),
            _ if RECOGNITION.contains(terminator) && self.atom.is_empty() => {
                Some(self.unrecognizable())
            }
            _ => None,
        }
    }

    /// Succeeds. If recognition follows the field, it adds `rest`.
    fn finish(&mut self, value: Option<u64>, rest: &[u8]) -> Tried {
        let (terminator, end) = (self.cursor.peek()?, self.cursor.at);
        if terminator == COMPLETE_FIELD {
            return Ok(Step::Extend { at: end, rest: rest.to_vec(), ring: false });
        }
        let recognized = RECOGNITION.contains(terminator).then(|| rest.to_vec());
        let flags = when(recognized.is_some(), CM_ESC) | end_flag(terminator);
        let atom = [&self.atom[..], recognized.as_deref().unwrap_or_default()].concat();
        Ok(Step::Parsed(Parsed { alternative: 0, value, atom, end, recognized, flags }))
    }

    /// Succeeds without looking beyond the field.
    fn finish_here(&self, value: Option<u64>, flags: u64) -> Tried {
        let (atom, end) = (self.atom.clone(), self.cursor.at);
        Ok(Step::Parsed(Parsed { value, atom, end, flags, ..Parsed::default() }))
    }
}

/// The fields that need nothing looked up.
impl Attempt<'_> {
    fn number(&mut self, radix: u64, to_any_break: bool) -> Tried {
        if !(2..=10).contains(&radix) {
            return Err(Stop::Failure(COMNX8.into()));
        }
        let (start, terminator) = (self.cursor.at, self.read()?);
        let help = match radix {
            8 => "octal number".to_owned(),
            10 => "decimal number".to_owned(),
            _ => format!("a number in base {radix}"),
        };
        if let Some(answer) = self.request(terminator, help) {
            return answer;
        }
        let mut scanner = Scanner::new(&self.atom);
        let (value, used) = (integer::parse(&mut scanner, radix)?, scanner.used);
        if used < self.atom.len() {
            if !to_any_break {
                return Err(NPXICN.into());
            }
            self.atom.truncate(used);
            self.cursor.at = start + used;
        }
        self.finish(Some(value), b"")
    }

    fn float(&mut self) -> Tried {
        let terminator = self.read()?;
        if let Some(answer) = self.request(terminator, "number") {
            return answer;
        }
        let mut scanner = Scanner::new(&self.atom);
        let [value, _] = float::parse(&mut scanner, float::SINGLE)?;
        if scanner.used < self.atom.len() {
            return Err(NPXICN.into());
        }
        self.finish(Some(value), b"")
    }

    fn date_and_time(&mut self, data: u64) -> Tried {
        let (date, time) = (data.has(CM_IDA), data.has(CM_ITM));
        let mut scanner = Scanner::new(self.cursor.rest());
        let parts = date_input::parse(&mut scanner, when(!date, IT_NDA) | when(!time, IT_NTI));
        self.atom = self.cursor.rest()[..scanner.used].to_vec();
        self.cursor.at += scanner.used;
        let help = [["", "time"], ["date", "date and time"]][usize::from(date)][usize::from(time)];
        let terminator = self.cursor.peek()?;
        if let Some(answer) = self.request(terminator, help) {
            return answer;
        }
        if parts.is_err() && RECOGNITION.contains(terminator) {
            return self.unrecognizable();
        }
        let value = self.names.date_and_time(parts?, data)?;
        self.finish(Some(value), b"")
    }

    /// Guide words may be left out, but if typed they must be right.
    fn guide_words(&mut self, words: &[u8]) -> Tried {
        if !self.cursor.accept(b'(')? {
            return self.finish_here(None, 0);
        }
        let whole = [words, b")"].concat();
        for (index, expected) in whole.iter().enumerate() {
            if RECOGNITION.contains(self.cursor.peek()?) {
                return self.finish(None, &whole[index..]);
            }
            if !self.cursor.next()?.eq_ignore_ascii_case(expected) {
                return Err(NPXINW.into());
            }
        }
        self.finish_here(None, 0)
    }

    fn word(&mut self, longest: usize) -> Tried {
        let terminator = self.read()?;
        match self.request(terminator, "") {
            Some(answer) => answer,
            None if self.atom.len() > longest => Err(VACCX1.into()),
            None => self.finish(None, b""),
        }
    }

    /// A question mark asks for help only at the beginning of text.
    fn text(&mut self) -> Tried {
        let breaks = self.alternative.breaks.unwrap_or(LINE_ENDS).or(REQUESTS);
        loop {
            self.atom.extend(unquoted(&self.cursor.take_until(breaks)?));
            match self.cursor.peek()? {
                HELP if self.atom.is_empty() || self.after_help => return self.help("text string"),
                HELP => self.atom.push(self.cursor.next()?),
                next if RECOGNITION.contains(next) => return self.ring(Vec::new()),
                _ => return self.finish(None, b""),
            }
        }
    }

    fn quoted(&mut self) -> Tried {
        let first = self.cursor.peek()?;
        if let Some(answer) = self.request(first, "quoted string") {
            return answer;
        }
        if !self.cursor.accept(b'"')? {
            return Err(NPXNQS.into());
        }
        loop {
            self.atom.extend(unquoted(&self.cursor.take_until(CharSet::of(&[b'"', CR, LF]))?));
            if !self.cursor.accept(b'"')? {
                return Err(NPXNQS.into());
            }
            if !self.cursor.accept(b'"')? {
                return self.finish(None, b"");
            }
            self.atom.push(b'"');
        }
    }

    fn unquoted(&mut self, breaks: CharSet) -> Tried {
        self.cursor.take_until(breaks)?;
        if self.cursor.peek()? == HELP {
            self.help("unquoted string")
        } else {
            self.finish(None, b"")
        }
    }

    fn token(&mut self, token: &[u8], mismatch: ErrorCode) -> Tried {
        for &expected in token {
            match self.cursor.peek()? {
                next if next == expected => self.atom.push(self.cursor.next()?),
                HELP => return self.help([b"\"", token, b"\""].concat()),
                next if RECOGNITION.contains(next) => return self.unrecognizable(),
                _ => return Err(mismatch.into()),
            }
        }
        self.finish(None, b"")
    }

    fn confirm(&mut self) -> Tried {
        let next = self.cursor.peek()?;
        if let Some(answer) = self.request(next, "confirm with carriage return") {
            return answer;
        }
        self.cursor.accept(CR)?;
        if LINE_ENDS.contains(self.cursor.next()?) {
            self.finish_here(None, CM_EOC)
        } else {
            Err(NPXNC.into())
        }
    }
}
