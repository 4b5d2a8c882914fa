//! The files in a directory, and how their names and generations come from host names.

use std::path::PathBuf;

use super::Disk;
use super::folders::Directory;
use super::spec::{self, HIGHEST_GENERATION};

/// One generation of a file, which need not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileName {
    pub directory: Directory,
    pub name: String,
    pub kind: String,
    pub generation: u32,
    pub temporary: bool,
    pub(super) host_name: String,
    /// The generation that had the host name when this was looked up.
    pub(super) occupant: Option<u32>,
    /// Which deletion this is, if it was found among the deleted files.
    pub(super) deletion: Option<u64>,
}

impl FileName {
    /// The first generation of a file with this name and type.
    pub(super) fn new(directory: &Directory, name: &str, kind: &str) -> Self {
        Self {
            directory: directory.clone(),
            name: name.to_owned(),
            kind: kind.to_owned(),
            generation: 1,
            temporary: false,
            host_name: if kind.is_empty() { name.to_owned() } else { format!("{name}.{kind}") },
            occupant: None,
            deletion: None,
        }
    }

    pub fn was_deleted(&self) -> bool {
        self.deletion.is_some()
    }

    /// Its path before any link is followed.
    pub(super) fn key(&self) -> PathBuf {
        self.directory.path.clone().unwrap_or_default().join(&self.host_name)
    }

    pub fn is_version_of(&self, other: &Self) -> bool {
        self.plain_host_name() == other.plain_host_name()
            && self.directory.path == other.directory.path
    }

    /// The host name of the highest generation.
    pub(super) fn plain_host_name(&self) -> &str {
        split_generation(&self.host_name).0
    }

    /// The same generation, under a host name that says its number.
    pub(super) fn numbered(&self) -> Self {
        let host_name = format!("{}.{}.{}", self.name, self.kind, self.generation);
        Self { host_name, ..self.clone() }
    }

    /// A generation to be made, beside the `living` ones, which are in order.
    pub(super) fn new_version(&self, generation: u32, living: &[Self]) -> Self {
        let host_name = self.plain_host_name().to_owned();
        let occupant = living.iter().find(|file| file.host_name == host_name).map(|f| f.generation);
        let plain = Self { generation, host_name, occupant, deletion: None, ..self.clone() };
        match living.last() {
            Some(highest) if highest.generation > generation => {
                Self { occupant: None, ..plain.numbered() }
            }
            _ => plain,
        }
    }
}

/// `demo.text.3` is `demo.text` and 3; `demo..3` is `demo` and 3.
fn split_generation(host_name: &str) -> (&str, Option<u32>) {
    let numbered = host_name.rsplit_once('.').and_then(|(plain, digits)| {
        let number = digits.parse().ok().filter(|n| (1..=HIGHEST_GENERATION).contains(n))?;
        let proper = plain.get(1..)?.contains('.') && !digits.starts_with(['0', '+']);
        proper.then(|| (plain.strip_suffix('.').unwrap_or(plain), Some(number)))
    });
    numbered.unwrap_or((host_name, None))
}

fn split_kind(plain: &str) -> (&str, &str) {
    plain.rsplit_once('.').filter(|(name, _)| !name.is_empty()).unwrap_or((plain, ""))
}

impl Disk {
    /// The files whose names fit a pattern, deleted ones too, by name, type and generation.
    pub fn list(&self, directory: &Directory, pattern: &str) -> Vec<FileName> {
        let fits = |name: &str| {
            spec::matches(pattern, name) && (!name.starts_with('.') || pattern.starts_with('.'))
        };
        let host_names = match &directory.path {
            Some(folder) => self.folders.candidates(folder),
            None => self.built_in.iter().map(|(name, _)| name.clone()).collect(),
        };
        let entry = |host_name: &String| {
            let (plain, number) = split_generation(host_name);
            let (name, kind) = Some(split_kind(plain)).filter(|(name, _)| fits(name))?;
            let mut file = FileName::new(directory, name, kind);
            (file.host_name, file.generation) = (host_name.clone(), number.unwrap_or(0));
            let real = directory.path.is_none() || self.host_path(&file)?.exists();
            real.then_some(file)
        };
        let mut files: Vec<_> = host_names.iter().filter_map(entry).collect();
        self.number_plain_files(&mut files);
        let here = |file: &&FileName| file.directory.path == directory.path && fits(&file.name);
        files.extend(self.attic.files().filter(here).cloned());
        files.sort_by_cached_key(|file| {
            let names = [&file.name, &file.kind].map(|field| field.to_ascii_uppercase());
            let order = file.deletion.unwrap_or(u64::MAX);
            (names, file.plain_host_name().to_owned(), file.generation, order)
        });
        files
    }

    /// Gives each file whose host name has no number a generation above those that have.
    fn number_plain_files(&self, files: &mut [FileName]) {
        let numbered: Vec<_> = files.iter().filter(|file| file.generation > 0).cloned().collect();
        for file in files {
            let notes = self.notes(file);
            if file.generation == 0 {
                let lower = numbered.iter().filter(|other| other.is_version_of(file));
                let next = lower.map(|other| other.generation + 1).max();
                file.generation = notes.generation.or(next).unwrap_or(1);
            }
            (file.occupant, file.temporary) = (Some(file.generation), notes.temporary);
        }
    }

    /// Every generation of a file, lowest first.
    pub fn versions(&self, file: &FileName) -> Vec<FileName> {
        let mut files = self.list(&file.directory, &file.name);
        files.retain(|other| other.is_version_of(file));
        files
    }
}
