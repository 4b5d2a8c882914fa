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
        let mut block @ [mut count, mut from, mut to] = [0, 1, 2].map(|n| self.ac(ac + n));
        let place = |word| Location::global(Address::from_word(word));
        while count != Word::ZERO {
            let moved = match count.is_negative() {
                true => {
                    self.copy_some(place(from).plus(-1), place(to).plus(-1), 1).map(|_| Word::ONES)
                }
                false => self
                    .copy_some(place(from), place(to), count.bits())
                    .map(|words| Word::new(words.into())),
            };
            let moved = moved.inspect_err(|_| self.set_acs(ac, block))?;
            block = [
                count.wrapping_add(moved.wrapping_neg()),
                from.wrapping_add(moved),
                to.wrapping_add(moved),
            ];
            [count, from, to] = block;
        }
        self.set_acs(ac, block);
        Ok(())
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
