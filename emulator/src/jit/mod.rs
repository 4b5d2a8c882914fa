//! The JIT: it interprets until code is hot, then translates it to x86-64. See docs/jit.md.

#![allow(clippy::useless_conversion, reason = "dynasm! converts each register that it is given")]

mod cache;
mod frame;
mod heat;
mod plan;
mod runtime;
mod sites;
mod tables;
#[cfg(test)]
mod tests;
mod translate;
mod x64;

use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::interpreter::Machine;
use crate::interpreter::addressing::is_global_pointer;
use crate::memory::watch::Change;
use crate::processor::SLICE;
use crate::stop::Stop;
use cache::{Cache, Entry};
use heat::Heat;
use plan::Planner;
use runtime::Exit;
use sites::Sites;
use translate::{LONGEST_REGION, Mark};

/// Translated code may run this far past its fuel, so the interpreter ends each budget.
const OVERRUN: u64 = 2 * LONGEST_REGION as u64 + 16;

/// Looking for a better plan costs about as much as translating this many instructions.
const REVIEW_INTERVAL: u64 = 50;

/// When the JIT acts. Tests make it act sooner.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// The instructions that are interpreted before anything is set up.
    pub delay: u64,
    /// The jumps to an address that make it hot.
    pub threshold: u16,
    pub cache_bytes: usize,
    /// How many instructions must run under a plan, for each one translated, before it may change.
    pub plan_tenure: u64,
    /// Whether to decode an index with the PEXT instruction.
    pub uses_pext: bool,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            delay: 200_000,
            threshold: 64,
            cache_bytes: 32 << 20,
            plan_tenure: 20_000,
            uses_pext: *plan::HAS_FAST_PEXT,
        }
    }
}

#[derive(Default)]
pub struct Jit {
    tuning: Tuning,
    state: State,
}

#[derive(Default)]
enum State {
    #[default]
    Waiting,
    Running(Box<Dispatcher>),
    /// The host would not give executable memory, or guard the guest's.
    Refused,
}

impl Jit {
    pub fn is_supported() -> bool {
        is_x86_feature_detected!("avx")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
    }

    /// Runs about a [`SLICE`] of instructions, but never counts past `end`.
    pub fn run_slice(&mut self, machine: &mut Machine, end: u64) -> Result<(), Stop> {
        if machine.count < self.tuning.delay {
            return machine.interpret(end.min(self.tuning.delay) - machine.count);
        }
        if matches!(&self.state, State::Running(old) if !old.cache.belongs_to(&mut machine.memory))
        {
            self.state = State::Waiting;
        }
        if !machine.memory.mapping().guard() {
            self.state = State::Refused;
        } else if let State::Waiting = self.state {
            self.state =
                Dispatcher::new(self.tuning, machine).map_or(State::Refused, State::Running);
        }
        match &mut self.state {
            State::Running(dispatcher) => dispatcher.run_slice(machine, end),
            _ => machine.interpret(SLICE.min(end - machine.count)),
        }
    }
}

/// Passes control between the interpreter and translated code.
struct Dispatcher {
    tuning: Tuning,
    cache: Cache,
    heat: Heat,
    sites: Sites,
    planner: Planner,
    /// The instruction count when the plan was adopted.
    planned_at: u64,
    reviewed_at: u64,
    /// A slice goes on across stops, so that samples fall evenly however often the guest stops.
    slice_end: u64,
    #[cfg(test)]
    entries: u64,
}

impl Dispatcher {
    fn new(tuning: Tuning, machine: &mut Machine) -> std::io::Result<Box<Dispatcher>> {
        let planner = Planner::new(tuning.uses_pext);
        let cache = Cache::new(tuning.cache_bytes, planner.propose(machine), &mut machine.memory)?;
        let (heat, sites) = (Heat::new(tuning.threshold), Sites::default());
        Ok(Box::new(Dispatcher {
            tuning,
            cache,
            heat,
            sites,
            planner,
            planned_at: machine.count,
            reviewed_at: machine.count,
            slice_end: machine.count + SLICE,
            #[cfg(test)]
            entries: 0,
        }))
    }

