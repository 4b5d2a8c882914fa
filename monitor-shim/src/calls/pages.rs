//! Mapping pages of files and forks, and their access.

use std::rc::Rc;

use dec20_emulator::SECTION_PAGES;

use super::{Entry, NEXT};
use crate::call::Call;
use crate::disk::contents::MOST_PAGES;
use crate::failure::{Outcome, require};
use crate::fields::{ADDRESS, Fields, ONES, halves, when};
use crate::jfn::Lease;
use crate::memory::{Place, Rights, Slot, Source};
use crate::packing::BYTES_PER_WORD;
use crate::save_file::PAGE_WORDS;
use crate::symbols::call::*;
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[
    (PMAP, NEXT, map),
    (RPACS, NEXT, read_access),
    (SPACS, NEXT, set_access),
    (RMAP, NEXT, read_map),
    (XRMAP, NEXT, read_maps),
    (RWSET, NEXT, super::accept),
    (WSMGR, NEXT, super::accept),
];

/// What `handle,,page` names.
enum PageId {
    Fork(Place),
    File(Rc<Lease>, u32),
}

impl Call<'_> {
    /// A hold on the open disk file of a JFN, whose pages are about to be mapped.
    pub fn lease(&mut self, jfn: u64) -> Outcome<Rc<Lease>> {
        let jfn = self.jfn(jfn)?;
        let opening = jfn.opening.as_ref().ok_or(DESX5)?;
        let lease = jfn.open_file().ok_or(DESX8)?.lease.clone();
        require(opening.flags.has(OF_RD | OF_WR | OF_EX), PMAPX1)?;
        lease.contents.borrow_mut().mapped = true;
        Ok(lease)
    }

    fn page_id(&mut self, word: u64, absolute: bool) -> Outcome<PageId> {
        let (handle, page) = (word.left(), word.right() as u32);
        if !handle.has(FHSLF) {
            return Ok(PageId::File(self.lease(handle)?, page));
        }
        let fork = self.any_fork(handle)?;
        // A short page number of the caller's own is in the section that it runs in.
        let local = fork == self.fork && page < SECTION_PAGES && !absolute && !handle.has(FH_EPN);
        let section = when(local, self.section()) as u32;
        Ok(PageId::Fork(Place { fork, page: section * SECTION_PAGES + page }))
    }

    fn need_sections(&mut self, first: Place, count: u32) -> Outcome {
        let mut sections = first.page / SECTION_PAGES..=(first.page + count - 1) / SECTION_PAGES;
        require(*sections.end() < self.monitor.options.sections, ARGX06)?;
        sections.try_for_each(|section| self.monitor.need_section(first.fork, section))
    }

    /// Fails if a file cannot grow to have pages below this one.
    fn check_room_in_file(&self, lease: &Lease, end: u32) -> Outcome {
        let growth = u64::from(end).saturating_sub(lease.contents.borrow().pages()) as usize;
        require(u64::from(end) <= MOST_PAGES, ARGX06)?;
        require(
            !lease.writable
                || growth * PAGE_WORDS * BYTES_PER_WORD <= self.monitor.room_for_files(),
            IOX11,
        )
    }
}

/// The slot that maps a page of a file with the access that was asked for, as far as it is open.
pub fn file_slot(lease: &Rc<Lease>, page: u32, asked: u64) -> Slot {
    let rights = Rights::asked(asked & !when(!lease.writable, PM_WR));
    Slot { source: Source::File(lease.clone(), page), rights }
}

fn map(call: &mut Call) -> Outcome {
    let flags = call.ac(3);
    let count = if flags.has(PM_CNT) { flags.right() as u32 } else { 1 };
    let source =
        (call.ac(1) != ONES).then(|| call.page_id(call.ac(1), flags.has(PM_EPN))).transpose()?;
    let destination = call.page_id(call.ac(2), flags.has(PM_EPN))?;
    match (source, destination) {
        _ if count == 0 => {}
        (None, PageId::Fork(Place { fork, page })) => call.monitor.unmap(fork, page..page + count),
        (Some(source), PageId::Fork(to)) => map_into_fork(call, source, to, count)?,
        (Some(PageId::File(..)), PageId::File(..)) => return Err(PMAPX2.into()),
        (_, PageId::File(lease, _)) if !lease.writable => return Err(PMAPX1.into()),
        (Some(PageId::Fork(from)), PageId::File(lease, page)) => {
            call.check_room_in_file(&lease, page + count)?;
            move_into_file(call, from, &lease, page..page + count);
        }
        (None, PageId::File(lease, page)) => {
            call.monitor.settle_file(&lease.contents, true);
            let mut contents = lease.contents.borrow_mut();
            (page..page + count).rev().for_each(|page| contents.delete_page(page.into()));
        }
    }
    call.monitor.release_lingering(call.job);
    Ok(())
}

