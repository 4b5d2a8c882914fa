//! Floating-point numbers apart from their words.

use crate::flags::Flags;
use crate::interpreter::integers::join;
use crate::opcode::{Arithmetic, Rounding};
use crate::word::Word;

pub const EXPONENT_OVERFLOW: Flags = Flags::OVERFLOW.union(Flags::FLOATING_OVERFLOW);

/// The widths of the fields of a floating-point format.
#[derive(Clone, Copy)]
pub struct Format {
    exponent_bits: u32,
    fraction_bits: u32,
}

pub const SINGLE: Format = Format { exponent_bits: 8, fraction_bits: 27 };
/// The result of FADL and its kin, before it is parted into two single words.
pub const LONG: Format = Format { exponent_bits: 8, fraction_bits: 54 };
pub const DOUBLE: Format = Format { exponent_bits: 8, fraction_bits: 62 };
pub const GIANT: Format = Format { exponent_bits: 11, fraction_bits: 59 };

/// `fraction` times 2 to the `scale`.
#[derive(Clone, Copy)]
pub struct Number {
    pub fraction: i128,
    pub scale: i32,
}

/// What becomes of the bits that a format cannot hold.
#[derive(Clone, Copy)]
pub enum Precision {
    /// They are dropped from the twos complement.
    Downward,
    /// The nearest number is taken, and at a tie the one further from zero.
    HalfOutward,
    /// The nearest number is taken, and at a tie the greater.
    HalfUpward,
}

impl Format {
    const fn excess(self) -> i32 {
        1 << (self.exponent_bits - 1)
    }

    #[inline(always)]
    fn unpack(self, bits: i128) -> Number {
        let sign = bits >> 127;
        let exponent = ((bits ^ sign) >> self.fraction_bits) as i32;
        Number {
            fraction: bits & ((1 << self.fraction_bits) - 1) | sign << self.fraction_bits,
            scale: exponent - self.excess() - self.fraction_bits as i32,
        }
    }

    pub fn unpack_pair(self, words: [Word; 2]) -> Number {
        self.unpack(join(words))
    }

    /// Packs a number whose fraction fits. An exponent that does not fit wraps, and raises flags.
    #[inline(always)]
    pub fn pack(self, number: Number) -> (i128, Flags) {
        if number.fraction == 0 {
            return (0, Flags::empty());
        }
        let exponent = number.scale + self.excess() + self.fraction_bits as i32;
        let field = exponent & (2 * self.excess() - 1);
        let flags = match exponent {
            _ if exponent == field => Flags::empty(),
            ..0 => EXPONENT_OVERFLOW | Flags::FLOATING_UNDERFLOW,
            _ => EXPONENT_OVERFLOW,
        };
        let magnitude = i128::from(field) << self.fraction_bits | number.fraction.abs();
        (if number.fraction < 0 { -magnitude } else { magnitude }, flags)
    }

    /// Shifts a fraction to fill the format exactly.
    #[inline(always)]
    pub fn normalize(self, number: Number, precision: Precision) -> Number {
        let Number { fraction, scale } = number;
        let excess = (128 - fraction.abs().leading_zeros()) as i32 - self.fraction_bits as i32;
        let fraction = match precision {
            _ if excess <= 0 => fraction << -excess,
            Precision::Downward => fraction >> excess,
            Precision::HalfUpward => (fraction + (1 << (excess - 1))) >> excess,
            Precision::HalfOutward => {
                (fraction + (1 << (excess - 1)) + (fraction >> 127)) >> excess
            }
        };
        let carry = (fraction.abs() >> self.fraction_bits) as i32;
        Number { fraction: fraction >> carry, scale: scale + excess + carry }
    }

    #[inline(always)]
    pub fn finish(self, number: Number, precision: Precision) -> (i128, Flags) {
        self.pack(self.normalize(number, precision))
    }

    /// The result with enough bits to round, or None if it is a division that must be refused.
    #[inline(always)]
    pub fn compute(self, arithmetic: Arithmetic, a: Number, b: Number) -> Option<Number> {
        match arithmetic {
            Arithmetic::Add => Some(a.plus(b)),
            Arithmetic::Subtract => Some(a.plus(b.negated())),
            Arithmetic::Multiply => Some(a.times(b)),
            Arithmetic::Divide => self.quotient(a, b),
        }
    }

    /// One more bit is developed than the format holds, so an unnormalized dividend loses some.
    #[inline(always)]
    fn quotient(self, a: Number, b: Number) -> Option<Number> {
        const GUARD: u32 = 60;
        if a.fraction.abs() >= 2 * b.fraction.abs() {
            return None;
        }
        let shift = self.fraction_bits + 1;
        let dividend = a.fraction << shift;
        let quotient = dividend / b.fraction;
        let inexact = i128::from(quotient * b.fraction != dividend) * quotient.signum();
        Some(Number {
            fraction: (quotient << GUARD) + inexact,
            scale: a.scale - b.scale - (shift + GUARD) as i32,
        })
    }
}

impl Number {
    #[inline(always)]
    pub fn negated(self) -> Number {
        Number { fraction: -self.fraction, ..self }
    }

    #[inline(always)]
    pub fn plus(self, other: Number) -> Number {
        const GUARD: i32 = 63;

        let (large, small) = if self.scale >= other.scale { (self, other) } else { (other, self) };
        let addend = small.fraction << GUARD >> (large.scale - small.scale).min(127);
        Number { fraction: (large.fraction << GUARD) + addend, scale: large.scale - GUARD }
    }

    #[inline(always)]
    pub fn times(self, other: Number) -> Number {
        Number { fraction: self.fraction * other.fraction, scale: self.scale + other.scale }
    }

    #[inline(always)]
    pub fn single(word: Word) -> Number {
        SINGLE.unpack(word.signed().into())
    }

    pub fn integer(value: i128) -> Number {
        Number { fraction: value, scale: 0 }
    }

    /// The nearest integer, halves upward, or the integer part. The caller bounds the scale.
    pub fn to_integer(self, rounding: Rounding) -> i128 {
        let distance = self.scale.unsigned_abs().min(100);
        match rounding {
            _ if self.scale >= 0 => self.fraction << distance,
            Rounding::Truncate => self.fraction / (1 << distance),
            Rounding::Round => (self.fraction + (1 << (distance - 1))) >> distance,
        }
    }

    /// The exponent, less its excess, that this number had when unpacked from `format`.
    pub fn exponent(self, format: Format) -> i32 {
        self.scale + format.fraction_bits as i32
    }
}
