//! Noticing changes to the words that translations were made from.

use super::Memory;
use super::mapping::Mapping;
use crate::address::{Address, PAGE_WORDS};
use crate::word::Word;
use std::ops::Range;

/// What has happened to a watched word, which is then no longer watched.
#[derive(Clone, Copy)]
pub enum Change {
    /// It alone was written, as by code that rewrites itself.
    Stored(Address),
    /// Its page was replaced or taken away.
    Replaced(Address),
}

impl Memory {
    pub(crate) fn mapping(&mut self) -> &mut Mapping {
        &mut self.mapping
    }

    pub(crate) fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    pub(crate) fn take_change(&mut self) -> Option<Change> {
        self.changes.pop()
    }

    #[cold]
    #[inline(never)]
    pub(super) fn note_store(&mut self, address: Address) {
        if self.mapping.set_watch(address, false) {
            self.changes.push(Change::Stored(address));
        }
    }

    /// Notes that some pages are about to become `new`, or to vanish.
    pub(super) fn note_replacement(&mut self, pages: Range<u32>, new: Option<&[Word; PAGE_WORDS]>) {
        for page in pages {
            if !self.mapping.has_watched_words(page) {
                continue;
            }
            for (n, old) in self.read_page(page).into_iter().enumerate() {
                let address = Address::of_page(page).add_global(n as i32);
                if new.is_none_or(|new| new[n] != old) && self.mapping.set_watch(address, false) {
                    self.changes.push(Change::Replaced(address));
                }
            }
        }
    }
}
