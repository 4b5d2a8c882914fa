//! The files that are inside the program.

use std::borrow::Cow;
use std::fs;
use std::path::Path;

use crate::failure::{Outcome, at};

type Table = &'static [(&'static str, &'static [u8])];

/// The save files, and the labels of the Lisp's core.
const IMAGES: Table = include!(concat!(env!("OUT_DIR"), "/images.rs"));
/// By path within `examples/`.
pub const EXAMPLES: Table = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// Names a folder whose images are used in place of the embedded ones.
const IMAGES_VARIABLE: &str = "DEC20_IMAGES";

pub type File = (String, Cow<'static, [u8]>);

/// The files whose names end in `ending`, from the folder of images if there is one.
pub fn images(ending: &str) -> Outcome<Vec<File>> {
    let mut files = Vec::new();
    if let Some(folder) = std::env::var_os(IMAGES_VARIABLE).filter(|folder| !folder.is_empty()) {
        let folder = Path::new(&folder);
        for entry in at(folder, fs::read_dir(folder))? {
            let entry = at(folder, entry)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.ends_with(ending) {
                files.push((name, at(&entry.path(), fs::read(entry.path()))?.into()));
            }
        }
    }
    for &(name, bytes) in IMAGES {
        if name.ends_with(ending) && !files.iter().any(|(found, _)| found == name) {
            files.push((name.to_owned(), bytes.into()));
        }
    }
    files.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(files)
}
