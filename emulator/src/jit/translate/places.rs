//! From an effective address to a host operand, with the checks that the host does not make.

use super::Translator;
use super::address::{ADDRESS, Effective, Known, OFFSET};
use crate::address::{ACCUMULATORS, Address, Location, SECTION_WORDS};
use crate::jit::frame::{self, SIGN_AND_ADDRESS, WATCH_MAP};
use crate::jit::sites::{Form, plain_offset};
use crate::jit::x64::{Alu, Operand, RAX, RDX, When, emit};
use crate::memory::layout::{FIRST_FAR, LOW_SHIFT};
use crate::opcode::Mode;
use crate::word::signed_half;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    Write,
    ReadPair,
    WritePair,
}

impl Use {
    pub fn of(mode: Mode) -> Use {
        if matches!(mode, Mode::Memory | Mode::Both) { Use::Write } else { Use::Read }
    }

    fn writes(self) -> bool {
        matches!(self, Use::Write | Use::WritePair)
    }

    fn is_pair(self) -> bool {
        matches!(self, Use::ReadPair | Use::WritePair)
    }
}

/// A guest word, as a host operand. The host may yet trap a reference to it, and one must be made.
#[derive(Clone, Copy)]
pub struct Place {
    pub operand: Operand,
    pub section: Option<u32>,
}

/// An index register of the [`Form::Plain`] kind, whose address is RAX plus `bias`, with what has
/// been checked of it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Index {
    pub ac: usize,
    pub bias: i32,
    /// Whether RAX holds the whole address, or only the right half for section 0.
    pub is_far: bool,
    pub is_above_code: bool,
    /// In section 0: what RAX is at least.
    pub floor: i32,
    /// In section 0: that as a stack pointer it can be popped.
    pub can_pop: bool,
    /// In section 0: the offset from RAX of a run of words that can be pushed.
    pub room: Option<i32>,
}

