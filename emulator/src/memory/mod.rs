//! A guest's address space.

pub(crate) mod layout;
mod mapping;
#[cfg(jit)]
pub(crate) mod watch;

use crate::address::{Address, PAGE_WORDS, SECTION_PAGES};
use crate::stop::Fault;
use crate::word::Word;
use mapping::Mapping;
pub(crate) use mapping::Window;
use std::io;
use std::ops::Range;

/// The size of an address space, in sections, unless another is asked for.
pub const DEFAULT_SECTIONS: u32 = 1024;
/// The sections that 30 bits can address.
pub const MAX_SECTIONS: u32 = 4096;

/// What the guest may do with a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Access {
    /// Any reference faults. The page keeps its contents.
    Absent,
    /// A store faults.
    ReadOnly,
    /// Nothing faults.
    Writable,
}

/// Up to 4096 sections of 512 pages. Every page starts absent and full of zeros, and takes host
/// memory only once it is written.
///
/// The accumulators are not here: see [`Processor::read`](crate::Processor::read). Every way of
/// writing discards translations of the words that it changes.
pub struct Memory {
    mapping: Mapping,
    sections: u32,
    #[cfg(jit)]
    changes: Vec<watch::Change>,
}

impl Memory {
    /// An empty address space of 1 to [`MAX_SECTIONS`] sections.
    pub fn new(sections: u32) -> io::Result<Memory> {
        if !(1..=MAX_SECTIONS).contains(&sections) {
            let message = format!("an address space has 1 to {MAX_SECTIONS} sections");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        Ok(Memory {
            mapping: Mapping::new(sections)?,
            sections,
            #[cfg(jit)]
            changes: Vec::new(),
        })
    }

    /// The size of the address space. Pages beyond it are always absent.
    pub fn sections(&self) -> u32 {
        self.sections
    }

    /// Makes every page of a section writable.
    pub fn create_section(&mut self, section: u32) {
        self.set_access(pages_of(section), Access::Writable);
    }

    /// Makes every page of a section absent and zero.
    pub fn delete_section(&mut self, section: u32) {
        self.clear(pages_of(section));
        self.set_access(pages_of(section), Access::Absent);
    }

    /// What the guest may do with a page.
    #[inline]
    pub fn access(&self, page: u32) -> Access {
        self.mapping.access(page)
    }

    /// Sets what the guest may do with some pages. Their contents stay.
    pub fn set_access(&mut self, pages: Range<u32>, access: Access) {
        let pages = self.mapping.clip(pages);
        if access == Access::Absent {
            self.note_replacement(pages.clone(), None);
        }
        self.mapping.set_access(pages, access);
    }

    /// Fills some pages with zeros and gives their memory back to the host. Their access stays.
    pub fn clear(&mut self, pages: Range<u32>) {
        let pages = self.mapping.clip(pages);
        self.note_replacement(pages.clone(), None);
        self.mapping.clear(pages);
    }

    /// Reads a word as the guest would.
    #[inline]
    pub fn read(&self, address: Address) -> Result<Word, Fault> {
        self.mapping.read(address).ok_or(Fault::Read(address))
    }

    /// Writes a word as the guest would.
    #[inline]
    pub fn write(&mut self, address: Address, word: Word) -> Result<(), Fault> {
        if self.mapping.write(address, word).ok_or(Fault::Write(address))? {
            self.note_store(address);
        }
        Ok(())
    }

    /// A quick way to read the page of `address`, good until some page's access is set.
    #[inline(always)]
    pub(crate) fn window_on(&self, address: Address) -> Window {
        self.mapping.window_on(address)
    }

    #[inline(always)]
    pub(crate) fn read_through(&self, window: &Window, address: Address) -> Option<Word> {
        self.mapping.read_through(window, address)
    }

    /// Makes a quick start on copying `most` words upward. Returns how many it copied, perhaps
    /// none.
    pub(crate) fn copy_some(&mut self, from: Address, to: Address, most: u64) -> u32 {
        self.mapping.copy(from, to, most)
    }

    /// A copy of a page, whatever its access.
    pub fn read_page(&self, page: u32) -> [Word; PAGE_WORDS] {
        self.mapping.read_page(page)
    }

    /// Replaces a page, whatever its access. A page beyond the address space is ignored.
    pub fn write_page(&mut self, page: u32, words: &[Word; PAGE_WORDS]) {
        if page < self.sections * SECTION_PAGES {
            self.note_replacement(page..page + 1, Some(words));
            self.mapping.write_page(page, words);
        }
    }

    /// Whether a page holds only zeros, as one that was never written does.
    pub fn is_blank(&self, page: u32) -> bool {
        !self.mapping.is_used(page) || self.read_page(page) == [Word::ZERO; PAGE_WORDS]
    }
}

/// Without a JIT no word is ever watched.
#[cfg(not(jit))]
impl Memory {
    fn note_store(&mut self, _: Address) {}

    fn note_replacement(&mut self, _: Range<u32>, _: Option<&[Word; PAGE_WORDS]>) {}
}

fn pages_of(section: u32) -> Range<u32> {
    let first = section.min(MAX_SECTIONS) * SECTION_PAGES;
    first..first + SECTION_PAGES
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn access_is_by_page_and_keeps_contents() {
        let (mut memory, address) = (Memory::new(4).unwrap(), Address::in_section(3, 0o1000));
        assert_eq!(memory.read(address), Err(Fault::Read(address)));
        memory.write_page(address.page(), &[Word::ONES; PAGE_WORDS]);
        memory.set_access(address.page()..address.page() + 1, Access::ReadOnly);
        assert_eq!(memory.read(address), Ok(Word::ONES));
        assert_eq!(memory.write(address, Word::ZERO), Err(Fault::Write(address)));
        assert!(memory.read(address.add_global(-1)).is_err());
    }

    #[test]
    fn deleting_a_section_leaves_its_neighbours() {
        let mut memory = Memory::new(3).unwrap();
        let last_word = |section| Address::in_section(section, u32::MAX);
        for section in 0..3 {
            memory.create_section(section);
            memory.write(last_word(section), Word::ONES).unwrap();
        }
        memory.delete_section(1);
        assert_eq!(
            [0, 1, 2].map(|section| memory.is_blank(last_word(section).page())),
            [false, true, false]
        );
    }

    #[test]
    fn nothing_exists_beyond_the_last_section() {
        assert!(Memory::new(0).is_err() && Memory::new(MAX_SECTIONS + 1).is_err());
        let mut memory = Memory::new(1).unwrap();
        memory.set_access(0..u32::MAX, Access::Writable);
        memory.write_page(SECTION_PAGES, &[Word::ONES; PAGE_WORDS]);
        memory.clear(u32::MAX - 1..u32::MAX);
        assert_eq!(
            [0, SECTION_PAGES, 1 << 21].map(|page| memory.access(page)),
            [Access::Writable, Access::Absent, Access::Absent]
        );
        assert!(memory.is_blank(SECTION_PAGES));
    }
}
