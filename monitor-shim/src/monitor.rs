//! The state of the whole machine, and the beginning and end of jobs and forks.

use std::path::Path;
use std::time::Duration;

use crate::alarm::Alarm;
use crate::clock::Clock;
use crate::disk::folders::{BUILT_IN, Directory, USER};
use crate::disk::spec::{QUOTE, is_plain};
use crate::disk::{Disk, STRUCTURE};
use crate::failure::{Outcome, require};
use crate::fields::sixbit;
use crate::fork::{Fork, ForkId, Halt};
use crate::jfn::{Closing, Jfn};
use crate::job::{Job, JobId};
use crate::logical_names::LogicalNames;
use crate::machine::{Ending, Options, Program, StartError};
use crate::memory::Copies;
use crate::symbols::error::CFRKX3;
use crate::symbols::field::{FHSLF, ICIFT};
use crate::table::Table;
use crate::terminal::Console;

pub const MOST_FORKS: u64 = 64;
/// Call numbers have nine bits.
pub const CALL_NUMBERS: usize = 0o1000;

/// An interrupt that TIMER has ordered.
pub struct Timer {
    pub due: Duration,
    pub fork: ForkId,
    pub channel: u64,
}

pub struct Monitor {
    pub options: Options,
    pub clock: Clock,
    pub alarm: Alarm,
    pub disk: Disk,
    /// The login directory.
    pub home: Directory,
    pub system_names: LogicalNames,
    pub jobs: Table<Job>,
    pub forks: Table<Fork>,
    pub copies: Copies,
    pub timers: Vec<Timer>,
    /// The clock's busy time when the running fork began its turn.
    pub turn_began: Duration,
    pub instructions: u64,
    pub call_counts: [u64; CALL_NUMBERS],
}

impl Monitor {
    pub fn new(mut options: Options) -> Result<Self, StartError> {
        let mut disk = Disk::default();
        let mut open = |name: &str, path: &Path| {
            let refused = |source| StartError::Folder { path: path.to_owned(), source };
            disk.folders.open(name, path).map_err(refused)
        };
        let home = open(USER, &options.folder)?;
        let mut system_names = LogicalNames::default();
        for (given, folder) in &options.logical_names {
            let name = given.trim_end_matches(':').to_ascii_uppercase();
            if name.is_empty() || !name.bytes().all(is_plain) {
                return Err(StartError::LogicalName(given.clone()));
            }
            let directory = open(if name == "SYS" { "SUBSYS" } else { &name }, folder)?;
            system_names.extend(&name, &format!("{STRUCTURE}:<{}>", directory.name));
        }
        for name in ["SYS", "SYSTEM"] {
            system_names.extend(name, &format!("{STRUCTURE}:<{BUILT_IN}>"));
        }
        options.named_paths.iter().for_each(|path| disk.folders.allow(&options.folder.join(path)));
        // The user's number is that of the first directory.
        disk.folders.number(&home);
        disk.built_in = std::mem::take(&mut options.built_in);
        Ok(Self {
            clock: Clock::new(options.clock),
            alarm: Alarm::new(),
            options,
            disk,
            home,
            system_names,
            jobs: Table::default(),
            forks: Table::default(),
            copies: Copies::default(),
            timers: Vec::new(),
            turn_began: Duration::ZERO,
            instructions: 0,
            call_counts: [0; CALL_NUMBERS],
        })
    }

    /// Makes a job whose top fork runs `program`.
    pub fn log_in(&mut self, program: Program, console: Box<dyn Console>) -> Outcome<JobId> {
        let id = self.jobs.next_id();
        let top = self.create_fork(id, None)?;
        let mut job = Job::new(top, console, self.home.clone(), self.clock.uptime());
        let stem = Path::new(&program.name).file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.to_ascii_uppercase();
        job.rescan = command_line(&name, &program.arguments);
        (job.program_name, job.subsystem_name) = (sixbit(&name), sixbit(&name));
        self.jobs.insert(id, job);
        let started = self.load_program(top, program).and_then(|()| self.start_at_entry(top, 0));
        started.map(|()| id).inspect_err(|_| self.remove_job(id))
    }

