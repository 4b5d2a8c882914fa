//! Page maps: what each page of a fork is, and what may be done with it.
//!
//! The processor knows only a flat memory with an access for each page. Sharing, copy on write and
//! loading on demand are built on its faults, in [`paging`].

mod paging;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use dec20_emulator::{Access, SECTION_PAGES};
pub use paging::{Copies, Touch};

use crate::failure::{Outcome, require};

use crate::fork::ForkId;
use crate::jfn::{Lease, SharedContents};
use crate::monitor::Monitor;
use crate::symbols::error::{ARGX23, MONX01};
use crate::symbols::field::{PM_CPY, PM_EX, PM_RD, PM_RWX, PM_WR};

/// The most pages in the machine that are shared or have their access limited, apart from those of
/// save files. Each may cost the host a mapping of its own.
const MOST_MAPPED: usize = 32_768;
/// A longer chain of pointers from page to page is taken for a cycle.
const LONGEST_CHAIN: usize = 32;

bitflags::bitflags! {
    /// What may be done with a page, in the bits that the calls use.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Rights: u64 {
        const READ = PM_RD;
        const WRITE = PM_WR;
        const EXECUTE = PM_EX;
        const COPY_ON_WRITE = PM_CPY;
        const FULL = PM_RWX;
    }
}

impl Rights {
    /// Those that a call's argument asks for. A mapping can always be read.
    pub fn asked(word: u64) -> Self {
        Self::from_bits_truncate(word) | Self::READ
    }
}

/// A page of a fork.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub fork: ForkId,
    pub page: u32,
}

#[derive(Clone)]
pub enum Source {
    Private,
    File(Rc<Lease>, u32),
    /// Whatever another page is at the time.
    Indirect(Place),
}

#[derive(Clone)]
pub struct Slot {
    pub source: Source,
    pub rights: Rights,
}

impl Slot {
    pub const PRIVATE: Self = Self { source: Source::Private, rights: Rights::FULL };

    fn is_of_save_file(&self) -> bool {
        matches!(&self.source, Source::File(lease, _) if lease.is_save_file)
    }
}

/// Where a section came from: 0 if it is private, else `handle,,section`; and SMAP's access bits.
#[derive(Clone, Copy)]
pub struct Section {
    pub origin: u64,
    pub rights: u64,
}

impl Section {
    pub const PRIVATE: Self = Self { origin: 0, rights: PM_RWX };
}

/// A page without a slot does not exist in section 0. In any other section that exists it is
/// private and writable, so that a growing heap takes no faults.
pub struct Map {
    pub sections: BTreeMap<u32, Section>,
    slots: BTreeMap<u32, Slot>,
    /// How many slots count towards [`MOST_MAPPED`].
    counted: usize,
}

impl Default for Map {
    fn default() -> Self {
        Self { sections: [(0, Section::PRIVATE)].into(), slots: BTreeMap::new(), counted: 0 }
    }
}

impl Map {
    pub fn slot(&self, page: u32) -> Option<&Slot> {
        self.slots.get(&page)
    }

    pub fn has_section_of(&self, page: u32) -> bool {
        self.sections.contains_key(&(page / SECTION_PAGES))
    }

    fn set(&mut self, page: u32, slot: Option<Slot>) {
        let implied = |slot: &Slot| {
            page >= SECTION_PAGES
                && slot.rights == Rights::FULL
                && matches!(slot.source, Source::Private)
        };
        let counts = |slot: Option<&Slot>| usize::from(slot.is_some_and(|s| !s.is_of_save_file()));
        let slot = slot.filter(|slot| !implied(slot));
        self.counted += counts(slot.as_ref());
        let old = match slot {
            Some(slot) => self.slots.insert(page, slot),
            None => self.slots.remove(&page),
        };
        self.counted -= counts(old.as_ref());
    }
}

/// Where the contents of a page are kept.
#[derive(Clone)]
pub enum Home {
    Fork(Place),
    File(SharedContents, u32),
}

/// The end of a chain of pointers.
pub struct Resolved {
    pub home: Home,
    /// The last page of a fork on the way.
    pub last: Place,
    /// What all the pointers allow.
    pub rights: Rights,
    /// The page that a write would make private.
    copied: Option<Place>,
}

pub fn pages_of(section: u32) -> Range<u32> {
    section * SECTION_PAGES..(section + 1) * SECTION_PAGES
}

impl Monitor {
    /// Follows a page's pointers. `None` if they lead out of the sections that exist.
    pub fn resolve(&self, mut place: Place) -> Option<Resolved> {
        let (mut rights, mut copied) = (Rights::FULL, None);
        for _ in 0..LONGEST_CHAIN {
            let map = &self.forks.get(place.fork)?.map;
            let private = Slot::PRIVATE;
            let slot = map.has_section_of(place.page).then(|| map.slot(place.page))?;
            let slot = slot.unwrap_or(&private);
            if slot.rights.contains(Rights::COPY_ON_WRITE) && rights.contains(Rights::WRITE) {
                copied = Some(place);
                rights.remove(Rights::WRITE);
            }
            rights &= slot.rights;
            let home = match &slot.source {
                Source::Private => Home::Fork(place),
                Source::File(lease, page) => Home::File(lease.contents.clone(), *page),
                Source::Indirect(next) => {
                    place = *next;
                    continue;
                }
            };
            rights.set(Rights::COPY_ON_WRITE, copied.is_some());
            return Some(Resolved { home, last: place, rights, copied });
        }
        None
    }

