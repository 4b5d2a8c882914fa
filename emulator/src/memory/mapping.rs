//! The host memory behind an address space, and its page table.
//!
//! The host's protection of a page never allows less than its entry in the table does. Once the JIT
//! has asked for guards, it allows no more either.

#![allow(unsafe_code)]

use super::Access;
use super::layout::{self, ALL_PAGES, PAGE_BYTES, PAGE_TABLE, SECTION_BYTES};
use crate::address::{ACCUMULATORS, Address, PAGE_WORDS, SECTION_PAGES};
use crate::word::Word;
use memmap2::{MmapOptions, MmapRaw};
use std::cell::Cell;
use std::ops::Range;
use std::{io, slice};

// The bits of an entry in the page table.
const READABLE: u8 = 1;
const WRITABLE: u8 = 2;
/// The page may hold something other than zeros.
const USED: u8 = 4;
/// Some word of the page is marked in the watch map.
const WATCHED: u8 = 8;
/// In the first page of a section: the host has been asked to give it one large page.
#[cfg(jit)]
const LARGE: u8 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(jit), allow(dead_code))]
enum Guards {
    Off,
    On,
    /// The host would not give the addresses, or so many protections.
    Refused,
}

/// Some words of one readable page, none of which can be taken for an accumulator.
#[derive(Default)]
pub struct Window {
    first: u32,
    length: u32,
    words: *const Word,
}

pub struct Mapping {
    map: MmapRaw,
    /// The first byte of `map` that is aligned to a section, from which the layout counts.
    base: *mut u8,
    pages: u32,
    /// No entry of the page table from here on has ever been set.
    high_water: u32,
    #[cfg_attr(not(jit), allow(dead_code))]
    guards: Cell<Guards>,
}

// SAFETY: `base` points into `map`, which this value owns and shares with nothing.
unsafe impl Send for Mapping {}

impl Mapping {
    pub fn new(sections: u32) -> io::Result<Mapping> {
        let reserve =
            |bytes| MmapOptions::new().len(bytes + SECTION_BYTES).no_reserve_swap().map_anon();
        let least = layout::ORIGIN + sections as usize * SECTION_BYTES;
        let (map, guards) = match cfg!(jit).then(|| reserve(layout::END)) {
            Some(Ok(map)) => (MmapRaw::from(map), Guards::Off),
            _ => (MmapRaw::from(reserve(least)?), Guards::Refused),
        };
        let base = map.as_mut_ptr().map_addr(|start| start.next_multiple_of(SECTION_BYTES));
        Ok(Mapping {
            map,
            base,
            pages: sections * SECTION_PAGES,
            high_water: 0,
            guards: guards.into(),
        })
    }

    /// Those of `pages` that are within the address space.
    pub fn clip(&self, pages: Range<u32>) -> Range<u32> {
        let end = pages.end.min(self.pages);
        pages.start.min(end)..end
    }

    #[inline(always)]
    fn table(&self) -> &[u8; ALL_PAGES] {
        // SAFETY: the table is inside the mapping and is never protected.
        unsafe { &*self.base.add(PAGE_TABLE).cast() }
    }

    /// Entries beyond the address space cannot be changed, so they stay absent.
    fn entries_mut(&mut self, pages: Range<u32>) -> &mut [u8] {
        self.high_water = self.high_water.max(pages.end);
        // SAFETY: as in `table`, and `self` is borrowed exclusively.
        let table =
            unsafe { slice::from_raw_parts_mut(self.base.add(PAGE_TABLE), self.pages as usize) };
        &mut table[pages.start as usize..pages.end as usize]
    }

    #[inline(always)]
    fn entry(&self, page: u32) -> u8 {
        self.table()[page as usize % ALL_PAGES]
    }

    #[inline(always)]
    fn pointer(&self, address: Address) -> *mut Word {
        self.base.wrapping_add(layout::place(address)).cast()
    }

    pub fn access(&self, page: u32) -> Access {
        match self.entry(page) & (READABLE | WRITABLE) {
            _ if page >= self.pages => Access::Absent,
            0 => Access::Absent,
            READABLE => Access::ReadOnly,
            _ => Access::Writable,
        }
    }

    pub fn is_used(&self, page: u32) -> bool {
        page < self.pages && self.entry(page) & USED != 0
    }

    #[cfg(jit)]
    pub fn has_watched_words(&self, page: u32) -> bool {
        self.entry(page) & WATCHED != 0
    }

