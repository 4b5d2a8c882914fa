//! Fixed-point arithmetic, single and double.

use super::{Machine, Outcome};
use crate::address::Location;
use crate::flags::Flags;
use crate::opcode::{Arithmetic, Mode};
use crate::word::Word;

/// The bits of a word other than its sign.
const MAGNITUDE: u64 = (1 << 35) - 1;
pub const NO_DIVIDE: Flags = Flags::OVERFLOW.union(Flags::NO_DIVIDE);

#[inline(always)]
fn carry_flags(carry: bool, overflow: bool) -> Flags {
    match (overflow, carry) {
        (false, _) => Flags::from_bits_retain(Flags::CARRIES.bits() * u32::from(carry)),
        (true, true) => Flags::OVERFLOW | Flags::CARRY_0,
        (true, false) => Flags::OVERFLOW | Flags::CARRY_1,
    }
}

#[inline(always)]
pub fn overflow_if(overflow: bool) -> Flags {
    if overflow { Flags::OVERFLOW } else { Flags::empty() }
}

#[inline(always)]
pub fn add(a: Word, b: Word) -> (Word, Flags) {
    let (sum, carry) = a.0.overflowing_add(b.0);
    (Word(sum), carry_flags(carry, (a.0 as i64).overflowing_add(b.0 as i64).1))
}

#[inline(always)]
pub fn subtract(a: Word, b: Word) -> (Word, Flags) {
    let (difference, borrow) = a.0.overflowing_sub(b.0);
    (Word(difference), carry_flags(!borrow, (a.0 as i64).overflowing_sub(b.0 as i64).1))
}

/// The 71-bit number in a double word, whose second sign is ignored.
#[inline(always)]
pub fn join([high, low]: [Word; 2]) -> i128 {
    i128::from(high.signed()) << 35 | i128::from(low.bits() & MAGNITUDE)
}

/// The low 71 bits of a number as a double word, with its sign in both words.
#[inline(always)]
pub fn split(value: i128) -> [Word; 2] {
    let high = Word::new((value >> 35) as u64);
    [high, Word::new(value as u64 & MAGNITUDE) | high & Word::SIGN]
}

/// The unused bits of an `i128` that has a double word at its top.
const DOUBLE_PAD: u32 = 128 - 71;

fn add_double(a: i128, b: i128) -> ([Word; 2], Flags) {
    let (a, b) = (a << DOUBLE_PAD, b << DOUBLE_PAD);
    let (sum, overflow) = a.overflowing_add(b);
    (split(sum >> DOUBLE_PAD), carry_flags((a as u128).overflowing_add(b as u128).1, overflow))
}

fn subtract_double(a: i128, b: i128) -> ([Word; 2], Flags) {
    let (a, b) = (a << DOUBLE_PAD, b << DOUBLE_PAD);
    let (difference, overflow) = a.overflowing_sub(b);
    (split(difference >> DOUBLE_PAD), carry_flags(a as u128 >= b as u128, overflow))
}

/// As DMOVN, which clears the second sign.
pub fn negate_double(words: [Word; 2]) -> ([Word; 2], Flags) {
    let ([high, low], flags) = subtract_double(0, join(words));
    ([high, low & !Word::SIGN], flags)
}

impl Machine {
    #[inline(always)]
    pub(super) fn add(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let (sum, flags) = add(self.ac(ac), self.operand(mode, e)?);
        self.store(mode, ac, e, sum)?;
        self.raise(flags)
    }

    #[inline(always)]
    pub(super) fn subtract(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let (difference, flags) = subtract(self.ac(ac), self.operand(mode, e)?);
        self.store(mode, ac, e, difference)?;
        self.raise(flags)
    }