    /// Kills the forks of a job and closes its files. The job stays, for its ending to be read.
    pub fn log_out(&mut self, id: JobId, ending: Ending) {
        if self.jobs[id].ending.is_some() {
            return;
        }
        let closing = if ending == Ending::Exited(0) { Closing::Keep } else { Closing::Abort };
        self.jobs[id].ending = Some(ending);
        self.remove_forks(self.jobs[id].top, closing);
        for jfn in self.jobs[id].jfns.select(|_| true) {
            self.close_at_the_end(id, jfn, closing);
        }
        self.jobs[id].terminal.flush();
    }

    pub fn remove_job(&mut self, id: JobId) {
        self.log_out(id, Ending::Interrupted);
        self.jobs.remove(id);
    }

    pub fn create_fork(&mut self, job: JobId, superior: Option<ForkId>) -> Outcome<ForkId> {
        require((self.forks.values().count() as u64) < MOST_FORKS, CFRKX3)?;
        // Programs index tables by handle, so inferiors get the lowest.
        let first = if superior.is_some() { 1 } else { MOST_FORKS };
        let unused = |handle: &u64| self.fork_with_handle(job, *handle).is_none();
        let handle = (FHSLF + first..).find(unused).ok_or(CFRKX3)?;
        let mut fork = Fork::new(job, handle, &self.options).map_err(|_| CFRKX3)?;
        if let Some(above) = superior {
            (fork.superior, fork.primary) = (superior, self.forks[above].primary);
        }
        let id = self.forks.next_id();
        self.forks.insert(id, fork);
        Ok(id)
    }

    pub fn fork_with_handle(&self, job: JobId, handle: u64) -> Option<ForkId> {
        let mut forks = self.forks.iter();
        forks.find(|(_, fork)| fork.job == job && fork.handle == handle).map(|(id, _)| id)
    }

    /// A fork, its superior, and so on to the top.
    pub fn lineage(&self, fork: ForkId) -> impl Iterator<Item = ForkId> {
        std::iter::successors(Some(fork), |&fork| self.forks[fork].superior)
    }

    pub fn inferiors(&self, fork: ForkId) -> Vec<ForkId> {
        self.forks.select(|other| other.superior == Some(fork))
    }

    /// A fork and all below it, each before its inferiors.
    pub fn family(&self, fork: ForkId) -> Vec<ForkId> {
        let below = self.inferiors(fork).into_iter().flat_map(|inferior| self.family(inferior));
        std::iter::once(fork).chain(below).collect()
    }

    pub fn is_frozen(&self, fork: ForkId) -> bool {
        self.lineage(fork).any(|fork| self.forks[fork].frozen)
    }

    pub fn is_running(&self, fork: ForkId) -> bool {
        self.forks.get(fork).is_some_and(|state| state.halt.is_none()) && !self.is_frozen(fork)
    }

    /// Stops a fork and tells its superior.
    pub fn halt(&mut self, id: ForkId, halt: Halt) {
        let fork = &mut self.forks[id];
        fork.halt = Some(halt);
        if let Some(superior) = fork.superior {
            self.raise(superior, ICIFT);
        }
    }

    pub fn kill(&mut self, fork: ForkId) {
        self.remove_forks(fork, Closing::Abort);
    }

    fn remove_forks(&mut self, root: ForkId, closing: Closing) {
        let (job, family) = (self.forks[root].job, self.family(root));
        family.iter().for_each(|&fork| self.abandon_memory(fork));
        for jfn in self.jobs[job].jfns.select(|jfn| family.contains(&jfn.owner)) {
            if self.jobs[job].jfns[jfn].is_mapped() {
                let top = self.jobs[job].top;
                let Jfn { owner, lingering, .. } = &mut self.jobs[job].jfns[jfn];
                (*owner, *lingering) = (top, true);
            } else {
                self.close_at_the_end(job, jfn, closing);
            }
        }
        self.release_lingering(job);
        self.timers.retain(|timer| !family.contains(&timer.fork));
        for fork in family {
            self.forks.remove(fork);
        }
    }
}

fn command_line(name: &str, arguments: &[String]) -> Vec<u8> {
    let quoted = |argument: &str| argument.replace(' ', &format!("{} ", QUOTE as char));
    let words: Vec<_> =
        [name].into_iter().chain(arguments.iter().map(|a| &**a)).map(quoted).collect();
    (words.join(" ") + "\n").into_bytes()
}
