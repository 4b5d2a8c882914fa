//! The memory that holds host code. It is mapped twice: once to write, and once to run.

#![allow(unsafe_code)]

use crate::jit::x64::CodeOffset;
use memmap2::{MmapOptions, MmapRaw};
use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::FromRawFd;

pub struct CodeSpace {
    writable: MmapRaw,
    executable: MmapRaw,
    used: usize,
}

impl CodeSpace {
    pub fn new(bytes: usize) -> io::Result<CodeSpace> {
        if file_size_limit() < bytes as u64 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"dec20-code".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the descriptor is new, and nothing else owns it.
        let file = unsafe { File::from_raw_fd(descriptor) };
        file.set_len(bytes as u64)?;
        let writable = MmapOptions::new().map_raw(&file)?;
        // SAFETY: the mapping is at once made raw, so no reference sees its contents change.
        let executable = unsafe { MmapOptions::new().map_exec(&file) }?.into();
        Ok(CodeSpace { writable, executable, used: 0 })
    }

    /// Where the next code will go.
    pub fn end(&self) -> CodeOffset {
        self.used as CodeOffset
    }

    pub fn room(&self) -> usize {
        self.writable.len() - self.used
    }

    pub fn addresses(&self) -> Range<usize> {
        let start = self.executable.as_ptr().expose_provenance();
        start..start + self.executable.len()
    }

    pub fn clear(&mut self) {
        self.used = 0;
    }

    pub fn append(&mut self, code: &[u8]) {
        self.write(self.used, code);
        self.used = (self.used + code.len()).next_multiple_of(16);
    }

    /// Points the jump or call that ends at `site` to `target`.
    pub fn redirect(&mut self, site: CodeOffset, target: CodeOffset) {
        self.write(site as usize - 4, &target.wrapping_sub(site).to_le_bytes());
    }

    fn write(&mut self, at: usize, bytes: &[u8]) {
        assert!(at + bytes.len() <= self.writable.len());
        // SAFETY: the range was just checked, and no code runs while `self` is borrowed.
        unsafe { self.writable.as_mut_ptr().add(at).copy_from(bytes.as_ptr(), bytes.len()) };
    }
}

/// The limit covers files in memory too, and to pass it is fatal.
fn file_size_limit() -> u64 {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the call only fills in `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) };
    limit.rlim_cur
}
