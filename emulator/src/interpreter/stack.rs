//! The stack instructions.

use super::addressing::is_global_pointer;
use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::stop::Stop;
use crate::word::{HALF, Word, signed_half};

/// A stack pointer, in one of its two forms.
#[derive(Clone, Copy)]
struct Stack {
    pointer: Word,
    is_global: bool,
}

impl Stack {
    #[inline(always)]
    fn moved(self, words: i32) -> Stack {
        let pointer = match self.is_global {
            true => self.pointer.wrapping_add(Word::from_signed(words.into())),
            false => self.pointer.add_to_halves(words),
        };
        Stack { pointer, ..self }
    }

    /// A local stack is in the section of the PC.
    #[inline(always)]
    fn top(self, pc: Address) -> Location {
        match self.is_global {
            true => Location::global(Address::from_word(self.pointer)),
            false => Location::local(pc.with_offset(self.pointer.right())),
        }
    }
}

impl Machine {
    #[inline(always)]
    fn stack(&self, ac: usize) -> Stack {
        let pointer = self.ac(ac);
        Stack { pointer, is_global: self.pc.section() != 0 && is_global_pointer(pointer) }
    }

    /// Ends a stack instruction, which traps if a local pointer's count has come to `limit`.
    #[inline(always)]
    fn set_stack(&mut self, ac: usize, stack: Stack, limit: u32) -> Outcome {
        self.set_ac(ac, stack.pointer);
        if !stack.is_global && stack.pointer.left() == limit {
            return self.stop(Stop::PushdownOverflow);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, ac: usize, e: Location) -> Outcome {
        let stack = self.stack(ac).moved(1);
        self.write(stack.top(self.pc), self.read(e)?)?;
        self.set_stack(ac, stack, 0)
    }

    #[inline(always)]
    pub(super) fn pushj(&mut self, ac: usize, e: Location) -> Outcome {
        let stack = self.stack(ac).moved(1);
        self.write(stack.top(self.pc), self.pc_word())?;
        self.call(e.address);
        self.set_stack(ac, stack, 0)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, ac: usize, e: Location) -> Outcome {
        let stack = self.stack(ac);
        self.write(e, self.read(stack.top(self.pc))?)?;
        self.set_stack(ac, stack.moved(-1), HALF)
    }

    #[inline(always)]
    pub(super) fn popj(&mut self, ac: usize) -> Outcome {
        let stack = self.stack(ac);
        let word = self.read(stack.top(self.pc))?;
        self.pc = match self.pc.section() {
            0 => Address::new(word.right()),
            _ => Address::from_word(word),
        };
        self.set_stack(ac, stack.moved(-1), HALF)
    }

    #[inline(always)]
    pub(super) fn adjsp(&mut self, ac: usize, e: Location) -> Outcome {
        let (stack, words) = (self.stack(ac), signed_half(e.address.offset()));
        let (old, new) = (stack.pointer, stack.moved(words).pointer);
        self.set_ac(ac, new);
        let count_ran_out =
            old.is_negative() != new.is_negative() && new.is_negative() == (words < 0);
        if !stack.is_global && count_ran_out {
            return self.stop(Stop::PushdownOverflow);
        }
        Ok(())
    }
}
