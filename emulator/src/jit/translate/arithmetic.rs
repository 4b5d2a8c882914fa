//! Addition and subtraction with their flags, and the comparisons, skips and jumps built on them.

use super::address::Effective;
use super::places::Use;
use super::{Flow, Translator};
use crate::flags::Flags;
use crate::jit::frame::{self, ONE_ONE, RIGHT};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, When, emit};
use crate::opcode::{Arithmetic, Condition, Mode};
use crate::word::{PAD, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    fn alu(self) -> Alu {
        if self == Sign::Plus { Alu::Add } else { Alu::Sub }
    }
}

impl Translator<'_> {
    pub(super) fn add(&mut self, sign: Sign, mode: Mode, ac: usize, e: Effective) -> Option<Flow> {
        let operand = self.operand(mode, e)?;
        if Use::of(mode) == Use::Read {
            self.add_to_ac(sign, ac, operand);
        } else {
            self.load_ac(RDX, ac);
            self.add_to_rdx(sign, operand, |t| t.store_rdx(mode, ac, operand));
        }
        Some(Flow::Next)
    }

    fn add_to_ac(&mut self, sign: Sign, ac: usize, operand: Operand) {
        let home = self.ac_mut(ac);
        if self.around.plan.traps_overflow {
            self.asm.mov(RDX, home);
            self.add_to_rdx(sign, operand, |t| t.asm.mov(home, RDX));
        } else {
            self.asm.alu(sign.alu(), home, operand);
            self.note_flags(sign);
        }
    }

    /// Adds, and sets the flags once `store` has put the result away.
    pub(super) fn add_to_rdx(
        &mut self,
        sign: Sign,
        operand: Operand,
        store: impl FnOnce(&mut Self),
    ) {
        self.asm.alu(sign.alu(), RDX, operand);
        if self.around.plan.traps_overflow {
            self.fail_if(When::OVERFLOW);
        }
        store(self);
        self.note_flags(sign);
    }

    /// Turns the host's flags into those of the guest's that are not known to be set. Changes RCX.
    fn note_flags(&mut self, sign: Sign) {
        let plan = self.around.plan;
        let needs_overflow = !plan.traps_overflow && !plan.set_flags.contains(Flags::OVERFLOW);
        // The host's carry means a borrow after a subtraction; the guest's means there was none.
        let fix_carry = move |t: &mut Self| {
            if sign == Sign::Minus {
                emit!(t.asm; cmc);
            }
        };
        let rejoin = needs_overflow.then(|| {
            self.detour(When::OVERFLOW, move |t| {
                fix_carry(t);
                t.asm.call_to(t.around.routines.note_overflow);
            })
        });
        if !plan.set_flags.contains(Flags::CARRIES) {
            fix_carry(self);
            emit!(self.asm; sbb rcx, rcx);
            self.asm.alu(Alu::And, RCX, Word::from_halves(Flags::CARRIES.bits(), 0));
            self.asm.alu(Alu::Or, frame::slot(frame::FLAGS), RCX);
        }
        if let Some(rejoin) = rejoin {
            self.asm.place(rejoin);
        }
    }

    pub(super) fn double_integer(
        &mut self,
        arithmetic: Arithmetic,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let sign = match arithmetic {
            Arithmetic::Add => Sign::Plus,
            Arithmetic::Subtract => Sign::Minus,
            Arithmetic::Multiply | Arithmetic::Divide => return None,
        };
        let augend = [self.ac(ac), self.ac(ac + 1)];
        self.add_double(sign, augend, e, ac, true)
    }

    pub(super) fn dmovn(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        self.add_double(Sign::Minus, [Word::ZERO.into(); 2], e, ac, false)
    }

    fn add_double(
        &mut self,
        sign: Sign,
        augend: [Operand; 2],
        e: Effective,
        ac: usize,
        copies_sign: bool,
    ) -> Option<Flow> {
        let [high, low] = self.pair(e, Use::ReadPair)?;
        self.asm.mov(RDX, low);
        self.asm.mov(RCX, high);
        self.asm.mov(frame::slot(frame::SPARE), RCX);
        let rax = self.claim_rax();
        self.asm.mov(rax, augend[1]);
        self.asm.mov(RCX, augend[0]);
        // The carry must ripple through the unused bits of the high word.
        if sign == Sign::Plus {
            emit!(self.asm; or rcx, (1 << PAD) - 1);
        }
        emit!(self.asm; add rax, rax; add rdx, rdx);
        self.asm.alu(sign.alu(), RAX, RDX);
        self.asm.mov(RDX, RCX);
        let with_carry = if sign == Sign::Plus { Alu::AddWithCarry } else { Alu::SubWithBorrow };
        self.asm.alu(with_carry, RDX, frame::slot(frame::SPARE));
        if self.around.plan.traps_overflow {
            self.fail_if(When::OVERFLOW);
        }
        self.note_flags(sign);
        self.asm.alu(Alu::And, RDX, Word::ONES);
        if copies_sign {
            emit!(self.asm; bt rdx, 63; rcr rax, 1);
        } else {
            emit!(self.asm; shr rax, 1);
        }
        self.set_ac(ac, RDX);
        self.set_ac(ac + 1, RAX);
        Some(Flow::Next)
    }

    pub(super) fn compare(
        &mut self,
        mode: Mode,
        skip: Condition,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let (operand, home) = (self.operand(mode, e)?, self.ac(ac));
        self.asm.alu(Alu::Cmp, home, operand);
        Some(self.skip_on(skip))
    }

    pub(super) fn jump(
        &mut self,
        step: i8,
        condition: Condition,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let target = self.target(e);
        if step != 0 {
            self.add_to_ac(Sign::Plus, ac, Word::from_signed(step.into()).into());
        }
        if When::of(condition).is_some() {
            let home = self.ac(ac);
            self.asm.test_sign(home);
        }
        Some(Translator::jump_on(condition, target))
    }

    pub(super) fn skip(
        &mut self,
        step: i8,
        skip: Condition,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let memory = self.place(e, if step == 0 { Use::Read } else { Use::Write })?.operand;
        let mut result = RDX;
        if step != 0 {
            let mode = if ac == 0 { Mode::Memory } else { Mode::Both };
            self.asm.mov(RDX, memory);
            self.add_to_rdx(Sign::Plus, Word::from_signed(step.into()).into(), |t| {
                t.store_rdx(mode, ac, memory)
            });
        } else if ac == 0 {
            result = self.asm.in_register(memory, RDX);
        } else {
            let home = self.ac_mut(ac);
            result = if let Operand::Register(home) = home { home } else { RDX };
            self.asm.mov(result, memory);
            self.asm.mov(home, result);
        }
        if When::of(skip).is_some() {
            self.asm.test_sign(result);
        }
        Some(self.skip_on(skip))
    }

    pub(super) fn aobj(&mut self, condition: Condition, ac: usize, e: Effective) -> Option<Flow> {
        let (target, home) = (self.target(e), self.ac_mut(ac));
        self.asm.alu(Alu::Add, home, ONE_ONE);
        self.asm.alu(Alu::Test, home, RIGHT);
        let undo_carry = move |t: &mut Self| t.asm.alu(Alu::Sub, home, Word::from_halves(1, 0));
        let rejoin = self.detour(When::ZERO, undo_carry);
        self.asm.place(rejoin);
        self.asm.test_sign(home);
        Some(Translator::jump_on(condition, target))
    }
}
