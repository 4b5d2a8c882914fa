//! The structure `PS:`: host files as TOPS-20 files, with generations and deletion.

mod attic;
pub mod contents;
pub mod folders;
mod host;
mod listing;
pub mod lookup;
pub mod spec;
pub mod text;

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use attic::{Attic, Deleted};
use contents::{Contents, Layout, Length};
use folders::{Directory, Folders};
pub use listing::FileName;

use crate::failure::{Outcome, require};
use crate::packing::BYTES_PER_WORD;
use crate::symbols::error::*;

/// The name of the one structure.
pub const STRUCTURE: &str = "PS";

/// What TOPS-20 records of a file and the host does not. It lasts for the run.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    generation: Option<u32>,
    /// The length of binary contents, and the size of the host file that it was true of.
    length: Option<(Length, u64)>,
    /// Whether this is a lower generation that was undeleted, and got a numbered host name.
    restored: bool,
    pub temporary: bool,
    pub user_word: u64,
    /// The date to give the file when it is next written.
    pub date: Option<SystemTime>,
}

/// What a write does with the contents that it replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Former {
    /// They become a deleted generation.
    Keep,
    /// They are part of the new contents, or were a draft of them.
    Forget,
}

type Watcher = Box<dyn Fn(&Path)>;

#[derive(Default)]
pub struct Disk {
    pub folders: Folders,
    pub built_in: Vec<(String, Cow<'static, [u8]>)>,
    /// Told of each host file that is about to be read.
    pub watcher: Option<Watcher>,
    attic: Attic,
    /// Whether anything has been undeleted. Until then a deletion need not list its directory.
    any_restored: bool,
    notes: HashMap<PathBuf, Notes>,
}

impl Disk {
    /// The real host path that has, or would have, the name of `file`.
    pub fn host_path(&self, file: &FileName) -> Option<PathBuf> {
        self.folders.admit(file.directory.path.as_ref()?, &file.host_name)
    }

    fn writable_path(&self, file: &FileName) -> Outcome<PathBuf> {
        Ok(self.host_path(file).ok_or(OPNX4)?)
    }

    /// The generation that now has the host name of `file`, and its path.
    fn occupant(&self, file: &FileName) -> Option<(u32, PathBuf)> {
        let path = self.host_path(file).filter(|path| path.exists())?;
        let noted = self.notes.get(&file.key()).and_then(|notes| notes.generation);
        Some((noted.or(file.occupant).unwrap_or(file.generation), path))
    }

    /// The host path of `file`, if that very generation exists and is not deleted.
    fn live_path(&self, file: &FileName) -> Option<PathBuf> {
        let (generation, path) = self.occupant(file)?;
        (generation == file.generation && file.deletion.is_none()).then_some(path)
    }

    fn built_in_bytes(&self, file: &FileName) -> Option<&Cow<'static, [u8]>> {
        let found = self.built_in.iter().find(|(name, _)| *name == file.host_name);
        found.filter(|_| file.directory.path.is_none() && file.occupant.is_some()).map(|f| &f.1)
    }

    pub fn exists(&self, file: &FileName) -> bool {
        self.live_path(file).is_some() || self.built_in_bytes(file).is_some()
    }

    pub fn is_deleted(&self, file: &FileName) -> bool {
        !self.exists(file) && self.attic.find(file).is_some()
    }

    pub fn notes(&self, file: &FileName) -> Notes {
        self.notes.get(&file.key()).cloned().unwrap_or_default()
    }

    pub fn notes_mut(&mut self, file: &FileName) -> &mut Notes {
        self.notes.entry(file.key()).or_default()
    }

    pub fn metadata(&self, file: &FileName) -> Option<fs::Metadata> {
        match self.live_path(file) {
            Some(path) => fs::metadata(path).ok(),
            None => self.attic.find(file).map(|deleted| deleted.metadata.clone()),
        }
    }

    pub fn set_date(&self, file: &FileName, date: SystemTime) {
        // A date that the host will not take is no reason to fail a program.
        if let Some(path) = self.live_path(file).filter(|path| path.is_file()) {
            let _ = fs::File::open(path).and_then(|opened| opened.set_modified(date));
        }
    }

