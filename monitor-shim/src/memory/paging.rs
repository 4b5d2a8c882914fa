//! Answers page faults.
//!
//! A page that maps another holds a *copy* of its home, as a cache would. Many copies may be read,
//! or one written. A fault brings the home up to date, takes access from the copies that must lose
//! it, and fills the page. Forks run one at a time, so no one sees a stale word.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use dec20_emulator::{Access, Address, Fault, Location, Processor, SECTION_PAGES, Word};

use super::{Home, Place, Resolved, Rights, Slot};
use crate::failure::{Failure, Outcome};

use crate::fork::ForkId;
use crate::jfn::SharedContents;
use crate::monitor::Monitor;
use crate::save_file::Page;

/// Outside section 0, a save file's pages are made private this many at a time: a fault costs as
/// much as loading several.
const LOADED_TOGETHER: u32 = 16;
/// More faults than any one reference needs, unless two of its pages are the same.
const MOST_FAULTS: usize = 40;

/// A home, in a form that sorts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Fork(usize, u32),
    File(usize, u32),
}

impl Home {
    fn key(&self) -> Key {
        match self {
            Self::Fork(place) => Key::Fork(place.fork.number(), place.page),
            Self::File(contents, page) => Key::File(Rc::as_ptr(contents).addr(), *page),
        }
    }

    fn is_at(&self, place: Place) -> bool {
        matches!(self, Self::Fork(home) if *home == place)
    }
}

struct Shared {
    home: Home,
    /// The pages that have access. A fork's page that is the home may be among them.
    holders: Vec<Place>,
    writer: Option<Place>,
}

/// The homes that have copies.
#[derive(Default)]
pub struct Copies(BTreeMap<Key, Shared>);

/// What came of touching a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Granted,
    /// The page did not exist, and now does.
    Created,
    Denied,
}

impl Monitor {
    /// Gives a page the access that a reference needs, if its map allows.
    pub fn touch(&mut self, place: Place, write: bool) -> Touch {
        let Some(resolved) = self.resolve(place) else { return Touch::Denied };
        let enough = if write { Rights::WRITE | Rights::COPY_ON_WRITE } else { Rights::all() };
        if !resolved.rights.intersects(enough) {
            return Touch::Denied;
        }
        if place.page >= SECTION_PAGES && self.load_neighbours(place) {
            return Touch::Granted;
        }
        if let Some(copied) = resolved.copied.filter(|_| write) {
            let words = self.read_home(&resolved.home);
            self.set_page(copied, &words);
            return self.touch(place, write);
        }
        let created = self.create_if_absent(&resolved.home);
        self.grant(place, resolved, write);
        if created { Touch::Created } else { Touch::Granted }
    }

    /// If the page is a save file's, to be copied on write, loads it and those around it.
    fn load_neighbours(&mut self, Place { fork, page }: Place) -> bool {
        let loadable = |monitor: &Self, page| {
            let slot = monitor.forks[fork].map.slot(page);
            slot.is_some_and(|slot| {
                slot.is_of_save_file() && slot.rights.contains(Rights::COPY_ON_WRITE)
            })
        };
        if !loadable(self, page) {
            return false;
        }
        let block = page - page % LOADED_TOGETHER;
        let first = (block..=page).rev().take_while(|&page| loadable(self, page)).last();
        let last = (page..block + LOADED_TOGETHER).take_while(|&page| loadable(self, page)).last();
        let pages = first.unwrap_or(page)..last.unwrap_or(page) + 1;
        self.forks[fork].processor.memory_mut().set_access(pages.clone(), Access::Writable);
        for page in pages {
            let place = Place { fork, page };
            let words = self.page_contents(place).unwrap_or([0; _]);
            self.evict_through(place);
            self.forks[fork].map.set(page, None);
            self.fill(place, &words);
        }
        true
    }

    fn create_if_absent(&mut self, home: &Home) -> bool {
        let Home::Fork(Place { fork, page }) = *home else { return false };
        let map = &mut self.forks[fork].map;
        let absent = page < SECTION_PAGES && map.slot(page).is_none();
        if absent {
            map.set(page, Some(Slot::PRIVATE));
        }
        absent
    }

    fn grant(&mut self, place: Place, Resolved { home, rights, .. }: Resolved, write: bool) {
        if write {
            self.evict(&home);
        }
        let alone = !self.copies.0.contains_key(&home.key());
        if home.is_at(place) && alone {
            let access =
                if rights.contains(Rights::WRITE) { Access::Writable } else { Access::ReadOnly };
            return self.set_access(place, access);
        }
        if let (Home::Fork(owner), true) = (&home, alone) {
            self.set_access(*owner, Access::Absent);
        }
        let words = self.read_home(&home);
        if !home.is_at(place) {
            self.fill(place, &words);
        }
        self.set_access(place, if write { Access::Writable } else { Access::ReadOnly });
        let unshared = || Shared { home: home.clone(), holders: Vec::new(), writer: None };
        let shared = self.copies.0.entry(home.key()).or_insert_with(unshared);
        shared.holders.push(place);
        shared.writer = write.then_some(place);
    }

    /// Lets a page be read although another copy is being written. One instruction may need that,
    /// after which the caller evicts the page. False if no copy is being written.
    pub fn lend_stale_copy(&mut self, place: Place) -> bool {
        let Some(Resolved { home, .. }) = self.resolve(place) else { return false };
        let writer = self.copies.0.get(&home.key()).and_then(|shared| shared.writer);
        let Some(words) = writer.map(|writer| self.raw_page(writer)) else { return false };
        self.fill(place, &words);
        self.set_access(place, Access::ReadOnly);
        self.copies.0.entry(home.key()).and_modify(|shared| shared.holders.push(place));
        true
    }

