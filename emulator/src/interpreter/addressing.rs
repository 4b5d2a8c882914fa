//! Effective addresses and operands.

use super::Machine;
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::opcode::Mode;
use crate::stop::Fault;
use crate::word::{Word, signed_half};

/// A chain of indirect words or of XCTs this long is taken to be endless.
pub const LONGEST_CHAIN: u32 = 1 << 19;

/// Whether an index register or a stack pointer holds a global address, outside section 0.
#[inline(always)]
pub fn is_global_pointer(word: Word) -> bool {
    !word.is_negative() && word.field(6, 17) != 0
}

impl Machine {
    #[inline(always)]
    pub fn read(&self, at: Location) -> Result<Word, Fault> {
        match at.accumulator() {
            Some(n) => Ok(self.ac(n)),
            None => self.memory.read(at.address),
        }
    }

    #[inline(always)]
    pub fn write(&mut self, at: Location, word: Word) -> Result<(), Fault> {
        match at.accumulator() {
            Some(n) => self.set_ac(n, word),
            None => self.memory.write(at.address, word)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn read_pair(&self, at: Location) -> Result<[Word; 2], Fault> {
        Ok([self.read(at)?, self.read(at.plus(1))?])
    }

    #[inline(always)]
    pub(super) fn write_pair(&mut self, at: Location, words: [Word; 2]) -> Result<(), Fault> {
        self.write(at, words[0])?;
        self.write(at.plus(1), words[1])
    }

    /// The memory operand of an instruction, or `0,,E` if it is immediate.
    #[inline(always)]
    pub(super) fn operand(&self, mode: Mode, e: Location) -> Result<Word, Fault> {
        match mode {
            Mode::Immediate => Ok(Word::from_halves(0, e.address.offset())),
            _ => self.read(e),
        }
    }

    /// Stores the result of an arithmetic or Boolean instruction.
    #[inline(always)]
    pub(super) fn store(
        &mut self,
        mode: Mode,
        ac: usize,
        e: Location,
        result: Word,
    ) -> Result<(), Fault> {
        if matches!(mode, Mode::Memory | Mode::Both) {
            self.write(e, result)?;
        }
        if mode != Mode::Memory {
            self.set_ac(ac, result);
        }
        Ok(())
    }

    /// The effective address of an instruction or local indirect word from the section of `origin`.
    #[inline(always)]
    pub fn effective_address(&self, word: Word, origin: Address) -> Result<Location, Fault> {
        let location = self.index_local_word(word, origin);
        if Instruction(word).is_indirect() { self.indirect(location) } else { Ok(location) }
    }

    /// The effective address of an indirect word of either format, found at `origin`.
    pub(super) fn follow(&self, word: Word, origin: Address) -> Result<Location, Fault> {
        let (location, is_indirect) = self.index_indirect_word(word, origin)?;
        if is_indirect { self.indirect(location) } else { Ok(location) }
    }

    #[inline(never)]
    fn indirect(&self, mut at: Location) -> Result<Location, Fault> {
        for _ in 0..LONGEST_CHAIN {
            let (next, is_indirect) = self.index_indirect_word(self.read(at)?, at.address)?;
            if !is_indirect {
                return Ok(next);
            }
            at = next;
        }
        Err(Fault::Indirect(at.address))
    }

    #[inline(always)]
    pub(super) fn index_local_word(&self, word: Word, origin: Address) -> Location {
        let (x, y) = (Instruction(word).index(), word.right());
        if x == 0 {
            return Location::local(origin.with_offset(y));
        }
        let index = self.ac(x);
        if origin.section() != 0 && is_global_pointer(index) {
            Location::global(Address::from_word(index).add_global(signed_half(y)))
        } else {
            Location::local(origin.with_offset(index.right() + y))
        }
    }

    /// One step of indirection: where a word leads, and whether that is another indirect word.
    #[inline(always)]
    fn index_indirect_word(&self, word: Word, origin: Address) -> Result<(Location, bool), Fault> {
        if origin.section() == 0 || word.field(0, 1) == 0b10 {
            return Ok((self.index_local_word(word, origin), Instruction(word).is_indirect()));
        }
        if word.is_negative() {
            return Err(Fault::Indirect(origin));
        }
        let index = match word.field(2, 5) {
            0 => Word::ZERO,
            x => self.ac(x as usize),
        };
        Ok((Location::global(Address::from_word(word.wrapping_add(index))), word.bit(1)))
    }
}
