//! Replays one transcript, section by section, in a folder of its own.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::align::{self, Edit};
use crate::files::{copy, write_file};
use crate::format::{Kind, Section, TYPED, Transcript};
use crate::pattern::{Output, Pattern};
use crate::process::{self, Finished};
use crate::report;

/// The time of day in a transcript that sets none.
pub const DEFAULT_CLOCK: &str = "1981-02-01T16:33";
const DEFAULT_INSTRUCTIONS: u64 = 100_000_000_000;
const HOST_COMMANDS: &str = "--allow-host-commands";

/// Why a transcript did not pass.
#[derive(Debug)]
pub struct Failure {
    /// The transcript's line, from 1.
    pub line: usize,
    /// What went wrong.
    pub cause: String,
    /// Expected against printed text, with ANSI colours; empty if there is nothing to compare.
    pub diff: String,
}

impl Failure {
    pub(crate) fn new(line: usize, cause: impl ToString) -> Self {
        Self { line, cause: cause.to_string(), diff: String::new() }
    }
}

/// How transcripts are replayed.
#[derive(Clone, Debug, Default)]
pub struct Replayer {
    /// The `dec20` program, by absolute path.
    pub program: PathBuf,
    /// Options for every run of it.
    pub options: Vec<String>,
    /// The engines, by name. With several, each replays the transcript, and they must execute the
    /// same number of instructions. With none, `dec20` chooses.
    pub engines: Vec<String>,
    /// The time of day for transcripts that set none, in place of [`DEFAULT_CLOCK`].
    pub clock: Option<String>,
    /// The most instructions that a command may execute, in transcripts that set no limit.
    pub instructions: Option<u64>,
    /// Whether `shell` sections, and guests, may run host commands.
    pub allow_host_commands: bool,
}

impl Replayer {
    /// Replays `transcript`, whose `copy` sections name files from the folder `home`.
    pub fn replay(&self, transcript: &Transcript, home: &Path) -> Result<(), Failure> {
        let [first, others @ ..] = &self.engines[..] else {
            return Replay::new(self, transcript, home, None)?.check().map(drop);
        };
        let counts = |engine: &String| {
            let outcome = Replay::new(self, transcript, home, Some(engine))?.check();
            let named =
                |cause| if others.is_empty() { cause } else { format!("{cause} ({engine})") };
            outcome.map_err(|failure| Failure { cause: named(failure.cause), ..failure })
        };
        let expected = counts(first)?;
        for other in others {
            let mut pairs = expected.iter().zip(counts(other)?).zip(&transcript.sections);
            if let Some(((one, two), section)) = pairs.find(|((one, two), _)| *one != two) {
                let cause = format!("{one} instructions on {first}, but {two} on {other}");
                return Err(Failure::new(section.body.start, cause));
            }
        }
        Ok(())
    }

    /// The text of `transcript`, with what is printed now in place of expected text that fails.
    pub fn update(&self, transcript: &Transcript, home: &Path) -> Result<String, Failure> {
        let replay = Replay::new(self, transcript, home, self.engines.first())?;
        let mut lines = Vec::new();
        let mut copied = 0;
        for section in &transcript.sections {
            let Some(finished) = replay.perform(section)? else { continue };
            if let Err(cause) = finished.ending {
                return Err(Failure::new(section.body.start, cause));
            }
            let (body, output) = (transcript.body(section), Output::new(&finished.output));
            if !Pattern::new(body).fits(&output) {
                lines.extend_from_slice(&transcript.lines[copied..section.body.start]);
                lines.extend(align::updated(body, &align::edits(body, &output)));
                copied = section.body.end;
            }
        }
        lines.extend_from_slice(&transcript.lines[copied..]);
        Ok(joined(&lines))
    }
}

fn joined(lines: &[impl AsRef<str>]) -> String {
    lines.iter().flat_map(|line| [line.as_ref(), "\n"]).collect()
}

struct Replay<'a> {
    replayer: &'a Replayer,
    transcript: &'a Transcript,
    home: &'a Path,
    engine: Option<&'a String>,
    folder: tempfile::TempDir,
    /// Where `dec20` leaves its count of instructions, out of the guest's sight.
    count: tempfile::TempPath,
}

impl<'a> Replay<'a> {
    fn new(
        replayer: &'a Replayer,
        transcript: &'a Transcript,
        home: &'a Path,
        engine: Option<&'a String>,
    ) -> Result<Self, Failure> {
        let no_room = |error| Failure::new(1, format!("cannot make a folder to work in: {error}"));
        let folder = tempfile::tempdir().map_err(no_room)?;
        let count = tempfile::NamedTempFile::new().map_err(no_room)?.into_temp_path();
        Ok(Self { replayer, transcript, home, engine, folder, count })
    }

