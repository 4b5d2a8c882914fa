//! Addresses, and the results of effective address calculations.

use crate::word::{HALF, Word};
use std::fmt;

/// The words in a page.
pub const PAGE_WORDS: usize = 512;
/// The pages in a section.
pub const SECTION_PAGES: u32 = 512;
pub(crate) const ADDRESS_MASK: u32 = (1 << 30) - 1;
pub(crate) const SECTION_WORDS: u32 = 1 << 18;
pub(crate) const ACCUMULATORS: u32 = 16;

/// A 30-bit virtual address: a 12-bit section and an 18-bit offset within it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Address(u32);

impl Address {
    /// The low 30 bits of `bits`.
    #[inline]
    pub const fn new(bits: u32) -> Address {
        Address(bits & ADDRESS_MASK)
    }

    /// `section,,offset`.
    #[inline]
    pub const fn in_section(section: u32, offset: u32) -> Address {
        Address::new(section << 18 | offset & HALF)
    }

    /// Bits 6-35 of `word`.
    #[inline]
    pub const fn from_word(word: Word) -> Address {
        Address::new(word.bits() as u32)
    }

    /// The first word of a page. Pages are numbered through the whole address space.
    #[inline]
    pub const fn of_page(page: u32) -> Address {
        Address::new(page << 9)
    }

    /// The address as a number.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The address as a word.
    #[inline]
    pub const fn word(self) -> Word {
        Word::new(self.0 as u64)
    }

    /// The section number.
    #[inline]
    pub const fn section(self) -> u32 {
        self.0 >> 18
    }

    /// The place within the section.
    #[inline]
    pub const fn offset(self) -> u32 {
        self.0 & HALF
    }

    /// The page number, counted through the whole address space.
    #[inline]
    pub const fn page(self) -> u32 {
        self.0 >> 9
    }

    /// Another place in the same section.
    #[inline]
    pub const fn with_offset(self, offset: u32) -> Address {
        Address(self.0 & !HALF | offset & HALF)
    }

    /// Moves by `words`, wrapping within the section as the PC does.
    #[inline]
    pub const fn add_local(self, words: i32) -> Address {
        self.with_offset(self.0.wrapping_add(words as u32))
    }

    /// Moves by `words`, crossing sections.
    #[inline]
    pub const fn add_global(self, words: i32) -> Address {
        Address::new(self.0.wrapping_add(words as u32))
    }
}

/// Prints octal `offset` in section 0, and `section,,offset` elsewhere.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.section() {
            0 => write!(f, "{:o}", self.0),
            section => write!(f, "{section:o},,{:o}", self.offset()),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An effective address. Whether it is local or global decides if it can name an accumulator,
/// and which word comes after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The section and offset.
    pub address: Address,
    /// Whether the section was given by the calculation, rather than left to default.
    pub is_global: bool,
}

impl Location {
    /// An address whose section was left to default.
    #[inline]
    pub const fn local(address: Address) -> Location {
        Location { address, is_global: false }
    }

    /// An address whose section was given.
    #[inline]
    pub const fn global(address: Address) -> Location {
        Location { address, is_global: true }
    }

    /// The accumulator that this names: 0-17 of any section if local, of section 0 or 1 if global.
    #[inline]
    pub const fn accumulator(self) -> Option<usize> {
        let offset = self.address.offset();
        if offset < ACCUMULATORS && (!self.is_global || self.address.section() <= 1) {
            Some(offset as usize)
        } else {
            None
        }
    }

    /// Moves by `words`. Only a global address leaves its section.
    #[inline]
    pub const fn plus(self, words: i32) -> Location {
        if self.is_global {
            Location::global(self.address.add_global(words))
        } else {
            Location::local(self.address.add_local(words))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_global_addresses_cross_sections() {
        let last = Address::in_section(2, HALF);
        assert_eq!(Location::local(last).plus(1).accumulator(), Some(0));
        assert_eq!(Location::global(last).plus(1).address, Address::in_section(3, 0));
    }

    #[test]
    fn section_1_holds_the_global_accumulators() {
        assert_eq!(Location::global(Address::in_section(1, 5)).accumulator(), Some(5));
        assert_eq!(Location::global(Address::in_section(2, 5)).accumulator(), None);
    }
}
