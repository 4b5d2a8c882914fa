//! Finds the files that a complete specification stands for, by GTJFN's rules.

use super::folders::Directory;
use super::spec::{self, Generation, HIGHEST_GENERATION, Spec};
use super::{Disk, FileName};
use crate::failure::{ErrorCode, Outcome, require};
use crate::fields::Fields;
use crate::symbols::error::*;
use crate::symbols::field::*;

const LONGEST_FIELD: usize = 39;
const LONGEST_HOST_NAME: usize = 255;

/// A search of one directory.
struct Search<'a> {
    spec: &'a Spec,
    name: &'a str,
    kind: &'a str,
    generation: Generation,
    flags: u64,
}

impl Disk {
    /// The directories that `spec` names.
    pub fn directories(&self, spec: &Spec, connected: &Directory) -> Vec<Directory> {
        match (&spec.folder, &spec.directory) {
            (Some(folder), _) => {
                let path = connected.path.clone().unwrap_or_default().join(folder);
                self.folders.at(&path).into_iter().collect()
            }
            (None, Some(name)) => self.folders.find(name, connected),
            (None, None) => vec![connected.clone()],
        }
    }

    /// The files that `spec` names, at least one, given GTJFN's flags.
    pub fn find(&self, spec: &Spec, flags: u64, connected: &Directory) -> Outcome<Vec<FileName>> {
        let directories = self.directories(spec, connected);
        require(!directories.is_empty(), GJFX17)?;
        let usual = if flags.has(GJ_FOU) { Generation::Next } else { Generation::Highest };
        let generation = spec.generation.unwrap_or(usual);
        let (name, kind) = match (spec.name.as_deref(), spec.kind.as_deref().unwrap_or("")) {
            (Some(name), kind) => (name.to_owned(), kind),
            (None, "") => return Err(GJFX33.into()),
            (None, hidden) => (format!(".{hidden}"), ""),
        };
        let search = Search { spec, name: &name, kind, generation, flags };
        let wild = spec::is_wild(&name) || spec::is_wild(kind) || directories.len() > 1;
        if !wild && generation != Generation::All {
            return Ok(vec![search.one(self.list(&directories[0], &name), &directories[0])?]);
        }
        let named: Vec<_> = directories.iter().flat_map(|place| self.list(place, &name)).collect();
        let files = search.many(&named);
        // A name that is not there is found out before any wildcard after it.
        let unmatched = wild && (spec::is_wild(&name) || !named.is_empty());
        require(!files.is_empty(), if unmatched { GJFX32 } else { search.absence(&named) })?;
        Ok(files)
    }
}

impl Search<'_> {
    fn sees(&self, file: &FileName) -> bool {
        spec::matches(self.kind, &file.kind) && (!file.was_deleted() || self.flags.has(GJ_DEL))
    }

    /// The existing generations that are asked for, among all those of one file.
    fn choose<'a>(&self, versions: &'a [FileName]) -> &'a [FileName] {
        let chosen = match self.generation {
            Generation::All => return versions,
            Generation::Highest => versions.len().checked_sub(1),
            Generation::Next if self.flags.has(GJ_OLD) => versions.len().checked_sub(1),
            Generation::Next => None,
            Generation::Lowest => (!versions.is_empty()).then_some(0),
            Generation::Number(n) => versions.iter().rposition(|file| file.generation == n),
        };
        chosen.map_or(&[], |index| &versions[index..=index])
    }

    fn many(&self, named: &[FileName]) -> Vec<FileName> {
        let seen: Vec<_> = named.iter().filter(|file| self.sees(file)).cloned().collect();
        seen.chunk_by(FileName::is_version_of).flat_map(|all| self.choose(all)).cloned().collect()
    }

    fn one(&self, named: Vec<FileName>, directory: &Directory) -> Outcome<FileName> {
        let versions = self.best_spelling(&named);
        let seen: Vec<_> = versions.iter().filter(|file| self.sees(file)).cloned().collect();
        if let [file] = self.choose(&seen) {
            require(!self.flags.has(GJ_NEW) || file.was_deleted(), GJFX27)?;
            if !file.was_deleted() || self.flags.has(GJ_OLD) {
                return Ok(file.clone());
            }
        }
        require(!self.flags.has(GJ_OLD), self.absence(&named))?;
        let next = versions.last().map_or(1, |highest| highest.generation + 1);
        let generation =
            if let Generation::Number(number) = self.generation { number } else { next };
        require(generation <= HIGHEST_GENERATION, GJFX20)?;
        let model = match versions.last() {
            Some(existing) => existing.clone(),
            None => self.first_of_its_name(directory, !named.is_empty())?,
        };
        let living: Vec<_> = versions.into_iter().filter(|file| !file.was_deleted()).collect();
        Ok(FileName { temporary: self.spec.temporary, ..model.new_version(generation, &living) })
    }

    /// The generations of one file, where host names that differ only in case could be meant.
    fn best_spelling(&self, named: &[FileName]) -> Vec<FileName> {
        let typed = named.iter().filter(|file| spec::matches(self.kind, &file.kind));
        let best = typed.min_by_key(|file| {
            let as_typed = file.name == self.name && file.kind == self.kind;
            let has_capitals = file.host_name.contains(|letter: char| letter.is_ascii_uppercase());
            (file.was_deleted(), !as_typed, has_capitals)
        });
        let same = |file: &&FileName| best.is_some_and(|best| best.is_version_of(file));
        named.iter().filter(same).cloned().collect()
    }

    fn first_of_its_name(&self, directory: &Directory, name_in_use: bool) -> Outcome<FileName> {
        let by_path = self.spec.folder.is_some();
        let short = self.name.len().max(self.kind.len()) <= LONGEST_FIELD || by_path || name_in_use;
        require(short && self.name.len() + self.kind.len() < LONGEST_HOST_NAME, GJFX5)?;
        require(!self.name.contains('/') && !self.kind.contains('/'), GJFX4)?;
        let spelt = |text: &str| if by_path { text.to_owned() } else { text.to_ascii_lowercase() };
        Ok(FileName::new(directory, &spelt(self.name), &spelt(self.kind)))
    }

    /// The error for a file that is not among those with its name.
    fn absence(&self, named: &[FileName]) -> ErrorCode {
        let typed = || named.iter().filter(|file| spec::matches(self.kind, &file.kind));
        if named.is_empty() {
            GJFX24
        } else if typed().any(|file| self.sees(file)) {
            GJFX20
        } else if typed().next().is_some() {
            GJFX18
        } else {
            GJFX19
        }
    }
}
