//! Shifts and rotations, and JFFO.

use super::integers::{join, overflow_if, split};
use super::{Machine, Outcome};
use crate::address::Location;
use crate::opcode::Shift;
use crate::word::Word;

/// The count in an address: bit 18 is its sign and bits 28-35 the rest. Positive is leftward.
#[inline(always)]
pub fn shift_count(offset: u32) -> i32 {
    (offset & 0o377) as i32 - (offset >> 17 << 8) as i32
}

/// Shifts the signed number of `bits` magnitude bits, keeping its sign. Says if it overflowed.
#[inline(always)]
fn arithmetic(value: i128, bits: u32, count: i32) -> (i128, bool) {
    let distance = count.unsigned_abs();
    if count <= 0 {
        return (value >> distance.min(bits), false);
    }
    let sign = value >> bits << bits;
    if distance > bits {
        return (sign, value != 0);
    }
    (sign | value << distance & ((1 << bits) - 1), value >> (bits - distance) != value >> bits)
}

/// Shifts or rotates a number of `bits` bits, leaving rubbish above them.
#[inline(always)]
fn logical(kind: Shift, value: u128, bits: u32, count: i32) -> u128 {
    if kind == Shift::Rotate {
        let distance = count.rem_euclid(bits as i32) as u32;
        value << distance | value >> (bits - distance)
    } else if count < 0 {
        value >> count.unsigned_abs().min(bits)
    } else {
        value << count.unsigned_abs().min(bits)
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn shift(&mut self, kind: Shift, ac: usize, e: Location) -> Outcome {
        let (word, count) = (self.ac(ac), shift_count(e.address.offset()));
        if kind == Shift::Arithmetic {
            let (result, overflow) = arithmetic(word.signed().into(), 35, count);
            self.set_ac(ac, Word::new(result as u64));
            return self.raise(overflow_if(overflow));
        }
        self.set_ac(ac, Word::new(logical(kind, word.bits().into(), 36, count) as u64));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn double_shift(&mut self, kind: Shift, ac: usize, e: Location) -> Outcome {
        let ([high, low], count) = (self.ac_pair(ac), shift_count(e.address.offset()));
        if count == 0 {
            return Ok(());
        }
        if kind == Shift::Arithmetic {
            let (result, overflow) = arithmetic(join([high, low]), 70, count);
            self.set_acs(ac, split(result));
            return self.raise(overflow_if(overflow));
        }
        let result =
            logical(kind, u128::from(high.bits()) << 36 | u128::from(low.bits()), 72, count);
        self.set_acs(ac, [Word::new((result >> 36) as u64), Word::new(result as u64)]);
        Ok(())
    }

    pub(super) fn jffo(&mut self, ac: usize, e: Location) -> Outcome {
        let word = self.ac(ac);
        self.set_ac(ac + 1, Word::new((word.0.leading_zeros() % 64).into()));
        self.jump_if(word != Word::ZERO, e);
        Ok(())
    }
}
