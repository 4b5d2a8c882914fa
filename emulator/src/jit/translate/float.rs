//! Single floating point.
//!
//! Rounded sums and products are done in the host's doubles, which hold any operand exactly. The
//! rare cases in which that could round differently, and all other operations, call integer
//! routines.

use super::address::Effective;
use super::places::Use;
use super::{Flow, Translator};
use crate::interpreter::shift_count;
use crate::jit::frame::{FloatMemo, SPARE, slot};
use crate::jit::tables::{Table, Tables};
use crate::jit::x64::{Alu, CodeOffset, Label, Operand, RCX, RDX, Shift, When, emit};
use crate::opcode::{Arithmetic, Mode, Rounding};
use crate::word::{PAD, Word};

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
        let memory = self.operand(mode, e)?;
        let operand = match (mode, memory) {
            (Mode::Immediate, Operand::Constant(word)) => Word(word).swapped().into(),
            (Mode::Immediate, _) => {
                self.asm.shift(Shift::Left, RCX, 18);
                self.asm.mov(slot(SPARE), RCX);
                slot(SPARE)
            }
            _ => memory,
        };
        let (routine, home, failure) = (
            self.around.routines.float.arithmetic(arithmetic, rounding),
            self.ac(ac),
            self.failure(),
        );
        let call_routine = move |t: &mut Self| {
            t.asm.mov(RCX, operand);
            t.asm.mov(RDX, home);
            t.asm.call_to(routine);
            t.asm.jump_if(When::BELOW, failure);
        };
        if rounding == Rounding::Round && arithmetic != Arithmetic::Divide {
            let (slowly, done) = self.cold_code(call_routine);
            match e {
                Effective::Fixed(at) if mode != Mode::Immediate => match at.accumulator() {
                    Some(ac) => self.value_of_ac(1, ac, slowly),
                    None => self.value_of(1, operand, slowly),
                },
                _ => self.value_of(1, operand, slowly),
            }
            self.value_of_ac(0, ac, slowly);
            self.in_doubles(arithmetic, slowly);
            self.word_of_value(ac, slowly);
            self.asm.place(done);
        } else {
            call_routine(self);
        }
        self.store_rdx(mode, ac, memory);
        self.not_floats &= !(1 << ac);
        Some(Flow::Next)
    }

    /// Converts a word to a double, or to NaN.
    fn value_of(&mut self, xmm: u8, word: Operand, slowly: Label) {
        self.out.tables |= Tables::FLOATS;
        self.asm.mov(RCX, word);
        emit!(self.asm
            ; mov rdx, rcx
            ; sar rdx, 63
            ; add rdx, rcx
            ; jo =>slowly
            ; shr rdx, 54
            ; sar rcx, 2
            ; imul rcx, [rbx + rdx * 8 + Table::ValueScale.offset()]
            ; add rcx, [rbx + rdx * 8 + Table::ValueOffset.offset()]
            ; vmovq Rx(xmm), rcx
        );
    }

    /// Converting is slow to finish, so in a chain of operations it pays to remember the last
    /// result.
    fn value_of_ac(&mut self, xmm: u8, ac: usize, slowly: Label) {
        let (home, done) = (self.ac(ac), self.asm.label());
        if self.not_floats >> ac & 1 != 0 {
            return self.value_of(xmm, home, slowly);
        }
        let memo = FloatMemo::of(ac);
        emit!(self.asm; vmovaps Rx(xmm), Rx(memo.xmm));
        self.asm.alu(Alu::Cmp, home, Operand::Frame(memo.word));
        self.asm.jump_if(When::ZERO, done);
        self.value_of(xmm, home, slowly);
        self.asm.place(done);
    }

    /// Leaves the rounded result in XMM2 and RDX. The host has rounded it once already, which
    /// matters only if that made a tie. So a sum must be exact, and a product must not be a tie of
    /// two odd fractions, which alone can need 54 bits.
    fn in_doubles(&mut self, arithmetic: Arithmetic, slowly: Label) {
        const DROPPED: u64 = (1 << 26) - 1;
        if arithmetic == Arithmetic::Multiply {
            emit!(self.asm
                ; vmulsd xmm2, xmm0, xmm1
                ; vpand xmm3, xmm0, xmm1
                ; vmovd ecx, xmm3
                ; vmovd edx, xmm2
                ; not ecx
                ; and ecx, DROPPED as i32 + 1
                ; shl edx, 6
                ; or edx, ecx
                ; cmp edx, 1
                ; jo =>slowly
            );
        } else {
            if arithmetic == Arithmetic::Subtract {
                let sign = self.literal(Word::SIGN.0);
                emit!(self.asm; vpxor xmm1, xmm1, [rbx + sign]);
            }
            emit!(self.asm
                ; vaddsd xmm2, xmm0, xmm1
                ; vsubsd xmm3, xmm2, xmm0
                ; vucomisd xmm3, xmm1
                ; jne =>slowly
                ; vsubsd xmm3, xmm2, xmm1
                ; vucomisd xmm3, xmm0
                ; jne =>slowly
            );
        }
        let (half, kept) = (self.literal(DROPPED / 2 + 1), self.literal(!DROPPED));
        emit!(self.asm
            ; vpaddq xmm2, xmm2, [rbx + half]
            ; vpand xmm2, xmm2, [rbx + kept]
            ; vmovq rdx, xmm2
        );
    }

    /// Converts that result to a word in RDX, and remembers both.
    fn word_of_value(&mut self, ac: usize, slowly: Label) {
        let memo = FloatMemo::of(ac);
        emit!(self.asm
            ; mov rcx, rdx
            ; shr rcx, 52
            ; imul rdx, [rbx + rcx * 8 + Table::WordScale.offset()]
            ; add rdx, [rbx + rcx * 8 + Table::WordOffset.offset()]
            ; cmp rdx, 1
            ; jo =>slowly
            ; vmovaps Rx(memo.xmm), xmm2
            ; vmovsd QWORD [rbx + memo.value], xmm2
            ; mov [rbx + memo.word], rdx
        );
    }

    fn literal(&mut self, value: u64) -> i32 {
        self.asm.literals.offset(value)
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
            emit!(self.asm
                ; shr rcx, PAD as i8
                ; movzx edx, cl
                ; shr ecx, 17
                ; shl ecx, 8
                ; neg ecx
                ; add ecx, edx
            );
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
