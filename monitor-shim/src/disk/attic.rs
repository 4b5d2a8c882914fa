//! Deleted generations, until they are expunged. They have no name on the host: a small one is held
//! in memory and a large one by an open file, so nothing is left behind however the run ends.

use std::collections::VecDeque;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::path::Path;

use super::FileName;

const LARGEST_IN_MEMORY: u64 = 256 << 10;
const MOST_IN_MEMORY: u64 = 256 << 20;
const MOST_HELD_OPEN: usize = 200;

#[derive(Debug)]
enum Remains {
    Bytes(Vec<u8>),
    Open(File),
}

#[derive(Debug)]
pub struct Deleted {
    pub file: FileName,
    pub metadata: Metadata,
    remains: Remains,
}

impl Deleted {
    /// Takes hold of the host file at `path`, which is about to lose its name.
    pub fn hold(file: FileName, path: &Path) -> io::Result<Self> {
        if !path.is_file() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let held = File::open(path)?;
        let mut deleted = Self { file, metadata: held.metadata()?, remains: Remains::Open(held) };
        if deleted.metadata.len() <= LARGEST_IN_MEMORY {
            deleted.remains = Remains::Bytes(deleted.bytes()?);
        }
        Ok(deleted)
    }

    /// The same for a file that may be changed where it stands.
    pub fn copy(file: FileName, path: &Path) -> io::Result<Self> {
        let held = Self::hold(file, path)?;
        Ok(Self { remains: Remains::Bytes(held.bytes()?), ..held })
    }

    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        match &self.remains {
            Remains::Bytes(bytes) => Ok(bytes.clone()),
            Remains::Open(held) => {
                let (mut held, mut bytes) = (held, Vec::new());
                held.rewind()?;
                held.read_to_end(&mut bytes).map(|_| bytes)
            }
        }
    }

    fn in_memory(&self) -> Option<u64> {
        matches!(self.remains, Remains::Bytes(_)).then(|| self.metadata.len())
    }
}

#[derive(Debug, Default)]
pub struct Attic {
    /// Oldest first.
    files: VecDeque<Deleted>,
    last_serial: u64,
    bytes_in_memory: u64,
    held_open: usize,
}

impl Attic {
    pub fn add(&mut self, mut deleted: Deleted) {
        self.last_serial += 1;
        deleted.file.deletion = Some(self.last_serial);
        match deleted.in_memory() {
            Some(size) => self.bytes_in_memory += size,
            None => self.held_open += 1,
        }
        let small = deleted.in_memory().is_some();
        self.files.push_back(deleted);
        while self.bytes_in_memory > MOST_IN_MEMORY || self.held_open > MOST_HELD_OPEN {
            let oldest = self.files.iter().position(|old| old.in_memory().is_some() == small);
            self.remove(oldest.unwrap_or(0));
        }
    }

    fn remove(&mut self, index: usize) {
        match self.files.remove(index).map(|deleted| deleted.in_memory()) {
            Some(Some(size)) => self.bytes_in_memory -= size,
            Some(None) => self.held_open -= 1,
            None => {}
        }
    }

    pub fn files(&self) -> impl DoubleEndedIterator<Item = &FileName> {
        self.files.iter().map(|deleted| &deleted.file)
    }

    /// The deletion that `file` was found as, or else the latest of that generation.
    pub fn find(&self, file: &FileName) -> Option<&Deleted> {
        self.files.iter().rev().find(|deleted| match file.deletion {
            Some(_) => deleted.file.deletion == file.deletion,
            None => deleted.file.generation == file.generation && deleted.file.is_version_of(file),
        })
    }

    pub fn expunge(&mut self, doomed: impl Fn(&FileName) -> bool) {
        for index in (0..self.files.len()).rev() {
            if doomed(&self.files[index].file) {
                self.remove(index);
            }
        }
    }
}
