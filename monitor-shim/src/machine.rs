//! How Rust runs a guest.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dec20_emulator::{DEFAULT_SECTIONS, Engine};

use crate::fork::ForkId;
use crate::monitor::Monitor;
use crate::save_file::{SaveFile, SaveFileError};
use crate::symbols::call_name;
use crate::terminal::{Console, Waker};

/// What a machine is made of, and what its guests may do. Start from [`Options::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The host folder that is the connected directory.
    pub folder: PathBuf,
    /// Logical names and their host folders. A name that is repeated is a search list.
    pub logical_names: Vec<(String, PathBuf)>,
    /// Files and folders that the user named, which guests may see wherever they are. A relative
    /// path starts from `folder`.
    pub named_paths: Vec<PathBuf>,
    /// The read-only files on `SYS:`, by host name, such as `rosie.exe`.
    pub built_in: Vec<(String, Cow<'static, [u8]>)>,
    pub engine: Engine,
    /// The size of each fork's address space.
    pub sections: u32,
    /// The time of day at the start. With one, clocks count instructions and a run repeats.
    pub clock: Option<jiff::civil::DateTime>,
    pub allow_host_commands: bool,
    /// Whether to print each monitor call on standard error.
    pub trace_calls: bool,
    pub instruction_limit: Option<u64>,
    /// A limit on the host's elapsed time.
    pub time_limit: Option<Duration>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            folder: ".".into(),
            logical_names: Vec::new(),
            named_paths: Vec::new(),
            built_in: Vec::new(),
            engine: Engine::default(),
            sections: DEFAULT_SECTIONS,
            clock: None,
            allow_host_commands: false,
            trace_calls: false,
            instruction_limit: None,
            time_limit: None,
        }
    }
}

/// A save file to run, and its command line.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) name: String,
    pub(crate) bytes: Cow<'static, [u8]>,
    pub(crate) arguments: Vec<String>,
}

impl Program {
    /// A program from the host bytes of its save file. `name` is the file's path, or a bare name.
    pub fn new(name: impl Into<String>, bytes: impl Into<Cow<'static, [u8]>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), arguments: Vec::new() }
    }

    /// Gives the program arguments. RSCAN yields its name, then each argument after a blank, then
    /// a line feed. A blank within an argument has a Control-V before it.
    pub fn arguments(mut self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }
}

/// Why a guest could not be started.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StartError {
    #[error("{}: {source}", path.display())]
    Folder { path: PathBuf, source: io::Error },
    #[error("{0:?} is not a logical name: use letters, digits, -, _ and $")]
    LogicalName(String),
    #[error("{name}: {source}")]
    SaveFile { name: String, source: SaveFileError },
    #[error("{name}: the program needs {needed} sections: raise --sections")]
    TooLarge { name: String, needed: u32 },
    #[error("{name}: {reason}")]
    Refused { name: String, reason: &'static str },
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program halted or logged out, or its input ended.
    Exited(u8),
    /// The program died of a trap. The message has been written to its terminal.
    Trapped(String),
    /// Control-C was typed, and no fork was ready for it.
    Interrupted,
    InstructionLimit,
    TimeLimit,
}

impl Ending {
    /// The exit status for the host.
    pub fn status(&self) -> u8 {
        const AFTER_SIGINT: u8 = 130;
        match self {
            Self::Exited(status) => *status,
            Self::Interrupted => AFTER_SIGINT,
            _ => 1,
        }
    }
}

/// What a run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    pub ending: Ending,
    /// The instructions of all forks.
    pub instructions: u64,
    /// How often each monitor call was made.
    pub calls: BTreeMap<&'static str, u64>,
}

/// Where a fork stood after a short run, for a profiler.
#[non_exhaustive]
pub struct Sample<'a> {
    /// A number that no other living fork has.
    pub fork: usize,
    /// The 30-bit PC.
    pub pc: u32,
    /// The length of the run.
    pub instructions: u64,
    pub time: Duration,
    pub(crate) monitor: &'a mut Monitor,
}

impl Sample<'_> {
    /// The word at a 30-bit address of the fork. Addresses 0 to 17 are the accumulators.
    pub fn read(&mut self, address: u32) -> Option<u64> {
        self.monitor.peek(ForkId::new(self.fork), address.into())
    }
}

pub(crate) type Sampler = Box<dyn FnMut(&mut Sample)>;

/// A DECsystem-20, ready to run one program.
pub struct Machine {
    monitor: Monitor,
    sampler: Option<Sampler>,
}

impl Machine {
    pub fn new(options: Options) -> Result<Self, StartError> {
        Ok(Self { monitor: Monitor::new(options)?, sampler: None })
    }

    /// What a console calls when input arrives.
    pub fn waker(&self) -> Waker {
        self.monitor.alarm.waker()
    }

    /// Has `sampler` called about every 20,000 instructions.
    pub fn sample_with(&mut self, sampler: impl FnMut(&mut Sample) + 'static) {
        self.sampler = Some(Box::new(sampler));
    }

    /// Has `watcher` called with the path of each host file, just before a guest reads it.
    pub fn watch_reads(&mut self, watcher: impl Fn(&Path) + 'static) {
        self.monitor.disk.watcher = Some(Box::new(watcher));
    }

    /// Runs a program to its end.
    pub fn run(
        mut self,
        program: Program,
        console: Box<dyn Console>,
    ) -> Result<Report, StartError> {
        let name = program.name.clone();
        let needed = SaveFile::parse(&program.bytes).map(|file| file.sections());
        let needed =
            needed.map_err(|source| StartError::SaveFile { name: name.clone(), source })?;
        if needed > self.monitor.options.sections {
            return Err(StartError::TooLarge { name, needed });
        }
        let refused = |failure: crate::failure::Failure| StartError::Refused {
            name,
            reason: failure.code().and_then(|code| code.message()).unwrap_or("it cannot start"),
        };
        let job = self.monitor.log_in(program, console).map_err(refused)?;
        let ending = self.monitor.run_until_end_of(job, self.sampler);
        let counts = (0..).zip(self.monitor.call_counts).filter(|&(_, count)| count > 0);
        let calls = counts.filter_map(|(number, count)| Some((call_name(number)?, count)));
        Ok(Report { ending, instructions: self.monitor.instructions, calls: calls.collect() })
    }
}
