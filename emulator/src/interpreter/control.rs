//! Jumps that save or restore state, XCT and the local UUOs.

use super::addressing::LONGEST_CHAIN;
use super::moves::global_form;
use super::{Machine, Outcome, Trap};
use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::instruction::Instruction;
use crate::opcode::{Operation, jrst};
use crate::stop::{Fault, Stop};
use crate::word::Word;

/// Where an LUUO in section 0 is stored. The word after it is executed.
pub const LUUO_WORD: Location = Location::local(Address::new(0o40));

/// The flags that the accumulator field of a JFCL selects.
pub fn jfcl_flags(ac: usize) -> Flags {
    Flags::from_bits_retain((ac as u32) << 14)
}

impl Machine {
    /// What a subroutine call saves: the flags and PC in section 0, elsewhere the whole PC.
    #[inline(always)]
    pub(super) fn pc_word(&self) -> Word {
        match self.pc.section() {
            0 => Word::from_halves(self.flags.bits(), self.pc.offset()),
            _ => self.pc.word(),
        }
    }

    #[inline(always)]
    pub(super) fn call(&mut self, target: Address) {
        self.flags.remove(Flags::FIRST_PART_DONE);
        self.pc = target;
    }

    pub fn restore_flags(&mut self, word: Word) {
        self.flags = Flags::from_bits_truncate(word.left()) | Flags::USER;
    }

    #[inline(always)]
    pub(super) fn jrst(&mut self, instruction: Instruction, e: Location) -> Outcome {
        if instruction.ac() == jrst::JUMP {
            self.pc = e.address;
            return Ok(());
        }
        self.jrst_variant(instruction, e)
    }

    #[inline(never)]
    fn jrst_variant(&mut self, instruction: Instruction, e: Location) -> Outcome {
        match instruction.ac() {
            jrst::PORTAL => self.pc = e.address,
            jrst::JRSTF if self.pc.section() == 0 => {
                self.restore_flags(self.last_address_word(instruction.0)?);
                self.pc = e.address;
            }
            jrst::XJRSTF => {
                let [flags, pc] = self.read_pair(e)?;
                self.restore_flags(flags);
                self.pc = Address::from_word(pc);
            }
            jrst::SFM => self.write(e, Word::from_halves(self.flags.bits(), 0))?,
            jrst::XJRST => self.pc = Address::from_word(self.read(e)?),
            _ => return self.stop(Stop::Illegal(instruction)),
        }
        Ok(())
    }

    /// The last indirect word or index register in an address calculation in section 0.
    fn last_address_word(&self, mut word: Word) -> Result<Word, Fault> {
        let origin = Address::default();
        for _ in 0..LONGEST_CHAIN {
            match Instruction(word) {
                link if link.is_indirect() => {
                    word = self.read(self.index_local_word(word, origin))?
                }
                link if link.index() != 0 => return Ok(self.ac(link.index())),
                _ => return Ok(word),
            }
        }
        Err(Fault::Indirect(origin))
    }

    #[inline(always)]
    pub(super) fn jfcl(&mut self, ac: usize, e: Location) -> Outcome {
        self.jump_if(self.flags.intersects(jfcl_flags(ac)), e);
        self.flags.remove(jfcl_flags(ac));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jsr(&mut self, e: Location) -> Outcome {
        self.write(e, self.pc_word())?;
        self.call(e.plus(1).address);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jsp(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_ac(ac, self.pc_word());
        self.call(e.address);
        Ok(())
    }

    pub(super) fn jsa(&mut self, ac: usize, e: Location) -> Outcome {
        self.write(e, self.ac(ac))?;
        self.set_ac(ac, Word::from_halves(e.address.offset(), self.pc.offset()));
        self.pc = e.plus(1).address;
        Ok(())
    }

    pub(super) fn jra(&mut self, ac: usize, e: Location) -> Outcome {
        let saved = self.read(Location::local(self.pc.with_offset(self.ac(ac).left())))?;
        self.set_ac(ac, saved);
        self.pc = e.address;
        Ok(())
    }

    /// Follows a chain of XCTs and LUUOs by looping, since a guest can make it endless.
    pub(super) fn xct(&mut self, mut at: Location) -> Outcome {
        for _ in 0..LONGEST_CHAIN {
            let instruction = Instruction(self.read(at)?);
            at = match instruction.opcode().operation {
                Operation::Xct => self.effective_address(instruction.0, at.address)?,
                Operation::Luuo if self.pc.section() == 0 => {
                    let e = self.effective_address(instruction.0, at.address)?;
                    self.store_luuo(instruction, e)?
                }
                _ => {
                    return self
                        .execute_any(instruction, at.address)
                        .map(drop)
                        .ok_or(Trap::Stopped);
                }
            };
        }
        Err(Fault::Indirect(at.address).into())
    }

    pub(super) fn luuo(&mut self, instruction: Instruction, e: Location) -> Outcome {
        if self.pc.section() == 0 {
            let handler = self.store_luuo(instruction, e)?;
            return self.xct(handler);
        }
        let Some(block) = self.luuo_block.map(Location::global) else {
            return self.stop(Stop::Muuo { instruction, address: e });
        };
        let handler = self.read(block.plus(3))?;
        let operation = instruction.0.with_field(13, 17, 0).left();
        self.write(block, Word::from_halves(self.flags.bits(), operation))?;
        self.write_pair(block.plus(1), [self.pc.word(), global_form(e).word()])?;
        self.pc = Address::from_word(handler);
        Ok(())
    }

    /// Returns the place of the instruction that handles it.
    fn store_luuo(&mut self, instruction: Instruction, e: Location) -> Result<Location, Fault> {
        self.write(LUUO_WORD, instruction.0.with_field(13, 35, e.address.offset().into()))?;
        Ok(LUUO_WORD.plus(1))
    }
}
