//! Directories and users: names and numbers, connecting, and expunging.

use super::descriptors::NUMERIC;
use super::devices::STRUCTURE_CODE;
use super::{Entry, NEXT, SKIP};
use crate::call::Call;
use crate::disk::STRUCTURE;
use crate::disk::folders::{Directory, USER};
use crate::disk::spec::{self, Spec};
use crate::failure::{Failure, Outcome, require};
use crate::fields::{Fields, ONES, SIGN, halves, when};
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (RCDIR, NEXT, recognize_directory),
    (RCUSR, NEXT, recognize_user),
    (DIRST, SKIP, number_to_name),
    (STPPN, NEXT, name_to_ppn),
    (PPNST, NEXT, ppn_to_name),
    (ACCES, NEXT, connect),
    (DELDF, NEXT, expunge),
    (GTDAL, NEXT, allocation),
    (GDSKC, NEXT, |call| call.answer(1, &[0, UNLIMITED])),
    (GTDIR, NEXT, information),
];

const DIRECTORY: u64 = NUMERIC | STRUCTURE_CODE;
pub const USER_NUMBER: u64 = halves(NUMERIC, 1);
/// The project of every project-programmer number.
const PROJECT: u64 = 4;
/// The quota that stands for none.
const UNLIMITED: u64 = SIGN >> 1;

impl Call<'_> {
    pub fn directory_number(&mut self, directory: &Directory) -> u64 {
        halves(DIRECTORY, self.monitor.disk.folders.number(directory) + 1)
    }

    /// The directory of a directory number, or the login directory of the user's.
    pub fn numbered_directory(&self, number: u64) -> Option<Directory> {
        let index = number.right().checked_sub(1)?;
        let valid = number.left() == DIRECTORY || number == USER_NUMBER;
        self.monitor.disk.folders.numbered(index).filter(|_| valid).cloned()
    }

    /// The directories that `structure:<directory>` or a logical name stands for.
    pub fn directories_named(&self, text: &[u8]) -> Outcome<Vec<Directory>> {
        let typed = Spec::parse(text)?;
        require(typed.name.is_none() && typed.kind.is_none(), RCDIX2)?;
        let specs = self.candidates(typed, &Spec::default(), 0)?;
        let on_disk = specs.first().filter(|spec| spec.device.as_deref() == Some(STRUCTURE));
        Ok(on_disk
            .map_or(Vec::new(), |spec| self.monitor.disk.directories(spec, &self.job().connected)))
    }

    /// What typing ESC adds to an unfinished `<directory`, and how many directories it may be.
    pub fn complete_directory(&self, text: &[u8]) -> (Vec<u8>, usize) {
        let Some(start) = text.iter().position(|byte| b"<[".contains(byte)) else {
            return (Vec::new(), 0);
        };
        let (typed, closing) = (&text[start + 1..], text[start] + 2);
        let begun =
            typed.rsplit(|&byte| byte == b'.').next().unwrap_or_default().to_ascii_uppercase();
        let depth = |directory: &Directory| directory.name.matches(spec::BELOW).count();
        let mut found = self.directories_named(&[text, b"*>"].concat()).unwrap_or_default();
        let shallowest = found.iter().map(depth).min();
        found.retain(|directory| Some(depth(directory)) == shallowest);
        let last_part =
            |one: &Directory| spec::printed(one.name.rsplit(spec::BELOW).next().unwrap_or(""));
        let (Some(first), Some(last)) = (found.first().map(last_part), found.last().map(last_part))
        else {
            return (Vec::new(), 0);
        };
        let common = first.iter().zip(&last).take_while(|(a, b)| a == b).count();
        let mut added = first[..common].strip_prefix(&begun[..]).unwrap_or_default().to_vec();
        added.extend((found.len() == 1).then_some(closing));
        (added, found.len())
    }

    /// The directory that a number, a JFN or a string names.
    fn directory_argument(&mut self, word: u64) -> Outcome<Option<Directory>> {
        match word.left() {
            DIRECTORY | NUMERIC => Ok(self.numbered_directory(word)),
            0 => Ok(Some(self.jfn(word)?.file()?.directory.clone())),
            _ => {
                let text = self.string(word)?;
                Ok(self.directories_named(&text).unwrap_or_default().into_iter().next())
            }
        }
    }
}

pub fn name_of(directory: &Directory) -> Vec<u8> {
    [STRUCTURE.as_bytes(), b":<", &spec::printed(&directory.name), b">"].concat()
}

fn recognize_directory(call: &mut Call) -> Outcome {
    let (flags, argument) = (call.ac(1), call.ac(2));
    let found = if matches!(argument.left(), 0 | DIRECTORY | NUMERIC) {
        let only = call.directory_argument(argument)?.ok_or(RC_NOM);
        only.and_then(|only| if flags.has(RC_STP) { Err(RC_NMD) } else { Ok((only, 0)) })
    } else {
        recognize_string(call, flags)?
    };
    match found {
        Ok((directory, wild)) => {
            let number = call.directory_number(&directory);
            call.set_ac(3, number);
            call.answer(1, &[wild | when(number != halves(DIRECTORY, 1), RC_DIR)])
        }
        Err(reason) => call.answer(1, &[reason]),
    }
}

