//! Reads host files, and writes them so that they appear whole or not at all.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::contents::MOST_PAGES;
use crate::failure::ErrorCode;
use crate::packing::BYTES_PER_WORD;
use crate::save_file::PAGE_WORDS;
use crate::symbols::error::*;

const LARGEST_FILE: u64 = MOST_PAGES * (PAGE_WORDS * BYTES_PER_WORD) as u64;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let mut size = file.metadata()?.len();
    let mut bytes = Vec::new();
    if size <= LARGEST_FILE {
        bytes.reserve(size as usize + 1);
        size = file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64;
    }
    if size <= LARGEST_FILE { Ok(bytes) } else { Err(ErrorKind::FileTooLarge.into()) }
}

/// The size of a file whose first bytes show that it is not text.
pub fn size_if_plainly_binary(path: &Path) -> Option<u64> {
    let size = fs::metadata(path).ok().filter(Metadata::is_file)?.len();
    let mut start = [0; 256];
    File::open(path).ok()?.read_exact(&mut start).ok()?;
    start.windows(4).any(|bytes| bytes == [0; 4]).then_some(size)
}

/// Fails unless [`replace`] may be expected to work.
pub fn check_writable(path: &Path) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    // Asking the mode as well holds the superuser to it.
    let read_only = |path| fs::metadata(path).is_ok_and(|found| found.permissions().readonly());
    if read_only(path) || read_only(folder) || path.exists() && !path.is_file() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    tempfile::tempfile_in(folder).map(drop)
}

/// Makes `bytes` the file at `path` in one step. It keeps the mode of the file that it replaces,
/// unless it is to have the mode and date of `original`.
pub fn replace(path: &Path, bytes: &[u8], original: Option<&Metadata>) -> io::Result<()> {
    let mut draft = tempfile::Builder::new()
        .prefix(".dec20-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(path.parent().unwrap_or(path))?;
    let replaced = fs::metadata(path).ok();
    if let Some(model) = original.or(replaced.as_ref()) {
        draft.as_file().set_permissions(model.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    if let Some(original) = original {
        draft.as_file().set_modified(original.modified()?)?;
    }
    if replaced.is_some() {
        draft.as_file().sync_data()?;
    }
    draft.persist(path).map(drop).map_err(|refused| refused.error)
}

/// TOPS-20's code for a host error. `denied` is the one for lack of permission.
pub fn code(error: &io::Error, denied: ErrorCode) -> ErrorCode {
    match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => denied,
        ErrorKind::NotFound => OPNX2,
        ErrorKind::StorageFull => IOX34,
        ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => IOX11,
        ErrorKind::InvalidFilename => GJFX5,
        _ => IOX5,
    }
}
