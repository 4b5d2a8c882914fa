//! `--record`: writes down a session, with the files that it reads.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use dec20_monitor::Machine;
use dec20_transcript::{Recording, replace_file};
use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use jiff::{Timestamp, Unit};

use crate::FAILURE;
use crate::cli::{self, Options};
use crate::failure::{Failure, Outcome, at};

/// The options that change what a session does, and so are part of its record.
const RECORDED_OPTIONS: [&str; 2] = ["--sections", "--allow-host-commands"];

/// Its clones write the same record.
#[derive(Clone)]
pub struct Recorder {
    recording: Rc<RefCell<Recording>>,
    path: PathBuf,
    /// The transcript's folder.
    home: PathBuf,
    connected: PathBuf,
    /// What the connected directory held at the start. A later file is the session's own work.
    old_files: Rc<HashSet<PathBuf>>,
    clock: DateTime,
}

impl Recorder {
    /// Begins a record that will go to `path`. `program` is the save file, unless it is built in.
    pub fn new(path: &Path, program: Option<&Path>, options: &Options) -> Outcome<Self> {
        if path.exists() {
            return Err(Failure::Error(format!("{} exists; record to a new file", path.display())));
        }
        let real = |folder: &Path| at(folder, fs::canonicalize(Path::new(".").join(folder)));
        let home = real(path.parent().unwrap_or(path))?;
        // A folder that cannot be written is better found before the session than after it.
        at(path, tempfile::tempfile_in(&home))?;
        let connected = real(options.folder())?;
        let entries = fs::read_dir(&connected).into_iter().flatten().flatten();
        let now = TimeZone::system().to_datetime(Timestamp::now());
        let recorder = Self {
            recording: Rc::default(),
            path: path.to_owned(),
            home,
            old_files: Rc::new(entries.map(|entry| entry.path()).collect()),
            connected,
            clock: options.clock.unwrap_or(now.round(Unit::Second).unwrap_or(now)),
        };
        program.into_iter().flat_map(fs::canonicalize).for_each(|path| recorder.note_file(&path));
        Ok(recorder)
    }

    /// A session repeats only on a fixed clock, so it is recorded on one.
    pub fn clock(&self) -> DateTime {
        self.clock
    }

    /// Notes the files that `machine` reads, and gives the record for its console to add to.
    pub fn watch(&self, machine: &mut Machine) -> Rc<RefCell<Recording>> {
        let recorder = self.clone();
        machine.watch_reads(move |path| recorder.note_file(path));
        self.recording.clone()
    }

    fn note_file(&self, path: &Path) {
        let Ok(name) = path.strip_prefix(&self.connected) else { return };
        let is_old = path.ancestors().any(|path| self.old_files.contains(path));
        if is_old && let Ok(bytes) = fs::read(path) {
            let route = pathdiff::diff_paths(path, &self.home).unwrap_or(path.to_owned());
            let [name, route] = [name, &route].map(Path::to_string_lossy);
            self.recording.borrow_mut().needs(&name, &route, &bytes);
        }
    }

    pub fn save(self, status: u8) -> Outcome {
        let (mut options, rest) = cli::separate(std::env::args_os().skip(1));
        options.retain(|option| {
            RECORDED_OPTIONS.iter().any(|name| option[0].to_string_lossy().starts_with(name))
        });
        let words = options.into_iter().flatten().chain(rest);
        let words: Vec<_> = words.map(|word| self.portable(Path::new(&word))).collect();
        let text = self.recording.take().finish(&words, &self.clock.to_string(), status != FAILURE);
        at(&self.path, replace_file(&self.path, text.as_bytes()))
    }

    /// An argument, with a path into the connected directory made relative to it.
    fn portable(&self, word: &Path) -> String {
        word.strip_prefix(&self.connected).unwrap_or(word).to_string_lossy().into_owned()
    }
}
