//! Which instruction to emit: the word at the PC, the one that an XCT or LUUO leads to, or, where
//! that varies, each of those that have been met.

use super::address::Effective;
use super::places::Use;
use super::{Flow, Target, Translator};
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::interpreter::LUUO_WORD;
use crate::jit::frame::LEFT;
use crate::jit::sites::{Caution, Pattern};
use crate::jit::x64::{Alu, Operand, RCX, RDX, When, emit};
use crate::opcode::Operation;
use crate::word::Word;

/// The most XCTs that are followed.
const LONGEST_CHAIN: u32 = 3;

impl Translator<'_> {
    pub(super) fn fetch_and_execute(&mut self) -> Flow {
        let flow = match self.hints.caution {
            Caution::InterpretAll => None,
            _ => self.execute_at(Effective::Fixed(Location::local(self.pc)), LONGEST_CHAIN),
        };
        flow.unwrap_or_else(|| self.interpret())
    }

    /// A word of memory, if it is one that can be watched and is seldom changed. Whoever relies on
    /// it must add it to the region's words.
    pub(super) fn constant(&self, address: Address) -> Option<Word> {
        let is_steady = !self.around.sites.is_volatile(address);
        self.around.machine.memory.read(address).ok().filter(|_| is_steady)
    }

    fn execute_at(&mut self, at: Effective, links_left: u32) -> Option<Flow> {
        if let Effective::Fixed(Location { address, .. }) = at
            && let Some(word) = self.constant(address)
        {
            self.out.words.push(address);
            let instruction = Instruction(word);
            let e = self.effective(instruction, address.section(), false)?;
            return match instruction.opcode().operation {
                Operation::Xct if links_left > 0 => self.execute_at(e, links_left - 1),
                Operation::Luuo if links_left > 0 => self.luuo(instruction, e),
                operation => self.operation(operation, instruction.ac(), e),
            };
        }
        let place = self.place(at, Use::Read)?;
        self.execute_varying(place.operand, place.section?)
    }

    fn execute_varying(&mut self, word: Operand, section: u32) -> Option<Flow> {
        let fails_on_strangers = self.hints.caution == Caution::None;
        self.asm.mov(RDX, word);
        if let ([pattern], true) = (&self.hints.patterns[..], fails_on_strangers) {
            self.compare_with(*pattern);
            self.fail_if(When::NOT_ZERO);
            return self.execute_pattern(*pattern, section);
        }
        let path = self.path;
        for &pattern in &self.hints.patterns {
            let other = self.asm.label();
            self.compare_with(pattern);
            self.asm.jump_if(When::NOT_ZERO, other);
            let flow = self.execute_pattern(pattern, section).unwrap_or_else(|| self.interpret());
            self.follow_later(flow);
            self.asm.place(other);
            self.path = path;
            self.mark(false);
        }
        fails_on_strangers.then(|| {
            let failure = self.failure();
            self.asm.jump(failure);
            Flow::Done
        })
    }

    fn compare_with(&mut self, pattern: Pattern) {
        if pattern.any_y {
            self.asm.mov(RCX, pattern.word);
            self.asm.alu(Alu::Xor, RCX, RDX);
            self.asm.alu(Alu::Test, RCX, LEFT);
        } else {
            self.asm.alu(Alu::Cmp, RDX, pattern.word);
        }
    }

    fn execute_pattern(&mut self, pattern: Pattern, section: u32) -> Option<Flow> {
        let instruction = Instruction(pattern.word);
        let operation = instruction.opcode().operation;
        // These store and then may still fail, and the store could be to the instruction itself.
        if matches!(
            operation,
            Operation::Dmovem
                | Operation::LoadByte { increment: true }
                | Operation::DepositByte { increment: true }
        ) {
            return None;
        }
        let e = self.effective(instruction, section, pattern.any_y)?;
        self.operation(operation, instruction.ac(), e)
    }

    /// If the handler fails, the interpreter stores the same word again, which does no harm.
    fn luuo(&mut self, instruction: Instruction, e: Effective) -> Option<Flow> {
        if self.section() != 0 || instruction.is_indirect() {
            return None;
        }
        let y = self.immediate(e);
        self.asm.mov(RDX, instruction.0.with_field(13, 35, 0));
        self.asm.alu(Alu::Or, RDX, y);
        let place = self.place(Effective::Fixed(LUUO_WORD), Use::Write)?;
        self.asm.mov(place.operand, RDX);
        self.execute_at(Effective::Fixed(LUUO_WORD.plus(1)), 0)
    }

    fn interpret(&mut self) -> Flow {
        self.claim_rax();
        emit!(self.asm; mov eax, self.pc.bits() as i32);
        self.asm.call_to(self.around.routines.interpret);
        match self.constant(self.pc).map(|word| Instruction(word).opcode().operation) {
            Some(Operation::Jsys | Operation::Muuo | Operation::Privileged | Operation::Jrst) => {
                Flow::Jump(Target::Computed)
            }
            _ => Flow::ProbablyNext,
        }
    }
}
