//! Single, double and G floating point.

mod number;

use super::integers::{NO_DIVIDE, join, split};
use super::shifts::shift_count;
use super::{Machine, Outcome};
use crate::address::Location;
use crate::flags::Flags;
use crate::opcode::{Arithmetic, Mode, Rounding};
use crate::word::Word;
use number::{DOUBLE, Format, GIANT, LONG, Number, Precision, SINGLE};

const NO_FLOATING_DIVIDE: Flags = NO_DIVIDE.union(Flags::FLOATING_OVERFLOW);
/// FADL and FSBL drop an addend that would be shifted this far.
const LONG_REACH: i32 = 64;
const FRACTION: i128 = (1 << 27) - 1;

impl Machine {
    #[inline(always)]
    pub(super) fn single_float(
        &mut self,
        arithmetic: Arithmetic,
        rounding: Rounding,
        mode: Mode,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let operand = self.operand(mode, e)?;
        let operand = if mode == Mode::Immediate { operand.swapped() } else { operand };
        let (a, b) = (Number::single(self.ac(ac)), Number::single(operand));
        let Some(result) = SINGLE.compute(arithmetic, a, b) else {
            return self.raise(NO_FLOATING_DIVIDE);
        };
        let precision = match rounding {
            Rounding::Truncate => Precision::Downward,
            Rounding::Round => Precision::HalfOutward,
        };
        let (bits, flags) = SINGLE.finish(result, precision);
        self.store(mode, ac, e, Word::new(bits as u64))?;
        self.raise(flags)
    }

    pub(super) fn long_float(&mut self, arithmetic: Arithmetic, ac: usize, e: Location) -> Outcome {
        let (a, b) = (Number::single(self.ac(ac)), Number::single(self.read(e)?));
        let sum = |b: Number| match a.scale - b.scale {
            LONG_REACH.. => a,
            distance if -distance >= LONG_REACH => b,
            _ => a.plus(b),
        };
        let result = match arithmetic {
            Arithmetic::Add => sum(b),
            Arithmetic::Subtract => sum(b.negated()),
            Arithmetic::Multiply => a.times(b),
            Arithmetic::Divide => return self.fdvl(ac, a, b),
        };
        let result = LONG.normalize(result, Precision::Downward);
        let (bits, flags) = LONG.pack(result);
        let low = low_word(bits & FRACTION, result.scale + 27);
        self.set_acs(ac, [Word::new((bits >> 27) as u64), low]);
        self.raise(flags)
    }

    /// Leaves the quotient, and a remainder that has the dividend's sign and is not normalized.
    fn fdvl(&mut self, ac: usize, high: Number, divisor: Number) -> Outcome {
        let dividend = high.fraction << 27 | i128::from(self.ac(ac + 1).field(9, 35));
        if dividend.abs() >> 27 >= 2 * divisor.fraction.abs() {
            return self.raise(NO_FLOATING_DIVIDE);
        }
        let spare = i32::from(dividend.abs() >> 27 >= divisor.fraction.abs());
        let (dividend, scale) = (dividend / (1 << spare), high.scale - 27 + spare);
        let quotient =
            Number { fraction: dividend / divisor.fraction, scale: scale - divisor.scale };
        let (quotient, flags) = SINGLE.finish(quotient, Precision::Downward);
        let (remainder, lost) =
            SINGLE.pack(Number { fraction: dividend % divisor.fraction, scale });
        let remainder = if lost.is_empty() { remainder } else { 0 };
        self.set_acs(ac, [quotient, remainder].map(|bits| Word::new(bits as u64)));
        self.raise(flags)
    }

    pub(super) fn double_float(
        &mut self,
        arithmetic: Arithmetic,
        ac: usize,
        e: Location,
    ) -> Outcome {
        self.two_word_float(DOUBLE, arithmetic, ac, e)
    }

    pub(super) fn giant_float(
        &mut self,
        arithmetic: Arithmetic,
        ac: usize,
        e: Location,
    ) -> Outcome {
        self.two_word_float(GIANT, arithmetic, ac, e)
    }

    #[inline(always)]
    fn two_word_float(
        &mut self,
        format: Format,
        arithmetic: Arithmetic,
        ac: usize,
        e: Location,
    ) -> Outcome {
        let (a, b) = (format.unpack_pair(self.ac_pair(ac)), format.unpack_pair(self.read_pair(e)?));
        match format.compute(arithmetic, a, b) {
            Some(product) if arithmetic == Arithmetic::Multiply => {
                self.set_pair(ac, format.finish(product, Precision::HalfUpward))
            }
            Some(result) => self.set_two_word_float(format, ac, result),
            None => self.raise(NO_FLOATING_DIVIDE),
        }
    }

    fn set_two_word_float(&mut self, format: Format, ac: usize, number: Number) -> Outcome {
        self.set_pair(ac, format.finish(number, Precision::HalfOutward))
    }

