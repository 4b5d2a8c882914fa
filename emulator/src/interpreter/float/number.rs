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

    /// Shifts a fraction to fill the format exactly. Rounding is away from zero at a half;
    /// truncation drops bits of the twos complement, and so is downward.
    #[inline(always)]
    pub fn normalize(self, number: Number, rounding: Rounding) -> Number {
        let Number { fraction, scale } = number;
        let excess = (128 - fraction.abs().leading_zeros()) as i32 - self.fraction_bits as i32;
        let fraction = match rounding {
            _ if excess <= 0 => fraction << -excess,
            Rounding::Truncate => fraction >> excess,
            Rounding::Round => (fraction + (1 << (excess - 1)) + (fraction >> 127)) >> excess,
        };
        let carry = (fraction.abs() >> self.fraction_bits) as i32;
        Number { fraction: fraction >> carry, scale: scale + excess + carry }
    }

    #[inline(always)]
    pub fn finish(self, number: Number, rounding: Rounding) -> (i128, Flags) {
        self.pack(self.normalize(number, rounding))
    }

    /// The result with enough bits to round, or None if it is a division that must be refused.
    #[inline(always)]
    pub fn compute(self, arithmetic: Arithmetic, a: Number, b: Number) -> Option<Number> {
        Some(match arithmetic {
            Arithmetic::Add => self.sum(a, b),
            Arithmetic::Subtract => self.sum(a, Number { fraction: -b.fraction, ..b }),
            Arithmetic::Multiply => {
                Number { fraction: a.fraction * b.fraction, scale: a.scale + b.scale }
            }
            Arithmetic::Divide if a.fraction.abs() >= 2 * b.fraction.abs() => return None,
            Arithmetic::Divide => {
                let shift = self.fraction_bits + 2;
                let fraction = (a.fraction << shift) / b.fraction;
                Number { fraction, scale: a.scale - b.scale - shift as i32 }
            }
        })
    }

    #[inline(always)]
    pub fn sum(self, a: Number, b: Number) -> Number {
        let guard = 63;
        let (large, small) = if a.scale >= b.scale { (a, b) } else { (b, a) };
        let distance = (large.scale - small.scale).min(127);
        let fraction = (large.fraction << guard) + (small.fraction << guard >> distance);
        Number { fraction, scale: large.scale - guard }
    }
}

impl Number {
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
