//! A folder of source, read once, so that what is hashed is also what is built.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::{Error, at};

/// Files by relative path, in order.
#[derive(Hash)]
pub struct Sources(Vec<(PathBuf, Vec<u8>)>);

/// Leaves out documents, images built by hand, and what editors leave behind.
fn is_source(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    !name.starts_with(['.', '#']) && ![".md", ".exe", "~"].iter().any(|end| name.ends_with(end))
}

impl Sources {
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let mut files = Vec::new();
        let walk = WalkDir::new(folder).min_depth(1).follow_links(true).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(is_source) {
            let entry = at(folder, entry.map_err(Into::into))?;
            let path = entry.path();
            if let (true, Ok(name)) = (entry.file_type().is_file(), path.strip_prefix(folder)) {
                files.push((name.to_owned(), at(path, fs::read(path))?));
            }
        }
        Ok(Self(files))
    }

    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        self.0.iter().try_for_each(|(name, bytes)| {
            let path = folder.join(name);
            at(&path, path.parent().map_or(Ok(()), fs::create_dir_all))?;
            at(&path, fs::write(&path, bytes))
        })
    }
}
