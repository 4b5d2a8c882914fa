//! Shifts and rotations, and JFFO.

use super::address::Effective;
use super::{Flow, Translator};
use crate::interpreter::shift_count;
use crate::jit::frame::{self, SPARE};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, Register, Shift as Host, When, emit};
use crate::opcode::Shift;
use crate::word::{PAD, Word};

impl Translator<'_> {
    pub(super) fn shift(&mut self, kind: Shift, ac: usize, e: Effective) -> Option<Flow> {
        let Effective::Fixed(at) = e else { return self.shift_by_index(kind, ac, e) };
        let (count, home) = (shift_count(at.address.offset()), self.ac_mut(ac));
        let places = count.unsigned_abs();
        match kind {
            Shift::Logical if places >= 36 => self.asm.mov(home, Word::ZERO),
            Shift::Logical if count >= 0 => self.asm.shift(Host::Left, home, places),
            Shift::Logical | Shift::Arithmetic if count < 0 => {
                let how = if kind == Shift::Logical { Host::Right } else { Host::RightSigned };
                self.asm.shift(how, home, PAD + places.min(35));
                self.asm.shift(Host::Left, home, PAD);
            }
            Shift::Rotate => {
                let places = count.rem_euclid(36) as u32;
                self.asm.rotate_right(RDX, home, 36 - places);
                self.asm.alu(Alu::And, RDX, Word::new((1 << places) - 1));
                self.asm.shift(Host::Left, home, places);
                self.asm.alu(Alu::Or, home, RDX);
            }
            _ => {
                self.check_fits(home, Some(places).filter(|&places| places < 36)?);
                self.asm.shift(Host::Left, home, places);
            }
        }
        Some(Flow::Next)
    }

    /// Fails if shifting a word left would lose a significant bit.
    fn check_fits(&mut self, word: Operand, places: u32) {
        self.asm.mov(RCX, word);
        self.asm.shift(Host::Left, RCX, places);
        self.asm.shift(Host::RightSigned, RCX, places);
        self.asm.alu(Alu::Cmp, RCX, word);
        self.fail_if(When::NOT_ZERO);
    }

    /// ORs together some words, each shifted left by a signed count. Changes RCX.
    fn funnel(&mut self, to: Register, terms: &[(Operand, i32)]) {
        let mut register = to;
        for &(word, count) in terms.iter().filter(|(_, count)| count.abs() < 36) {
            self.asm.mov(register, word);
            self.asm.shift(
                if count < 0 { Host::Right } else { Host::Left },
                register,
                count.unsigned_abs(),
            );
            if register != to {
                self.asm.alu(Alu::Or, to, register);
            }
            register = RCX;
        }
        if register == to {
            self.asm.mov(to, Word::ZERO);
        } else if terms.iter().any(|(_, count)| (-35..0).contains(count)) {
            self.asm.alu(Alu::And, to, Word::ONES);
        }
    }

    /// Leaves in ECX the count of a shift, having checked that it is no more than `most` either
    /// way.
    fn count_in_ecx(&mut self, e: Effective, most: i32) {
        self.immediate(e);
        self.claim_rax();
        emit!(self.asm; shl rcx, 18; sar rcx, 46; lea eax, [rcx + most]; cmp eax, 2 * most);
        self.fail_if(When::ABOVE);
    }

    /// Parts ECX into a leftward count in EAX and a rightward one in ECX, one of which is zero.
    fn part_count(&mut self) {
        emit!(self.asm; xor eax, eax; test ecx, ecx; cmovns eax, ecx; neg ecx; add ecx, eax);
    }

    fn shift_by_index(&mut self, kind: Shift, ac: usize, e: Effective) -> Option<Flow> {
        self.count_in_ecx(e, if kind == Shift::Rotate { 36 } else { 63 });
        let home = self.ac_mut(ac);
        if kind == Shift::Rotate {
            emit!(self.asm
                ; lea eax, [rcx + 36]
                ; test ecx, ecx
                ; cmovns eax, ecx
                ; mov ecx, 36
                ; sub ecx, eax
            );
            self.asm.shift_by(Host::Left, RDX, home, RAX);
            self.asm.shift_by(Host::Right, RCX, home, RCX);
            self.asm.alu(Alu::Or, RDX, RCX);
        } else {
            self.part_count();
            self.asm.shift_by(Host::Left, RDX, home, RAX);
            if kind == Shift::Arithmetic {
                self.asm.shift_by(Host::RightSigned, RAX, RDX, RAX);
                self.asm.alu(Alu::Cmp, RAX, home);
                self.fail_if(When::NOT_ZERO);
            }
            let how = if kind == Shift::Logical { Host::Right } else { Host::RightSigned };
            self.asm.shift_by(how, RDX, RDX, RCX);
        }
        self.asm.alu(Alu::And, RDX, Word::ONES);
        self.asm.mov(home, RDX);
        Some(Flow::Next)
    }

    pub(super) fn double_shift(&mut self, kind: Shift, ac: usize, e: Effective) -> Option<Flow> {
        let (high, low) = (self.ac_mut(ac), self.ac_mut(ac + 1));
        let Effective::Fixed(at) = e else { return self.double_shift_by_index(kind, high, low, e) };
        let (count, rax) = (shift_count(at.address.offset()), self.claim_rax());
        match kind {
            _ if count == 0 => return Some(Flow::Next),
            Shift::Logical => {
                self.funnel(RDX, &[(high, count), (low, count - 36)]);
                self.funnel(rax, &[(low, count), (high, count + 36)]);
            }
            Shift::Rotate => {
                let count = count.rem_euclid(72);
                self.funnel(RDX, &[(high, count), (low, count - 36), (high, count - 72)]);
                self.funnel(rax, &[(low, count), (high, count - 36), (low, count - 72)]);
            }
            Shift::Arithmetic => {
                self.ashc(high, low, Some(count).filter(|count| count.abs() < 36)?)
            }
        }
        self.asm.mov(high, RDX);
        self.asm.mov(low, RAX);
        Some(Flow::Next)
    }

    /// Leaves the result in RDX and RAX. The low word is worked on without its sign, one place up.
    fn ashc(&mut self, high: Operand, low: Operand, count: i32) {
        if count > 0 {
            self.check_fits(high, count as u32);
        }
        self.asm.mov(RDX, low);
        emit!(self.asm; add rdx, rdx);
        self.funnel(RAX, &[(RDX.into(), count), (high, count + 36)]);
        if count > 0 {
            self.funnel(RDX, &[(RDX.into(), count - 36), (high, count)]);
        } else {
            self.asm.mov(RDX, high);
            self.asm.shift(Host::RightSigned, RDX, PAD + count.unsigned_abs());
            self.asm.shift(Host::Left, RDX, PAD);
        }
        emit!(self.asm; bt rdx, 63; rcr rax, 1);
        self.asm.alu(Alu::And, RAX, Word::ONES);
    }

    fn double_shift_by_index(
        &mut self,
        kind: Shift,
        high: Operand,
        low: Operand,
        e: Effective,
    ) -> Option<Flow> {
        if kind != Shift::Logical {
            return None;
        }
        self.count_in_ecx(e, 36);
        // Rightward is leftward by 36 more, with the words moved one place down.
        let leftward = self.asm.label();
        self.asm.mov(RDX, high);
        self.asm.mov(RAX, low);
        self.asm.mov(frame::slot(SPARE), Word::ZERO);
        emit!(self.asm; test ecx, ecx; jns =>leftward; add ecx, 36);
        self.asm.mov(frame::slot(SPARE), RAX);
        emit!(self.asm; mov rax, rdx; xor edx, edx; =>leftward; push rsi; push rdi);
        emit!(self.asm
            ; mov esi, 36
            ; sub esi, ecx
            ; shlx rdx, rdx, rcx
            ; shrx rdi, rax, rsi
            ; or rdx, rdi
            ; shlx rax, rax, rcx
            ; shrx rdi, [rbx + frame::offset(SPARE)], rsi
            ; or rax, rdi
            ; pop rdi
            ; pop rsi
        );
        for (home, result) in [(high, RDX), (low, RAX)] {
            self.asm.alu(Alu::And, result, Word::ONES);
            self.asm.mov(home, result);
        }
        Some(Flow::Next)
    }

    pub(super) fn jffo(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let target = self.target(e);
        self.load_ac(RDX, ac);
        emit!(self.asm; lzcnt rcx, rdx; and ecx, 63; shl rcx, PAD as i8);
        self.set_ac(ac + 1, RCX);
        self.asm.test_sign(RDX);
        Some(Flow::Branch(When::NOT_ZERO, target))
    }
}
