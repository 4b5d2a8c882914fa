//! Finding a region, and joining its instructions up.
//!
//! The translator follows the likelier way at each branch, so that hot paths run straight and plain
//! jumps vanish. The other way is an edge, to be followed later. Code that has never run is left
//! out.
//!
//! Fuel is taken only where control goes back to code already emitted, or out of the region, and
//! the same host instruction polls it. Every loop has such a place, so every loop can be stopped.

use super::{Flow, LONGEST_REGION, Link, Path, Target, Translator};
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::jit::runtime::Routines;
use crate::jit::sites::Hints;
use crate::jit::x64::{Label, When, emit};
use crate::opcode::{Operation, jrst};

/// Emitted code for an instruction, and what it expects.
#[derive(Clone, Copy)]
pub struct Version {
    label: Label,
    path: Path,
}

/// A jump whose label has not been placed.
#[derive(Clone, Copy)]
pub struct Edge {
    label: Label,
    target: Address,
    path: Path,
    /// Whether it is taken often enough for the straight path to make room for it.
    is_common: bool,
}

impl<'a> Translator<'a> {
    pub(super) fn region(&mut self, no_hints: &'a Hints) {
        self.out.entries.push((self.pc, self.asm.here()));
        let mut next = Some(self.pc);
        while let Some(pc) = next.or_else(|| self.take_edge()) {
            self.pc = pc;
            self.hints = self.around.sites.hints(pc).unwrap_or(no_hints);
            self.merge_edges();
            next = if self.joins_earlier_code() {
                None
            } else if self.belongs(pc) {
                let flow = self.instruction();
                self.follow(flow)
            } else {
                self.link(pc)
            };
        }
    }

    fn take_edge(&mut self) -> Option<Address> {
        let common = self.edges.iter().rposition(|edge| edge.is_common);
        let edge = self.edges.remove(common.or(self.edges.len().checked_sub(1))?);
        self.asm.place(edge.label);
        self.path = edge.path;
        Some(edge.target)
    }

    /// Lands here the common edges that lead here, as that of a skip does.
    fn merge_edges(&mut self) {
        let leads_here = |edge: &Edge| edge.target == self.pc && edge.is_common;
        let Some(first) = self.edges.iter().find(|edge| leads_here(edge)) else { return };
        let uncounted = first.path.uncounted;
        if self.path.uncounted != uncounted {
            emit!(self.asm; sub rbp, self.path.uncounted - uncounted);
            self.path.uncounted = uncounted;
        }
        for edge in
            self.edges.extract_if(.., |edge| leads_here(edge) && edge.path.uncounted == uncounted)
        {
            self.asm.place(edge.label);
            self.path.index.take_if(|index| Some(*index) != edge.path.index);
        }
    }

    /// Jumps to code for the PC, if there is some that expects no more than is known. Otherwise
    /// this place becomes that code; as a second version it expects nothing, so there is no third.
    fn joins_earlier_code(&mut self) -> bool {
        let Some(&Version { label, path }) = self.versions.get(&self.pc) else { return false };
        if path.index.is_some() && path.index != self.path.index {
            self.path.index = None;
            return false;
        }
        self.take_fuel(self.path.uncounted - path.uncounted);
        self.asm.jump_if(When::NOT_NEGATIVE, label);
        self.take_fuel(path.uncounted);
        self.leave_for(self.pc);
        true
    }

    fn belongs(&self, pc: Address) -> bool {
        let is_first = self.out.marks.is_empty();
        is_first
            || self.out.marks.len() < LONGEST_REGION
                && self.around.heat.runs(pc) > 0
                && !self.around.entries.contains_key(&pc)
                && self.around.machine.read(Location::local(pc)).is_ok()
    }

    fn instruction(&mut self) -> Flow {
        let label = self.asm.label_here();
        self.versions.insert(self.pc, Version { label, path: self.path });
        self.mark(false);
        self.out.words.push(self.pc);
        self.fetch_and_execute()
    }

    /// Counts an instruction and emits its way out. Returns where the straight path goes on.
    pub(super) fn follow(&mut self, flow: Flow) -> Option<Address> {
        let next = self.pc.add_local(1);
        self.path.uncounted += 1;
        match flow {
            Flow::Next => return Some(next),
            Flow::Jump(Target::Fixed(target)) => return Some(target),
            Flow::Branch(when, Target::Fixed(target)) => return Some(self.branch(when, target)),
            Flow::Call(target) => return self.call(target),
            Flow::Branch(when, Target::Computed) => {
                let over = self.asm.label();
                self.asm.jump_if(when.opposite(), over);
                self.jump_to_eax();
                self.asm.place(over);
                return Some(next);
            }
            Flow::ProbablyNext => {
                let path = self.path;
                emit!(self.asm; cmp eax, next.bits() as i32);
                let rejoin = self.detour(When::NOT_ZERO, move |translator| {
                    translator.path = path;
                    translator.jump_to_eax();
                });
                self.asm.place(rejoin);
                return Some(next);
            }
            Flow::Jump(Target::Computed) => self.jump_to_eax(),
            Flow::Return => {
                self.take_fuel_or_leave();
                emit!(self.asm; ret);
            }
            Flow::Done => {}
        }
        None
    }