    fn set_pair(&mut self, ac: usize, (bits, flags): (i128, Flags)) -> Outcome {
        let [high, low] = split(bits);
        self.set_acs(ac, [high, low & !Word::SIGN]);
        self.raise(flags)
    }

    fn set_single_float(&mut self, ac: usize, number: Number) -> Outcome {
        let (bits, flags) = SINGLE.finish(number, Precision::HalfOutward);
        self.set_ac(ac, Word::new(bits as u64));
        self.raise(flags)
    }

    pub(super) fn fix(&mut self, rounding: Rounding, ac: usize, e: Location) -> Outcome {
        let number = Number::single(self.read(e)?);
        if number.exponent(SINGLE) > 35 {
            return self.raise(Flags::OVERFLOW);
        }
        self.set_ac(ac, Word::new(number.to_integer(rounding) as u64));
        Ok(())
    }

    pub(super) fn fltr(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_single_float(ac, Number::integer(self.read(e)?.signed().into()))
    }

    pub(super) fn fsc(&mut self, ac: usize, e: Location) -> Outcome {
        let mut number = Number::single(self.ac(ac));
        number.scale += shift_count(e.address.offset());
        self.set_single_float(ac, number)
    }

    /// The sum is normalized only if it would not fit.
    pub(super) fn ufa(&mut self, ac: usize, e: Location) -> Outcome {
        let (a, b) = (Number::single(self.ac(ac)), Number::single(self.read(e)?));
        let (sum, scale) = (a.plus(b), a.scale.max(b.scale));
        let mut result = Number { fraction: sum.fraction >> (scale - sum.scale), scale };
        if result.fraction.abs() > FRACTION {
            result = SINGLE.normalize(sum, Precision::Downward);
        }
        let (bits, flags) = SINGLE.pack(result);
        self.set_ac(ac + 1, Word::new(bits as u64));
        self.raise(flags)
    }

    pub(super) fn dfn(&mut self, ac: usize, e: Location) -> Outcome {
        let low = self.read(e)?;
        let negative = -(i128::from(self.ac(ac).signed()) << 27 | i128::from(low.field(9, 35)));
        self.write(e, low.with_field(9, 35, negative as u64))?;
        if e.accumulator() != Some(ac) {
            self.set_ac(ac, Word::new((negative >> 27) as u64));
        }
        Ok(())
    }

    pub(super) fn gsngl(&mut self, ac: usize, e: Location) -> Outcome {
        let (bits, flags) =
            SINGLE.finish(GIANT.unpack_pair(self.read_pair(e)?), Precision::HalfOutward);
        if flags.is_empty() {
            self.set_ac(ac, Word::new(bits as u64));
        }
        self.raise(flags)
    }

    pub(super) fn gdble(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_two_word_float(GIANT, ac, Number::single(self.read(e)?))
    }

    pub(super) fn gfix(&mut self, rounding: Rounding, ac: usize, e: Location) -> Outcome {
        match self.giant_as_integer(rounding, 35, e)? {
            Some(value) => self.set_ac(ac, Word::new(value as u64)),
            None => return self.raise(Flags::OVERFLOW),
        }
        Ok(())
    }

    pub(super) fn gdfix(&mut self, rounding: Rounding, ac: usize, e: Location) -> Outcome {
        match self.giant_as_integer(rounding, 70, e)? {
            Some(value) => self.set_acs(ac, split(value)),
            None => return self.raise(Flags::OVERFLOW),
        }
        Ok(())
    }

    /// None if it needs more than `bits` bits and a sign.
    fn giant_as_integer(
        &self,
        rounding: Rounding,
        bits: i32,
        e: Location,
    ) -> Outcome<Option<i128>> {
        let number = GIANT.unpack_pair(self.read_pair(e)?);
        let value = (number.exponent(GIANT) <= bits).then(|| number.to_integer(rounding));
        Ok(value.filter(|value| *value < 1 << bits))
    }

    pub(super) fn gfltr(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_two_word_float(GIANT, ac, Number::integer(self.read(e)?.signed().into()))
    }

    pub(super) fn dgfltr(&mut self, ac: usize, e: Location) -> Outcome {
        self.set_two_word_float(GIANT, ac, Number::integer(join(self.read_pair(e)?)))
    }

    /// The scale factor is bit 18 of E with bits 25-35.
    pub(super) fn gfsc(&mut self, ac: usize, e: Location) -> Outcome {
        let (mut number, offset) = (GIANT.unpack_pair(self.ac_pair(ac)), e.address.offset());
        number.scale += (offset & 0o3777) as i32 - (offset >> 17 << 11) as i32;
        self.set_two_word_float(GIANT, ac, number)
    }
}

/// The second word of a long result: positive, and zero if its exponent is out of range.
fn low_word(fraction: i128, exponent: i32) -> Word {
    match u8::try_from(exponent + 128) {
        Ok(field) if fraction != 0 => Word::new(u64::from(field) << 27 | fraction as u64),
        _ => Word::ZERO,
    }
}
