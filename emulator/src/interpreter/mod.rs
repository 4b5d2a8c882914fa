//! The interpreter, which defines the processor. Each file holds a family of instructions.
//!
//! An instruction makes every reference that can fault before it changes an accumulator or a flag,
//! so that it can be run again. Those that move many words keep their progress as the KL10 does.

pub mod addressing;
mod blocks;
pub mod byte_pointer;
mod bytes;
mod comparisons;
mod control;
mod dispatch;
mod extend;
mod float;
mod integers;
mod moves;
mod shifts;
mod stack;
#[cfg(test)]
mod tests;

#[cfg(jit)]
pub use {control::LUUO_WORD, control::jfcl_flags, moves::global_form, shifts::shift_count};

use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::instruction::Instruction;
use crate::memory::{Memory, Window};
use crate::stop::{Fault, Stop};
use crate::word::Word;
use dispatch::handlers_at;
use std::hint::cold_path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Ends an instruction abnormally. It fits a register, which a [`Stop`] does not.
#[derive(Clone, Copy)]
pub enum Trap {
    Fault(Fault),
    /// See [`Machine::stop`].
    Stopped,
}

impl From<Fault> for Trap {
    #[inline]
    fn from(fault: Fault) -> Trap {
        Trap::Fault(fault)
    }
}

pub type Outcome<T = ()> = Result<T, Trap>;

/// The state that a program can see.
pub struct Machine {
    pub acs: [Word; 16],
    /// While an instruction runs, the address of the one after it.
    pub pc: Address,
    pub flags: Flags,
    pub count: u64,
    pub traps_overflow: bool,
    pub luuo_block: Option<Address>,
    pub memory: Memory,
    pub interrupt: Arc<AtomicBool>,
    stopped_by: Stop,
}

impl Machine {
    pub fn new(memory: Memory) -> Machine {
        Machine {
            acs: [Word::ZERO; 16],
            pc: Address::default(),
            flags: Flags::USER,
            count: 0,
            traps_overflow: false,
            luuo_block: None,
            memory,
            interrupt: Arc::default(),
            stopped_by: Stop::BudgetSpent,
        }
    }

    /// Runs `budget` instructions.
    pub fn interpret(&mut self, budget: u64) -> Result<(), Stop> {
        self.interpret_while(budget, |_, _| true)
    }

    /// The same, but after each one `go_on` is given its address and the next, and may end the run.
    #[inline(always)]
    pub fn interpret_while(
        &mut self,
        budget: u64,
        mut go_on: impl FnMut(Address, Address) -> bool,
    ) -> Result<(), Stop> {
        let (mut pc, mut left) = (self.pc, budget);
        let (mut code, mut handlers) = (Window::default(), handlers_at(pc));
        while left > 0 {
            let next = if let Some(word) = self.memory.read_through(&code, pc) {
                handlers[Instruction(word).code()](self, Instruction(word), pc)
            } else {
                cold_path();
                (code, handlers) = (self.memory.window_on(pc), handlers_at(pc));
                self.step(pc)
            };
            let Some(next) = next else {
                self.count += budget - left;
                return Err(self.settle(pc));
            };
            left -= 1;
            if !go_on(std::mem::replace(&mut pc, next), next) {
                break;
            }
        }
        self.count += budget - left;
        Ok(())
    }

    /// Runs one instruction, without counting it. After None, [`Machine::settle`] says why.
    #[inline(always)]
    pub fn step(&mut self, pc: Address) -> Option<Address> {
        match self.read(Location::local(pc)).map(Instruction) {
            Ok(instruction) => handlers_at(pc)[instruction.code()](self, instruction, pc),
            Err(fault) => self.trap(fault.into()),
        }
    }

    #[inline(always)]
    fn trap(&mut self, trap: Trap) -> Option<Address> {
        cold_path();
        if let Trap::Fault(fault) = trap {
            self.stopped_by = Stop::Fault(fault);
        }
        None
    }

    /// Counts the instruction at `pc` that trapped, or else goes back to it.
    #[cold]
    pub fn settle(&mut self, pc: Address) -> Stop {
        let stop = self.stopped_by;
        match stop {
            Stop::Fault(_) | Stop::Illegal(_) | Stop::Interrupted => self.pc = pc,
            _ => self.count += 1,
        }
        stop
    }

    /// Whether the interrupt flag was set. It is left clear.
    #[inline]
    pub fn take_interrupt(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed) && self.interrupt.swap(false, Ordering::Acquire)
    }

    /// Comes first in each instruction that may be slow, since a slice of them would be very slow.
    fn allow_interrupt(&mut self) -> Outcome {
        if self.take_interrupt() { self.stop(Stop::Interrupted) } else { Ok(()) }
    }

    #[inline(always)]
    fn stop<T>(&mut self, why: Stop) -> Outcome<T> {
        cold_path();
        self.stopped_by = why;
        Err(Trap::Stopped)
    }

    /// Sets flags, as the last act of an instruction.
    #[inline(always)]
    fn raise(&mut self, flags: Flags) -> Outcome {
        self.flags |= flags;
        if flags.contains(Flags::OVERFLOW) && self.traps_overflow {
            return self.stop(Stop::Overflow(flags));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn ac(&self, n: usize) -> Word {
        self.acs[n % 16]
    }

    #[inline(always)]
    pub fn set_ac(&mut self, n: usize, word: Word) {
        self.acs[n % 16] = word;
    }

    #[inline(always)]
    fn ac_pair(&self, n: usize) -> [Word; 2] {
        [self.ac(n), self.ac(n + 1)]
    }

    #[inline(always)]
    fn set_acs<const N: usize>(&mut self, first: usize, words: [Word; N]) {
        for (n, word) in words.into_iter().enumerate() {
            self.set_ac(first + n, word);
        }
    }

    #[inline(always)]
    fn skip_if(&mut self, condition: bool) {
        if condition {
            self.pc = self.pc.add_local(1);
        }
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, target: Location) {
        if condition {
            self.pc = target.address;
        }
    }
}
