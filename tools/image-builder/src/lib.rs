//! Builds the images from their source, by running the Lisp on the emulator.
//!
//! The assembled core reads `lisp-kernel/boot.lisp` and saves `lisp.exe`. That Lisp then reads
//! each `images/NAME/build.lisp`, which saves `NAME.exe`. A guest sees only a copy of its own
//! folder and a fixed clock, so an image depends on nothing else.

mod guest;
mod sources;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io, thread};

use dec20_monitor::Program;

use sources::Sources;

/// The folder of the Lisp's source.
pub const KERNEL_FOLDER: &str = "lisp-kernel";
/// The folder that has a folder of source for each other image.
pub const IMAGES_FOLDER: &str = "images";
/// The file, beside the images, that gives the octal address of each label of the Lisp's core.
pub const CORE_LABELS: &str = "core.labels";

const LISP: &str = "lisp";
const CORE_SOURCE: &str = "core/core.mac";
const BOOT_SCRIPT: &str = "boot.lisp";
const BUILD_SCRIPT: &str = "build.lisp";

/// Why an image was not built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("{}: {}", .0.display(), .1)]
    File(PathBuf, io::Error),
    /// The Lisp's core does not assemble.
    #[error(transparent)]
    Core(#[from] dec20_assembler::Errors),
    /// The guest that makes an image did not.
    #[error("{output}the image {image} was not built: {cause}")]
    Guest {
        /// The image's name.
        image: String,
        /// What went wrong.
        cause: String,
        /// What the guest printed, unless that was shown as it came.
        output: String,
    },
}

fn at<T>(path: &Path, outcome: io::Result<T>) -> Result<T, Error> {
    outcome.map_err(|error| Error::File(path.to_owned(), error))
}

/// Builds the images of one checkout into one folder.
#[derive(Clone, Debug)]
pub struct Builder {
    /// The top of the checkout.
    pub source: PathBuf,
    /// Where `NAME.exe` goes. An image there whose source has not changed is kept.
    pub output: PathBuf,
    /// Whether guests print as they run. Otherwise their output is given only with an error.
    pub verbose: bool,
}

impl Builder {
    /// The images that have source, the Lisp first.
    pub fn images(&self) -> Vec<String> {
        if !self.source.join(KERNEL_FOLDER).join(BOOT_SCRIPT).exists() {
            return Vec::new();
        }
        let folders = fs::read_dir(self.source.join(IMAGES_FOLDER)).into_iter().flatten().flatten();
        let mut names: Vec<_> = folders
            .filter(|folder| folder.path().join(BUILD_SCRIPT).exists())
            .filter_map(|folder| folder.file_name().into_string().ok())
            .collect();
        names.sort();
        names.insert(0, LISP.to_owned());
        names
    }

    /// The save file of an image.
    pub fn path(&self, name: &str) -> PathBuf {
        self.output.join(format!("{name}.exe"))
    }

    /// Brings the Lisp and the named images up to date, and gives the names of those it rebuilt.
    pub fn build(&self, names: &[String]) -> Result<Vec<String>, Error> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        at(&self.output, fs::create_dir_all(&self.output))?;
        let tools = own_fingerprint()?;
        let mut rebuilt = Vec::from_iter(self.build_lisp(tools)?.then(|| LISP.to_owned()));
        let lisp = at(&self.path(LISP), fs::read(self.path(LISP)))?;
        let others: Vec<_> = names.iter().filter(|name| *name != LISP).collect();
        for (name, outcome) in in_parallel(&others, |name| self.build_on(&lisp, name, tools)) {
            rebuilt.extend(outcome?.then(|| name.to_string()));
        }
        Ok(rebuilt)
    }

    fn build_lisp(&self, tools: u64) -> Result<bool, Error> {
        let folder = self.source.join(KERNEL_FOLDER);
        let sources = Sources::read(&folder)?;
        self.refresh(LISP, fingerprint((tools, &sources)), || {
            let core = dec20_assembler::assemble_file(&folder.join(CORE_SOURCE))?;
            let line = |(name, address)| format!("{address:o} {name}\n");
            let labels: String = core.labels.iter().map(line).collect();
            replace_file(&self.output.join(CORE_LABELS), labels.as_bytes())?;
            guest::make(LISP, Program::new("core", core.save_file()), &sources, self.verbose)
        })
    }

    fn build_on(&self, lisp: &[u8], name: &str, tools: u64) -> Result<bool, Error> {
        let sources = Sources::read(&self.source.join(IMAGES_FOLDER).join(name))?;
        self.refresh(name, fingerprint((tools, lisp, &sources)), || {
            let program = Program::new(LISP, lisp.to_vec()).arguments([BUILD_SCRIPT]);
            guest::make(name, program, &sources, self.verbose)
        })
    }

    /// Makes an image unless it was last made from the same `inputs`, and tells whether it did.
    fn refresh(
        &self,
        name: &str,
        inputs: u64,
        make: impl FnOnce() -> Result<Vec<u8>, Error>,
    ) -> Result<bool, Error> {
        let (image, inputs) = (self.path(name), inputs.to_string());
        let stamp = image.with_extension("stamp");
        if image.exists() && fs::read_to_string(&stamp).is_ok_and(|last| last == inputs) {
            return Ok(false);
        }
        let bytes = make()?;
        replace_file(&stamp, b"")?;
        replace_file(&image, &bytes)?;
        replace_file(&stamp, inputs.as_bytes()).map(|()| true)
    }
}

fn fingerprint(inputs: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    inputs.hash(&mut hasher);
    hasher.finish()
}

/// The running program holds the assembler and the emulator, which are inputs too.
fn own_fingerprint() -> Result<u64, Error> {
    at(Path::new("the builder"), std::env::current_exe().and_then(fs::read)).map(fingerprint)
}

/// Writes in one step, so that a build that is stopped leaves no part of an image.
fn replace_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let new = path.with_added_extension("new");
    at(path, fs::write(&new, bytes).and_then(|()| fs::rename(&new, path)))
}

/// Each item with what `work` gives for it, on a thread for each processor.
fn in_parallel<T: Sync + Ord, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<(&T, R)> {
    let queue = Mutex::new(items.iter());
    let next = || queue.lock().ok()?.next();
    let (sender, receiver) = std::sync::mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; thread::available_parallelism().map_or(1, usize::from)] {
            let (mut items, work) = (std::iter::from_fn(next), &work);
            scope.spawn(move || items.try_for_each(|item| sender.send((item, work(item))).ok()));
        }
    });
    let mut results = Vec::from_iter(receiver);
    results.sort_by_key(|(item, _)| *item);
    results
}