    fn branch(&mut self, when: When, target: Address) -> Address {
        let (heat, next) = (self.around.heat, self.pc.add_local(1));
        let runs = u32::from(heat.runs(self.pc));
        let jumps = runs.saturating_sub(heat.runs(next).into());
        let jumps = jumps.max(runs.min(heat.runs(target).into()) / 2).min(heat.runs(target).into());
        let label = self.asm.label();
        let (when, straight, other, others) = if 2 * jumps > runs {
            (when.opposite(), target, next, runs - jumps)
        } else {
            (when, next, target, jumps)
        };
        self.asm.jump_if(when, label);
        self.edges.push(Edge {
            label,
            target: other,
            path: self.path,
            is_common: 4 * others >= runs,
        });
        straight
    }

    /// Ends one of several forms of an instruction, which then share what comes after.
    pub(super) fn follow_later(&mut self, flow: Flow) {
        if let Some(target) = self.follow(flow) {
            let label = self.asm.label();
            self.asm.jump(label);
            self.edges.push(Edge { label, target, path: self.path, is_common: true });
        }
    }

    /// The host's own CALL lets it predict the return, which is checked where it lands.
    fn call(&mut self, target: Target) -> Option<Address> {
        match target {
            Target::Fixed(target) => self.call_fixed(target),
            Target::Computed => {
                self.take_fuel_or_leave();
                let lookup = self.asm.label();
                emit!(self.asm; call =>lookup);
                self.cold.push(Box::new(move |translator| {
                    translator.asm.place(lookup);
                    Routines::jump_to_eax(translator.asm, translator.around.routines.leave);
                }));
            }
        }
        let next = self.pc.add_local(1);
        emit!(self.asm; cmp eax, next.bits() as i32);
        self.asm.jump_to_if(When::NOT_ZERO, self.around.routines.dispatch);
        self.path = Path::default();
        if self.belongs(next) && self.out.entries.iter().all(|&(entry, _)| entry != next) {
            self.out.entries.push((next, self.asm.here()));
        }
        Some(next)
    }

    /// A call of a word that holds a plain JRST goes straight to where that leads.
    fn call_fixed(&mut self, mut target: Address) {
        if let Some(word) = self.constant(target).map(Instruction)
            && (word.opcode().operation, word.ac()) == (Operation::Jrst, jrst::JUMP)
            && (word.index(), word.is_indirect()) == (0, false)
        {
            self.out.words.push(target);
            self.path.uncounted += 1;
            target = target.with_offset(word.y());
        }
        let stub = self.asm.label();
        self.take_fuel(self.path.uncounted);
        emit!(self.asm; js =>stub; call =>stub);
        let site = self.asm.here();
        self.cold.push(Box::new(move |translator| {
            translator.asm.place(stub);
            translator.out.links.push((target, Link { site, unlinked: translator.asm.here() }));
            translator.leave_for(target);
        }));
    }

    fn link(&mut self, target: Address) -> Option<Address> {
        self.take_fuel(self.path.uncounted);
        emit!(self.asm; jns DWORD 0);
        let site = self.asm.here();
        self.out.links.push((target, Link { site, unlinked: site }));
        self.leave_for(target);
        None
    }

    fn jump_to_eax(&mut self) {
        self.take_fuel_or_leave();
        Routines::jump_to_eax(self.asm, self.around.routines.leave);
    }

    fn take_fuel(&mut self, instructions: i32) {
        match i8::try_from(instructions) {
            Ok(few) => emit!(self.asm; sub rbp, BYTE few),
            Err(_) => emit!(self.asm; sub rbp, instructions),
        }
    }

    fn take_fuel_or_leave(&mut self) {
        self.take_fuel(self.path.uncounted);
        self.asm.jump_to_if(When::NEGATIVE, self.around.routines.leave);
    }

    fn leave_for(&mut self, pc: Address) {
        emit!(self.asm; mov eax, pc.bits() as i32);
        self.asm.jump_to(self.around.routines.leave);
    }
}
