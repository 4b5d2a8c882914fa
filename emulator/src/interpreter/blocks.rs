//! BLT and XBLT.

use super::{Machine, Outcome};
use crate::address::{Address, Location};
use crate::word::Word;

impl Machine {
    /// Both blocks are in the section of E, and are local or global as it is.
    pub(super) fn blt(&mut self, ac: usize, e: Location) -> Outcome {
        self.allow_interrupt()?;
        let place = |offset| Location { address: e.address.with_offset(offset), ..e };
        let mut pointer = self.ac(ac);
        let length = e.address.offset() as i32 - pointer.right() as i32 + 1;
        self.set_ac(ac, pointer.add_to_halves(length));
        for _ in 0..length.max(1) {
            let word = self.read(place(pointer.left()));
            if let Err(fault) = word.and_then(|word| self.write(place(pointer.right()), word)) {
                self.set_ac(ac, pointer);
                return Err(fault.into());
            }
            pointer = pointer.add_to_halves(1);
        }
        Ok(())
    }

    /// A negative count moves the words below the two addresses, from the top down.
    pub(super) fn xblt(&mut self, ac: usize) -> Outcome {
        let [mut count, mut from, mut to] = [0, 1, 2].map(|n| self.ac(ac + n));
        let (step, lead) = if count.is_negative() { (Word::ONES, -1) } else { (Word::ONE, 0) };
        let place = |word| Location::global(Address::from_word(word)).plus(lead);
        let mut outcome = Ok(());
        while count != Word::ZERO {
            outcome = self.read(place(from)).and_then(|word| self.write(place(to), word));
            if outcome.is_err() {
                break;
            }
            count = count.wrapping_add(step.wrapping_neg());
            (from, to) = (from.wrapping_add(step), to.wrapping_add(step));
        }
        self.set_acs(ac, [count, from, to]);
        Ok(outcome?)
    }
}
