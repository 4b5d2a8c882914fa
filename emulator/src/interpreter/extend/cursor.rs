//! The strings that a block of accumulators describes.
//!
//! An operation works on copies, and puts them back after each whole step, so that a fault leaves
//! the accumulators ready for it to go on.

use super::Operands;
use crate::interpreter::byte_pointer::BytePointer;
use crate::interpreter::{Machine, Outcome};
use crate::stop::{Fault, Stop};
use crate::word::Word;

/// The place of each string in the block: a word with its length, then a byte pointer.
pub const SOURCE: usize = 0;
pub const DESTINATION: usize = 3;

/// Bits 0-2 of a length word. Bit 0 says that significance has begun, or asks for leading fill.
pub const SIGNIFICANT: Word = Word::new(1 << 35);
pub const NONZERO: Word = Word::new(1 << 34);
pub const MINUS: Word = Word::new(1 << 33);

#[derive(Clone, Copy)]
pub struct Cursor {
    ac: usize,
    /// Bits 0-8 of the length word.
    pub flags: Word,
    pub length: u64,
    pub pointer: BytePointer,
}

impl Cursor {
    pub fn has(&self, flag: Word) -> bool {
        self.flags & flag != Word::ZERO
    }

    /// Passes over a byte.
    pub fn advance(&mut self) {
        self.pointer = self.pointer.widened().incremented();
        self.length = self.length.wrapping_sub(1);
    }
}

impl Machine {
    /// A string whose length word may hold nothing else.
    pub(super) fn plain_cursor(&mut self, operands: Operands, string: usize) -> Outcome<Cursor> {
        let cursor = self.cursor(operands, string)?;
        if cursor.flags != Word::ZERO {
            return self.stop(Stop::Illegal(operands.instruction));
        }
        Ok(cursor)
    }

    pub(super) fn cursor(&self, operands: Operands, string: usize) -> Result<Cursor, Fault> {
        let ac = operands.ac + string;
        let pointer = BytePointer::new(self.ac(ac + 1), self.pc, || Ok(self.ac(ac + 2)))?;
        let word = self.ac(ac);
        Ok(Cursor { ac, flags: word.with_field(9, 35, 0), length: word.field(9, 35), pointer })
    }

    pub(super) fn save(&mut self, cursor: &Cursor) {
        self.set_ac(cursor.ac, cursor.flags.with_field(9, 35, cursor.length));
        self.save_pointer(cursor);
    }

    pub(super) fn save_pointer(&mut self, cursor: &Cursor) {
        self.set_pointer_acs(cursor.ac + 1, &cursor.pointer);
    }

    pub(super) fn take(&self, cursor: &mut Cursor) -> Result<Word, Fault> {
        cursor.advance();
        self.load_byte(&cursor.pointer)
    }

    pub(super) fn put(&mut self, cursor: &mut Cursor, byte: Word) -> Result<(), Fault> {
        cursor.advance();
        self.deposit_byte(&cursor.pointer, byte)
    }
}
