//! BLT and XBLT.

use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::stop::Fault;
use crate::word::Word;

impl Machine {
    /// Both blocks are in the section of E, and are local or global as it is.
    pub(super) fn blt(&mut self, ac: usize, e: Location) -> Outcome {
        self.allow_interrupt()?;
        let place = |offset| Location { address: e.address.with_offset(offset), ..e };
        let mut pointer = self.ac(ac);
        let length = e.address.offset() as i32 - pointer.right() as i32 + 1;
        self.set_ac(ac, pointer.add_to_halves(length));
        let mut left = length.max(1) as u32;
        while left > 0 {
            let copied = self
                .copy_some(place(pointer.left()), place(pointer.right()), left.into())
                .inspect_err(|_| self.set_ac(ac, pointer))?;
            pointer = pointer.add_to_halves(copied as i32);
            left -= copied;
        }
        Ok(())
    }

    /// A negative count moves the words below the two addresses, from the top down.
    pub(super) fn xblt(&mut self, ac: usize) -> Outcome {
        let mut block = [0, 1, 2].map(|n| self.ac(ac + n));
        while block[0] != Word::ZERO {
            let moved = self.xblt_step(block).inspect_err(|_| self.set_acs(ac, block))?;
            let [count, from, to] = block;
            block = [
                count.wrapping_add(moved.wrapping_neg()),
                from.wrapping_add(moved),
                to.wrapping_add(moved),
            ];
        }
        self.set_acs(ac, block);
        Ok(())
    }

    /// Copies some words, and returns how far the addresses move.
    fn xblt_step(&mut self, [count, from, to]: [Word; 3]) -> Result<Word, Fault> {
        let [from, to] = [from, to].map(|word| Location::global(Address::from_word(word)));
        if count.is_negative() {
            self.copy_some(from.plus(-1), to.plus(-1), 1)?;
            return Ok(Word::ONES);
        }
        Ok(Word::new(self.copy_some(from, to, count.bits())?.into()))
    }

    /// Copies at least one word and at most `most`, and returns how many.
    #[inline(always)]
    fn copy_some(&mut self, from: Location, to: Location, most: u64) -> Result<u32, Fault> {
        if most > 1
            && from.accumulator().is_none()
            && to.accumulator().is_none()
            && let copied @ 1.. = self.memory.copy_some(from.address, to.address, most)
        {
            return Ok(copied);
        }
        self.write(to, self.read(from)?)?;
        Ok(1)
    }
}
