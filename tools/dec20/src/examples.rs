//! `dec20 examples`. An example is `SYSTEM/NAME`: the files `NAME.*` and the folder `NAME`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::embedded::EXAMPLES;
use crate::failure::{Failure, Outcome, at, print};

/// What opens or closes a comment in one of the languages.
const COMMENT_MARKS: &str = ";*/[]()#-";

struct File {
    /// Its path once it is copied out.
    name: &'static str,
    bytes: &'static [u8],
}

fn catalogue() -> BTreeMap<String, Vec<File>> {
    let mut examples = BTreeMap::<_, Vec<_>>::new();
    for &(path, bytes) in EXAMPLES {
        let (system, name) = path.split_once('/').unwrap_or_default();
        let stem = name.split(['.', '/']).next().unwrap_or_default();
        examples.entry(format!("{system}/{stem}")).or_default().push(File { name, bytes });
    }
    examples.retain(|name, _| !name.ends_with("/README"));
    examples
}

/// The comment that opens the example's main file.
fn description(example: &str, files: &[File]) -> String {
    let stem = Path::new(example).file_name();
    let rank = |file: &&File| {
        let is_namesake = Path::new(file.name).file_stem() == stem;
        (file.name.ends_with(".case"), !is_namesake, file.name.contains('/'))
    };
    let text = files.iter().min_by_key(rank).map(|file| String::from_utf8_lossy(file.bytes));
    let is_mark = |c: char| c.is_whitespace() || COMMENT_MARKS.contains(c);
    let text = text.unwrap_or_default();
    let mut lines = text.lines().map(|line| line.trim_matches(is_mark));
    lines.find(|line| !line.is_empty()).unwrap_or_default().to_owned()
}

pub fn list() -> Outcome {
    let examples = catalogue();
    let width = examples.keys().map(String::len).max().unwrap_or_default();
    for (name, files) in &examples {
        print(format!("{name:width$}  {}\n", description(name, files)))?;
    }
    print("\n`dec20 examples NAME` copies one here.\n")
}

/// Copies out the example `SYSTEM/NAME`, or the only one called `NAME`. No file is overwritten.
pub fn copy(wanted: &str, folder: &Path) -> Outcome {
    let mut examples = catalogue();
    let ending = format!("/{}", wanted.to_lowercase());
    examples.retain(|name, _| format!("/{name}").ends_with(&ending));
    let files = match Vec::from_iter(examples.values())[..] {
        [files] => files,
        [] => return Err(Failure::Usage(format!("there is no example {wanted}"))),
        _ => {
            let names = Vec::from_iter(examples.into_keys()).join(" or ");
            return Err(Failure::Usage(format!("{wanted} could be {names}")));
        }
    };
    let differs =
        |file: &&File| fs::read(folder.join(file.name)).is_ok_and(|old| old != file.bytes);
    if let Some(file) = files.iter().find(differs) {
        return Err(Failure::Error(format!("{} is in the way; nothing was copied", file.name)));
    }
    for file in files {
        let path = folder.join(file.name);
        at(&path, path.parent().map_or(Ok(()), fs::create_dir_all))?;
        at(&path, fs::write(&path, file.bytes))?;
    }
    files.iter().try_for_each(|file| print(format!("{}\n", file.name)))
}
