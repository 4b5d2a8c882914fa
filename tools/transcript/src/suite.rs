//! Finds transcripts, and replays them in parallel.

use std::fs;
use std::io;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use crate::files::replace_file;
use crate::format::Transcript;
use crate::junit;
use crate::replay::{Failure, Replayer};
use crate::report::Reporter;

/// Why a suite could not be run.
#[derive(Debug, thiserror::Error)]
pub enum SuiteError {
    /// A path could not be searched or written.
    #[error("{}: {}", .0.display(), .1)]
    Path(PathBuf, io::Error),
    /// There is nothing to run, which is never a success.
    #[error("no transcripts were found")]
    Empty,
}

/// A run of many transcripts.
#[derive(Clone, Debug, Default)]
pub struct Suite {
    /// How each is replayed.
    pub replayer: Replayer,
    /// Transcripts, and folders to search for them.
    pub paths: Vec<PathBuf>,
    /// Only paths that contain this are run.
    pub filter: String,
    /// Whether to rewrite expected text that no longer fits.
    pub update: bool,
    /// Where to write JUnit XML.
    pub junit: Option<PathBuf>,
    /// How many to run at once. The default is one for each processor.
    pub jobs: Option<NonZero<usize>>,
}

pub(crate) struct Verdict {
    pub path: PathBuf,
    pub failure: Option<Failure>,
    pub updated: bool,
    pub time: Duration,
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn load(path: &Path) -> Result<Transcript, Failure> {
    let bytes = fs::read(path).map_err(|error| Failure::new(1, error))?;
    let (text, _, malformed) = encoding_rs::UTF_8.decode(&bytes);
    let text = if malformed { encoding_rs::WINDOWS_1252.decode(&bytes).0 } else { text };
    let parse = if has_extension(path, "md") { Transcript::parse_page } else { Transcript::parse };
    parse(&text).map_err(|error| Failure::new(error.line, error.cause))
}

fn is_test(entry: &walkdir::DirEntry) -> bool {
    match entry.path() {
        path if path.is_dir() => false,
        path if has_extension(path, "md") => load(path).map_or(true, |page| page.checks_anything()),
        path => entry.depth() == 0 || has_extension(path, "case"),
    }
}

impl Suite {
    /// Runs the transcripts, reports on standard output, and tells whether all passed.
    pub fn run(&self) -> Result<bool, SuiteError> {
        let mut verdicts = self.verdicts(&self.find()?);
        verdicts.sort_by(|a, b| a.path.cmp(&b.path));
        if let Some(path) = &self.junit {
            let written = fs::File::create(path).and_then(|file| junit::write(&verdicts, file));
            written.map_err(|error| SuiteError::Path(path.clone(), error))?;
        }
        Ok(verdicts.iter().all(|verdict| verdict.failure.is_none()))
    }

    fn find(&self) -> Result<Vec<PathBuf>, SuiteError> {
        let mut found = Vec::new();
        for root in &self.paths {
            let unreadable = |error| SuiteError::Path(root.clone(), error);
            fs::metadata(root).map_err(unreadable)?;
            for entry in walkdir::WalkDir::new(root).sort_by_file_name() {
                let entry = entry.map_err(|error| unreadable(error.into()))?;
                if entry.path().to_string_lossy().contains(&self.filter) && is_test(&entry) {
                    found.push(entry.into_path());
                }
            }
        }
        if found.is_empty() { Err(SuiteError::Empty) } else { Ok(found) }
    }

    fn verdicts(&self, paths: &[PathBuf]) -> Vec<Verdict> {
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
        let queue = Mutex::new(paths.iter());
        let next = || queue.lock().ok()?.next();
        let mut reporter = Reporter::new(paths.len());
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in vec![sender; jobs.min(paths.len())] {
                let mut work = std::iter::from_fn(next);
                scope.spawn(move || work.try_for_each(|path| sender.send(self.verdict(path)).ok()));
            }
            receiver.into_iter().inspect(|verdict| reporter.add(verdict)).collect()
        })
    }

    fn verdict(&self, path: &Path) -> Verdict {
        let start = Instant::now();
        let home = path.parent().unwrap_or(path);
        let replay = || self.replayer.replay(&load(path)?, home).map(|()| false);
        let outcome = match replay() {
            Err(_) if self.update => self.rewrite(path, home).and_then(|()| replay()).map(|_| true),
            outcome => outcome,
        };
        let updated = matches!(outcome, Ok(true));
        Verdict { path: path.to_owned(), failure: outcome.err(), updated, time: start.elapsed() }
    }

    fn rewrite(&self, path: &Path, home: &Path) -> Result<(), Failure> {
        let text = self.replayer.update(&load(path)?, home)?;
        replace_file(path, text.as_bytes()).map_err(|error| Failure::new(1, error))
    }
}
