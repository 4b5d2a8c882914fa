//! Moves of words, half words and double words.

use super::address::{Effective, Known};
use super::arithmetic::Sign;
use super::places::Use;
use super::{Flow, Target, Translator};
use crate::address::ACCUMULATORS;
use crate::interpreter::global_form;
use crate::jit::frame::{LEFT, RIGHT};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, Register, Shift, When, emit};
use crate::opcode::{Fill, HalfMove, Mode, Transform};
use crate::word::{HALF, PAD, Word};

/// The shift that brings a left half to the bottom of a register.
const LEFT_HALF: u32 = 18 + PAD;

/// A move in "self" mode spares accumulator 0.
fn sparing_ac_0(mode: Mode, ac: usize) -> Mode {
    if mode == Mode::Both && ac == 0 { Mode::Memory } else { mode }
}

impl Translator<'_> {
    pub(super) fn move_word(
        &mut self,
        transform: Transform,
        mode: Mode,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let operand = self.operand(mode, e)?;
        let source = if mode == Mode::Memory { self.ac(ac) } else { operand };
        let mode = sparing_ac_0(mode, ac);
        match (transform, source) {
            (Transform::Copy, _) if Use::of(mode) == Use::Read => self.set_ac(ac, source),
            (Transform::Copy, _) if mode == Mode::Memory => self.asm.mov(operand, source),
            (Transform::Swap, Operand::Constant(word)) => self.set_ac(ac, Word(word).swapped()),
            (Transform::Negate, _) => {
                self.asm.mov(RDX, Word::ZERO);
                self.add_to_rdx(Sign::Minus, source, |t| t.store_rdx(mode, ac, operand));
            }
            (Transform::Magnitude, _) => self.magnitude(source, mode, ac, operand),
            (Transform::Swap, _) => {
                self.asm.mov(RDX, source);
                self.swap(RDX, RCX);
                self.store_rdx(mode, ac, operand);
            }
            (Transform::Copy, _) => {
                self.asm.mov(RDX, source);
                self.store_rdx(mode, ac, operand);
            }
        }
        Some(Flow::Next)
    }

    /// Negating a negative number carries only if it overflows.
    fn magnitude(&mut self, source: Operand, mode: Mode, ac: usize, memory: Operand) {
        self.asm.mov(RCX, source);
        emit!(self.asm; mov rdx, rcx; neg rdx);
        self.fail_if(When::OVERFLOW);
        emit!(self.asm; cmovs rdx, rcx);
        self.store_rdx(mode, ac, memory);
    }

    pub(super) fn swap(&mut self, word: Register, spare: Register) {
        self.asm.rotate_right(spare, word, 18);
        self.asm.alu(Alu::And, spare, RIGHT);
        self.asm.shift(Shift::Left, word, 18);
        self.asm.alu(Alu::Or, word, spare);
    }

    pub(super) fn move_half(
        &mut self,
        half: HalfMove,
        mode: Mode,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let operand = self.operand(mode, e)?;
        let (source, old) = match mode {
            Mode::Basic | Mode::Immediate => (operand, self.ac_mut(ac)),
            Mode::Memory => (self.ac(ac), operand),
            Mode::Both => (operand, operand),
        };
        let keeps = half.other_half == Fill::Keep;
        let is_in_place = Use::of(mode) == Use::Read || mode == Mode::Both && ac == 0;
        if let (true, Operand::Register(home)) = (is_in_place, old) {
            if keeps {
                let moved = self.half_and_fill(half, source, RDX);
                self.asm.alu(Alu::And, home, if half.to_right { LEFT } else { RIGHT });
                self.asm.alu(Alu::Or, home, moved);
            } else {
                let moved = self.half_and_fill(half, source, home);
                self.asm.mov(home, moved);
            }
            return Some(Flow::Next);
        }
        let moved = self.half_and_fill(half, source, RDX);
        self.asm.mov(RDX, moved);
        if keeps {
            self.asm.mov(RCX, old);
            self.asm.alu(Alu::And, RCX, if half.to_right { LEFT } else { RIGHT });
            self.asm.alu(Alu::Or, RDX, RCX);
        }
        self.store_rdx(sparing_ac_0(mode, ac), ac, operand);
        Some(Flow::Next)
    }

    /// The result, as a constant or in `to`. A half that is to be kept is left zero.
    fn half_and_fill(&mut self, half: HalfMove, source: Operand, to: Register) -> Operand {
        if let Operand::Constant(word) = source {
            return half.apply(Word(word), Word::ZERO).into();
        }
        let extends = half.other_half == Fill::Sign;
        if half.to_right && half.crosses && !extends {
            self.asm.rotate_right(to, source, 18);
        } else {
            self.asm.mov(to, source);
        }
        match (half.to_right, half.crosses) {
            (false, false) => self.asm.alu(Alu::And, to, LEFT),
            (false, true) => self.asm.shift(Shift::Left, to, 18),
            (true, _) if !extends => self.asm.alu(Alu::And, to, RIGHT),
            (true, false) => emit!(self.asm; shl Rq(to), 18; sar Rq(to), 18),
            (true, true) => emit!(self.asm; sar Rq(to), LEFT_HALF as i8; shl Rq(to), PAD as i8),
        }
        if half.other_half == Fill::Ones {
            self.asm.alu(Alu::Or, to, if half.to_right { LEFT } else { RIGHT });
        } else if extends && !half.to_right {
            emit!(self.asm; mov rcx, Rq(to); sar rcx, 63);
            self.asm.alu(Alu::And, RCX, RIGHT);
            self.asm.alu(Alu::Or, to, RCX);
        }
        to.into()
    }

    pub(super) fn xmovei(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let address = self.global_address(e);
        self.set_ac(ac, address);
        Some(Flow::Next)
    }

    pub(super) fn xhlli(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let address = self.global_address(e);
        let half = HalfMove { to_right: false, crosses: false, other_half: Fill::Keep };
        let (section, home) = (self.half_and_fill(half, address, RDX), self.ac_mut(ac));
        self.asm.alu(Alu::And, home, RIGHT);
        self.asm.alu(Alu::Or, home, section);
        Some(Flow::Next)
    }

    fn global_address(&mut self, e: Effective) -> Operand {
        match e {
            Effective::Fixed(at) => return global_form(at).word().into(),
            Effective::Indexed { section: 0, .. } | Effective::Computed(Known::Local(0)) => {
                return self.immediate(e);
            }
            _ => {}
        }
        let Target::Computed = self.target(e) else { unreachable!("the address is not fixed") };
        emit!(self.asm; test eax, (HALF & !(ACCUMULATORS - 1)) as i32);
        self.fail_if(When::ZERO);
        self.asm.shift(Shift::Left, RAX, PAD);
        RAX.into()
    }

    pub(super) fn exch(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let (memory, home) = (self.place(e, Use::Write)?.operand, self.ac_mut(ac));
        self.asm.mov(RDX, memory);
        self.asm.mov(memory, home);
        self.asm.mov(home, RDX);
        Some(Flow::Next)
    }

    pub(super) fn dmove(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let [first, second] = self.pair(e, Use::ReadPair)?;
        self.asm.mov(RDX, second);
        self.set_ac(ac, first);
        self.set_ac(ac + 1, RDX);
        Some(Flow::Next)
    }

    /// The second store can fail after the first, which must then be safe to do again.
    pub(super) fn dmovem(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let is_repeatable = match e {
            Effective::Fixed(at) => {
                at.accumulator().is_none() || at.plus(1).accumulator().is_some()
            }
            Effective::Indexed { .. } => true,
            Effective::Computed(_) => false,
        };
        let [first, second] = self.pair(Some(e).filter(|_| is_repeatable)?, Use::WritePair)?;
        let (high, mut low) = (self.ac(ac), self.ac(ac + 1));
        if first == low {
            self.asm.mov(RDX, low);
            low = RDX.into();
        }
        self.asm.mov(first, high);
        self.asm.mov(second, low);
        Some(Flow::Next)
    }
}
