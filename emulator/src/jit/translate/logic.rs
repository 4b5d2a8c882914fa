//! The Boolean functions and the logical tests.

use super::address::Effective;
use super::places::Use;
use super::{Flow, Translator};
use crate::jit::x64::{Alu, Operand, RCX, RDX, Register, Shift};
use crate::opcode::{Change, Condition, Function, Mask, Mode};
use crate::word::Word;

// The truth tables whose last row is zero. The other eight are their complements.
const SETZ: u8 = 0;
const AND: u8 = 1;
const ANDCA: u8 = 2;
const SETM: u8 = 3;
const ANDCM: u8 = 4;
const XOR: u8 = 6;
const IOR: u8 = 7;

impl Translator<'_> {
    pub(super) fn boolean(
        &mut self,
        function: Function,
        mode: Mode,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let stores = Use::of(mode) == Use::Write;
        let operand = if stores || function.reads_operand() {
            self.operand(mode, e)?
        } else {
            Word::ZERO.into()
        };
        if !function.reads_ac() && !function.reads_operand() {
            let result = function.apply(Word::ZERO, Word::ZERO);
            if stores {
                self.asm.mov(operand, result);
            }
            if mode != Mode::Memory {
                self.set_ac(ac, result);
                // A sum that is about to be accumulated starts so.
                self.not_floats &= !(1 << ac);
            }
        } else if let (false, Operand::Register(home)) = (stores, self.ac_mut(ac)) {
            self.apply(function, home, operand);
        } else {
            self.load_ac(RDX, ac);
            self.apply(function, RDX, operand);
            self.store_rdx(mode, ac, operand);
        }
        Some(Flow::Next)
    }

    fn apply(&mut self, Function(table): Function, to: Register, operand: Operand) {
        let complements = table > IOR;
        match (if complements { table ^ 0o17 } else { table }, operand) {
            (SETZ, _) => self.asm.mov(to, Word::ZERO),
            (AND, _) => self.asm.alu(Alu::And, to, operand),
            (ANDCA, _) => self.asm.and_not(to, to, operand),
            (SETM, _) => self.asm.mov(to, operand),
            (ANDCM, Operand::Constant(mask)) => self.asm.alu(Alu::And, to, !Word(mask)),
            (ANDCM, _) => {
                let mask = self.asm.in_register(operand, RCX);
                self.asm.and_not(to, mask, to);
            }
            (XOR, _) => self.asm.alu(Alu::Xor, to, operand),
            (IOR, _) => self.asm.alu(Alu::Or, to, operand),
            _ => {}
        }
        if complements {
            self.asm.alu(Alu::Xor, to, Word::ONES);
        }
    }

    pub(super) fn test(
        &mut self,
        mask: Mask,
        change: Change,
        skip: Condition,
        ac: usize,
        e: Effective,
    ) -> Option<Flow> {
        let mask = self.test_mask(mask, e)?;
        let mut tested = self.ac(ac);
        if change != Change::None {
            let home = self.ac_mut(ac);
            if matches!(skip, Condition::Equal | Condition::NotEqual) {
                self.asm.mov(RDX, home);
                tested = RDX.into();
            }
            match (change, mask) {
                (Change::Zeros, Operand::Constant(mask)) => {
                    self.asm.alu(Alu::And, home, !Word(mask))
                }
                (Change::Zeros, _) => {
                    self.asm.alu(Alu::Or, home, mask);
                    self.asm.alu(Alu::Xor, home, mask);
                }
                (Change::Complement, _) => self.asm.alu(Alu::Xor, home, mask),
                _ => self.asm.alu(Alu::Or, home, mask),
            }
        }
        if matches!(skip, Condition::Equal | Condition::NotEqual) {
            self.asm.alu(Alu::Test, tested, mask);
        }
        Some(self.skip_on(skip))
    }

    /// A constant, or RCX.
    fn test_mask(&mut self, mask: Mask, e: Effective) -> Option<Operand> {
        let mode =
            if matches!(mask, Mask::Right | Mask::Left) { Mode::Immediate } else { Mode::Basic };
        match (mask, self.operand(mode, e)?) {
            (Mask::Right, operand) => return Some(operand),
            (Mask::Left, Operand::Constant(word)) => return Some(Word(word).swapped().into()),
            (Mask::Left, _) => self.asm.shift(Shift::Left, RCX, 18),
            (Mask::Direct, operand) => self.asm.mov(RCX, operand),
            (Mask::Swapped, operand) => {
                self.asm.mov(RCX, operand);
                self.swap(RCX, RDX);
            }
        }
        Some(RCX.into())
    }
}
