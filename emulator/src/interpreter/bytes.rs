//! The byte instructions.

use super::byte_pointer::{BytePointer, Form};
use super::integers::NO_DIVIDE;
use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::stop::Fault;
use crate::word::Word;

impl Machine {
    #[inline(always)]
    pub fn byte_pointer(&self, at: Location) -> Result<BytePointer, Fault> {
        BytePointer::new(self.read(at)?, at.address, || self.read(at.plus(1)))
    }

    #[inline(always)]
    pub fn store_byte_pointer(&mut self, at: Location, pointer: &BytePointer) -> Result<(), Fault> {
        if let Form::TwoWord(second) = pointer.form {
            // Neither word may change unless both can.
            self.write(at, self.read(at)?)?;
            self.write(at.plus(1), second)?;
        }
        self.write(at, pointer.first)
    }

    #[inline(always)]
    fn byte_location(&self, pointer: &BytePointer) -> Result<Location, Fault> {
        match pointer.form {
            Form::Local => self.effective_address(pointer.first, pointer.origin),
            Form::OneWordGlobal => Ok(Location::global(Address::from_word(pointer.first))),
            Form::TwoWord(second) => self.follow(second, pointer.origin),
        }
    }

    #[inline(always)]
    pub fn load_byte(&self, pointer: &BytePointer) -> Result<Word, Fault> {
        let (position, size) = pointer.position_and_size();
        let word = self.read(self.byte_location(pointer)?)?;
        Ok(Word::new(word.bits() >> position & ((1 << size) - 1)))
    }

    #[inline(always)]
    pub fn deposit_byte(&mut self, pointer: &BytePointer, byte: Word) -> Result<(), Fault> {
        let (mask, (position, _)) = (pointer.mask(), pointer.position_and_size());
        let at = self.byte_location(pointer)?;
        let old = self.read(at).map_err(|_| Fault::Write(at.address))?;
        self.write(at, old & !mask | Word(byte.0 << position) & mask)
    }

    /// The pointer at `e`, advanced first if asked, unless an earlier try has done that.
    #[inline(always)]
    fn first_part(&mut self, increment: bool, e: Location) -> Result<BytePointer, Fault> {
        let mut pointer = self.byte_pointer(e)?;
        if increment && !self.flags.contains(Flags::FIRST_PART_DONE) {
            pointer = pointer.incremented();
            self.store_byte_pointer(e, &pointer)?;
            self.flags.insert(Flags::FIRST_PART_DONE);
        }
        Ok(pointer)
    }

    #[inline(always)]
    pub(super) fn ldb(&mut self, increment: bool, ac: usize, e: Location) -> Outcome {
        let pointer = self.first_part(increment, e)?;
        self.set_ac(ac, self.load_byte(&pointer)?);
        self.flags.remove(Flags::FIRST_PART_DONE);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn dpb(&mut self, increment: bool, ac: usize, e: Location) -> Outcome {
        let pointer = self.first_part(increment, e)?;
        self.deposit_byte(&pointer, self.ac(ac))?;
        self.flags.remove(Flags::FIRST_PART_DONE);
        Ok(())
    }

    pub(super) fn ibp_or_adjbp(&mut self, ac: usize, e: Location) -> Outcome {
        let pointer = self.byte_pointer(e)?;
        if ac == 0 {
            return Ok(self.store_byte_pointer(e, &pointer.incremented())?);
        }
        match pointer.adjusted(self.ac(ac).signed()) {
            Some(pointer) => self.set_pointer_acs(ac, &pointer),
            None => return self.raise(NO_DIVIDE),
        }
        Ok(())
    }

    pub(super) fn set_pointer_acs(&mut self, ac: usize, pointer: &BytePointer) {
        self.set_ac(ac, pointer.first);
        if let Form::TwoWord(second) = pointer.form {
            self.set_ac(ac + 1, second);
        }
    }
}
