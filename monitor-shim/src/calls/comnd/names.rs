//! What COMND's parser asks of the rest of the monitor: files, directories, users and devices.

use crate::call::Call;
use crate::calls::dates::{internal_of, parts_of};
use crate::calls::directories::{USER_NUMBER, name_of};
use crate::command::keywords::common_rest;
use crate::command::{Completion, Name, Names};
use crate::conversion::calendar::Parts;
use crate::disk::folders::{Directory, USER};
use crate::disk::spec::{BELOW, Spec, is_wild, printed};
use crate::failure::{Outcome, require};
use crate::fields::{Fields, ONES};
use crate::symbols::error::NPXNMD;
use crate::symbols::field::*;
use crate::terminal::ascii::{CR, ESCAPE, LF};

pub struct Lookup<'a, 'b> {
    pub call: &'a mut Call<'b>,
    /// The address of the program's GTJFN block.
    pub file_block: u64,
}

impl Lookup<'_, '_> {
    /// GTJFN's flags and defaults.
    fn file_arguments(&mut self, name: Name) -> Outcome<(u64, Spec)> {
        match name {
            Name::File { .. } => self.call.jfn_defaults(self.file_block),
            Name::OutputFile => Ok((GJ_FOU, Spec::default())),
            _ => Ok((GJ_OLD, Spec::default())),
        }
    }

    fn directory(&mut self, text: &[u8], wild: bool) -> Outcome<u64> {
        let has_wildcard = text.iter().any(|byte| b"*%".contains(byte));
        require(!text.is_empty() && (wild || !has_wildcard), NPXNMD)?;
        let found = self.call.directories_named(text).unwrap_or_default();
        Ok(self.call.directory_number(found.first().ok_or(NPXNMD)?))
    }

    /// Those that begin with `text`, without the ones below them.
    fn directories_beginning(&self, text: &[u8]) -> Vec<Vec<u8>> {
        let found = self.call.directories_named(&[text, b"*>"].concat()).unwrap_or_default();
        let depth = |directory: &Directory| directory.name.matches(BELOW).count();
        let least = found.iter().map(depth).min();
        found.iter().filter(|directory| Some(depth(directory)) == least).map(name_of).collect()
    }
}

fn title(name: &str, kind: &str) -> Vec<u8> {
    [printed(name), printed(kind)].join(&b'.')
}

impl Names for Lookup<'_, '_> {
    fn resolve(&mut self, name: Name, text: &[u8]) -> Outcome<u64> {
        match name {
            Name::Directory { wild } => self.directory(text, wild),
            Name::User => {
                require(text.eq_ignore_ascii_case(USER.as_bytes()), NPXNMD).and(Ok(USER_NUMBER))
            }
            Name::Device => {
                self.call.designator_named(String::from_utf8_lossy(text).to_ascii_uppercase())
            }
            _ => {
                let (flags, defaults) = self.file_arguments(name)?;
                let id = self.call.get_jfn(text, &defaults, flags)?;
                Ok(self.call.file_handle(id, flags))
            }
        }
    }

    fn complete(&mut self, name: Name, text: &[u8]) -> Outcome<Completion> {
        Ok(match name {
            Name::Directory { .. } if self.directory(text, true).is_ok() => {
                Completion { rest: Vec::new(), whole: true }
            }
            Name::Directory { .. } => {
                let (rest, count) = self.call.complete_directory(text);
                Completion { rest, whole: count == 1 }
            }
            Name::User | Name::Device => {
                let whole = USER.as_bytes().starts_with(&text.to_ascii_uppercase());
                Completion {
                    rest: common_rest(whole.then_some(USER.as_bytes()).into_iter(), text.len()),
                    whole,
                }
            }
            _ => {
                let (flags, defaults) = self.file_arguments(name)?;
                if let (b"", Some(name)) = (text, defaults.name.as_deref().filter(|it| is_wild(it)))
                {
                    let kind = defaults.kind.as_deref().unwrap_or_default();
                    return Ok(Completion { rest: title(name, kind), whole: true });
                }
                let completion = self.call.complete_file_name(text, &defaults, flags & !GJ_OFG);
                Completion { rest: completion.text, whole: completion.whole }
            }
        })
    }

    fn candidates(&mut self, name: Name, text: &[u8]) -> Vec<Vec<u8>> {
        match (name, self.file_arguments(name)) {
            (Name::Directory { .. }, _) => self.directories_beginning(text),
            (Name::InputFile | Name::File { output: false, .. }, Ok((flags, defaults))) => {
                let files = self.call.files_beginning(text, &defaults, flags);
                files.iter().map(|file| title(&file.name, &file.kind)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A missing date is today, and a missing time is a second past midnight.
    fn date_and_time(&mut self, mut parts: Parts, data: u64) -> Outcome<u64> {
        if !data.has(CM_IDA) {
            parts = Parts { time: parts.time, ..parts_of(self.call, ONES, 0)? };
        }
        if !data.has(CM_ITM) {
            parts.time = 1;
        }
        if data.has(CM_NCI) {
            self.call.write_block(self.call.local(data), &parts.words())?;
            return Ok(parts.words()[0]);
        }
        Ok(internal_of(self.call, parts)?.0)
    }
}

/// The contents of an indirect file, as one line. Its JFN is released.
pub fn indirect_text(call: &mut Call, jfn: u64) -> Outcome<Vec<u8>> {
    let id = call.jfn_id(jfn)?;
    let file = call.jfn(jfn)?.file().cloned();
    call.job_mut().jfns.remove(id);
    let bytes = call.monitor.disk.bytes(&file?)?;
    let kept = bytes.trim_ascii_end().iter().filter(|&&byte| byte != 0 && byte != CR);
    Ok(kept
        .map(|&byte| if matches!(byte, LF | ESCAPE) { b' ' } else { byte })
        .chain([LF])
        .collect())
}