    pub fn set_access(&mut self, pages: Range<u32>, access: Access) {
        if pages.clone().all(|page| self.access(page) == access) {
            return;
        }
        let bits = [0, READABLE, READABLE | WRITABLE | USED][access as usize];
        for entry in self.entries_mut(pages.clone()) {
            *entry = *entry & !(READABLE | WRITABLE) | bits;
        }
        self.protect(pages, access);
    }

    #[inline(always)]
    pub fn read(&self, address: Address) -> Option<Word> {
        // SAFETY: a readable page is inside the mapping, and the host lets it be read.
        (self.entry(address.page()) & READABLE != 0).then(|| unsafe { *self.pointer(address) })
    }

    #[inline(always)]
    pub fn window_on(&self, address: Address) -> Window {
        let skipped = if address.offset() < PAGE_WORDS as u32 { ACCUMULATORS } else { 0 };
        let first = Address::of_page(address.page()).add_global(skipped as i32);
        let is_readable = self.entry(address.page()) & READABLE != 0;
        let length = if is_readable { PAGE_WORDS as u32 - skipped } else { 0 };
        Window { first: first.bits(), length, words: self.pointer(first) }
    }

    #[inline(always)]
    pub fn read_through(&self, window: &Window, address: Address) -> Option<Word> {
        let index = address.bits().wrapping_sub(window.first);
        // SAFETY: the page was readable, and the interpreter keeps a window only while it runs.
        (index < window.length).then(|| unsafe { *window.words.add(index as usize) })
    }

    /// Writes a word if the guest may, and says whether its page has watched words.
    #[inline(always)]
    pub fn write(&mut self, address: Address, word: Word) -> Option<bool> {
        let entry = self.entry(address.page());
        // SAFETY: a writable page is inside the mapping, and the host lets it be written.
        (entry & WRITABLE != 0).then(|| unsafe { *self.pointer(address) = word })?;
        Some(entry & WATCHED != 0)
    }

    /// Copies upward, a word at a time, as many as `most` words that need no more checking: those
    /// left in the two pages, if they are present and hold nothing watched. Returns how many.
    pub fn copy(&mut self, from: Address, to: Address, most: u64) -> u32 {
        if self.entry(from.page()) & READABLE == 0
            || self.entry(to.page()) & (WRITABLE | WATCHED) != WRITABLE
        {
            return 0;
        }
        let left_in_page = |address: Address| PAGE_WORDS - address.bits() as usize % PAGE_WORDS;
        let length = left_in_page(from).min(left_in_page(to)).min(most as usize);
        let (source, destination) = (self.pointer(from), self.pointer(to));
        for n in 0..length {
            // SAFETY: both words are in the pages that were just checked.
            unsafe { *destination.add(n) = *source.add(n) };
        }
        length as u32
    }

    pub fn read_page(&self, page: u32) -> [Word; PAGE_WORDS] {
        if !self.is_used(page) {
            return [Word::ZERO; PAGE_WORDS];
        }
        // SAFETY: a used page is inside the mapping, and it is readable for the while.
        self.with_access(page, Access::ReadOnly, |words| unsafe { *words })
    }

    pub fn write_page(&mut self, page: u32, new: &[Word; PAGE_WORDS]) {
        self.entries_mut(page..page + 1)[0] |= USED;
        // SAFETY: the page has an entry, so it is inside the mapping. It is writable for the while.
        self.with_access(page, Access::Writable, |words| unsafe { *words = *new });
    }

    fn with_access<T>(
        &self,
        page: u32,
        needed: Access,
        work: impl FnOnce(*mut [Word; PAGE_WORDS]) -> T,
    ) -> T {
        let usual = self.access(page);
        if usual < needed {
            self.protect(page..page + 1, needed);
        }
        let result = work(self.pointer(Address::of_page(page)).cast());
        if usual < needed {
            self.protect(page..page + 1, usual);
        }
        result
    }

    pub fn clear(&mut self, pages: Range<u32>) {
        let pages = pages.start..pages.end.min(self.high_water);
        if !spans(pages.clone()).all(|bytes| self.release(bytes)) {
            for page in pages.clone() {
                if self.read_page(page) != [Word::ZERO; PAGE_WORDS] {
                    self.write_page(page, &[Word::ZERO; PAGE_WORDS]);
                }
            }
        }
    }

    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    fn padding(&self) -> usize {
        self.base.addr() - self.map.as_ptr().addr()
    }

