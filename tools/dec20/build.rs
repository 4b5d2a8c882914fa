//! Builds the images, and lists them and the examples for `src/embedded.rs` to include.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use dec20_image_builder::{Builder, CORE_LABELS, IMAGES_FOLDER, KERNEL_FOLDER};
use walkdir::WalkDir;

const EXAMPLES_FOLDER: &str = "examples";

fn main() -> ExitCode {
    embed().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| 0.into())
}

fn embed() -> Result<(), Box<dyn Error>> {
    let top = fs::canonicalize("../..")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for folder in [KERNEL_FOLDER, IMAGES_FOLDER, EXAMPLES_FOLDER] {
        println!("cargo::rerun-if-changed=../../{folder}");
    }

    let builder = Builder { source: top.clone(), output: out.join("images"), verbose: false };
    // Clippy makes no program, so it need not wait for images.
    let names = if cfg!(clippy) { Vec::new() } else { builder.images() };
    builder.build(&names)?;
    let labels = (!names.is_empty()).then(|| builder.output.join(CORE_LABELS));
    let images = names.iter().map(|name| builder.path(name)).chain(labels);
    fs::write(out.join("images.rs"), table(&builder.output, images))?;

    let folder = top.join(EXAMPLES_FOLDER);
    let entries = WalkDir::new(&folder).min_depth(2).sort_by_file_name().into_iter().flatten();
    let examples = entries.map(|entry| entry.into_path()).filter(|path| path.is_file());
    Ok(fs::write(out.join("examples.rs"), table(&folder, examples))?)
}

/// A Rust slice of each file's name within `folder`, and its bytes.
fn table(folder: &Path, files: impl Iterator<Item = PathBuf>) -> String {
    let row = |path: PathBuf| {
        let name = path.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/");
        Some(format!("({name:?}, include_bytes!({path:?})),\n"))
    };
    format!("&[{}]", files.filter_map(row).collect::<String>())
}
