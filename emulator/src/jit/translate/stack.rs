//! The stack instructions. A pushdown overflow fails them, and so is raised by the interpreter.

use super::address::{Effective, Use};
use super::{Flow, Target, Translator};

use crate::jit::frame::{LEFT, ONE_ONE, RIGHT, SPARE, slot};
use crate::jit::sites::Form;
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, When, emit};
use crate::word::{HALF, PAD, Word, signed_half};

/// The furthest that an index may drift from the pointer that it was made from.
const MOST_BIAS: i32 = 1 << 12;

#[derive(Clone, Copy)]
struct Stack {
    ac: usize,
    form: Form,
    is_local: bool,
}

impl Translator<'_> {
    fn stack(&self, ac: usize) -> Option<Stack> {
        let looks_local = self.section() != 0 && self.around.machine.ac(ac).is_negative();
        let form = self.hints.stack.unwrap_or(if looks_local { Form::Local } else { Form::Plain });
        let is_local = self.section() == 0 || form == Form::Local;
        (is_local || form != Form::Either).then_some(Stack { ac, form, is_local })
    }

    /// The top of the stack, or the word above. The count must not be about to run out.
    fn stack_word(&mut self, stack: Stack, how: Use) -> Option<Operand> {
        let (ac, y) = (stack.ac, u32::from(how == Use::Write));
        let word = self
            .place(Effective::Indexed { ac, y, section: self.section(), form: stack.form }, how)?;
        if stack.is_local {
            let (limit, runs_out) = match how {
                Use::Write => (LEFT, When::NOT_BELOW),
                _ => (Word::from_halves(1, 0), When::BELOW),
            };
            let pointer = self.ac(ac);
            self.asm.alu(Alu::Cmp, pointer, limit);
            self.fail_if(runs_out);
        }
        Some(word.operand)
    }

    /// Moves a pointer whose right half is known not to wrap, if it is local.
    fn move_stack(&mut self, stack: Stack, words: i32) {
        let step = if stack.is_local { ONE_ONE } else { Word::ONE };
        let pointer = self.ac(stack.ac);
        self.asm.alu(Alu::Add, pointer, Word::from_signed(step.signed() * i64::from(words)));
        if let Some(index) = self.path.index.as_mut().filter(|index| index.ac == stack.ac) {
            index.bias += words;
        }
        self.path.index.take_if(|index| index.bias.abs() > MOST_BIAS);
    }

    pub(super) fn push(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let (stack, source) = (self.stack(ac)?, self.place(e, Use::Read)?.operand);
        let word = self.asm.in_register(source, RDX);
        let top = self.stack_word(stack, Use::Write)?;
        self.asm.mov(top, word);
        self.move_stack(stack, 1);
        Some(Flow::Next)
    }

    pub(super) fn pushj(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let (stack, target) = (self.stack(ac)?, self.target(e));
        if let Target::Computed = target {
            self.asm.mov(RDX, RAX);
        }
        let top = self.stack_word(stack, Use::Write)?;
        let word = self.pc_word(RCX);
        self.asm.mov(top, word);
        self.move_stack(stack, 1);
        if let Target::Computed = target {
            self.asm.mov(RAX, RDX);
        }
        Some(Flow::Call(target))
    }

    pub(super) fn pop(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let stack = self.stack(ac)?;
        match e {
            Effective::Fixed(at) if at.accumulator() == Some(ac) => return None,
            Effective::Computed(_) => self.asm.mov(slot(SPARE), RAX),
            _ => {}
        }
        let top = self.stack_word(stack, Use::Read)?;
        if let Effective::Fixed(at) = e
            && let Some(to) = at.accumulator()
        {
            self.set_ac(to, top);
        } else {
            self.asm.mov(RDX, top);
            if let Effective::Computed(_) = e {
                let rax = self.claim_rax();
                self.asm.mov(rax, slot(SPARE));
            }
            let to = self.place(e, Use::Write)?.operand;
            self.asm.mov(to, RDX);
        }
        self.move_stack(stack, -1);
        Some(Flow::Next)
    }

    pub(super) fn popj(&mut self, ac: usize) -> Option<Flow> {
        let stack = self.stack(ac)?;
        let (top, rax) = (self.stack_word(stack, Use::Read)?, self.claim_rax());
        self.asm.rotate_right(rax, top, PAD);
        if self.section() == 0 {
            emit!(self.asm; and eax, HALF as i32);
        }
        self.move_stack(stack, -1);
        Some(Flow::Return)
    }

    pub(super) fn adjsp(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let stack = self.stack(ac)?;
        if let (Effective::Fixed(at), false) = (e, stack.is_local) {
            if !self.path.index.is_some_and(|index| index.ac == ac && index.is_far) {
                self.check_global(ac);
            }
            self.move_stack(stack, signed_half(at.address.offset()));
            return Some(Flow::Next);
        }
        let words = self.immediate(e);
        self.asm.mov(RDX, words);
        match (stack.is_local, self.section()) {
            (true, 0) => {}
            (true, _) => self.check_local(ac),
            (false, _) => self.check_global(ac),
        }
        let pointer = self.ac_mut(ac);
        if stack.is_local {
            self.adjust_halves(pointer);
        } else {
            emit!(self.asm; shl rdx, 18; sar rdx, 18);
            self.asm.alu(Alu::Add, pointer, RDX);
        }
        Some(Flow::Next)
    }

    /// Adds the right half of RDX to each half of a pointer. Fails if its count changes sign.
    fn adjust_halves(&mut self, pointer: Operand) {
        emit!(self.asm; mov rcx, rdx; shl rcx, 18);
        self.asm.alu(Alu::Add, RCX, pointer);
        self.asm.alu(Alu::Add, RDX, pointer);
        self.asm.alu(Alu::And, RCX, LEFT);
        self.asm.alu(Alu::And, RDX, RIGHT);
        self.asm.alu(Alu::Or, RDX, RCX);
        self.asm.alu(Alu::Xor, RCX, pointer);
        self.fail_if(When::NEGATIVE);
        self.asm.mov(pointer, RDX);
    }
}
