//! Moves of words, half words and double words, and the Boolean functions.

use super::integers::{negate_double, subtract};
use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::flags::Flags;
use crate::opcode::{Fill, Function, HalfMove, Mode, Transform};
use crate::stop::Fault;
use crate::word::Word;

impl Machine {
    #[inline(always)]
    pub(super) fn move_word(
        &mut self,
        transform: Transform,
        mode: Mode,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let source = self.move_source(mode, ac, e)?;
        let (result, flags) = match transform {
            Transform::Swap => (source.swapped(), Flags::empty()),
            Transform::Negate => subtract(Word::ZERO, source),
            Transform::Magnitude if source.is_negative() => subtract(Word::ZERO, source),
            Transform::Copy | Transform::Magnitude => (source, Flags::empty()),
        };
        self.move_result(mode, ac, e, result)?;
        self.raise(flags)
    }

    #[inline(always)]
    pub(super) fn move_half(
        &mut self,
        half: HalfMove,
        mode: Mode,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let source = self.move_source(mode, ac, e)?;
        let old = match mode {
            Mode::Basic | Mode::Immediate => self.ac(ac),
            Mode::Memory if half.other_half == Fill::Keep => self.read(e)?,
            Mode::Memory | Mode::Both => source,
        };
        Ok(self.move_result(mode, ac, e, half.apply(source, old))?)
    }

    #[inline(always)]
    fn move_source(&self, mode: Mode, ac: usize, e: Location) -> Result<Word, Fault> {
        if mode == Mode::Memory { Ok(self.ac(ac)) } else { self.operand(mode, e) }
    }

    #[inline(always)]
    fn move_result(
        &mut self,
        mode: Mode,
        ac: usize,
        e: Location,
        result: Word,
    ) -> Result<(), Fault> {
        let mode = if mode == Mode::Both && ac == 0 { Mode::Memory } else { mode };
        self.store(mode, ac, e, result)
    }

    #[inline(always)]
    pub(super) fn boolean(
        &mut self,
        function: Function,
        mode: Mode,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let operand = if function.reads_operand() { self.operand(mode, e)? } else { Word::ZERO };
        Ok(self.store(mode, ac, e, function.apply(self.ac(ac), operand))?)
    }

    #[inline(always)]
    pub(super) fn xmovei(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_ac(ac, global_form(e).word());
        Ok(())
    }

    pub(super) fn xhlli(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_ac(ac, Word::from_halves(global_form(e).section(), self.ac(ac).right()));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn exch(&mut self, ac: usize, e: Location) -> Outcome {
        let word = self.read(e)?;
        self.write(e, self.ac(ac))?;
        self.set_ac(ac, word);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn dmove(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_acs(ac, self.read_pair(e)?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn dmovem(&mut self, ac: usize, e: Location) -> Outcome {
        Ok(self.write_pair(e, self.ac_pair(ac))?)
    }

    pub(super) fn dmovn(&mut self, ac: usize, e: Location) -> Outcome {
        let (result, flags) = negate_double(self.read_pair(e)?);
        self.set_acs(ac, result);
        self.raise(flags)
    }

    pub(super) fn dmovnm(&mut self, ac: usize, e: Location) -> Outcome {
        let (result, flags) = negate_double(self.ac_pair(ac));
        self.write_pair(e, result)?;
        self.raise(flags)
    }
}

/// An address that means the same from any section: an accumulator is given as `1,,n`.
#[inline(always)]
pub fn global_form(e: Location) -> Address {
    match e.accumulator() {
        Some(n) if e.address.section() != 0 => Address::in_section(1, n as u32),
        _ => e.address,
    }
}
