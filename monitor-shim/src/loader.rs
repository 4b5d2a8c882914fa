//! Brings save files into forks, and starts them.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::path::Path;
use std::rc::Rc;

use dec20_emulator::SECTION_PAGES;

use crate::disk::contents::{Contents, Layout};
use crate::disk::spec::Spec;
use crate::disk::{Former, STRUCTURE};
use crate::failure::{Outcome, require};
use crate::fields::{Fields, RIGHT, when};
use crate::fork::ForkId;
use crate::jfn::{Channel, Jfn, JfnId, Lease, OpenFile, Opening, Target};
use crate::machine::Program;
use crate::memory::{Place, Rights, Slot, Source};
use crate::monitor::Monitor;
use crate::save_file::{EntryVector, SaveFile, SavedPage};
use crate::symbols::error::*;
use crate::symbols::field::*;

/// Where a TOPS-10 program keeps its start and reenter addresses.
const START_ADDRESS: u64 = 0o120;
const REENTER_ADDRESS: u64 = 0o124;

/// Which pages of a save file are loaded, and where.
pub struct Placement {
    pub pages: RangeInclusive<u32>,
    /// The section for a file that has only one.
    pub section: Option<u32>,
    pub may_overlay: bool,
}

impl Default for Placement {
    fn default() -> Self {
        Self { pages: 0..=u32::MAX, section: None, may_overlay: true }
    }
}

impl Monitor {
    /// Loads the program that a job begins with, under its own name if guests can see that file.
    pub fn load_program(&mut self, fork: ForkId, program: Program) -> Outcome {
        let (job, path) = (self.forks[fork].job, Path::new(&program.name));
        let field = |part: Option<&std::ffi::OsStr>| Some(part?.to_string_lossy().into_owned());
        let (name, kind) = (field(path.file_stem()), field(path.extension()));
        let mut spec = Spec { device: Some(STRUCTURE.to_owned()), name, kind, ..Spec::default() };
        let folder =
            std::path::absolute(path).ok().and_then(|path| field(Some(path.parent()?.as_os_str())));
        let on_disk = self.disk.find(&Spec { folder, ..spec.clone() }, GJ_OLD, &self.home);
        let file = on_disk.ok().filter(|_| spec.kind.is_some()).and_then(|mut files| files.pop());
        spec.kind.get_or_insert("EXE".to_owned());
        let id = self.free_jfn(job)?;
        self.jobs[job]
            .jfns
            .insert(id, Jfn::new(fork, file.map_or(Target::Name, Target::Disk), spec));
        self.load(fork, id, Contents::new(program.bytes, Layout::Words), &Placement::default())
    }

    /// GET. The JFN stays open for as long as a page of the file is mapped.
    pub fn get(&mut self, fork: ForkId, id: JfnId, placement: &Placement) -> Outcome {
        let jfn = &self.jobs[self.forks[fork].job].jfns[id];
        let bytes = self.disk.bytes(jfn.file().map_err(|_| GETX1)?)?;
        require(
            !jfn.is_mapped() && jfn.opening.as_ref().is_none_or(|open| !open.may_write()),
            OPNX1,
        )?;
        require(bytes.len() <= self.room_for_files(), OPNX10)?;
        self.load(fork, id, Contents::new(bytes, Layout::Words), placement)
    }

