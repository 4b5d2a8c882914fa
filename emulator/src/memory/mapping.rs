//! The host memory behind an address space.

use super::Access;
use crate::address::{Address, PAGE_WORDS};
use crate::word::Word;
use memmap2::{MmapMut, MmapOptions};
use std::io;
use std::ops::Range;

const PAGES: usize = 1 << 21;

pub struct Mapping {
    words: MmapMut,
    access: MmapMut,
}

impl Mapping {
    pub fn new() -> io::Result<Mapping> {
        let map = |bytes| MmapOptions::new().len(bytes).no_reserve_swap().map_anon();
        Ok(Mapping { words: map(PAGES * PAGE_WORDS * 8)?, access: map(PAGES)? })
    }

    #[inline]
    pub fn access(&self, page: u32) -> Access {
        match self.access.get(page as usize) {
            Some(1) => Access::ReadOnly,
            Some(2) => Access::Writable,
            _ => Access::Absent,
        }
    }

    pub fn set_access(&mut self, pages: Range<u32>, access: Access) {
        self.access[pages.start as usize..pages.end as usize].fill(access as u8);
    }

    pub fn clear(&mut self, pages: Range<u32>) {
        for page in pages {
            if self.read_page(page) != [Word::ZERO; PAGE_WORDS] {
                self.write_page(page, &[Word::ZERO; PAGE_WORDS]);
            }
        }
    }

    #[inline]
    pub fn read(&self, address: Address) -> Option<Word> {
        (self.access(address.page()) != Access::Absent).then(|| self.get(address.bits() as usize))
    }

    #[inline]
    pub fn write(&mut self, address: Address, word: Word) -> Option<()> {
        let writable = self.access(address.page()) == Access::Writable;
        writable.then(|| self.set(address.bits() as usize, word))
    }

    pub fn read_page(&self, page: u32) -> [Word; PAGE_WORDS] {
        std::array::from_fn(|n| self.get(page as usize * PAGE_WORDS + n))
    }

    pub fn write_page(&mut self, page: u32, words: &[Word; PAGE_WORDS]) {
        for (n, &word) in words.iter().enumerate() {
            self.set(page as usize * PAGE_WORDS + n, word);
        }
    }

    #[inline]
    fn get(&self, index: usize) -> Word {
        Word(u64::from_ne_bytes(self.words.as_chunks().0[index]))
    }

    #[inline]
    fn set(&mut self, index: usize, word: Word) {
        self.words.as_chunks_mut().0[index] = word.0.to_ne_bytes();
    }
}
