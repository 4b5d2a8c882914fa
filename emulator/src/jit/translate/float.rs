//! Single floating point, which calls shared routines.

use super::address::{Effective, Use};
use super::{Flow, Translator};
use crate::interpreter::shift_count;
use crate::jit::x64::{CodeOffset, Operand, RCX, RDX, Shift, When, emit};
use crate::opcode::{Arithmetic, Mode, Rounding};
use crate::word::PAD;

impl Translator<'_> {
    fn call_float(&mut self, routine: CodeOffset) {
        self.asm.call_to(routine);
        self.fail_if(When::BELOW);
    }

    pub(super) fn float(
        &mut self,
        arithmetic: Arithmetic,
        rounding: Rounding,
        mode: Mode,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let operand = self.operand(mode, e)?;
        self.asm.mov(RCX, operand);
        if mode == Mode::Immediate {
            self.asm.shift(Shift::Left, RCX, 18);
        }
        self.load_ac(RDX, ac);
        self.call_float(self.around.routines.float.arithmetic(arithmetic, rounding));
        self.store_rdx(mode, ac, operand);
        Some(Flow::Next)
    }

    pub(super) fn fltr(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let integer = self.place(e, Use::Read)?.operand;
        self.asm.mov(RDX, integer);
        self.call_float(self.around.routines.float.float_integer);
        self.set_ac(ac, RDX);
        Some(Flow::Next)
    }

    pub(super) fn fsc(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        if let Effective::Fixed(at) = e {
            self.asm.mov(RCX, Operand::Constant(shift_count(at.address.offset()) as u64));
        } else {
            self.immediate(e);
            emit!(self.asm; shr rcx, PAD as i8; movzx edx, cl; shr ecx, 17; shl ecx, 8; neg ecx; add ecx, edx);
        }
        self.load_ac(RDX, ac);
        self.call_float(self.around.routines.float.scale);
        self.set_ac(ac, RDX);
        Some(Flow::Next)
    }

    pub(super) fn fix(&mut self, rounding: Rounding, ac: usize, e: Effective) -> Option<Flow> {
        let number = self.place(e, Use::Read)?.operand;
        self.asm.mov(RDX, number);
        self.call_float(self.around.routines.float.fix[rounding as usize]);
        self.set_ac(ac, RDX);
        Some(Flow::Next)
    }
}
