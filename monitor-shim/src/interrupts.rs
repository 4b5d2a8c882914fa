//! The software interrupt system.

use crate::failure::Outcome;
use crate::fields::{ADDRESS, Fields, RIGHT, SIGN, halves};
use crate::fork::{ForkId, Halt, Waiting};
use crate::job::JobId;
use crate::monitor::Monitor;
use crate::symbols::error::DBRKX1;
use crate::symbols::field::*;

pub const CHANNELS: u64 = 36;
const LEVELS: u64 = 3;

/// The bit that stands for a channel or a terminal code.
pub const fn bit(number: u64) -> u64 {
    SIGN >> number
}

/// The channels whose interrupts stop a fork that cannot take them.
const PANIC: u64 =
    bit(ICPOV) | bit(ICDAE) | bit(ICQTA) | bit(ICILI) | bit(ICIRD) | bit(ICIWR) | bit(ICMSE);

#[derive(Clone, Copy)]
pub struct Tables {
    pub levels: u64,
    pub channels: u64,
    /// Whether they are in XSIR's form.
    pub extended: bool,
}

/// An interrupt in progress.
pub struct Level {
    pub number: u64,
    /// The flags and PC that were stored, and the call that they were in.
    stored: (u64, u64),
    waiting: Option<Waiting>,
}

#[derive(Default)]
pub struct Interrupts {
    pub enabled: bool,
    pub tables: Option<Tables>,
    pub active: u64,
    pub pending: u64,
    /// The channels that the superior has reserved.
    pub reserved: u64,
    pub in_progress: Vec<Level>,
    /// The terminal codes that interrupt, those of them that are deferred, and their channels.
    pub terminal_codes: u64,
    pub deferred_codes: u64,
    pub terminal_channels: Vec<(u64, u64)>,
}

impl Interrupts {
    pub fn terminal_channel(&self, code: u64) -> Option<u64> {
        let assigned = self.terminal_channels.iter().rfind(|pair| pair.0 == code);
        assigned.filter(|_| self.terminal_codes.has(bit(code))).map(|pair| pair.1)
    }
}

impl Monitor {
    /// Asks for an interrupt on a channel.
    pub fn raise(&mut self, fork: ForkId, channel: u64) {
        let system = &mut self.forks[fork].interrupts;
        let active = system.active.has(bit(channel));
        if !(PANIC | system.reserved).has(bit(channel)) {
            system.pending |= system.active & bit(channel);
        } else if system.reserved.has(bit(channel))
            || !(active && system.enabled)
            || self.interrupt(fork, channel) != Ok(true)
        {
            self.halt(fork, Halt::Forced(channel));
        }
    }

    /// Starts the interrupts that are waiting and may be taken.
    #[inline]
    pub fn take_interrupts(&mut self, fork: ForkId) {
        let system = &self.forks[fork].interrupts;
        let pending = system.pending & system.active;
        if pending == 0 || !system.enabled {
            return;
        }
        for channel in (0..CHANNELS).filter(|&channel| pending.has(bit(channel))) {
            let taken = self.interrupt(fork, channel);
            if taken != Ok(false) {
                self.forks[fork].interrupts.pending &= !bit(channel);
            }
            if taken.is_err() {
                return self.halt(fork, Halt::Forced(channel));
            }
        }
    }

    /// Starts an interrupt, unless its level must wait. Fails if the fork is not ready for it.
    fn interrupt(&mut self, id: ForkId, channel: u64) -> Outcome<bool> {
        let tables = self.forks[id].interrupts.tables.ok_or(DBRKX1)?;
        let entry = self.read(id, tables.channels + channel)?;
        let (number, handler) = match tables.extended {
            true => (entry.field(SI_LEV), entry & ADDRESS),
            false => (entry.left(), tables.channels & !RIGHT | entry.right()),
        };
        let fork = &self.forks[id];
        if !(1..=LEVELS).contains(&number) {
            return Err(DBRKX1.into());
        } else if fork.interrupts.in_progress.last().is_some_and(|level| level.number <= number) {
            return Ok(false);
        }
        let (flags, pc) = (fork.flags(), fork.pc());
        let place = self.return_place(id, tables, number)?;
        if tables.extended {
            self.write(id, place, flags)?;
            self.write(id, place + 1, pc)?;
        } else {
            self.write(id, place, flags | pc.right())?;
        }
        let fork = &mut self.forks[id];
        let level = Level { number, stored: (flags, pc), waiting: fork.waiting.take() };
        fork.interrupts.in_progress.push(level);
        fork.set_flags(0);
        fork.jump(handler);
        Ok(true)
    }

    /// Where the PC is kept during an interrupt at a level.
    fn return_place(&mut self, fork: ForkId, tables: Tables, level: u64) -> Outcome<u64> {
        let entry = self.read(fork, tables.levels + level - 1)?;
        Ok(if tables.extended { entry & ADDRESS } else { tables.levels & !RIGHT | entry.right() })
    }

    /// Ends the latest interrupt, as DEBRK does.
    pub fn dismiss(&mut self, id: ForkId) -> Outcome {
        let system = &mut self.forks[id].interrupts;
        let (tables, level) = system.tables.zip(system.in_progress.pop()).ok_or(DBRKX1)?;
        let place = self.return_place(id, tables, level.number)?;
        let first = self.read(id, place)?;
        let pc = match tables.extended {
            true => self.read(id, place + 1)? & ADDRESS,
            false => level.stored.1 & !RIGHT | first.right(),
        };
        let (fork, flags) = (&mut self.forks[id], halves(first.left(), 0));
        fork.set_flags(flags);
        fork.jump(pc);
        fork.waiting = level.waiting.filter(|_| (flags, pc) == level.stored);
        Ok(())
    }

    /// The lowest running fork of a job that wants a terminal code, and its channel.
    pub fn taker_of(&self, job: JobId, code: u64) -> Option<(ForkId, u64)> {
        let forks = self.forks.iter().filter(|(id, fork)| fork.job == job && self.is_running(*id));
        let takers = forks.filter_map(|(id, f)| Some((id, f.interrupts.terminal_channel(code)?)));
        takers.max_by_key(|&(id, _)| self.lineage(id).count())
    }

    /// Tells a job's terminal which keys interrupt. Control-C and Control-T are the monitor's own
    /// if no fork wants them.
    pub fn update_terminal_codes(&mut self, id: JobId) {
        let forks = self.forks.iter().filter(|(n, fork)| fork.job == id && self.is_running(*n));
        let wanted = forks.fold(0, |codes, (_, fork)| codes | fork.interrupts.terminal_codes);
        let job = &mut self.jobs[id];
        job.terminal.set_interrupt_mask((wanted | bit(TICCC) | bit(TICCT)) & job.terminal_codes);
    }
}