    /// Gives pages back to the host, where they then read as zeros.
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    fn release(&mut self, bytes: Range<usize>) -> bool {
        let start = self.padding() + bytes.start;
        // SAFETY: nothing borrows the pages, as `self` is borrowed exclusively.
        unsafe {
            self.map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, start, bytes.len())
        }
        .is_ok()
    }

    #[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
    fn release(&mut self, _: Range<usize>) -> bool {
        false
    }

    #[cfg(not(jit))]
    fn protect(&self, _: Range<u32>, _: Access) {}
}

/// The bytes of the mapping that hold some pages: in section 0, in section 1, and beyond.
fn spans(pages: Range<u32>) -> impl Iterator<Item = Range<usize>> {
    let parts = [0..SECTION_PAGES, SECTION_PAGES..2 * SECTION_PAGES, 2 * SECTION_PAGES..u32::MAX];
    parts.into_iter().filter_map(move |part| {
        let part = pages.start.max(part.start)..pages.end.min(part.end);
        let start = layout::place(Address::of_page(part.start));
        (!part.is_empty()).then(|| start..start + part.len() * PAGE_BYTES)
    })
}

#[cfg(jit)]
impl Mapping {
    /// Makes the host trap every reference that the guest may not make. Says whether it does.
    pub fn guard(&mut self) -> bool {
        if self.guards.get() == Guards::Off {
            self.guards.set(Guards::On);
            self.protect_bytes(layout::GUEST..layout::END, Access::Absent);
            let mut first = 0;
            let same_access = |a: &u8, b: &u8| (a ^ b) & (READABLE | WRITABLE) == 0;
            for run in self.table()[..self.high_water as usize].chunk_by(same_access) {
                self.protect(first..first + run.len() as u32, self.access(first));
                first += run.len() as u32;
            }
        }
        self.guards.get() == Guards::On
    }

    fn protect(&self, pages: Range<u32>, access: Access) {
        spans(pages).for_each(|bytes| self.protect_bytes(bytes, access));
    }

    fn protect_bytes(&self, bytes: Range<usize>, access: Access) {
        let mprotect = |bytes: Range<usize>, access: Access| {
            let allowed = [libc::PROT_NONE, libc::PROT_READ, libc::PROT_READ | libc::PROT_WRITE];
            // SAFETY: with guards on, the mapping reaches to `END`. No reference points into it.
            unsafe {
                libc::mprotect(
                    self.base.add(bytes.start).cast(),
                    bytes.len(),
                    allowed[access as usize],
                )
            }
        };
        if self.guards.get() == Guards::On && mprotect(bytes, access) != 0 {
            // The host limits how finely a process divides its memory. Joining it up always works.
            self.guards.set(Guards::Refused);
            let result = mprotect(layout::GUEST..layout::END, Access::Writable);
            assert_eq!(result, 0, "the host will not unprotect guest memory");
        }
    }

    /// Applies to a section in use and to the next. It is only advice, and may be refused.
    pub fn prefer_large_pages(&mut self, section: u32) {
        let first = section * SECTION_PAGES;
        if section < 2 || !self.is_used(first + SECTION_PAGES / 2) || self.entry(first) & LARGE != 0
        {
            return;
        }
        self.entries_mut(first..first + 1)[0] |= LARGE;
        let start = self.padding() + layout::place(Address::of_page(first));
        let _ = self.map.advise_range(memmap2::Advice::HugePage, start, 2 * SECTION_BYTES);
    }

    pub fn has_used_last_section(&self) -> bool {
        self.high_water as usize > ALL_PAGES - SECTION_PAGES as usize
    }

    /// Marks or unmarks a word in the watch map, and says whether it was marked.
    pub fn set_watch(&mut self, address: Address, is_watched: bool) -> bool {
        if is_watched {
            self.entries_mut(address.page()..address.page() + 1)[0] |= WATCHED;
        }
        // SAFETY: the map has a byte for every address, and is never protected.
        let mark = unsafe { &mut *self.base.add(layout::WATCH_MAP + address.bits() as usize) };
        let was_watched = *mark != 0;
        if was_watched != is_watched {
            *mark = is_watched.into();
        }
        was_watched
    }

    pub fn scratch(&mut self) -> &mut [u64] {
        // SAFETY: it is inside the mapping, aligned and never protected; `self` is borrowed.
        unsafe {
            slice::from_raw_parts_mut(
                self.base.add(layout::SCRATCH).cast(),
                layout::SCRATCH_BYTES / 8,
            )
        }
    }

    /// The start of the scratch area, as a pointer through which the whole mapping may be reached.
    pub fn scratch_pointer(&self) -> *mut u8 {
        self.base.wrapping_add(layout::SCRATCH)
    }
}
