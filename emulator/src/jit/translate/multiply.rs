//! Fixed-point multiplication and division.

use super::address::Effective;
use super::places::Use;
use super::{Flow, Translator};
use crate::flags::Flags;
use crate::jit::frame::{self, SPARE};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, Shift, When, emit};
use crate::opcode::Mode;
use crate::word::{PAD, Word};

const SHIFT: i8 = PAD as i8;

impl Translator<'_> {
    /// Loads RCX with the second operand as a host integer. Returns where that was.
    fn integer_operand(&mut self, mode: Mode, e: Effective) -> Option<Operand> {
        let operand = self.operand(mode, e)?;
        if let Operand::Constant(word) = operand {
            self.asm.mov(RCX, Operand::Constant(Word(word).signed() as u64));
        } else {
            self.asm.mov(RCX, operand);
            self.asm.shift(Shift::RightSigned, RCX, PAD);
        }
        Some(operand)
    }

    /// The same, and frees RAX for the host's double-length arithmetic.
    fn begin_double_length(&mut self, mode: Mode, e: Effective) -> Option<Operand> {
        let operand = self.integer_operand(mode, e)?;
        if Use::of(mode) == Use::Write {
            self.asm.mov(frame::slot(SPARE), RAX);
        }
        self.claim_rax();
        Some(operand)
    }

    /// Stores the two words of a result, from RDX and RAX.
    fn end_double_length(&mut self, mode: Mode, ac: usize, memory: Operand) -> Option<Flow> {
        let mut second = RAX;
        if Use::of(mode) == Use::Write {
            second = RCX;
            self.asm.mov(second, RAX);
            self.asm.mov(RAX, frame::slot(SPARE));
        }
        self.store_rdx(mode, ac, memory);
        if mode != Mode::Memory {
            self.set_ac(ac + 1, second);
        }
        Some(Flow::Next)
    }

    pub(super) fn imul(&mut self, mode: Mode, ac: usize, e: Effective) -> Option<Flow> {
        let (memory, home) = (self.integer_operand(mode, e)?, self.ac(ac));
        self.asm.mov(RDX, home);
        emit!(self.asm; imul rdx, rcx);
        if self.around.plan.traps_overflow || Use::of(mode) == Use::Write {
            self.fail_if(When::OVERFLOW);
        } else {
            // A product that overflows keeps its true sign.
            let rejoin = self.detour(When::OVERFLOW, move |t| {
                t.asm.alu(Alu::Xor, RCX, home);
                t.asm.alu(Alu::Xor, RCX, RDX);
                t.asm.alu(Alu::And, RCX, Word::SIGN);
                t.asm.alu(Alu::Xor, RDX, RCX);
                t.asm.alu(
                    Alu::Or,
                    frame::slot(frame::FLAGS),
                    Word::from_halves(Flags::OVERFLOW.bits(), 0),
                );
            });
            self.asm.place(rejoin);
        }
        self.store_rdx(mode, ac, memory);
        Some(Flow::Next)
    }

    pub(super) fn mul(&mut self, mode: Mode, ac: usize, e: Effective) -> Option<Flow> {
        let memory = self.begin_double_length(mode, e)?;
        self.load_ac(RAX, ac);
        if mode != Mode::Immediate {
            // Only the square of -2^35 overflows.
            emit!(self.asm; cmp rax, 1);
            self.fail_if(When::OVERFLOW);
        }
        emit!(self.asm
            ; imul rcx
            ; add rax, rax
            ; adc rdx, rdx
            ; shl rdx, SHIFT
            ; bt rdx, 63
            ; rcr rax, 1
        );
        self.end_double_length(mode, ac, memory)
    }

    pub(super) fn idiv(&mut self, mode: Mode, ac: usize, e: Effective) -> Option<Flow> {
        let memory = self.begin_double_length(mode, e)?;
        self.load_ac(RAX, ac);
        emit!(self.asm; sar rax, SHIFT);
        if let Operand::Constant(divisor) = memory
            && let divisor @ 2.. = Word(divisor).bits()
        {
            self.divide_by_constant(divisor);
            return self.end_double_length(mode, ac, memory);
        }
        emit!(self.asm; test rcx, rcx);
        self.fail_if(When::ZERO);
        emit!(self.asm; cqo; idiv rcx; mov rcx, rdx; imul rdx, rax, 1 << PAD);
        self.fail_if(When::OVERFLOW);
        emit!(self.asm; mov rax, rcx; shl rax, SHIFT);
        self.end_double_length(mode, ac, memory)
    }

    /// Multiplies by the reciprocal, rounded up. With 36 bits by 18 its error never shows.
    fn divide_by_constant(&mut self, divisor: u64) {
        let reciprocal = (1 << 63) / divisor + 1;
        emit!(self.asm
            ; mov rcx, rax
            ; add rax, rax
            ; mov rdx, QWORD reciprocal as i64
            ; imul rdx
            ; mov rax, rcx
            ; sar rcx, 63
            ; sub rdx, rcx
            ; imul rcx, rdx, divisor as i32
            ; sub rax, rcx
            ; shl rdx, SHIFT
            ; shl rax, SHIFT
        );
    }

    pub(super) fn div(&mut self, mode: Mode, ac: usize, e: Effective) -> Option<Flow> {
        let memory = self.begin_double_length(mode, e)?;
        self.load_ac(RDX, ac);
        // A high word as large as the divisor may or may not be too large: the interpreter decides.
        let (failure, signed, fits) = (self.failure(), self.asm.label(), self.asm.label());
        emit!(self.asm; sar rdx, SHIFT; js =>signed; cmp rdx, rcx; jge =>signed; =>fits);
        self.cold.push(Box::new(move |t| {
            emit!(t.asm
                ; =>signed
                ; push rdx
                ; mov rax, rdx; neg rdx; cmovs rdx, rax
                ; mov rax, rcx; neg rax; cmovs rax, rcx
                ; cmp rdx, rax
                ; pop rdx
                ; jb =>fits
                ; jmp =>failure
            );
        }));
        self.load_ac(RAX, ac + 1);
        emit!(self.asm
            ; add rax, rax
            ; shrd rax, rdx, SHIFT + 1
            ; sar rdx, SHIFT + 1
            ; idiv rcx
            ; shl rax, SHIFT
            ; shl rdx, SHIFT
            ; xchg rax, rdx
        );
        self.end_double_length(mode, ac, memory)
    }
}