fn map_into_fork(call: &mut Call, source: PageId, to: Place, count: u32) -> Outcome {
    let asked = call.ac(3);
    call.monitor.check_room_to_map(count.into())?;
    call.need_sections(to, count)?;
    let pages = to.page..to.page + count;
    match source {
        PageId::File(lease, first) => {
            call.check_room_in_file(&lease, first + count)?;
            call.monitor
                .map(to.fork, pages, |page| file_slot(&lease, first + page - to.page, asked));
        }
        PageId::Fork(from) => {
            require(from != to, PMAPX8)?;
            call.need_sections(from, count)?;
            call.monitor.map(to.fork, pages, |page| Slot {
                source: Source::Indirect(Place { page: from.page + page - to.page, ..from }),
                rights: Rights::asked(asked),
            });
        }
    }
    Ok(())
}

fn move_into_file(call: &mut Call, from: Place, lease: &Lease, pages: std::ops::Range<u32>) {
    call.monitor.settle_file(&lease.contents, true);
    for (page, file_page) in (from.page..).zip(pages.clone()) {
        let place = Place { page, ..from };
        let words = call.monitor.page_exists(place).then(|| call.monitor.page_contents(place));
        match words.flatten() {
            Some(words) => lease.contents.borrow_mut().set_page(file_page.into(), &words),
            None => lease.contents.borrow_mut().delete_page(file_page.into()),
        }
    }
    call.monitor.unmap(from.fork, from.page..from.page + pages.len() as u32);
}

/// RPACS's word for a page of a fork.
pub fn access_of(call: &mut Call, place: Place) -> u64 {
    let exists = call.monitor.page_exists(place);
    let first = call.monitor.forks[place.fork].map.slot(place.page).cloned();
    let Some(resolved) = call.monitor.resolve(place).filter(|_| exists || first.is_some()) else {
        return 0;
    };
    let first = first.unwrap_or(Slot::PRIVATE);
    let last = call.monitor.forks[resolved.last.fork].map.slot(resolved.last.page);
    let private = exists && last.is_none_or(|slot| matches!(slot.source, Source::Private));
    let indirect = matches!(first.source, Source::Indirect(_));
    let traced = when(exists, resolved.rights.bits() | PA_PEX)
        | when(private, PA_PRV)
        | when(indirect, PA_IND);
    traced | (first.rights.bits() | PA_PEX).left()
}

fn read_access(call: &mut Call) -> Outcome {
    let access = match call.page_id(call.ac(1), false)? {
        PageId::Fork(place) => access_of(call, place),
        PageId::File(lease, page) => {
            call.monitor.settle_file(&lease.contents, false);
            let rights = PA_RD | PA_EX | PA_PEX | when(lease.writable, PA_WT);
            when(u64::from(page) < lease.contents.borrow().pages(), rights | rights.left())
        }
    };
    call.answer(2, &[access])
}

fn set_access(call: &mut Call) -> Outcome {
    let PageId::Fork(place) = call.page_id(call.ac(1), false)? else { return Ok(()) };
    let slot = call.monitor.forks[place.fork].map.slot(place.page).cloned();
    let mut rights = Rights::from_bits_truncate(call.ac(2));
    if matches!(&slot, Some(Slot { source: Source::File(lease, _), .. }) if !lease.writable) {
        rights.remove(Rights::WRITE);
    }
    let implied = place.page >= SECTION_PAGES && call.monitor.resolve(place).is_some();
    if slot.is_some() || implied {
        call.monitor.check_room_to_map(1)?;
        call.monitor.set_rights(place, rights);
    }
    Ok(())
}

/// RMAP's handle on what a page maps, and its access.
fn mapping_of(call: &mut Call, place: Place) -> [u64; 2] {
    let exists = call.monitor.page_exists(place);
    let slot = call.monitor.forks[place.fork].map.slot(place.page).cloned();
    let Some(slot) = slot.or(exists.then_some(Slot::PRIVATE)) else { return [ONES, 0] };
    let (handle, page) = match slot.source {
        Source::Private => (call.handle(place.fork), place.page),
        Source::Indirect(other) => (call.handle(other.fork), other.page),
        Source::File(lease, page) => (lease.jfn.get().number() as u64, page),
    };
    [halves(handle, page.into()), slot.rights.bits() | when(exists, RM_PEX)]
}

fn read_map(call: &mut Call) -> Outcome {
    require(call.ac(1).left().has(FHSLF), FRKHX1)?;
    let PageId::Fork(place) = call.page_id(call.ac(1), false)? else { return Err(FRKHX1.into()) };
    let mapping = mapping_of(call, place);
    call.answer(1, &mapping)
}

fn read_maps(call: &mut Call) -> Outcome {
    const MOST_GROUPS: u64 = 64;
    let (fork, block) = (call.any_fork(call.ac(1).left())?, call.address(call.ac(2)));
    let length = call.read(block)?;
    require(length % 3 == 1 && length / 3 <= MOST_GROUPS, ARGX17)?;
    for &[count, first, address] in call.read_block(block + 1, length - 1)?.as_chunks().0 {
        require(count <= 0o40 * u64::from(SECTION_PAGES) && first.left() == 0, ARGX06)?;
        for step in 0..count {
            let mapping = mapping_of(call, Place { fork, page: (first + step) as u32 });
            call.write_block((address & ADDRESS) + 2 * step, &mapping)?;
        }
    }
    Ok(())
}