impl Translator<'_> {
    pub(super) fn place(&mut self, e: Effective, how: Use) -> Option<Place> {
        match e {
            Effective::Fixed(at) => self.fixed_place(at, how),
            Effective::Indexed { ac, y, section: 0, form: Form::Plain } => {
                Some(self.near_place(ac, plain_offset(y), how))
            }
            Effective::Indexed { ac, y, form: Form::Plain, .. } if self.around.plan.allows_far => {
                Some(self.far_place(ac, signed_half(y), how))
            }
            Effective::Indexed { ac, y, section, form } => {
                let known = self.compute(ac, y, section, form);
                Some(self.computed_place(known, how))
            }
            Effective::Computed(known) => Some(self.computed_place(known, how)),
        }
    }

    /// The word at `e` and the next.
    pub(super) fn pair(&mut self, e: Effective, how: Use) -> Option<[Operand; 2]> {
        let first = self.place(e, how)?.operand;
        Some([first, self.second_of_pair(e, first, how)?])
    }

    pub(super) fn second_of_pair(
        &mut self,
        e: Effective,
        first: Operand,
        how: Use,
    ) -> Option<Operand> {
        match (e, first) {
            (Effective::Fixed(at), _) => Some(self.fixed_place(at.plus(1), how)?.operand),
            (_, Operand::Indexed(index, offset)) => Some(Operand::Indexed(index, offset + 8)),
            _ => None,
        }
    }

    fn fixed_place(&mut self, at: Location, how: Use) -> Option<Place> {
        let operand = match at.accumulator() {
            Some(ac) if how.writes() => self.ac_mut(ac),
            Some(ac) => self.ac(ac),
            None => {
                let operand = Operand::Frame(frame::word_offset(at.address)?);
                if how.writes() {
                    emit!(self.asm; cmp BYTE [rbx + WATCH_MAP + at.address.bits() as i32], 0);
                    self.fail_if(When::NOT_ZERO);
                }
                operand
            }
        };
        Some(Place { operand, section: Some(at.address.section()) })
    }

    /// The index for `ac`, put in RAX unless it is there already.
    pub(super) fn plain_index(&mut self, ac: usize, y: i32, is_far: bool) -> Index {
        let is_usable = |index: &Index| {
            let in_reach = !is_far || signed_half((index.bias + y) as u32) == index.bias + y;
            (index.ac, index.is_far) == (ac, is_far) && in_reach
        };
        if let Some(index) = self.path.index.filter(is_usable) {
            return index;
        }
        let home = self.ac(ac);
        if self.around.plan.uses_pext {
            let register = self.asm.in_register(home, RAX);
            self.asm.extract(RAX, register, if is_far { SIGN_AND_ADDRESS } else { frame::RIGHT });
        } else if !is_far {
            self.add_index(ac, 0, OFFSET);
        } else {
            self.asm.test_sign(home);
            self.fail_if(When::NEGATIVE);
            self.add_index(ac, 0, ADDRESS);
        }
        Index { ac, is_far, ..Index::default() }
    }

    /// In section 0. The guard after the section catches an address that should have wrapped.
    fn near_place(&mut self, ac: usize, y: i32, how: Use) -> Place {
        let index = self.plain_index(ac, y, false);
        let operand = self.near_word(index, y, 0);
        self.check_unwatched(index.bias + y, how);
        Place { operand, section: Some(0) }
    }

    /// The word `y` from an index. If it must be checked not to be an accumulator, so are the
    /// `slack` words before it.
    pub(super) fn near_word(&mut self, mut index: Index, y: i32, slack: i32) -> Operand {
        let offset = index.bias + y;
        if index.floor + offset < ACCUMULATORS as i32 {
            index.floor = ACCUMULATORS as i32 + slack - offset;
            emit!(self.asm; cmp eax, index.floor);
            self.fail_if(When::BELOW);
        }
        self.path.index = Some(index);
        Operand::Indexed(RAX, frame::SECTION_0 + 8 * offset)
    }

    /// The host checks everything but that a store is clear of translated code.
    fn far_place(&mut self, ac: usize, y: i32, how: Use) -> Place {
        let mut index = self.plain_index(ac, y, true);
        if how.writes() && !index.is_above_code {
            self.asm.alu(Alu::Cmp, RAX, frame::slot(frame::WATCH_LIMIT));
            self.fail_if(When::BELOW);
            index.is_above_code = true;
        }
        self.path.index = Some(index);
        Place {
            operand: Operand::Indexed(RAX, frame::ORIGIN + 8 * (index.bias + y)),
            section: None,
        }
    }

    pub(super) fn computed_place(&mut self, known: Known, how: Use) -> Place {
        let section = if let Known::Local(section) = known { Some(section) } else { None };
        let start = Address::in_section(section.unwrap_or(0), 0);
        if known != Known::Global {
            self.check_offset(known, how);
        }
        self.check_unwatched(start.bits() as i32, how);
        if section.is_some() {
            if let Some(offset) = frame::word_offset(start) {
                return Place { operand: Operand::Indexed(RAX, offset), section };
            }
            emit!(self.asm; or eax, start.bits() as i32);
        }
        let is_far = self.asm.label();
        emit!(self.asm; cmp eax, FIRST_FAR as i32; jae =>is_far);
        if known == Known::Global {
            self.check_offset(known, how);
        }
        emit!(self.asm; xor eax, SECTION_WORDS as i32; sub rax, LOW_SHIFT as i32; =>is_far);
        Place { operand: Operand::Indexed(RAX, frame::ORIGIN), section }
    }

    /// Fails on an offset that names an accumulator, and on a pair that reaches the next section.
    fn check_offset(&mut self, known: Known, how: Use) {
        let lead = i32::from(how.is_pair());
        if matches!(known, Known::Local(_)) && !how.is_pair() {
            emit!(self.asm; cmp eax, ACCUMULATORS as i32);
        } else {
            emit!(self.asm
                ; lea ecx, [rax + lead]
                ; and ecx, OFFSET
                ; cmp ecx, ACCUMULATORS as i32 + lead
            );
        }
        self.fail_if(When::BELOW);
    }

    /// Fails a store to the word at address RAX plus `offset`, if a translation was made from it.
    fn check_unwatched(&mut self, offset: i32, how: Use) {
        match how {
            Use::Read | Use::ReadPair => return,
            Use::Write => emit!(self.asm; cmp BYTE [rbx + rax + WATCH_MAP + offset], 0),
            Use::WritePair => emit!(self.asm; cmp WORD [rbx + rax + WATCH_MAP + offset], 0),
        }
        self.fail_if(When::NOT_ZERO);
    }

    /// The second operand of an instruction that has the four usual modes.
    pub(super) fn operand(&mut self, mode: Mode, e: Effective) -> Option<Operand> {
        match mode {
            Mode::Immediate => Some(self.immediate(e)),
            _ => Some(self.place(e, Use::of(mode))?.operand),
        }
    }

    /// Stores RDX as the mode says. This leaves the host's flags alone.
    pub(super) fn store_rdx(&mut self, mode: Mode, ac: usize, memory: Operand) {
        if Use::of(mode).writes() {
            self.asm.mov(memory, RDX);
        }
        if mode != Mode::Memory {
            self.set_ac(ac, RDX);
        }
    }
}
