//! Logical tests, comparisons, and the skips and jumps on a word's sign.

use super::integers::add;
use super::{Machine, Outcome};
use crate::address::Location;
use crate::opcode::{Change, Condition, Mask, Mode};
use crate::word::Word;

impl Machine {
    #[inline(always)]
    pub(super) fn test(
        &mut self,
        mask: Mask,
        change: Change,
        skip: Condition,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let mask = match mask {
            Mask::Right => Word::from_halves(0, e.address.offset()),
            Mask::Left => Word::from_halves(e.address.offset(), 0),
            Mask::Direct => self.read(e)?,
            Mask::Swapped => self.read(e)?.swapped(),
        };
        let word = self.ac(ac);
        self.skip_if(skip.holds(word & mask, Word::ZERO));
        match change {
            Change::None => {}
            Change::Zeros => self.set_ac(ac, word & !mask),
            Change::Complement => self.set_ac(ac, word ^ mask),
            Change::Ones => self.set_ac(ac, word | mask),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        mode: Mode,
        skip: Condition,
        ac: usize,
        e: Location,
    ) -> Outcome {
        self.skip_if(skip.holds(self.ac(ac), self.operand(mode, e)?));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn jump(
        &mut self,
        step: i8,
        condition: Condition,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let (word, flags) = add(self.ac(ac), Word::from_signed(step.into()));
        self.set_ac(ac, word);
        self.jump_if(condition.holds(word, Word::ZERO), e);
        self.raise(flags)
    }

    #[inline(always)]
    pub(super) fn skip(
        &mut self,
        step: i8,
        condition: Condition,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let (word, flags) = add(self.read(e)?, Word::from_signed(step.into()));
        if step != 0 {
            self.write(e, word)?;
        }
        if ac != 0 {
            self.set_ac(ac, word);
        }
        self.skip_if(condition.holds(word, Word::ZERO));
        self.raise(flags)
    }

    #[inline(always)]
    pub(super) fn aobj(&mut self, condition: Condition, ac: usize, e: Location) -> Outcome {
        let word = self.ac(ac).add_to_halves(1);
        self.set_ac(ac, word);
        self.jump_if(condition.holds(word, Word::ZERO), e);
        Ok(())
    }
}