    /// Checks every section, and gives the number of instructions that each took.
    fn check(&self) -> Result<Vec<u64>, Failure> {
        let check_section = |section| {
            if let Some(finished) = self.perform(section)? {
                self.judge(section, &finished)?;
            }
            Ok(self.instructions())
        };
        self.transcript.sections.iter().map(check_section).collect()
    }

    /// How many instructions the last guest executed.
    fn instructions(&self) -> u64 {
        fs::read_to_string(&self.count).ok().and_then(|text| text.parse().ok()).unwrap_or_default()
    }

    fn instruction_limit(&self) -> u64 {
        self.transcript.instructions.or(self.replayer.instructions).unwrap_or(DEFAULT_INSTRUCTIONS)
    }

    /// Does what `section` says, and gives what there is to compare with its body.
    fn perform(&self, section: &Section) -> Result<Option<Finished>, Failure> {
        let (argument, body) = (&section.argument, self.transcript.body(section));
        let path = self.folder.path().join(argument);
        let outcome = match section.kind {
            Kind::File => write_file(&path, &joined(body)).map(|()| None),
            Kind::Copy => copy(&self.home.join(argument), self.folder.path()).map(|()| None),
            Kind::Expect => fs::read(path).map(|bytes| {
                let output = String::from_utf8_lossy(&bytes).into_owned();
                Some(Finished { output, ending: Ok(Default::default()) })
            }),
            Kind::Shell => self.shell(argument).and_then(|command| self.run(command, body)),
            _ => self.dec20(argument).and_then(|command| self.run(command, body)),
        };
        outcome.map_err(|error| Failure::new(section.body.start, format!("{argument}: {error}")))
    }

    fn shell(&self, line: &str) -> io::Result<Command> {
        let refusal = || io::Error::other("a shell section needs --allow-host-commands");
        self.replayer.allow_host_commands.then(|| process::shell(line)).ok_or_else(refusal)
    }

    fn dec20(&self, line: &str) -> io::Result<Command> {
        let Self { replayer, transcript, .. } = self;
        let arguments = shlex::split(line).ok_or(io::Error::other("a quotation is not closed"))?;
        // Otherwise a transcript could grant itself what its `shell` sections are refused.
        if !replayer.allow_host_commands && arguments.iter().any(|word| word == HOST_COMMANDS) {
            return Err(io::Error::other(format!("the test itself needs {HOST_COMMANDS}")));
        }
        let clock = transcript.clock.as_ref().or(replayer.clock.as_ref());
        let mut command = Command::new(&replayer.program);
        command.args(&replayer.options).args(["--clock", clock.map_or(DEFAULT_CLOCK, |c| c)]);
        command.args(self.engine.iter().flat_map(|engine| ["--engine", engine]));
        command.arg(format!("--max-instructions={}", self.instruction_limit()));
        command.arg("--count-file").arg(&self.count).args(arguments);
        Ok(command)
    }

    fn run(&self, mut command: Command, body: &[String]) -> io::Result<Option<Finished>> {
        let typed: Vec<_> =
            body.iter().filter_map(|line| Some(line.split_once(TYPED)?.1)).collect();
        command.current_dir(&self.folder).env("DEC20", &self.replayer.program);
        let mut finished = process::run(&mut command, &joined(&typed), self.transcript.timeout)?;
        if self.instructions() >= self.instruction_limit() {
            finished.ending = Err(format!("no end within {} instructions", self.instructions()));
        }
        Ok(Some(finished))
    }

    fn judge(&self, section: &Section, finished: &Finished) -> Result<(), Failure> {
        let (header, body) = (section.body.start, self.transcript.body(section));
        let (pattern, output) = (Pattern::new(body), Output::new(&finished.output));
        let edits = if pattern.fits(&output) { Vec::new() } else { align::edits(body, &output) };
        let wanted_status = i32::from(section.kind == Kind::Fails);
        let (line, cause) = match (&finished.ending, pattern.broken_ban(&output)) {
            (Err(excess), _) => (header, excess.clone()),
            (_, Some(ban)) => (header + 1 + ban.index, format!("printed \"{}\"", ban.text)),
            _ if !edits.is_empty() => (header + first_change(&edits), "the text differs".into()),
            (Ok(status), _) if status.code() == Some(wanted_status) => return Ok(()),
            (Ok(status), _) => (header, format!("{status}, where {wanted_status} was wanted")),
        };
        Err(Failure { line, cause, diff: report::diff(body, header + 1, &edits) })
    }
}

/// The line of the body, from 1, at or after which the first change comes.
fn first_change(edits: &[Edit]) -> usize {
    let mut line = 0;
    for edit in edits {
        match edit {
            Edit::Keep(index) => line = index + 1,
            Edit::Remove(index) => return index + 1,
            Edit::Add(_) => break,
        }
    }
    line
}
