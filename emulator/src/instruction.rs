//! The fields of an instruction word, and the disassembler.

use crate::opcode::{self, Opcode, Operation};
use crate::word::Word;
use std::fmt;

/// A word read as an instruction. It prints as assembly language.
///
/// ```
/// use dec20_emulator::{Instruction, Word};
/// assert_eq!(Instruction(Word::new(0o200062_000100)).to_string(), "MOVE 1,@100(2)");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Instruction(pub Word);

impl Instruction {
    /// Bits 0-8.
    #[inline]
    pub const fn code(self) -> usize {
        self.0.field(0, 8) as usize
    }

    /// The entry of the opcode table for bits 0-8.
    #[inline]
    pub const fn opcode(self) -> &'static Opcode {
        &opcode::OPCODES[self.code()]
    }

    /// The accumulator field, bits 9-12.
    #[inline]
    pub const fn ac(self) -> usize {
        self.0.field(9, 12) as usize
    }

    /// Bit 13.
    #[inline]
    pub const fn is_indirect(self) -> bool {
        self.0.bit(13)
    }

    /// The index register, bits 14-17. Zero means none.
    #[inline]
    pub const fn index(self) -> usize {
        self.0.field(14, 17) as usize
    }

    /// The address field, bits 18-35.
    #[inline]
    pub const fn y(self) -> u32 {
        self.0.right()
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let opcode = self.opcode();
        if let Some(alias) = opcode::alias_of(*self) {
            write!(f, "{alias} ")?;
        } else if opcode.name.is_empty() {
            return write!(f, "{:o},,{:o}", self.0.left(), self.y());
        } else if self.ac() == 0 && ac_is_optional(opcode.operation) {
            write!(f, "{} ", opcode.name)?;
        } else {
            write!(f, "{} {:o},", opcode.name, self.ac())?;
        }
        write!(f, "{}{:o}", if self.is_indirect() { "@" } else { "" }, self.y())?;
        match self.index() {
            0 => Ok(()),
            index => write!(f, "({index:o})"),
        }
    }
}

impl fmt::Debug for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Whether programmers leave out an accumulator field of zero.
fn ac_is_optional(operation: Operation) -> bool {
    use Operation::*;
    use opcode::Mode::{Both, Memory};
    match operation {
        Jrst | Jfcl | Jsr | Jsys | Xct | AdjustByte | Skip(..) => true,
        Move(_, mode) | Half(_, mode) => mode == Both,
        Boolean(function, mode) => !function.reads_ac() && mode == Memory,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disassembles_as_a_programmer_would_write() {
        for (bits, text) in [
            (0o254000_001000, "JRST 1000"),
            (0o254120_000017, "JRSTF @17"),
            (0o320700_000144, "ERJMP 144"),
            (0o263740_000000, "POPJ 17,0"),
            (0o402003_000002, "SETZM 2(3)"),
            (0o104000_000170, "JSYS 170"),
            (0o000000_000005, "0,,5"),
        ] {
            assert_eq!(Instruction(Word::new(bits)).to_string(), text);
        }
    }
}