    pub fn page_exists(&mut self, place: Place) -> bool {
        let Some(Resolved { home, .. }) = self.resolve(place) else { return false };
        self.settle(&home);
        match home {
            Home::File(contents, page) => u64::from(page) < contents.borrow().pages(),
            Home::Fork(Place { fork, page }) => {
                let fork = &self.forks[fork];
                fork.map.slot(page).is_some()
                    || page >= SECTION_PAGES && !fork.processor.memory().is_blank(page)
            }
        }
    }

    /// Fails if `count` more mapped pages would be too many.
    pub fn check_room_to_map(&self, count: u64) -> Outcome {
        let mapped: usize = self.forks.values().map(|fork| fork.map.counted).sum();
        require(mapped + count as usize <= MOST_MAPPED, MONX01)
    }

    /// Makes a section, unless it exists. All forks together may have twice as many as one.
    pub fn need_section(&mut self, fork: ForkId, section: u32) -> Outcome {
        if self.forks[fork].map.sections.contains_key(&section) {
            return Ok(());
        }
        require(section < self.options.sections, ARGX23)?;
        let in_use: usize = self.forks.values().map(|fork| fork.map.sections.len() - 1).sum();
        require(in_use < 2 * self.options.sections as usize, MONX01)?;
        let fork = &mut self.forks[fork];
        fork.map.sections.insert(section, Section::PRIVATE);
        fork.processor.memory_mut().create_section(section);
        Ok(())
    }

    /// Section 0 is only emptied.
    pub fn delete_section(&mut self, fork: ForkId, section: u32) {
        if self.forks[fork].map.sections.contains_key(&section) {
            self.remove_slots(fork, pages_of(section));
            let fork = &mut self.forks[fork];
            fork.processor.memory_mut().delete_section(section);
            fork.map.sections.remove(&section);
            fork.map.sections.entry(0).or_insert(Section::PRIVATE);
        }
    }

    fn remove_slots(&mut self, fork: ForkId, pages: Range<u32>) {
        self.evict_homes_in(fork, pages.clone());
        let used: Vec<_> = self.forks[fork].map.slots.range(pages).map(|(&page, _)| page).collect();
        used.iter().for_each(|&page| self.evict_through(Place { fork, page }));
        used.iter().for_each(|&page| self.forks[fork].map.set(page, None));
    }

    /// Replaces pages, which lie in sections that exist, by what `slot` gives for each.
    pub fn map(&mut self, fork: ForkId, pages: Range<u32>, mut slot: impl FnMut(u32) -> Slot) {
        self.remove_slots(fork, pages.clone());
        let fork = &mut self.forks[fork];
        fork.processor.memory_mut().clear(pages.clone());
        fork.processor.memory_mut().set_access(pages.clone(), Access::Absent);
        pages.for_each(|page| fork.map.set(page, Some(slot(page))));
    }

    pub fn unmap(&mut self, fork: ForkId, pages: Range<u32>) {
        self.remove_slots(fork, pages.clone());
        let fork = &mut self.forks[fork];
        for &section in fork.map.sections.keys() {
            let whole = pages_of(section);
            let part = pages.start.max(whole.start)..pages.end.min(whole.end);
            if !part.is_empty() {
                let access = if section == 0 { Access::Absent } else { Access::Writable };
                fork.processor.memory_mut().clear(part.clone());
                fork.processor.memory_mut().set_access(part, access);
            }
        }
    }

    pub fn set_rights(&mut self, place: Place, rights: Rights) {
        self.evict_through(place);
        let fork = &mut self.forks[place.fork];
        let source = fork.map.slot(place.page).map_or(Source::Private, |slot| slot.source.clone());
        fork.map.set(place.page, Some(Slot { source, rights }));
        fork.processor.memory_mut().set_access(place.page..place.page + 1, Access::Absent);
    }

    /// Lets go of all that a dying fork has mapped, and removes other forks' pointers to it.
    pub fn abandon_memory(&mut self, dying: ForkId) {
        self.remove_slots(dying, 0..u32::MAX);
        for fork in self.forks.select(|other| other.map.counted > 0) {
            let dangles =
                |slot: &Slot| matches!(slot.source, Source::Indirect(to) if to.fork == dying);
            let slots = self.forks[fork].map.slots.iter();
            let pages: Vec<_> =
                slots.filter(|(_, slot)| dangles(slot)).map(|(&page, _)| page).collect();
            pages.into_iter().for_each(|page| self.unmap(fork, page..page + 1));
        }
    }
}
