//! EXTEND, and the operations that it leads to.

mod cursor;
mod decimal;
mod edit;
mod strings;
mod translation;

use super::{Machine, Outcome};
use crate::address::Location;
use crate::instruction::Instruction;
use crate::opcode::{Extended, extended_operation};
use crate::stop::Stop;
use crate::word::{Word, signed_half};

/// What every string operation is given.
#[derive(Clone, Copy)]
struct Operands {
    instruction: Instruction,
    /// The first of the block of accumulators.
    ac: usize,
    /// Where the operation's own word is. Fill characters follow it.
    e0: Location,
    /// That word's effective address: a translation table, or an offset.
    e1: Location,
}

impl Operands {
    fn offset(self) -> Word {
        Word::from_signed(signed_half(self.e1.address.offset()).into())
    }
}

impl Machine {
    pub(super) fn extend(&mut self, instruction: Instruction, e0: Location) -> Outcome {
        self.allow_interrupt()?;
        let (ac, second) = (instruction.ac(), Instruction(self.read(e0)?));
        let Some(operation) = extended_operation(second.code()) else {
            return self.stop(Stop::Illegal(instruction));
        };
        let e1 = self.effective_address(second.0, e0.address)?;
        let operands = Operands { instruction, ac, e0, e1 };
        match operation {
            Extended::Compare(condition) => self.compare_strings(operands, condition),
            Extended::Edit => self.edit(operands),
            Extended::DecimalToBinary(how) => self.decimal_to_binary(operands, how),
            Extended::BinaryToDecimal(how) => self.binary_to_decimal(operands, how),
            Extended::Move(how) => self.move_string(operands, how),
            Extended::MoveRightJustified => self.move_right_justified(operands),
            Extended::Xblt => self.xblt(ac),
            Extended::Gsngl => self.gsngl(ac, e1),
            Extended::Gdble => self.gdble(ac, e1),
            Extended::Gdfix(rounding) => self.gdfix(rounding, ac, e1),
            Extended::Gfix(rounding) => self.gfix(rounding, ac, e1),
            Extended::Dgfltr => self.dgfltr(ac, e1),
            Extended::Gfltr => self.gfltr(ac, e1),
            Extended::Gfsc => self.gfsc(ac, e1),
        }
    }
}