    fn run_slice(&mut self, machine: &mut Machine, end: u64) -> Result<(), Stop> {
        while machine.count < self.slice_end {
            if end - machine.count <= OVERRUN {
                return machine.interpret(end - machine.count);
            }
            let stretch = self.slice_end.min(end - OVERRUN) - machine.count;
            match self.entry(machine) {
                Some(entry) => self.run(machine, entry, stretch)?,
                None => self.heat.interpret(machine, stretch)?,
            }
        }
        self.slice_end = machine.count + SLICE;
        self.review_plan(machine);
        if machine.pc.section() != 0 {
            ask_for_large_pages(machine);
        }
        Ok(())
    }

    /// The code for the PC, if it is hot, once everything stale has been discarded.
    fn entry(&mut self, machine: &mut Machine) -> Option<Entry> {
        while let Some(change) = machine.memory.take_change() {
            let (Change::Stored(word) | Change::Replaced(word)) = change;
            self.cache.invalidate(word, &mut machine.memory);
            self.heat.cool(word);
            match change {
                Change::Stored(_) => self.sites.note_store(word),
                Change::Replaced(_) => self.sites.forget(word),
            }
        }
        let pc = machine.pc;
        if machine.flags.contains(Flags::FIRST_PART_DONE) || !self.heat.arrive(pc) {
            return None;
        }
        if !self.cache.plan().holds(machine) || !self.cache.plan().suits(machine) {
            self.planner.learn(self.cache.plan(), machine);
            self.replan(machine);
        }
        if let Some(entry) = self.cache.entry(pc) {
            return Some(entry);
        }
        if machine.read(Location::local(pc)).is_err() {
            self.heat.cool(pc);
            return None;
        }
        if self.cache.is_full() {
            self.sites = Sites::default();
            self.replan(machine);
        }
        Some(self.cache.translate(machine, &mut self.heat, &self.sites))
    }

    fn run(&mut self, machine: &mut Machine, entry: Entry, fuel: u64) -> Result<(), Stop> {
        #[cfg(test)]
        {
            self.entries += 1;
        }
        let (exit, left) = self.cache.run(machine, entry, fuel as i64);
        machine.count = (machine.count + fuel).wrapping_add_signed(-left);
        match exit {
            Exit::Jump(pc) => machine.pc = pc,
            Exit::Failure(place) => return self.recover(machine, self.cache.mark_at(place)),
            Exit::Trap(pc) => {
                machine.count -= 1;
                return Err(machine.settle(pc));
            }
        }
        Ok(())
    }

    /// Interprets an instruction that translated code could not do, and learns from it.
    fn recover(&mut self, machine: &mut Machine, mark: Mark) -> Result<(), Stop> {
        machine.pc = mark.pc;
        machine.count = machine.count.wrapping_add_signed(mark.uncounted.into());
        machine.flags.set(Flags::FIRST_PART_DONE, mark.is_second_part);
        let watch_limit = machine.memory.mapping().scratch()[frame::WATCH_LIMIT];
        let hints = self.sites.observe(machine, watch_limit as u32);
        machine.interpret(1)?;
        if self.sites.note_failure(mark.pc, hints, machine.count) {
            self.cache.invalidate(mark.pc, &mut machine.memory);
        }
        Ok(())
    }

    fn review_plan(&mut self, machine: &mut Machine) {
        if let Some(entry) = self.cache.entry(machine.pc) {
            self.planner.sample(self.cache.uses(entry));
        }
        if machine.count - self.planned_at > self.cache.size * self.tuning.plan_tenure
            && machine.count - self.reviewed_at > REVIEW_INTERVAL * self.tuning.plan_tenure
        {
            self.reviewed_at = machine.count;
            if self.planner.prefers(&self.planner.propose(machine), self.cache.plan()) {
                self.replan(machine);
            }
        }
    }

    fn replan(&mut self, machine: &mut Machine) {
        self.cache.reset(self.planner.propose(machine), &mut machine.memory);
        self.planned_at = machine.count;
    }
}

/// A pointer into the upper half of a section suggests that the section is being filled, as a heap
/// is. It and the next are then worth a large host page each, which saves faults and TLB misses.
fn ask_for_large_pages(machine: &mut Machine) {
    for pointer in machine.acs.into_iter().filter(|&word| is_global_pointer(word) && word.bit(18)) {
        let section = Address::from_word(pointer).section();
        machine.memory.mapping().prefer_large_pages(section);
    }
}
