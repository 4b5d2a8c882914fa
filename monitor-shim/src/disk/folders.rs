//! The host folders that a guest may see, and their names as directories. Every host path that the
//! shim reads or writes for a guest has passed [`Folders::admit`].

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::spec::{self, BELOW};

/// The user's name, which is also that of the first connected directory.
pub const USER: &str = "USER";
/// The directory of the built-in files.
pub const BUILT_IN: &str = "SYSTEM";
/// How many directories a wildcard looks at.
const MOST_SEARCHED: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directory {
    /// Its name, with [`BELOW`] between levels.
    pub name: String,
    /// Its host folder, free of symbolic links. The built-in directory has none.
    pub path: Option<PathBuf>,
}

#[derive(Debug)]
struct Root {
    name: String,
    path: PathBuf,
    /// False for a folder of which only the named files may be seen.
    open: bool,
}

#[derive(Debug, Default)]
pub struct Folders {
    roots: Vec<Root>,
    named_files: Vec<PathBuf>,
    /// The directories that have been given numbers, in order.
    numbered: Vec<Directory>,
}

impl Folders {
    /// Lets guests see a folder, as a directory with this name or one like it.
    pub fn open(&mut self, name: &str, folder: &Path) -> io::Result<Directory> {
        let path = folder.canonicalize()?;
        if !path.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        Ok(self.add_root(name, path, true))
    }

    /// Lets guests see a file, which need not exist, or else a folder.
    pub fn allow(&mut self, path: &Path) {
        if self.at(path).is_some_and(|found| found.path.is_some_and(|path| self.is_inside(&path))) {
            return;
        }
        if self.open("HOST", path).is_err()
            && let (Some(Ok(folder)), Some(name)) =
                (path.parent().map(Path::canonicalize), path.file_name())
        {
            self.named_files.push(folder.join(name));
            if self.at(&folder).is_none() {
                self.add_root("HOST", folder, false);
            }
        }
    }

    fn add_root(&mut self, stem: &str, path: PathBuf, open: bool) -> Directory {
        let (mut name, mut copies) = (stem.to_owned(), 1);
        while name == BUILT_IN || self.roots.iter().any(|root| root.name == name) {
            copies += 1;
            name = format!("{stem}-{copies}");
        }
        self.roots.push(Root { name: name.clone(), path: path.clone(), open });
        Directory { name, path: Some(path) }
    }

    fn is_inside(&self, real: &Path) -> bool {
        self.roots.iter().any(|root| root.open && real.starts_with(&root.path))
    }

    /// The real path of the file `name` in `folder`, if a guest may read or make it.
    pub fn admit(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        if name.contains('/') || matches!(name, "" | "." | "..") {
            return None;
        }
        let path = folder.canonicalize().ok()?.join(name);
        let named = self.named_files.contains(&path);
        match path.canonicalize() {
            Ok(real) => (named || self.is_inside(&real) && real.is_file()).then_some(real),
            Err(_) => (named || self.is_inside(&path) && !path.is_symlink()).then_some(path),
        }
    }

    /// The directory that is a host folder.
    pub fn at(&self, folder: &Path) -> Option<Directory> {
        let path = folder.canonicalize().ok().filter(|path| path.is_dir())?;
        let holds = |root: &&Root| root.path == path || root.open && path.starts_with(&root.path);
        let root = self.roots.iter().filter(holds).min_by_key(|root| !root.open)?;
        let below = path.strip_prefix(&root.path).ok()?.iter();
        let name =
            below.fold(root.name.clone(), |name, part| joined(&name, &part.to_string_lossy()));
        Some(Directory { name, path: Some(path) })
    }

    fn tops(&self) -> impl Iterator<Item = Directory> {
        let top =
            |root: &Root| Directory { name: root.name.clone(), path: Some(root.path.clone()) };
        self.roots.iter().map(top).chain([Directory { name: BUILT_IN.to_owned(), path: None }])
    }

    /// The directories that a name, perhaps with wildcards, stands for, in order.
    pub fn find(&self, name: &str, connected: &Directory) -> Vec<Directory> {
        if spec::is_wild(name) {
            let above = if name.starts_with(BELOW) { &connected.name[..] } else { "" };
            return self.search(&format!("{above}{name}"));
        }
        let descend = |start: Directory, path: &str| {
            let mut parts = path.split(BELOW).filter(|part| !part.is_empty());
            parts.try_fold(start, |above, part| self.child(&above, part))
        };
        let (first, rest) = name.split_once(BELOW).unwrap_or((name, ""));
        let found = match self.tops().find(|top| top.name.eq_ignore_ascii_case(first)) {
            Some(top) => descend(top, rest),
            None => descend(connected.clone(), name).or_else(|| descend(self.tops().next()?, name)),
        };
        found.into_iter().collect()
    }

    fn search(&self, pattern: &str) -> Vec<Directory> {
        let stem = pattern.split(|letter: char| spec::is_wild(&letter.to_string())).next();
        let stem = stem.unwrap_or_default().to_ascii_uppercase();
        let on_the_way = |directory: &Directory| {
            let name = directory.name.to_ascii_uppercase();
            name.starts_with(&stem) || stem.starts_with(&name)
        };
        let mut all: Vec<_> = self.tops().filter(on_the_way).collect();
        let mut next = 0;
        while next < all.len() && all.len() < MOST_SEARCHED {
            let above = all[next].clone();
            // Following no link rules out cycles.
            let direct = |(part, child): &(String, Directory)| {
                !part.starts_with('.') && child.path == above.path.as_ref().map(|p| p.join(part))
            };
            let children = self.children(&above, |_| true).into_iter().filter(direct);
            all.extend(children.map(|(_, child)| child).filter(on_the_way));
            next += 1;
        }
        all.retain(|directory| spec::matches(pattern, &directory.name));
        all.sort_by_cached_key(|directory| spec::printed(&directory.name));
        all
    }

    fn child(&self, above: &Directory, part: &str) -> Option<Directory> {
        let children = self.children(above, |name| name.eq_ignore_ascii_case(part));
        children.into_iter().min_by_key(|(name, _)| (name != part, name.clone())).map(|pair| pair.1)
    }

    fn children(
        &self,
        above: &Directory,
        wanted: impl Fn(&str) -> bool,
    ) -> Vec<(String, Directory)> {
        let Some(folder) = &above.path else { return Vec::new() };
        let child = |part: String| {
            let path = folder.join(&part).canonicalize().ok()?;
            let visible = path.is_dir() && self.is_inside(&path);
            let child = Directory { name: joined(&above.name, &part), path: Some(path) };
            visible.then_some((part, child))
        };
        names_in(folder).filter(|name| wanted(name)).filter_map(child).collect()
    }

    /// The host names in a folder that may be those of files that a guest sees.
    pub fn candidates(&self, folder: &Path) -> Vec<String> {
        if self.is_inside(folder) {
            return names_in(folder).collect();
        }
        let here = self.named_files.iter().filter(|path| path.parent() == Some(folder));
        here.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
    }

    /// A small number that stands for a directory for the rest of the run.
    pub fn number(&mut self, directory: &Directory) -> u64 {
        let known = self.numbered.iter().position(|other| other.path == directory.path);
        known.unwrap_or_else(|| {
            self.numbered.push(directory.clone());
            self.numbered.len() - 1
        }) as u64
    }

    pub fn numbered(&self, number: u64) -> Option<&Directory> {
        self.numbered.get(number as usize)
    }
}

fn joined(above: &str, part: &str) -> String {
    format!("{above}{BELOW}{part}")
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}
