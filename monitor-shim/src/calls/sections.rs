//! Making, sharing and deleting sections.

use dec20_emulator::SECTION_PAGES;

use super::pages::file_slot;
use super::{Entry, NEXT};
use crate::call::Call;
use crate::failure::{Outcome, require};
use crate::fields::{Fields, ONES, halves};
use crate::fork::ForkId;
use crate::memory::{Place, Rights, Section, Slot, Source, pages_of};
use crate::monitor::Monitor;
use crate::symbols::call::{RSMAP, SMAP};
use crate::symbols::error::*;
use crate::symbols::field::*;

pub const CALLS: &[Entry] = &[(SMAP, NEXT, map), (RSMAP, NEXT, read_map)];

impl Monitor {
    /// Makes each page of a section whatever that of another fork's section is.
    pub fn share_section(
        &mut self,
        owner: ForkId,
        from: u32,
        fork: ForkId,
        to: u32,
        how: Section,
    ) -> Outcome {
        require(self.forks[owner].map.sections.contains_key(&from), ARGX23)?;
        require(owner != fork || from != to, SMAPX2)?;
        let source =
            |page| Source::Indirect(Place { fork: owner, page: from * SECTION_PAGES + page });
        self.fill_section(fork, to, how, |page| Slot {
            source: source(page),
            rights: Rights::asked(how.rights),
        })
    }

    fn fill_section(
        &mut self,
        fork: ForkId,
        section: u32,
        how: Section,
        slot: impl Fn(u32) -> Slot,
    ) -> Outcome {
        self.check_room_to_map(SECTION_PAGES.into())?;
        self.need_section(fork, section)?;
        self.map(fork, pages_of(section), |page| slot(page % SECTION_PAGES));
        self.forks[fork].map.sections.insert(section, how);
        Ok(())
    }
}

fn map(call: &mut Call) -> Outcome {
    let (source, fork) = (call.ac(1), call.own_fork(call.ac(2).left())?);
    let (first, count) = (call.ac(2).right() as u32, call.ac(3).right() as u32);
    let rights = call.ac(3) & (SM_RWX | SM_IND) | SM_RD;
    require(count > 0, ARGX24)?;
    require(first + count <= call.monitor.options.sections, ARGX23)?;
    for step in 0..count {
        let (section, from) = (first + step, source.right() as u32 + step);
        let how = Section { origin: halves(source.left(), from.into()), rights };
        if source == 0 || source == ONES {
            call.monitor.delete_section(fork, section);
        }
        match source {
            ONES => {}
            0 => call.monitor.need_section(fork, section)?,
            _ if source.left().has(FHSLF) => {
                call.monitor.share_section(
                    call.any_fork(source.left())?,
                    from,
                    fork,
                    section,
                    how,
                )?;
            }
            _ => {
                require(from < SECTION_PAGES, ARGX23)?;
                let lease = call.lease(source.left())?;
                let slot = |page| file_slot(&lease, from * SECTION_PAGES + page, rights);
                call.monitor.fill_section(fork, section, how, slot)?;
            }
        }
    }
    call.monitor.release_lingering(call.job);
    Ok(())
}

fn read_map(call: &mut Call) -> Outcome {
    let (fork, section) = (call.any_fork(call.ac(1).left())?, call.ac(1).right() as u32);
    require(section < call.monitor.options.sections, ARGX23)?;
    match call.monitor.forks[fork].map.sections.get(&section) {
        Some(&Section { origin, rights }) => call.answer(1, &[origin, rights | PA_PEX]),
        None => call.answer(1, &[ONES, 0]),
    }
}
