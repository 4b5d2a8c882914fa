//! JRST, JFCL, and the subroutine jumps that use no stack.

use super::address::{Effective, Known};
use super::places::Use;
use super::{Flow, Target, Translator};
use crate::address::ADDRESS_MASK;
use crate::flags::Flags;
use crate::interpreter::jfcl_flags;
use crate::jit::frame::{self, slot};
use crate::jit::sites::LOCAL_FIELDS;
use crate::jit::x64::{Alu, Operand, RAX, RDX, Register, When, emit};
use crate::opcode::jrst;
use crate::word::{PAD, Word};

impl Translator<'_> {
    /// What a subroutine call saves, as a constant or in `spare`.
    pub(super) fn pc_word(&mut self, spare: Register) -> Operand {
        let next = self.pc.add_local(1).word();
        if self.section() != 0 {
            return next.into();
        }
        self.asm.mov(spare, next);
        self.asm.alu(Alu::Or, spare, slot(frame::FLAGS));
        spare.into()
    }

    pub(super) fn jrst(&mut self, variant: usize, e: Effective) -> Option<Flow> {
        match variant {
            jrst::JUMP | jrst::PORTAL => Some(Flow::Jump(self.target(e))),
            jrst::JRSTF if self.section() == 0 => self.jrstf(e),
            jrst::XJRSTF => {
                let [flags, pc] = self.pair(e, Use::ReadPair)?;
                self.asm.mov(RDX, flags);
                self.load_address(pc);
                self.restore_flags();
                Some(Flow::Jump(Target::Computed))
            }
            jrst::XJRST => {
                let word = self.place(e, Use::Read)?.operand;
                self.load_address(word);
                Some(Flow::Jump(Target::Computed))
            }
            jrst::SFM => {
                let word = self.place(e, Use::Write)?.operand;
                self.asm.mov(word, slot(frame::FLAGS));
                Some(Flow::Next)
            }
            _ => None,
        }
    }

    fn load_address(&mut self, word: Operand) {
        let rax = self.claim_rax();
        self.asm.rotate_right(rax, word, PAD);
        emit!(self.asm; and eax, ADDRESS_MASK as i32);
    }

    /// The flags come from the index register, or from the word that the address came from.
    fn jrstf(&mut self, e: Effective) -> Option<Flow> {
        match e {
            Effective::Fixed(_) => return None,
            Effective::Indexed { ac, .. } => self.load_ac(RDX, ac),
            Effective::Computed(_) => self.check_bits(LOCAL_FIELDS, Word::ZERO),
        }
        let target = self.target(e);
        self.restore_flags();
        Some(Flow::Jump(target))
    }

    /// Takes the flags from RDX, unless they would break the plan.
    fn restore_flags(&mut self) {
        let word = |flags: Flags| Word::from_halves(flags.bits(), 0);
        let assumed = self.around.plan.set_flags;
        self.check_bits(word(assumed | Flags::FIRST_PART_DONE), word(assumed));
        self.asm.alu(Alu::And, RDX, word(Flags::all()));
        self.asm.alu(Alu::Or, RDX, word(Flags::USER));
        self.asm.mov(slot(frame::FLAGS), RDX);
    }

    pub(super) fn jfcl(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        if ac == 0 {
            return Some(Flow::Next);
        }
        if jfcl_flags(ac).intersects(self.around.plan.set_flags) {
            return None;
        }
        let (target, selected) = (self.target(e), Word::from_halves(jfcl_flags(ac).bits(), 0));
        self.asm.mov(RDX, slot(frame::FLAGS));
        self.asm.alu(Alu::And, slot(frame::FLAGS), !selected);
        self.asm.alu(Alu::Test, RDX, selected);
        Some(Flow::Branch(When::NOT_ZERO, target))
    }

    pub(super) fn jsp(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let (target, word) = (self.target(e), self.pc_word(RDX));
        self.set_ac(ac, word);
        Some(Flow::Jump(target))
    }

    pub(super) fn jsr(&mut self, e: Effective) -> Option<Flow> {
        let Effective::Fixed(at) = e else { return None };
        let (entry, word) = (self.place(e, Use::Write)?.operand, self.pc_word(RDX));
        self.asm.mov(entry, word);
        Some(Flow::Jump(Target::Fixed(at.plus(1).address)))
    }

    pub(super) fn jsa(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let Effective::Fixed(at) = e else { return None };
        let (entry, home) = (self.place(e, Use::Write)?.operand, self.ac(ac));
        self.asm.mov(entry, home);
        self.set_ac(ac, Word::from_halves(at.address.offset(), self.pc.add_local(1).offset()));
        Some(Flow::Jump(Target::Fixed(at.plus(1).address)))
    }

    pub(super) fn jra(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        if let Effective::Computed(_) = e {
            return None;
        }
        self.claim_rax();
        self.load_ac(RAX, ac);
        emit!(self.asm; shr rax, 18 + PAD as i8);
        let saved =
            self.place(Effective::Computed(Known::Local(self.section())), Use::Read)?.operand;
        self.asm.mov(RDX, saved);
        let target = self.target(e);
        self.set_ac(ac, RDX);
        Some(Flow::Jump(target))
    }
}