    #[inline(always)]
    pub(super) fn imul(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let product =
            i128::from(self.ac(ac).signed()) * i128::from(self.operand(mode, e)?.signed());
        let sign = if product < 0 { Word::SIGN } else { Word::ZERO };
        let result = Word::new(product as u64 & MAGNITUDE) | sign;
        self.store(mode, ac, e, result)?;
        self.raise(overflow_if(product != i128::from(result.signed())))
    }

    #[inline(always)]
    pub(super) fn mul(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let product =
            i128::from(self.ac(ac).signed()) * i128::from(self.operand(mode, e)?.signed());
        self.store_pair(mode, ac, e, split(product))?;
        self.raise(overflow_if(product == 1 << 70))
    }

    #[inline(always)]
    pub(super) fn idiv(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let (dividend, divisor) = (self.ac(ac).signed(), self.operand(mode, e)?.signed());
        if divisor == 0 || (dividend, divisor) == (Word::SIGN.signed(), -1) {
            return self.raise(NO_DIVIDE);
        }
        self.store_pair(
            mode,
            ac,
            e,
            [dividend / divisor, dividend % divisor].map(Word::from_signed),
        )
    }

    pub(super) fn div(&mut self, mode: Mode, ac: usize, e: Location) -> Outcome {
        let dividend = join(self.ac_pair(ac));
        let divisor = i128::from(self.operand(mode, e)?.signed());
        if dividend.abs() >> 35 >= divisor.abs() {
            return self.raise(NO_DIVIDE);
        }
        let quotient = dividend / divisor;
        let results = [quotient, dividend - quotient * divisor];
        self.store_pair(mode, ac, e, results.map(|result| Word::new(result as u64)))
    }

    /// Memory gets the first word of a result, and the accumulators both.
    #[inline(always)]
    fn store_pair(&mut self, mode: Mode, ac: usize, e: Location, words: [Word; 2]) -> Outcome {
        self.store(mode, ac, e, words[0])?;
        if mode != Mode::Memory {
            self.set_ac(ac + 1, words[1]);
        }
        Ok(())
    }

    pub(super) fn double_integer(
        &mut self,
        arithmetic: Arithmetic,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let (a, b) = (join(self.ac_pair(ac)), join(self.read_pair(e)?));
        let (result, flags) = match arithmetic {
            Arithmetic::Add => add_double(a, b),
            Arithmetic::Subtract => subtract_double(a, b),
            Arithmetic::Multiply => return self.dmul(ac, a, b),
            Arithmetic::Divide => return self.ddiv(ac, a, b),
        };
        self.set_acs(ac, result);
        self.raise(flags)
    }

    fn dmul(&mut self, ac: usize, a: i128, b: i128) -> Outcome {
        let lower = a * (b & i128::from(MAGNITUDE));
        let upper = a * (b >> 35) + (lower >> 35);
        let [first, second] = split(upper >> 35);
        let rest =
            [upper, lower].map(|part| Word::new(part as u64 & MAGNITUDE) | first & Word::SIGN);
        self.set_acs(ac, [first, second, rest[0], rest[1]]);
        self.raise(overflow_if(upper == 1 << 105))
    }

    fn ddiv(&mut self, ac: usize, mut high: i128, divisor: i128) -> Outcome {
        const LOW: i128 = (1 << 70) - 1;
        let mut low = join(self.ac_pair(ac + 2)) & LOW;
        let sign = if high < 0 { -1 } else { 1 };
        if high < 0 {
            (high, low) = (!high + i128::from(low == 0), -low & LOW);
        }
        if high >= divisor.abs() {
            return self.raise(NO_DIVIDE);
        }
        let (mut quotient, mut remainder) = (0, high);
        for digit in [low >> 35, low & i128::from(MAGNITUDE)] {
            let part = remainder << 35 | digit;
            (quotient, remainder) = (quotient << 35 | (part / divisor.abs()), part % divisor.abs());
        }
        self.set_acs(ac, split(quotient * sign * divisor.signum()));
        self.set_acs(ac + 2, split(remainder * sign));
        Ok(())
    }
}
