//! A fork: a processor, its address space, and what the monitor keeps for it.

use std::any::Any;
use std::io;
use std::time::Duration;

use dec20_emulator::{Address, Flags, Memory, Processor};

use crate::failure::{ErrorCode, Wait};
use crate::fields::{Fields, halves};
use crate::interrupts::Interrupts;
use crate::job::JobId;
use crate::machine::Options;
use crate::memory::Map;
use crate::save_file::EntryVector;
use crate::symbols::field::{CTTRM, SC_CTC, SC_GTB, SC_LOG, SC_MPP, SC_SCT, SC_SDV, SC_SUP};
use crate::table::Id;

pub type ForkId = Id<Fork>;

/// What an ordinary user's programs may do.
pub const CAPABILITIES: u64 = SC_CTC | SC_GTB | SC_LOG | SC_MPP | SC_SDV | SC_SCT | SC_SUP;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// By HALTF or HFORK, or never started.
    Voluntary,
    /// By an interrupt on this channel that it could not take.
    Forced(u64),
}

/// A call that has to wait. The PC is after it.
pub struct Waiting {
    pub number: u32,
    pub wait: Wait,
    /// Whatever its handler keeps between tries.
    pub partial: Option<Box<dyn Any>>,
}

/// What the latest trap was about.
#[derive(Clone, Copy, Debug, Default)]
pub struct TrapWords {
    pub address: u64,
    pub write: bool,
    /// The latest instruction that was illegal, or call that failed.
    pub instruction: u64,
}

/// A program that the monitor merges into a fork to answer some calls, as SCVEC sets it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Package {
    /// `length,,address`; 0 until the package is needed, or -1 if it is forbidden.
    pub vector: u64,
    /// `where the UUO goes,,where the PC goes`.
    pub places: u64,
}

pub struct Fork {
    pub job: JobId,
    /// Its handle, which is the same for all the forks of the job.
    pub handle: u64,
    pub superior: Option<ForkId>,
    pub processor: Processor,
    pub map: Map,
    pub halt: Option<Halt>,
    pub frozen: bool,
    pub waiting: Option<Waiting>,
    pub interrupts: Interrupts,
    pub entry: EntryVector,
    pub data_vectors: Vec<u64>,
    /// `input,,output`.
    pub primary: u64,
    pub last_error: Option<ErrorCode>,
    pub trap: TrapWords,
    /// The blocks of SWTRP: for arithmetic overflow, LUUOs and pushdown overflow.
    pub trap_blocks: [u64; 3],
    /// PA1050 for TOPS-10's calls and RMS for its own, by XSSEV's codes.
    pub packages: [Package; 2],
    pub enabled_capabilities: u64,
    /// PRARG's block.
    pub arguments: Vec<u64>,
    pub exit_status: u8,
    pub run_time: Duration,
}

impl Fork {
    pub fn new(job: JobId, handle: u64, options: &Options) -> io::Result<Self> {
        Ok(Self {
            job,
            handle,
            superior: None,
            processor: Processor::new(Memory::new(options.sections)?, options.engine),
            map: Map::default(),
            halt: Some(Halt::Voluntary),
            frozen: false,
            waiting: None,
            interrupts: Interrupts::default(),
            entry: EntryVector::default(),
            data_vectors: Vec::new(),
            primary: halves(CTTRM, CTTRM),
            last_error: None,
            trap: TrapWords::default(),
            trap_blocks: [0; 3],
            packages: Default::default(),
            enabled_capabilities: CAPABILITIES & !SC_CTC,
            arguments: Vec::new(),
            exit_status: 0,
            run_time: Duration::ZERO,
        })
    }

    pub fn pc(&self) -> u64 {
        self.processor.pc().bits().into()
    }

    pub fn jump(&mut self, address: u64) {
        self.processor.set_pc(Address::new(address as u32));
    }

    pub fn skip(&mut self, words: i32) {
        self.processor.set_pc(self.processor.pc().add_local(words));
    }

    /// The flags, in the left half. Within a call they do not say user mode.
    pub fn flags(&self) -> u64 {
        let mut flags = self.processor.flags();
        flags.set(Flags::USER, self.waiting.is_none());
        halves(flags.bits().into(), 0)
    }

    pub fn set_flags(&mut self, word: u64) {
        self.processor.set_flags(Flags::from_bits_truncate(word.left() as u32));
    }

    /// Goes on at `address`. A call in progress goes on too, if these are its own PC and flags.
    pub fn start(&mut self, flags: u64, address: u64) {
        if (flags.left(), address) != (self.flags().left(), self.pc()) {
            self.waiting = None;
        }
        self.set_flags(flags);
        self.jump(address);
        self.halt = None;
    }
}
