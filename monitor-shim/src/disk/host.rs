//! Reads host files, and writes them so that they appear whole or not at all.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::{Arc, Once};

use signal_hook::consts::SIGXFSZ;
use tempfile::TempPath;

use super::contents::MOST_PAGES;
use crate::failure::ErrorCode;
use crate::packing::BYTES_PER_WORD;
use crate::save_file::PAGE_WORDS;
use crate::symbols::error::*;

/// Read and write for all, less the user's mask.
const USUAL_MODE: u32 = 0o666;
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
    survive_size_limits();
    let (folder, replaced) = (path.parent().unwrap_or(path), fs::metadata(path).ok());
    let fill = |mut draft: &File| {
        if let Some(model) = original.or(replaced.as_ref()) {
            draft.set_permissions(model.permissions())?;
        }
        draft.write_all(bytes)?;
        if let Some(original) = original {
            draft.set_modified(original.modified()?)?;
        }
        if replaced.is_some() { draft.sync_data() } else { Ok(()) }
    };
    let mut hidden = tempfile::Builder::new();
    hidden.prefix(".dec20-");
    let draft = match nameless_draft(folder, &hidden, fill)? {
        Some(draft) => draft,
        None => {
            let draft =
                hidden.permissions(Permissions::from_mode(USUAL_MODE)).tempfile_in(folder)?;
            fill(draft.as_file()).map(|()| draft.into_temp_path())?
        }
    };
    draft.persist(path).map_err(|refused| refused.error)
}

/// A draft that gets its name only when it is full, so that a kill leaves nothing behind. `None` if
/// the host cannot make one.
#[cfg(target_os = "linux")]
fn nameless_draft(
    folder: &Path,
    names: &tempfile::Builder,
    fill: impl Fn(&File) -> io::Result<()>,
) -> io::Result<Option<TempPath>> {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    use std::os::fd::AsRawFd;

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let Ok(draft) = open(folder, flags, Mode::from(USUAL_MODE)).map(File::from) else {
        return Ok(None);
    };
    fill(&draft)?;
    let source = format!("/proc/self/fd/{}", draft.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(names.make_in(folder, link).ok().map(|named| named.into_temp_path()))
}

#[cfg(not(target_os = "linux"))]
fn nameless_draft(
    _: &Path,
    _: &tempfile::Builder,
    _: impl Fn(&File) -> io::Result<()>,
) -> io::Result<Option<TempPath>> {
    Ok(None)
}

/// Adds all of `bytes` to the end of a file, or none.
pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    survive_size_limits();
    let mut file = File::options().append(true).create(true).open(path)?;
    // Where the host has locks, undoing a failed write cannot cut off that of another machine.
    let _ = file.lock();
    let size = file.metadata()?.len();
    file.write_all(bytes).inspect_err(|_| drop(file.set_len(size)))
}

/// Makes a write past the host's limit on file sizes an error, and not the death of the process.
fn survive_size_limits() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(signal_hook::flag::register(SIGXFSZ, Arc::default())));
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
