//! Writes and copies host files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes the file at `path` in one step, so that an interruption or a full disk loses nothing.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut new = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    new.as_file_mut().write_all(bytes)?;
    old.map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
    new.persist(&path).map(drop).map_err(|failure| failure.error)
}

pub fn write_file(path: &Path, contents: &(impl AsRef<[u8]> + ?Sized)) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, contents)
}

/// Copies a file, or all that a folder holds, into `folder`. The copies can be written.
pub fn copy(source: &Path, folder: &Path) -> io::Result<()> {
    let base = if source.is_dir() { source } else { source.parent().unwrap_or(source) };
    for entry in walkdir::WalkDir::new(source).follow_links(true) {
        let entry = entry?;
        if let (true, Ok(name)) = (entry.file_type().is_file(), entry.path().strip_prefix(base)) {
            write_file(&folder.join(name), &fs::read(entry.path())?)?;
        }
    }
    Ok(())
}
