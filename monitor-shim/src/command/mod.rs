//! COMND's parser: given a command so far and what its next field may be, says what should happen.
//! It reads and writes nothing itself.

mod cursor;
mod fields;
pub mod keywords;
#[cfg(test)]
mod tests;

use cursor::{COMPLETE_FIELD, Cursor, HELP, LINE_ENDS, RECOGNITION, Starved};
use fields::{Attempt, Stop};
use keywords::Keyword;

use crate::conversion::calendar::Parts;
use crate::failure::{ErrorCode, Outcome};
use crate::fields::{Fields, when};
use crate::symbols::error::NPXNC;
use crate::symbols::field::*;
use crate::terminal::ascii::{CharSet, LF};

/// The characters that make COMND act on what has been typed.
pub const ACTION_CHARACTERS: CharSet = LINE_ENDS.or(RECOGNITION).or(CharSet::of(&[HELP]));
pub use fields::FIELD_BREAKS;

/// A function descriptor block: one thing that a field may be.
pub struct Alternative {
    pub function: Function,
    /// `CM%SDH` and the like.
    pub flags: u64,
    pub help: Option<Vec<u8>>,
    pub breaks: Option<CharSet>,
}

pub enum Function {
    Keyword(Vec<Keyword>),
    Switch(Vec<Keyword>),
    /// With `to_any_break`, a digit outside the radix ends the number rather than spoils it.
    Number {
        radix: u64,
        to_any_break: bool,
    },
    Float,
    GuideWords(Vec<u8>),
    Name(Name),
    Word,
    Account,
    Node,
    Text,
    Quoted,
    Unquoted(CharSet),
    Token(Vec<u8>),
    Comma,
    Confirm,
    /// With `CM%IDA`, `CM%ITM` and the rest of the data word.
    DateAndTime(u64),
}

/// A field that the rest of the monitor must look up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    InputFile,
    OutputFile,
    /// As the program's GTJFN block says.
    File {
        output: bool,
        has_default: bool,
    },
    Directory {
        wild: bool,
    },
    User,
    Device,
}

/// What recognition can add to a name, and whether that finishes it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Completion {
    pub rest: Vec<u8>,
    pub whole: bool,
}

/// The rest of the monitor.
pub trait Names {
    /// The JFN, number or designator for `text`, which keeps its quotes.
    fn resolve(&mut self, name: Name, text: &[u8]) -> Outcome<u64>;
    fn complete(&mut self, name: Name, text: &[u8]) -> Outcome<Completion>;
    /// The files or directories whose names begin with `text`.
    fn candidates(&mut self, name: Name, text: &[u8]) -> Vec<Vec<u8>>;
    /// The value of a date and time field whose data word is `data`.
    fn date_and_time(&mut self, parts: Parts, data: u64) -> Outcome<u64>;
}

/// A call of COMND.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The whole command so far, and where the field begins in it.
    pub text: &'a [u8],
    pub start: usize,
    pub alternatives: &'a [Alternative],
    /// Empty if there is none.
    pub default: &'a [u8],
    /// The state block's flags, with `CM%PFE`.
    pub flags: u64,
    /// The page's width, for lists.
    pub width: usize,
}

/// What COMND should do next.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    ReadMore,
    /// The line is blank: prompt again.
    Prompt,
    /// Type `message`, drop the question mark at `at`, and retype the command.
    Help {
        at: usize,
        message: Vec<u8>,
    },
    /// Put the default before the ESC at `at`, and try again.
    Default {
        at: usize,
    },
    /// Type `rest` in place of the recognition character at `at`, and have the command reparsed.
    Extend {
        at: usize,
        rest: Vec<u8>,
        ring: bool,
    },
    /// Put the contents of the file in place of the command from `at` on.
    Indirect {
        at: usize,
        jfn: u64,
    },
    Parsed(Parsed),
    Failed {
        error: ErrorCode,
        atom: Vec<u8>,
    },
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Parsed {
    pub alternative: usize,
    pub value: Option<u64>,
    pub atom: Vec<u8>,
    /// Where the field ends, before any recognition.
    pub end: usize,
    /// What recognition types in place of the text from `end` on, and adds to the field.
    pub recognized: Option<Vec<u8>>,
    /// `CM%ESC`, `CM%EOC` and `CM%SWT`.
    pub flags: u64,
}

pub fn parse(request: Request, names: &mut dyn Names) -> Outcome<Step> {
    match (Parser { request, names }).field() {
        Ok(step) => Ok(step),
        Err(Stop::Starved) => Ok(Step::ReadMore),
        Err(Stop::Failure(failure)) => Err(failure),
        Err(Stop::Mismatch(error)) => Ok(Step::Failed { error, atom: Vec::new() }),
    }
}

struct Parser<'a> {
    request: Request<'a>,
    names: &'a mut dyn Names,
}

impl<'a> Parser<'a> {
    fn field(&mut self) -> Result<Step, Stop> {
        let Request { text, start, alternatives, default, flags, .. } = self.request;
        let mut cursor = Cursor { text, at: start };
        match &alternatives[0].function {
            Function::GuideWords(words) if flags.has(CM_PFE) => {
                let recognized = Some([b"(", &words[..], b")"].concat());
                let (end, flags) = (text.len(), CM_ESC);
                return Ok(Step::Parsed(Parsed { end, recognized, flags, ..<_>::default() }));
            }
            Function::Unquoted(_) => return self.choose(cursor),
            _ => cursor.skip_blanks(!alternatives[0].flags.has(CM_NOC))?,
        }
        let at = cursor.at;
        match cursor.peek()? {
            b'@' if !flags.has(CM_XIF) => self.indirect_file(cursor),
            COMPLETE_FIELD if !default.is_empty() => {
                Ok(Step::Extend { at, rest: default.to_vec(), ring: false })
            }
            next if RECOGNITION.contains(next) && !default.is_empty() => Ok(Step::Default { at }),
            next if LINE_ENDS.contains(next) => self.missing_field(cursor),
            _ => self.choose(cursor),
        }
    }

