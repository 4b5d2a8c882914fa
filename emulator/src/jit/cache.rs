//! The code cache: the regions that have been translated, and the links between them.

use super::frame;
use super::heat::Heat;
use super::plan::{Plan, Uses};
use super::runtime::{self, CodeSpace, Exit, Routines};
use super::sites::Sites;
use super::tables::Tables;
use super::translate::{Link, Mark, Surroundings, Translation, translate};
use super::x64::{Assembler, CodeOffset};
use crate::address::{Address, SECTION_WORDS};
use crate::interpreter::Machine;
use crate::memory::Memory;
use rustc_hash::FxHashMap;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};

/// More than the code of any region.
const LARGEST_REGION: usize = 1 << 18;

struct Region {
    start: CodeOffset,
    translation: Translation,
    is_live: bool,
}

/// A place where translated code can be entered.
#[derive(Clone, Copy)]
pub struct Entry {
    code: CodeOffset,
    region: usize,
}

pub struct Cache {
    /// Also in the frame, since a host can put another memory in its processor.
    serial: u64,
    plan: Plan,
    space: CodeSpace,
    asm: Assembler,
    routines: Routines,
    /// In the order of their code.
    regions: Vec<Region>,
    entries: FxHashMap<Address, Entry>,
    /// The jumps and calls to each address, translated or not.
    links: FxHashMap<Address, Vec<Link>>,
    /// The regions that were made from words of each page.
    by_page: FxHashMap<u32, Vec<usize>>,
    tables: Tables,
    /// How many instructions have been translated under this plan.
    pub size: u64,
}

impl Cache {
    pub fn new(bytes: usize, plan: Plan, memory: &mut Memory) -> io::Result<Cache> {
        let (mut space, mut asm) = (CodeSpace::new(bytes + 2 * LARGEST_REGION)?, Assembler::new());
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(1);
        let (serial, scratch) =
            (NEXT_SERIAL.fetch_add(1, Ordering::Relaxed), memory.mapping().scratch());
        if scratch[frame::SERIAL] != 0 {
            scratch.fill(0);
        }
        scratch[frame::SERIAL] = serial;
        let routines = Cache::emit_routines(&mut space, &mut asm, &plan, memory);
        Ok(Cache {
            serial,
            plan,
            space,
            asm,
            routines,
            regions: Vec::new(),
            entries: FxHashMap::default(),
            links: FxHashMap::default(),
            by_page: FxHashMap::default(),
            tables: Tables::empty(),
            size: 0,
        })
    }

    fn emit_routines(
        space: &mut CodeSpace,
        asm: &mut Assembler,
        plan: &Plan,
        memory: &mut Memory,
    ) -> Routines {
        asm.start(space.end());
        let routines = Routines::emit(asm, plan);
        space.append(&asm.finish());
        let scratch = memory.mapping().scratch();
        scratch[frame::CODE] = space.addresses().start as u64;
        asm.literals.write(scratch);
        routines
    }

