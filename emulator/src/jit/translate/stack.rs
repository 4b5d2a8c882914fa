//! The stack instructions. A pushdown overflow fails them, and so is raised by the interpreter.

use super::address::Effective;
use super::places::{Index, Use};
use super::{Flow, Target, Translator};
use crate::address::SECTION_WORDS;

use crate::jit::frame::{LEFT, ONE_ONE, RIGHT, SPARE, WATCH_MAP, slot};
use crate::jit::sites::Form;
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, When, emit};
use crate::word::{HALF, PAD, Word, signed_half};

/// The furthest that an index may drift from the pointer that it was made from.
const MOST_BIAS: i32 = 1 << 12;
/// The words that are checked at once on a roomy stack: as many as one load of the watch map
/// covers.
const ROOM: i32 = 8;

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
        if self.is_roomy(stack) {
            return Some(if how == Use::Write {
                self.roomy_push(stack.ac)
            } else {
                self.roomy_pop(stack.ac, 0)
            });
        }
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

    /// Whether to guess that a stack has a negative count, and is far from both its ends. One set
    /// of checks then serves several instructions.
    fn is_roomy(&self, stack: Stack) -> bool {
        self.section() == 0 && stack.form == Form::Plain
    }

    fn roomy_push(&mut self, ac: usize) -> Operand {
        let mut index = self.plain_index(ac, 1, false);
        let offset = index.bias + 1;
        if !index.room.is_some_and(|first| (first..first + ROOM).contains(&offset)) {
            self.check_count(ac, ROOM);
            emit!(self.asm; cmp QWORD [rbx + rax + WATCH_MAP + offset], 0);
            self.fail_if(When::NOT_ZERO);
            (index.room, index.can_pop) = (Some(offset), true);
        }
        self.near_word(index, 1, ROOM)
    }

    /// Fails unless a count will still be negative after `words` are pushed.
    fn check_count(&mut self, ac: usize, words: i32) {
        let pointer = self.ac(ac);
        self.asm.alu(Alu::Cmp, pointer, Word::from_halves(-words as u32, 0));
        self.fail_if(When::NOT_LESS);
    }

    /// The word `y` from the top.
    fn roomy_pop(&mut self, ac: usize, y: i32) -> Operand {
        let is_indexed = self.path.index.is_some_and(|index| index.ac == ac);
        let pointer = self.ac(ac);
        if !is_indexed && self.around.plan.uses_pext {
            // With the sign put just above the address, the check for an accumulator covers both.
            let pointer = self.asm.in_register(pointer, RAX);
            self.asm.extract(RAX, pointer, RIGHT | Word::SIGN);
            let index =
                Index { ac, bias: -(SECTION_WORDS as i32), can_pop: true, ..Index::default() };
            return self.near_word(index, y, ROOM);
        }
        let mut index = self.plain_index(ac, y, false);
        if !std::mem::replace(&mut index.can_pop, true) {
            self.asm.test_sign(pointer);
            self.fail_if(When::NOT_NEGATIVE);
        }
        self.near_word(index, y, ROOM)
    }

    /// Moves a pointer whose right half is known not to wrap, if it is local.
    fn move_stack(&mut self, stack: Stack, words: i32) {
        let step = if stack.is_local { ONE_ONE } else { Word::new(1) };
        let pointer = self.ac(stack.ac);
        self.asm.alu(Alu::Add, pointer, Word::from_signed(step.signed() * i64::from(words)));
        if let Some(index) = self.path.index.as_mut().filter(|index| index.ac == stack.ac) {
            index.bias += words;
        }
        self.path.index.take_if(|index| signed_half(index.bias as u32).abs() > MOST_BIAS);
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
        if let Effective::Fixed(at) = e
            && let words = signed_half(at.address.offset())
            && words.abs() < MOST_BIAS
            && (!stack.is_local || self.is_roomy(stack))
        {
            self.check_adjustment(stack, words)?;
            self.move_stack(stack, words);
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

    /// Fails unless a simple addition moves a pointer by `words`.
    fn check_adjustment(&mut self, stack: Stack, words: i32) -> Option<()> {
        let ac = stack.ac;
        if stack.is_local && words <= 0 {
            self.roomy_pop(ac, words);
        } else if stack.is_local {
            let index = self.plain_index(ac, words, false);
            self.check_count(ac, words);
            emit!(self.asm; cmp eax, HALF as i32 - words - index.bias);
            self.fail_if(When::ABOVE);
            self.near_word(index, 0, 0);
        } else if stack.form != Form::Plain {
            self.check_global(ac);
        } else if !self.path.index.is_some_and(|index| index.ac == ac && index.is_far) {
            // Touching the top has the host make the check, and leaves an index that is soon
            // needed.
            let top = self.stack_word(stack, Use::Read)?;
            self.asm.mov(RCX, top);
        }
        Some(())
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