    /// The host's bytes, of a deleted generation too.
    pub fn bytes(&self, file: &FileName) -> Outcome<Cow<'static, [u8]>> {
        if let Some(bytes) = self.built_in_bytes(file) {
            return Ok(bytes.clone());
        }
        let bytes = match self.live_path(file) {
            Some(path) => {
                self.watcher.iter().for_each(|watcher| watcher(&path));
                host::read(&path)
            }
            None => self.attic.find(file).ok_or(OPNX2)?.bytes(),
        };
        let code = |error| match host::code(&error, OPNX3) {
            IOX11 => OPNX10,
            code => code,
        };
        Ok(bytes.map_err(code)?.into())
    }

    /// The contents as an opening with this byte size sees them.
    pub fn read(&self, file: &FileName, byte_size: u64) -> Outcome<Contents> {
        let bytes = self.bytes(file)?;
        Ok(match self.notes(file).length {
            Some((length, size)) if byte_size != 8 && size == bytes.len() as u64 => {
                let mut contents = Contents::new(bytes, Layout::Words);
                contents.set_length(length);
                contents
            }
            _ => Contents::of_host(bytes, byte_size),
        })
    }

    /// The length and the pages of a file that is not open. One that cannot be read has none.
    pub fn measure(&self, file: &FileName) -> (Length, u64) {
        let size = self.live_path(file).and_then(|path| host::size_if_plainly_binary(&path));
        if let (Some(size), None) = (size, self.notes(file).length) {
            let length = Length { byte_size: 36, count: size.div_ceil(BYTES_PER_WORD as u64) };
            return (length, length.pages());
        }
        // Reading a pipe that the user named would use it up.
        let contents =
            self.metadata(file).is_none_or(|found| found.is_file()).then(|| self.read(file, 7));
        let contents = contents.and_then(Result::ok).unwrap_or_else(|| Contents::empty(7));
        (contents.length(), contents.pages())
    }

    /// Lets a host program change a file. If it does, what was there becomes a deleted generation.
    pub fn lend<T>(&mut self, file: &FileName, borrower: impl FnOnce(&Path) -> T) -> Outcome<T> {
        let path = self.writable_path(file)?;
        let held = self.occupant(file).and_then(|(generation, _)| {
            Deleted::copy(FileName { generation, ..file.clone() }, &path).ok()
        });
        let result = borrower(&path);
        if let Some(held) = held.filter(|held| held.bytes().ok() != host::read(&path).ok()) {
            self.attic.add(held);
        }
        let notes = self.notes_mut(file);
        (notes.generation, notes.length) = (Some(file.generation), None);
        Ok(result)
    }

    pub fn check_writable(&self, file: &FileName) -> Outcome {
        Ok(host::check_writable(&self.writable_path(file)?).map_err(|e| host::code(&e, OPNX4))?)
    }

    pub fn write(&mut self, file: &FileName, contents: &Contents, former: Former) -> Outcome {
        let bytes = contents.for_host();
        self.supersede(file, former, |path| host::replace(path, &bytes, None))?;
        if let Some(date) = self.notes_mut(file).date.take() {
            self.set_date(file, date);
        }
        let binary = contents.layout() == Layout::Words && contents.raw().starts_with(&bytes);
        let length = Some(contents.length()).filter(|length| binary && length.count > 0);
        self.notes_mut(file).length = length.map(|length| (length, bytes.len() as u64));
        Ok(())
    }

    /// Adds host bytes to a file where it stands, so that what others have added is kept.
    pub fn append(&mut self, file: &FileName, bytes: &[u8]) -> Outcome {
        self.supersede(file, Former::Forget, |path| host::append(path, bytes))
    }

    /// Lets `change` put new contents at the host path of `file`.
    fn supersede(
        &mut self,
        file: &FileName,
        former: Former,
        change: impl FnOnce(&Path) -> std::io::Result<()>,
    ) -> Outcome {
        let path = self.writable_path(file)?;
        let occupant = self.occupant(file).map(|(generation, _)| generation);
        let hold = |generation| Deleted::hold(FileName { generation, ..file.clone() }, &path);
        let held = occupant.filter(|_| former == Former::Keep).map(hold).transpose();
        let held = held.map_err(|error| host::code(&error, OPNX4))?;
        change(&path).map_err(|error| host::code(&error, OPNX4))?;
        held.into_iter().for_each(|deleted| self.attic.add(deleted));
        let notes = self.notes_mut(file);
        (notes.generation, notes.length) = (Some(file.generation), None);
        // A temporary file that replaced one of the user's must not take that name away with it.
        notes.temporary = file.temporary && (notes.temporary || occupant.is_none());
        Ok(())
    }

    pub fn delete(&mut self, file: &FileName) -> Outcome {
        let Some(path) = self.live_path(file) else {
            return require(file.directory.path.is_some(), DELFX1);
        };
        let denied = |error| host::code(&error, DELFX1);
        host::check_writable(&path).map_err(denied)?;
        let held = Deleted::hold(file.clone(), &path).map_err(denied)?;
        // A symbolic link goes, and not what it leads to.
        fs::remove_file(file.key()).map_err(denied)?;
        self.attic.add(held);
        self.vacate(file);
        Ok(())
    }

    /// Notes that `file` has left its host name, which an undeleted generation may now take back.
    fn vacate(&mut self, file: &FileName) {
        self.notes.remove(&file.key());
        if !self.any_restored {
            return;
        }
        let heir = self.versions(file).into_iter().rfind(|other| other.deletion.is_none());
        if let Some(heir) = heir.filter(|heir| self.notes(heir).restored) {
            let plain = FileName { host_name: heir.plain_host_name().to_owned(), ..heir.clone() };
            if !plain.key().exists() && fs::rename(heir.key(), plain.key()).is_ok() {
                self.notes.remove(&heir.key());
                self.notes_mut(&plain).generation = Some(heir.generation);
            }
        }
    }

    /// Brings a deleted generation back, and returns it as it then is.
    pub fn undelete(&mut self, file: &FileName) -> Outcome<FileName> {
        if !self.is_deleted(file) {
            return Ok(file.clone());
        }
        self.any_restored = true;
        let mut living = self.versions(file);
        living.retain(|other| other.deletion.is_none());
        // What was overwritten in place shares its number with what replaced it.
        let taken = living.iter().any(|other| other.generation == file.generation);
        let next = living.last().map_or(1, |highest| highest.generation + 1);
        let restored = file.new_version(if taken { next } else { file.generation }, &living);
        let outranked = living.last().filter(|highest| highest.host_name == restored.host_name);
        if let Some(lower) = outranked.filter(|_| !taken) {
            let numbered = lower.numbered();
            fs::rename(lower.key(), numbered.key()).map_err(|error| host::code(&error, OPNX4))?;
            self.notes_mut(&numbered).restored = true;
        }
        self.move_out_of_attic(file, &restored)?;
        self.notes_mut(&restored).restored = restored.host_name != restored.plain_host_name();
        Ok(restored)
    }

    fn move_out_of_attic(&mut self, file: &FileName, new: &FileName) -> Outcome {
        let deleted = self.attic.find(file).ok_or(RNAMX9)?;
        let (serial, metadata) = (deleted.file.deletion, deleted.metadata.clone());
        let bytes = deleted.bytes().map_err(|error| host::code(&error, OPNX3))?;
        self.supersede(new, Former::Keep, |path| host::replace(path, &bytes, Some(&metadata)))?;
        self.attic.expunge(|other| other.deletion == serial);
        Ok(())
    }

    pub fn rename(&mut self, old: &FileName, new: &FileName) -> Outcome {
        require(old.directory.path.is_some(), RNAMX8)?;
        self.check_writable(new).map_err(|_| RNAMX3)?;
        let Some(source) = self.live_path(old) else { return self.move_out_of_attic(old, new) };
        if self.host_path(new).as_ref() == Some(&source) {
            self.notes_mut(new).generation = Some(new.generation);
            return Ok(());
        }
        require(source.is_file(), RNAMX8)?;
        let notes = self.notes(old);
        self.supersede(new, Former::Keep, |path| {
            if let Ok(replaced) = fs::metadata(path) {
                fs::set_permissions(&source, replaced.permissions())?;
            }
            if source == old.key() && fs::rename(&source, path).is_ok() {
                return Ok(());
            }
            host::replace(path, &host::read(&source)?, Some(&fs::metadata(&source)?))?;
            fs::remove_file(old.key())
        })?;
        let renamed = self.notes_mut(new);
        (renamed.length, renamed.user_word) = (notes.length, notes.user_word);
        self.vacate(old);
        Ok(())
    }

    pub fn expunge_file(&mut self, file: &FileName) {
        let serial = self.attic.find(file).and_then(|deleted| deleted.file.deletion);
        self.attic.expunge(|other| other.deletion == serial);
    }

    pub fn expunge(&mut self, directory: &Directory) {
        self.attic.expunge(|file| file.directory.path == directory.path);
    }

    /// Removes the files that were made as temporary ones, in one directory or in all.
    pub fn expunge_temporary(&mut self, directory: Option<&Directory>) {
        self.notes.retain(|path, notes| {
            let here = directory.is_none_or(|wanted| wanted.path.as_deref() == path.parent());
            !(notes.temporary && here && fs::remove_file(path).is_ok())
        });
    }
}