    pub fn belongs_to(&self, memory: &mut Memory) -> bool {
        memory.mapping().scratch()[frame::SERIAL] == self.serial
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn is_full(&self) -> bool {
        self.space.room() < LARGEST_REGION || self.asm.literals.are_nearly_full()
    }

    /// Discards every translation, and starts again under `plan`.
    pub fn reset(&mut self, plan: Plan, memory: &mut Memory) {
        for (pc, _) in self.entries.drain() {
            clear_jump_slot(pc, memory);
        }
        for word in self.regions.drain(..).flat_map(|region| region.translation.words) {
            memory.mapping().set_watch(word, false);
        }
        memory.mapping().scratch()[frame::WATCH_LIMIT] = 0;
        self.links.clear();
        self.by_page.clear();
        self.space.clear();
        self.asm.literals = Default::default();
        self.routines = Cache::emit_routines(&mut self.space, &mut self.asm, &plan, memory);
        (self.plan, self.size) = (plan, 0);
    }

    pub fn entry(&self, pc: Address) -> Option<Entry> {
        self.entries.get(&pc).copied()
    }

    /// Translates the region that starts at the PC.
    pub fn translate(&mut self, machine: &mut Machine, heat: &mut Heat, sites: &Sites) -> Entry {
        let (start, region) = (self.space.end(), self.regions.len());
        let (plan, routines, entries) = (&self.plan, &self.routines, &self.entries);
        self.asm.start(start);
        let translation = translate(
            &mut self.asm,
            Surroundings { machine, plan, routines, heat, sites, entries },
        );
        self.space.append(&self.asm.finish());
        self.size += translation.marks.len() as u64;

        let memory = &mut machine.memory;
        self.asm.literals.write(memory.mapping().scratch());
        if !self.tables.contains(translation.tables) {
            (translation.tables - self.tables).write(memory.mapping().scratch());
            self.tables |= translation.tables;
        }
        for &word in &translation.words {
            self.depend_on(word, region, sites, memory);
        }
        for &(target, link) in &translation.links {
            self.links.entry(target).or_default().push(link);
            if let Some(entry) = self.entries.get(&target) {
                self.space.redirect(link.site, entry.code);
            }
        }
        for &(pc, code) in &translation.entries {
            heat.make_hot(pc);
            self.entries.insert(pc, Entry { code, region });
            for link in self.links.get(&pc).into_iter().flatten() {
                self.space.redirect(link.site, code);
            }
        }
        self.regions.push(Region { start, translation, is_live: true });
        Entry { code: start, region }
    }

    fn depend_on(&mut self, word: Address, region: usize, sites: &Sites, memory: &mut Memory) {
        let regions = self.by_page.entry(word.page()).or_default();
        if regions.last() != Some(&region) {
            regions.push(region);
        }
        if !sites.is_volatile(word) {
            memory.mapping().set_watch(word, true);
            let limit = &mut memory.mapping().scratch()[frame::WATCH_LIMIT];
            *limit = u64::from(word.bits() + SECTION_WORDS / 2 + 1).max(*limit);
        }
    }

    /// Discards the regions that were made from a word. Their space is not used again.
    pub fn invalidate(&mut self, word: Address, memory: &mut Memory) {
        let Some(candidates) = self.by_page.get_mut(&word.page()) else { return };
        candidates.retain(|&index| {
            let region = &mut self.regions[index];
            if region.is_live && region.translation.words.binary_search(&word).is_ok() {
                region.is_live = false;
                for (target, link) in &region.translation.links {
                    self.links.entry(*target).or_default().retain(|other| other.site != link.site);
                }
                for (pc, _) in &region.translation.entries {
                    self.entries.remove(pc);
                    clear_jump_slot(*pc, memory);
                    for link in self.links.get(pc).into_iter().flatten() {
                        self.space.redirect(link.site, link.unlinked);
                    }
                }
            }
            region.is_live
        });
    }

    /// Runs from the entry for the PC, and returns what fuel is left.
    pub fn run(&self, machine: &mut Machine, entry: Entry, fuel: i64) -> (Exit, i64) {
        let pc = machine.pc;
        machine.memory.mapping().scratch()[frame::jump_slot(pc)] =
            frame::jump_entry(pc, entry.code);
        runtime::enter(machine, &self.plan, &self.space, &self.routines, entry.code, fuel)
    }

    /// The instruction whose code includes `place`.
    pub fn mark_at(&self, place: CodeOffset) -> Mark {
        let region =
            &self.regions[self.regions.partition_point(|region| region.start <= place) - 1];
        let marks = &region.translation.marks;
        marks[marks.partition_point(|mark| mark.code <= place) - 1]
    }

    pub fn uses(&self, entry: Entry) -> &Uses {
        &self.regions[entry.region].translation.uses
    }
}

fn clear_jump_slot(pc: Address, memory: &mut Memory) {
    let slot = &mut memory.mapping().scratch()[frame::jump_slot(pc)];
    if *slot != 0 {
        *slot = 0;
    }
}
