//! The 36-bit word.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// The unused low bits of the host word that holds a [`Word`].
pub(crate) const PAD: u32 = 64 - 36;
/// The 18 bits of a half word.
pub(crate) const HALF: u32 = 0o777777;

/// A 36-bit word. Bit 0 is the sign and bit 35 the least significant, as in DEC's manuals.
// It is held at the top of a host word, where the host's own sign, carry and overflow are right.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word(pub(crate) u64);

impl Word {
    /// All zeros.
    pub const ZERO: Word = Word(0);
    /// All ones, which is -1.
    pub const ONES: Word = Word::from_signed(-1);

    pub(crate) const SIGN: Word = Word(1 << 63);

    /// The low 36 bits of `bits`.
    #[inline]
    pub const fn new(bits: u64) -> Word {
        Word(bits << PAD)
    }

    /// The low 36 bits of `value`, in twos complement.
    #[inline]
    pub const fn from_signed(value: i64) -> Word {
        Word::new(value as u64)
    }

    /// `left,,right`, from the low 18 bits of each.
    #[inline]
    pub const fn from_halves(left: u32, right: u32) -> Word {
        Word::new((left as u64) << 18 | (right & HALF) as u64)
    }

    /// The word as an unsigned number.
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0 >> PAD
    }

    /// The word as a signed number.
    #[inline]
    pub const fn signed(self) -> i64 {
        self.0 as i64 >> PAD
    }

    /// Bits 0-17.
    #[inline]
    pub const fn left(self) -> u32 {
        (self.bits() >> 18) as u32
    }

    /// Bits 18-35.
    #[inline]
    pub const fn right(self) -> u32 {
        self.bits() as u32 & HALF
    }

    /// Whether bit 0 is set.
    #[inline]
    pub const fn is_negative(self) -> bool {
        (self.0 as i64) < 0
    }

    /// Whether bit `n`, from 0 to 35, is set.
    #[inline]
    pub const fn bit(self, n: u32) -> bool {
        self.field(n, n) != 0
    }

    /// Bits `first` to `last`, where `first <= last <= 35`.
    #[inline]
    pub const fn field(self, first: u32, last: u32) -> u64 {
        self.0 << first >> (63 - (last - first))
    }

    /// The word with bits `first` to `last` replaced by the low bits of `value`.
    #[inline]
    pub const fn with_field(self, first: u32, last: u32, value: u64) -> Word {
        let mask = u64::MAX >> (63 - (last - first)) << (63 - last);
        Word(self.0 & !mask | value << (63 - last) & mask)
    }

    /// The word with its halves exchanged.
    #[inline]
    pub const fn swapped(self) -> Word {
        Word::from_halves(self.right(), self.left())
    }

    /// The sum, modulo 2^36.
    #[inline]
    pub const fn wrapping_add(self, other: Word) -> Word {
        Word(self.0.wrapping_add(other.0))
    }

    /// The negative, modulo 2^36.
    #[inline]
    pub const fn wrapping_neg(self) -> Word {
        Word(self.0.wrapping_neg())
    }

    /// Adds `amount` to each half, with no carry between them.
    #[inline]
    pub(crate) const fn add_to_halves(self, amount: i32) -> Word {
        let amount = amount as u32;
        Word::from_halves(self.left().wrapping_add(amount), self.right().wrapping_add(amount))
    }
}

/// A half word as a signed number.
#[inline]
pub(crate) const fn signed_half(half: u32) -> i32 {
    (half << 14) as i32 >> 14
}

macro_rules! bitwise {
    ($name:ident, $method:ident) => {
        impl $name for Word {
            type Output = Word;

            #[inline]
            fn $method(self, other: Word) -> Word {
                Word(self.0.$method(other.0))
            }
        }
    };
}
bitwise!(BitAnd, bitand);
bitwise!(BitOr, bitor);
bitwise!(BitXor, bitxor);

impl Not for Word {
    type Output = Word;

    #[inline]
    fn not(self) -> Word {
        self ^ Word::ONES
    }
}

/// Prints `left,,right` in octal.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:06o},,{:06o}", self.left(), self.right())
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Octal for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Octal::fmt(&self.bits(), f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_numbered_from_the_sign() {
        let word = Word::new(0o412345_670123);
        assert_eq!((word.left(), word.right()), (0o412345, 0o670123));
        assert_eq!(word.field(0, 8), 0o412);
        assert_eq!(word.field(0, 35), word.bits());
        assert!(word.bit(0) && !word.bit(1) && word.bit(35));
        assert_eq!(word.with_field(3, 8, 0o177).bits(), 0o477345_670123);
    }

    #[test]
    fn numbers_wrap_at_36_bits() {
        assert_eq!(Word::new(1 << 36), Word::ZERO);
        assert_eq!(Word::ONES.signed(), -1);
        assert_eq!(Word::ONES.wrapping_add(Word::new(1)), Word::ZERO);
        assert_eq!(Word::ONES.add_to_halves(1), Word::ZERO);
    }
}
