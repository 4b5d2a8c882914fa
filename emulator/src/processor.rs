//! The processor as its host sees it.

use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::interpreter::Machine;
#[cfg(jit)]
use crate::jit::Jit;
use crate::memory::Memory;
use crate::stop::{Fault, Stop};
use crate::word::Word;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// The most instructions that run between two looks at the interrupt flag.
pub(crate) const SLICE: u64 = 1 << 16;

/// How instructions are carried out. The results are identical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// One instruction at a time.
    Interpreter,
    /// By translating hot code to the host's. Where the host has no JIT, the interpreter runs.
    Jit,
}

impl Engine {
    /// Whether this build has the engine on this host.
    pub fn is_available(self) -> bool {
        match self {
            Engine::Interpreter => true,
            #[cfg(jit)]
            Engine::Jit => Jit::is_supported(),
            #[cfg(not(jit))]
            Engine::Jit => false,
        }
    }
}

/// The fastest engine that is available.
impl Default for Engine {
    fn default() -> Engine {
        if Engine::Jit.is_available() { Engine::Jit } else { Engine::Interpreter }
    }
}

/// A KL10 in user mode, with its address space.
pub struct Processor {
    machine: Machine,
    engine: Engine,
    #[cfg(jit)]
    pub(crate) jit: Option<Jit>,
}

impl Processor {
    /// A processor whose accumulators, PC and flags are clear.
    pub fn new(memory: Memory, engine: Engine) -> Processor {
        Processor {
            machine: Machine::new(memory),
            engine,
            #[cfg(jit)]
            jit: (engine == Engine::Jit && engine.is_available()).then(Jit::default),
        }
    }

    /// Runs until something stops it, or for exactly `budget` instructions.
    ///
    /// To profile a guest, run it in short budgets and sample [`pc`](Self::pc) after each.
    pub fn run(&mut self, budget: u64) -> Stop {
        let end = self.machine.count.saturating_add(budget);
        while self.machine.count < end {
            if self.machine.take_interrupt() {
                return Stop::Interrupted;
            }
            if let Err(stop) = self.run_slice(end) {
                return stop;
            }
        }
        Stop::BudgetSpent
    }

    /// Runs about a [`SLICE`] of instructions, but never counts past `end`.
    fn run_slice(&mut self, end: u64) -> Result<(), Stop> {
        #[cfg(jit)]
        if let Some(jit) = &mut self.jit {
            return jit.run_slice(&mut self.machine, end);
        }
        self.machine.interpret(SLICE.min(end - self.machine.count))
    }

    /// The engine that was asked for.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The instructions completed so far. An XCT with its target counts as one.
    pub fn instructions(&self) -> u64 {
        self.machine.count
    }

    /// The address space.
    pub fn memory(&self) -> &Memory {
        &self.machine.memory
    }

    /// The address space, to change.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.machine.memory
    }

    /// The accumulator named by the low four bits of `n`.
    #[inline]
    pub fn ac(&self, n: usize) -> Word {
        self.machine.ac(n)
    }

    /// Sets the accumulator named by the low four bits of `n`.
    #[inline]
    pub fn set_ac(&mut self, n: usize, word: Word) {
        self.machine.set_ac(n, word);
    }

    /// The address of the next instruction.
    pub fn pc(&self) -> Address {
        self.machine.pc
    }

    /// Jumps.
    pub fn set_pc(&mut self, pc: Address) {
        self.machine.pc = pc;
    }

    /// The program flags.
    pub fn flags(&self) -> Flags {
        self.machine.flags
    }

    /// Replaces the program flags. [`Flags::USER`] stays set.
    pub fn set_flags(&mut self, flags: Flags) {
        self.machine.restore_flags(Word::from_halves(flags.bits(), 0));
    }

    /// Chooses whether an overflow stops with [`Stop::Overflow`], or only sets flags as at first.
    pub fn set_overflow_traps(&mut self, enabled: bool) {
        self.machine.traps_overflow = enabled;
    }

    /// Names the four words through which LUUOs outside section 0 trap.
    pub fn set_luuo_block(&mut self, block: Option<Address>) {
        self.machine.luuo_block = block;
    }

    /// Shares a flag that any thread may set to end [`run`](Self::run) with [`Stop::Interrupted`].
    pub fn set_interrupt_flag(&mut self, flag: Arc<AtomicBool>) {
        self.machine.interrupt = flag;
    }

    /// Reads an accumulator or memory, as the guest would.
    #[inline]
    pub fn read(&self, at: Location) -> Result<Word, Fault> {
        self.machine.read(at)
    }

    /// Writes an accumulator or memory, as the guest would.
    #[inline]
    pub fn write(&mut self, at: Location, word: Word) -> Result<(), Fault> {
        self.machine.write(at, word)
    }

    /// The effective address of an instruction, or of a local indirect word, found in `section`.
    pub fn effective_address(&self, word: Word, section: u32) -> Result<Location, Fault> {
        self.machine.effective_address(word, Address::in_section(section, 0))
    }

    /// LDB, through the byte pointer of any form at `pointer`.
    pub fn load_byte(&self, pointer: Location) -> Result<Word, Fault> {
        self.machine.load_byte(&self.machine.byte_pointer(pointer)?)
    }

    /// DPB, through the byte pointer at `pointer`.
    pub fn deposit_byte(&mut self, pointer: Location, byte: Word) -> Result<(), Fault> {
        self.machine.deposit_byte(&self.machine.byte_pointer(pointer)?, byte)
    }

    /// ILDB. After a fault nothing has changed.
    pub fn load_next_byte(&mut self, pointer: Location) -> Result<Word, Fault> {
        let next = self.machine.byte_pointer(pointer)?.incremented();
        let byte = self.machine.load_byte(&next)?;
        self.machine.store_byte_pointer(pointer, &next)?;
        Ok(byte)
    }

    /// IDPB. After a fault the pointer has not moved.
    pub fn deposit_next_byte(&mut self, pointer: Location, byte: Word) -> Result<(), Fault> {
        let next = self.machine.byte_pointer(pointer)?.incremented();
        self.machine.deposit_byte(&next, byte)?;
        self.machine.store_byte_pointer(pointer, &next)
    }

    /// Moves the byte pointer at `pointer` by `bytes` either way, as ADJBP computes it.
    pub fn adjust_byte_pointer(&mut self, pointer: Location, bytes: i64) -> Result<(), Fault> {
        let bytes = Word::from_signed(bytes).signed();
        let moved = self.machine.byte_pointer(pointer)?.adjusted(bytes);
        self.machine.store_byte_pointer(pointer, &moved.ok_or(Fault::BytePointer)?)
    }

    /// The bits in a byte of the pointer at `pointer`.
    pub fn byte_size(&self, pointer: Location) -> Result<u32, Fault> {
        Ok(self.machine.byte_pointer(pointer)?.size())
    }
}