    /// The line has ended where the field should begin.
    fn missing_field(&mut self, cursor: Cursor<'a>) -> Result<Step, Stop> {
        let Request { start, alternatives, default, .. } = self.request;
        let first = &alternatives[0].function;
        if !default.is_empty() && !matches!(first, Function::Confirm | Function::GuideWords(_)) {
            return Ok(match self.choose(Cursor { text: &[default, &[LF]].concat(), at: 0 })? {
                Step::Parsed(parsed) => Step::Parsed(Parsed { end: cursor.at, ..parsed }),
                Step::Failed { error, atom } => Step::Failed { error, atom },
                _ => return Err(Stop::Failure(crate::symbols::error::COMX10.into())),
            });
        }
        let expected = matches!(
            first,
            Function::GuideWords(_) | Function::Name(Name::File { has_default: true, .. })
        ) || alternatives.iter().any(|it| matches!(it.function, Function::Confirm));
        if start == 0 && !expected { Ok(Step::Prompt) } else { self.choose(cursor) }
    }

    fn indirect_file(&mut self, mut cursor: Cursor<'a>) -> Result<Step, Stop> {
        let at = cursor.at;
        cursor.next()?;
        let mut after = cursor;
        after.take_until(fields::FILE_BREAKS)?;
        let mut rest = after;
        rest.skip_blanks(true)?;
        match rest.peek()? {
            HELP => {
                let message = b" filespec of indirect file".to_vec();
                return Ok(Step::Help { at: rest.at, message });
            }
            next if !LINE_ENDS.or(RECOGNITION).contains(next) => return Err(NPXNC.into()),
            _ => {}
        }
        let file = [Alternative::from(Function::Name(Name::InputFile))];
        let request = Request { alternatives: &file, ..self.request };
        if RECOGNITION.contains(rest.peek()?) {
            let name = &cursor.text[cursor.at..after.at];
            let Completion { rest: added, whole } = self.names.complete(Name::InputFile, name)?;
            return Ok(Step::Extend { at: rest.at, rest: added, ring: !whole });
        }
        Ok(match (Parser { request, names: self.names }).choose(cursor)? {
            Step::Parsed(Parsed { value: Some(jfn), .. }) => Step::Indirect { at, jfn },
            other => other,
        })
    }

    /// Tries the alternatives in order: first those that would read the most text, then the rest.
    fn choose(&mut self, cursor: Cursor) -> Result<Step, Stop> {
        let alternatives = self.request.alternatives;
        let reaches = alternatives.iter().map(|alternative| alternative.reach(cursor));
        let reaches = reaches.collect::<Result<Vec<_>, Starved>>()?;
        let furthest = reaches.iter().flatten().max();
        let mut order = Vec::from_iter(0..alternatives.len());
        order.sort_by_key(|&index| reaches[index].is_some_and(|reach| Some(&reach) < furthest));
        let mut best: Option<(ErrorCode, Vec<u8>)> = None;
        for (rank, &index) in order.iter().enumerate() {
            let mut attempt = self.attempt(index, cursor);
            match attempt.run() {
                Ok(Step::Help { at, .. }) => return Ok(self.help(&order[rank..], cursor, at)),
                Ok(Step::Parsed(parsed)) => {
                    return Ok(Step::Parsed(Parsed { alternative: index, ..parsed }));
                }
                Err(Stop::Mismatch(error)) => {
                    if best.as_ref().is_none_or(|(_, atom)| atom.len() < attempt.atom.len()) {
                        best = Some((error, attempt.atom));
                    }
                }
                other => return other,
            }
        }
        let (error, atom) = best.expect("there is an alternative");
        Ok(Step::Failed { error, atom })
    }

    /// Gathers the help of each of `indexes` that reads as far as the question mark.
    fn help(&mut self, indexes: &[usize], cursor: Cursor, at: usize) -> Step {
        let mut messages = Vec::new();
        for &index in indexes {
            let mut attempt = self.attempt(index, cursor);
            attempt.only_help = true;
            attempt.after_help = !messages.is_empty();
            match attempt.run() {
                Ok(Step::Help { message, .. }) if !message.is_empty() => messages.push(message),
                _ => {}
            }
        }
        Step::Help { at, message: messages.join(&b"\r\n  or"[..]) }
    }

    fn attempt<'b>(&'b mut self, index: usize, cursor: Cursor<'b>) -> Attempt<'b> {
        let Request { alternatives, width, .. } = self.request;
        Attempt {
            alternative: &alternatives[index],
            names: self.names,
            cursor,
            width,
            last: index + 1 == alternatives.len(),
            only_help: false,
            after_help: false,
            atom: Vec::new(),
        }
    }
}

impl From<Function> for Alternative {
    fn from(function: Function) -> Self {
        Self { function, flags: 0, help: None, breaks: None }
    }
}

/// `CM%EOC` if `terminator` ends the line.
fn end_flag(terminator: u8) -> u64 {
    when(LINE_ENDS.contains(terminator), CM_EOC)
}
