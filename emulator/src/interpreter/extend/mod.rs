//! EXTEND, and the operations that it leads to.

use super::{Machine, Outcome};
use crate::address::Location;
use crate::instruction::Instruction;
use crate::opcode::Rounding;
use crate::stop::Stop;

impl Machine {
    pub(super) fn extend(&mut self, instruction: Instruction, e0: Location) -> Outcome {
        let (ac, second) = (instruction.ac(), Instruction(self.read(e0)?));
        let e1 = self.effective_address(second.0, e0.address)?;
        match second.code() {
            0o20 => self.xblt(ac),
            0o21 => self.gsngl(ac, e1),
            0o22 => self.gdble(ac, e1),
            0o23 => self.gdfix(Rounding::Truncate, ac, e1),
            0o24 => self.gfix(Rounding::Truncate, ac, e1),
            0o25 => self.gdfix(Rounding::Round, ac, e1),
            0o26 => self.gfix(Rounding::Round, ac, e1),
            0o27 => self.dgfltr(ac, e1),
            0o30 => self.gfltr(ac, e1),
            0o31 => self.gfsc(ac, e1),
            _ => self.stop(Stop::Illegal(instruction)),
        }
    }
}