/// The directory and RC%WLD, or else the flag that says why there is none.
fn recognize_string(call: &mut Call, flags: u64) -> Outcome<Result<(Directory, u64), u64>> {
    let mut pointer = call.pointer(call.ac(2))?;
    let mut text = call.load_text(&mut pointer)?;
    pointer.back_up();
    if !flags.has(RC_EMO) && !text.ends_with(b":") && !text.iter().any(|byte| b">]".contains(byte))
    {
        let (added, count) = call.complete_directory(&text);
        if count == 1 || flags.has(RC_PAR) {
            call.deposit_text(&mut pointer, &added)?;
        }
        if count != 1 {
            call.set_ac(2, pointer.word());
            return Ok(Err(if count == 0 { RC_NOM } else { RC_AMB }));
        }
        text.extend(added);
    }
    call.set_ac(2, pointer.word());
    let wild = text.iter().any(|byte| b"*%".contains(byte));
    let mut found = match call.directories_named(&text) {
        Ok(found) if !wild || flags.has(RC_AWL) => found.into_iter(),
        Err(Failure::Error(GJFX17)) => return Ok(Err(RC_NOM)),
        _ => return Err(RCDIX2.into()),
    };
    if flags.has(RC_STP) {
        let previous = call.numbered_directory(call.ac(3)).ok_or(RCDIX4)?;
        found.find(|directory| directory.path == previous.path);
    }
    let absent = if flags.has(RC_STP) { RC_NMD } else { RC_NOM };
    Ok(found.next().map(|directory| (directory, when(wild, RC_WLD))).ok_or(absent))
}

fn recognize_user(call: &mut Call) -> Outcome {
    let (flags, mut pointer) = (call.ac(1), call.pointer(call.ac(2))?);
    let name = call.load_text(&mut pointer)?.to_ascii_uppercase();
    pointer.back_up();
    let rest = USER.as_bytes().strip_prefix(&name[..]).filter(|_| !flags.has(RC_EMO));
    if flags.has(RC_STP) {
        return call.answer(1, &[RC_NMD]);
    } else if let Some(rest) = rest {
        call.deposit_text(&mut pointer, rest)?;
    } else if !spec::matches(&spec::parse_field(&name), USER) {
        return call.answer(1, &[RC_NOM]);
    }
    call.answer(1, &[0, pointer.word(), USER_NUMBER])
}

fn number_to_name(call: &mut Call) -> Outcome {
    // TENEX programs give only the right half.
    if [USER_NUMBER, USER_NUMBER.right()].contains(&call.ac(2)) {
        return call.output(1, USER.as_bytes());
    }
    let number = if call.ac(2).left() == 0 { halves(DIRECTORY, call.ac(2)) } else { call.ac(2) };
    let directory = call.numbered_directory(number).ok_or(DIRX1)?;
    call.output(1, &name_of(&directory))
}

fn name_to_ppn(call: &mut Call) -> Outcome {
    let directory = call.directory_argument(call.ac(1))?.ok_or(STRX03)?;
    let number = call.directory_number(&directory);
    call.answer(2, &[halves(PROJECT, number)])
}

fn ppn_to_name(call: &mut Call) -> Outcome {
    require(call.ac(2).left() == PROJECT, PPNX1)?;
    let directory = call.numbered_directory(halves(DIRECTORY, call.ac(2))).ok_or(PPNX1)?;
    call.output(1, &name_of(&directory))
}

fn connect(call: &mut Call) -> Outcome {
    let flags = call.ac(1);
    require(flags.has(AC_CON | AC_OWN | AC_REM), ACESX5)?;
    require(flags.right() > ACJOB, ACESX1)?;
    let argument = call.read(call.address(call.ac(2)) + ACDIR)?;
    let directory = call.directory_argument(argument)?.ok_or(STRX03)?;
    if flags.has(AC_CON) {
        call.job_mut().connected = directory;
    }
    Ok(())
}

fn expunge(call: &mut Call) -> Outcome {
    let directory = call.numbered_directory(call.ac(2)).ok_or(DELDX2)?;
    if call.ac(1).has(DD_DTF) {
        call.monitor.disk.expunge_temporary(Some(&directory));
    }
    if !call.ac(1).has(DD_CHK | DD_RST) {
        call.monitor.disk.expunge(&directory);
    }
    Ok(())
}

/// GTDAL. The pages in use include those of deleted files.
fn allocation(call: &mut Call) -> Outcome {
    let directory = match call.ac(1) {
        0 | ONES => call.job().connected.clone(),
        number => call.numbered_directory(number).ok_or(DIRX1)?,
    };
    let disk = &call.monitor.disk;
    let files = disk.list(&directory, &spec::ANY.to_string());
    let used = files.iter().map(|file| disk.measure(file).1).sum();
    call.answer(1, &[UNLIMITED, used, UNLIMITED])
}

/// GTDIR, as far as the directory's number.
fn information(call: &mut Call) -> Outcome {
    let number = if call.ac(1) == 0 { USER_NUMBER } else { call.ac(1) };
    call.numbered_directory(number).ok_or(GTDIX2)?;
    let block = call.address(call.ac(2));
    let length = Some(call.read(block)?.right()).filter(|&length| length != 0).unwrap_or(0o15);
    let words = [0, UNLIMITED, 0, 0, UNLIMITED, number.right(), halves(NUMERIC, 0o777_700)];
    call.write_block(block + 1, &words[..words.len().min(length as usize - 1)])
}