    /// Brings a home up to date with the copy that has been written, if there is one.
    pub fn settle(&mut self, home: &Home) {
        let shared = self.copies.0.get_mut(&home.key());
        let Some(writer) = shared.and_then(|shared| shared.writer.take()) else { return };
        let words = self.raw_page(writer);
        self.set_access(writer, Access::ReadOnly);
        match home {
            Home::Fork(owner) => self.fill(*owner, &words),
            Home::File(contents, page) => contents.borrow_mut().set_page((*page).into(), &words),
        }
    }

    fn evict(&mut self, home: &Home) {
        self.settle(home);
        let holders = self.copies.0.remove(&home.key()).map(|shared| shared.holders);
        holders.into_iter().flatten().for_each(|place| self.set_access(place, Access::Absent));
    }

    /// Evicts the copies of whatever a page maps.
    pub fn evict_through(&mut self, place: Place) {
        if !self.copies.0.is_empty()
            && let Some(Resolved { home, .. }) = self.resolve(place)
        {
            self.evict(&home);
        }
    }

    fn homes(&self, keys: Range<Key>) -> Vec<Home> {
        self.copies.0.range(keys).map(|(_, shared)| shared.home.clone()).collect()
    }

    pub(super) fn evict_homes_in(&mut self, fork: ForkId, pages: Range<u32>) {
        let key = |page| Key::Fork(fork.number(), page);
        self.homes(key(pages.start)..key(pages.end)).iter().for_each(|home| self.evict(home));
    }

    /// Brings a file up to date with its mapped pages, so that it can be read or else changed.
    #[inline]
    pub fn settle_file(&mut self, contents: &SharedContents, to_change: bool) {
        if contents.borrow().mapped {
            let key = |page| Home::File(contents.clone(), page).key();
            for home in self.homes(key(0)..key(u32::MAX)) {
                if to_change { self.evict(&home) } else { self.settle(&home) }
            }
        }
    }

    fn read_home(&mut self, home: &Home) -> Page {
        self.settle(home);
        match home {
            Home::Fork(place) => self.raw_page(*place),
            Home::File(contents, page) => contents.borrow().page((*page).into()),
        }
    }

    /// What a page holds, whatever its access.
    pub fn page_contents(&mut self, place: Place) -> Option<Page> {
        self.resolve(place).map(|resolved| self.read_home(&resolved.home))
    }

    /// Makes a page private, with these contents.
    pub fn set_page(&mut self, place: Place, words: &Page) {
        self.evict_through(place);
        self.forks[place.fork].map.set(place.page, Some(Slot::PRIVATE));
        self.fill(place, words);
        self.set_access(place, Access::Writable);
    }

    fn raw_page(&self, place: Place) -> Page {
        self.forks[place.fork].processor.memory().read_page(place.page).map(Word::bits)
    }

    fn fill(&mut self, place: Place, words: &Page) {
        self.forks[place.fork].processor.memory_mut().write_page(place.page, &words.map(Word::new));
    }

    fn set_access(&mut self, Place { fork, page }: Place, access: Access) {
        self.forks[fork].processor.memory_mut().set_access(page..page + 1, access);
    }

    /// Makes a reference on a fork's behalf, bringing in the pages that it needs.
    #[inline]
    pub fn refer<T>(
        &mut self,
        fork: ForkId,
        mut reference: impl FnMut(&mut Processor) -> Result<T, Fault>,
    ) -> Outcome<T> {
        let mut faults = 0;
        loop {
            match reference(&mut self.forks[fork].processor) {
                Ok(value) => return Ok(value),
                Err(fault) => self.answer(fork, fault, &mut faults)?,
            }
        }
    }

    #[cold]
    fn answer(&mut self, fork: ForkId, fault: Fault, faults: &mut usize) -> Outcome {
        let (address, write) = match fault {
            Fault::Read(address) | Fault::Indirect(address) => (address, false),
            Fault::Write(address) => (address, true),
            Fault::BytePointer => (Address::new(0), false),
        };
        *faults += 1;
        let place = Place { fork, page: address.page() };
        let curable = matches!(fault, Fault::Read(_) | Fault::Write(_)) && *faults <= MOST_FAULTS;
        if curable && self.touch(place, write) != Touch::Denied {
            return Ok(());
        }
        Err(Failure::Fault { address: address.bits().into(), write })
    }

    /// Low addresses name the accumulators in sections 0 and 1, and in that of the PC.
    #[inline]
    fn location(&self, fork: ForkId, address: u64) -> Location {
        let address = Address::new(address as u32);
        Location {
            address,
            is_global: address.section() != self.forks[fork].processor.pc().section(),
        }
    }

    #[inline]
    pub fn read(&mut self, fork: ForkId, address: u64) -> Outcome<u64> {
        let location = self.location(fork, address);
        self.refer(fork, |processor| processor.read(location)).map(Word::bits)
    }

    #[inline]
    pub fn write(&mut self, fork: ForkId, address: u64, word: u64) -> Outcome {
        let location = self.location(fork, address);
        self.refer(fork, |processor| processor.write(location, Word::new(word)))
    }

    /// Reads a word without making its page exist.
    pub fn peek(&mut self, fork: ForkId, address: u64) -> Option<u64> {
        let location = self.location(fork, address);
        if let Ok(word) = self.forks[fork].processor.read(location) {
            return Some(word.bits());
        }
        let words = self.page_contents(Place { fork, page: location.address.page() })?;
        Some(words[address as usize % words.len()])
    }
}
