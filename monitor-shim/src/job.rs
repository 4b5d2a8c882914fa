//! A job: a terminal, a tree of forks, and the files that they share.

use std::time::Duration;

use crate::disk::folders::Directory;
use crate::fields::ONES;
use crate::fork::ForkId;
use crate::jfn::Jfn;
use crate::logical_names::LogicalNames;
use crate::machine::Ending;
use crate::table::{Id, Table};
use crate::terminal::{Console, Terminal};

pub type JobId = Id<Job>;

pub struct Job {
    pub top: ForkId,
    pub terminal: Terminal,
    pub jfns: Table<Jfn>,
    pub connected: Directory,
    pub logical_names: LogicalNames,
    pub rescan: Vec<u8>,
    /// In SIXBIT.
    pub program_name: u64,
    pub subsystem_name: u64,
    /// The terminal codes that may interrupt at all.
    pub terminal_codes: u64,
    /// The machine's uptime at login.
    pub started: Duration,
    pub run_time: Duration,
    pub ending: Option<Ending>,
}

impl Job {
    pub fn new(top: ForkId, console: Box<dyn Console>, home: Directory, now: Duration) -> Self {
        Self {
            top,
            terminal: Terminal::new(console),
            jfns: Table::default(),
            connected: home,
            logical_names: LogicalNames::default(),
            rescan: Vec::new(),
            program_name: 0,
            subsystem_name: 0,
            terminal_codes: ONES,
            started: now,
            run_time: Duration::ZERO,
            ending: None,
        }
    }
}

/// The number of a job, which is also that of its terminal.
pub fn number(job: JobId) -> u64 {
    job.number() as u64 + 1
}
