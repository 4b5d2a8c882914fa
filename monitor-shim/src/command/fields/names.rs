//! The names of files, directories, users, devices and nodes.

use super::{Attempt, Stop, Tried};
use crate::command::cursor::{COMPLETE_FIELD, HELP, RECOGNITION};
use crate::command::keywords::columns;
use crate::command::{Completion, Name, Step};
use crate::fields::Fields;
use crate::symbols::error::*;
use crate::symbols::field::{CM_NSF, CM_PO};
use crate::terminal::ascii::CharSet;

const NODE_LETTERS: usize = 6;

impl Attempt<'_> {
    /// A file, a directory or a user.
    pub(super) fn name(&mut self, name: Name) -> Tried {
        let breaks = self.alternative.field_breaks().unwrap_or(CharSet::ALL);
        let typed = self.cursor.take_until(breaks)?;
        self.atom.clone_from(&typed);
        let terminator = self.cursor.peek()?;
        if terminator == HELP {
            return self.name_help(name, &typed);
        }
        let mut rest = Vec::new();
        if RECOGNITION.contains(terminator) {
            let whole;
            Completion { rest, whole } = self.names.complete(name, &typed)?;
            match whole {
                false if typed.is_empty() && rest.is_empty() => return self.unrecognizable(),
                false => return self.ring(rest),
                true if terminator == COMPLETE_FIELD => {
                    return Ok(Step::Extend { at: self.cursor.at, rest, ring: false });
                }
                true => {}
            }
        }
        let value = self.resolve(name, &[&typed[..], &rest].concat())?;
        self.finish(Some(value), &rest)
    }

    /// In the middle of a name, help lists what it may be.
    fn name_help(&mut self, name: Name, typed: &[u8]) -> Tried {
        let usual = match name {
            Name::OutputFile | Name::File { output: true, .. } => "output filespec",
            Name::Directory { .. } => "directory name",
            Name::User => "user name",
            _ => "input filespec",
        };
        let mut step = self.help(usual)?;
        if let Step::Help { message, .. } = &mut step
            && !typed.is_empty()
        {
            message.extend(columns(&self.names.candidates(name, typed), self.width));
        }
        Ok(step)
    }

    /// With `CM%PO`, a name need only be well formed.
    fn resolve(&mut self, name: Name, text: &[u8]) -> Result<u64, Stop> {
        if self.only_help {
            return Err(NPXNOM.into());
        }
        let unverified = self.alternative.flags.has(CM_PO) && !text.is_empty();
        match self.names.resolve(name, text).map_err(Stop::from) {
            Err(Stop::Mismatch(NPXNMD | STDVX1)) if unverified => Ok(0),
            value => value,
        }
    }

    /// Reads a name and then `colons`, which `CM%NSF` makes optional.
    fn suffixed(&mut self, colons: usize, help: &str, missing: Stop) -> Result<Option<Step>, Stop> {
        let terminator = self.read()?;
        if let Some(answer) = self.request(terminator, help) {
            return answer.map(Some);
        }
        let optional = self.alternative.flags.has(CM_NSF);
        if RECOGNITION.contains(terminator) && !optional {
            return Ok(Some(Step::Extend {
                at: self.cursor.at,
                rest: vec![b':'; colons],
                ring: false,
            }));
        }
        for _ in 0..colons {
            if !self.cursor.accept(b':')? && !optional {
                return Err(missing);
            }
        }
        Ok(None)
    }

    pub(super) fn device(&mut self) -> Tried {
        if let Some(step) = self.suffixed(1, "device name", NPXIDT.into())? {
            return Ok(step);
        }
        if self.atom.is_empty() {
            return Err(DEVX7.into());
        }
        let designator = self.resolve(Name::Device, &self.atom.clone())?;
        self.finish(Some(designator), b"")
    }

    /// There is no network, so a node can be parsed but is never found.
    pub(super) fn node(&mut self) -> Tried {
        if let Some(step) = self.suffixed(2, "node name", NPX2CL.into())? {
            return Ok(step);
        }
        self.atom.make_ascii_uppercase();
        let error = match &self.atom {
            name if name.is_empty() => COMX20,
            name if !name.iter().all(u8::is_ascii_alphanumeric) => COMX18,
            name if name.len() > NODE_LETTERS => COMX19,
            name if !name.iter().any(u8::is_ascii_alphabetic) => COMX21,
            _ if self.alternative.flags.has(CM_PO) => return self.finish(None, b""),
            _ => DCNX13,
        };
        Err(error.into())
    }
}