    fn load(
        &mut self,
        fork: ForkId,
        id: JfnId,
        contents: Contents,
        placement: &Placement,
    ) -> Outcome {
        let contents = Rc::new(RefCell::new(contents));
        let lease =
            Rc::new(Lease { jfn: id.into(), contents, writable: false, is_save_file: true });
        let contents = lease.contents.borrow();
        let file = SaveFile::parse(contents.raw()).map_err(|_| GETX1)?;
        let shift = shift(&file, placement)?;
        let moved = file.pages.iter().map(|(page, saved)| (page.wrapping_add(shift), saved));
        let pages: Vec<_> = moved.filter(|(page, _)| placement.pages.contains(page)).collect();
        for run in pages.chunk_by(|a, b| a.0 / SECTION_PAGES == b.0 / SECTION_PAGES) {
            self.need_section(fork, run[0].0 / SECTION_PAGES)?;
        }
        let mut places = pages.iter().map(|&(page, _)| Place { fork, page });
        require(placement.may_overlay || !places.any(|place| self.page_exists(place)), GETX3)?;
        if file.compressed {
            pages.iter().for_each(|&(page, saved)| self.merge_page(Place { fork, page }, saved));
        } else {
            self.map_pages(fork, &pages, &lease);
        }
        let state = &mut self.forks[fork];
        let relocated = |address: u32| address.wrapping_add(shift << 9);
        state.entry = EntryVector { address: relocated(file.entry.address), ..file.entry };
        state
            .data_vectors
            .extend(file.data_vectors.iter().map(|&at| u64::from(relocated(at as u32))));
        state.data_vectors.sort_unstable();
        state.data_vectors.dedup();
        let job = state.job;
        let open = OpenFile {
            lease: lease.clone(),
            position: 0,
            is_new: false,
            former: Former::Keep,
            appended_after: None,
        };
        let jfn = &mut self.jobs[job].jfns[id];
        jfn.opening = Some(Opening::new(OF_RD | OF_EX, 36, Channel::File(open)));
        (jfn.owner, jfn.lingering) = (fork, true);
        Ok(())
    }

    fn map_pages(&mut self, fork: ForkId, pages: &[(u32, &SavedPage)], lease: &Rc<Lease>) {
        for run in pages.chunk_by(|a, b| a.0 + 1 == b.0) {
            let first = run[0].0;
            self.map(fork, first..first + run.len() as u32, |page| {
                let saved = run[(page - first) as usize].1;
                match saved.file_page {
                    Some(file_page) => Slot {
                        source: Source::File(lease.clone(), file_page),
                        rights: Rights::asked(PM_EX | when(saved.writable, PM_CPY)),
                    },
                    None => Slot::PRIVATE,
                }
            });
        }
    }

    /// Stores the words of a compressed file's page, which has no zeros of its own.
    fn merge_page(&mut self, place: Place, saved: &SavedPage) {
        let mut words = self.page_contents(place).unwrap_or([0; _]);
        let stored = words.iter_mut().zip(saved.words()).filter(|(_, new)| *new != 0);
        stored.for_each(|(word, new)| *word = new);
        self.set_page(place, &words);
    }

    /// SFRKV. The left half of `position` is added to a TOPS-10 program's start address.
    pub fn start_at_entry(&mut self, fork: ForkId, position: u64) -> Outcome {
        let EntryVector { length, address } = self.forks[fork].entry;
        let address = if length == EntryVector::TOPS10 || length == 0 && address == 0 {
            require(position.right() <= 1 && position.left() <= 1, SFRVX1)?;
            let section = u64::from(address) & !RIGHT;
            let place = if position.right() == 0 { START_ADDRESS } else { REENTER_ADDRESS };
            let stored = self.peek(fork, section | place).unwrap_or(0).right();
            let start = if stored == 0 && place == START_ADDRESS { address.into() } else { stored };
            require(start.right() != 0, SFRVX1)?;
            section | (start + position.left())
        } else {
            require(position.right() < length.max(1).into(), SFRVX1)?;
            u64::from(address) + position.right()
        };
        self.forks[fork].waiting = None;
        self.forks[fork].start(0, address);
        Ok(())
    }
}

/// What to add to the file's page numbers.
fn shift(file: &SaveFile, placement: &Placement) -> Outcome<u32> {
    let (Some(section), Some(first)) = (placement.section, file.pages.keys().next()) else {
        return Ok(0);
    };
    require(first / SECTION_PAGES + 1 == file.sections(), GETX4)?;
    Ok(section.wrapping_sub(first / SECTION_PAGES).wrapping_mul(SECTION_PAGES))
}
