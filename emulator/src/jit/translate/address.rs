//! Effective addresses, and the host operands that they lead to. Only RAX and RCX are changed, and
//! RDX by indirection.

use super::{Target, Translator};
use crate::address::{ACCUMULATORS, ADDRESS_MASK, Address, Location, SECTION_WORDS};
use crate::instruction::Instruction;
use crate::jit::frame::{self, RIGHT, SECTION, SIGN_AND_ADDRESS, WATCH_MAP};
use crate::jit::sites::{Form, indirect_mask, indirect_shape, plain_offset};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, Shift, When, emit};
use crate::memory::layout::{FIRST_FAR, LOW_SHIFT};
use crate::opcode::Mode;
use crate::word::{HALF, PAD, Word, signed_half};

const OFFSET: i32 = HALF as i32;
const ADDRESS: i32 = ADDRESS_MASK as i32;
/// An address field this large is more likely a table's address than a field's offset.
const LIKELY_TABLE: u32 = 0o1000;

/// An effective address, as far as it has been worked out.
#[derive(Clone, Copy)]
pub enum Effective {
    Fixed(Location),
    /// `y(ac)` in an instruction from `section`. No code has been emitted yet.
    Indexed {
        ac: usize,
        y: u32,
        section: u32,
        form: Form,
    },
    /// In EAX: the offset in a known section, or else the whole address.
    Computed(Option<u32>),
}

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

/// An index register of the [`Form::Plain`] kind, whose address is RAX plus `bias`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Index {
    pub ac: usize,
    pub bias: i32,
    /// Whether RAX holds the whole address, or only the right half for section 0.
    pub is_far: bool,
    /// What RAX has been checked to be at least, in section 0.
    floor: i32,
    is_above_code: bool,
}

impl Translator<'_> {
    /// With `any_y`, the address field is that of the word in RDX.
    pub(super) fn effective(
        &mut self,
        instruction: Instruction,
        section: u32,
        any_y: bool,
    ) -> Option<Effective> {
        let (ac, y) = (instruction.index(), instruction.y());
        let e = if any_y {
            Effective::Computed(self.index_word_in_rdx(ac, section))
        } else if ac == 0 {
            Effective::Fixed(Location::local(Address::in_section(section, y)))
        } else {
            let is_table =
                section != 0 && signed_half(y) >= LIKELY_TABLE as i32 && !self.looks_global(ac);
            let form = self.hints.index.unwrap_or(if is_table { Form::Local } else { Form::Plain });
            Effective::Indexed { ac, y, section, form }
        };
        if instruction.is_indirect() { self.indirect(e) } else { Some(e) }
    }

    pub(super) fn looks_global(&self, ac: usize) -> bool {
        crate::interpreter::addressing::is_global_pointer(self.around.machine.ac(ac))
    }

    /// Follows one indirect word, having checked that it is of the shape last seen.
    fn indirect(&mut self, at: Effective) -> Option<Effective> {
        let place = self.place(at, Use::Read)?;
        let section = place.section.unwrap_or(1);
        let shape = self.hints.indirect.unwrap_or_else(|| indirect_shape(self.peek(at), section));
        let mask = indirect_mask(shape, section);
        self.asm.mov(RDX, place.operand);
        self.check_bits(mask, shape & mask);
        if section == 0 || shape.is_negative() {
            let is_simple = !Instruction(shape).is_indirect() && (section == 0 || !shape.bit(1));
            let section = place.section.filter(|_| is_simple)?;
            return Some(Effective::Computed(
                self.index_word_in_rdx(Instruction(shape).index(), section),
            ));
        }
        if shape.bit(1) {
            return None;
        }
        if let (None, Effective::Indexed { .. } | Effective::Computed(_)) = (place.section, at) {
            self.check_not_section_0(at);
        }
        if let ac @ 1.. = shape.field(2, 5) as usize {
            let index = self.ac(ac);
            self.asm.alu(Alu::Add, RDX, index);
        }
        Some(Effective::Computed(self.global_word_in_rdx()))
    }

    /// An indirect word reached by a global address is read differently if it is in section 0.
    fn check_not_section_0(&mut self, at: Effective) {
        if !matches!(at, Effective::Indexed { form: Form::Plain, .. })
            || !self.around.plan.allows_far
        {
            let section_0 = (SECTION_WORDS as i32) - LOW_SHIFT as i32;
            emit!(self.asm; lea ecx, [rax - section_0]; cmp ecx, OFFSET);
            self.fail_if(When::ABOVE.opposite());
        }
    }

    /// What a word holds now, as a first guess at what it will hold.
    pub(super) fn peek(&self, at: Effective) -> Word {
        match at {
            Effective::Fixed(at) if at.accumulator().is_none() => {
                self.around.machine.read(at).unwrap_or_default()
            }
            _ => Word::ZERO,
        }
    }

    /// Fails unless the bits of RDX in `mask` are `expected`.
    pub(super) fn check_bits(&mut self, mask: Word, expected: Word) {
        if expected == Word::ZERO {
            self.asm.alu(Alu::Test, RDX, mask);
        } else {
            self.asm.mov(RCX, expected);
            self.asm.alu(Alu::Xor, RCX, RDX);
            self.asm.alu(Alu::Test, RCX, mask);
        }
        self.fail_if(When::NOT_ZERO);
    }

    /// Like the next, this leaves an address in EAX and returns what `Computed` would hold.
    pub(super) fn global_word_in_rdx(&mut self) -> Option<u32> {
        self.claim_rax();
        emit!(self.asm; rorx rax, rdx, PAD as i8; and eax, ADDRESS);
        None
    }

    /// Indexes the right half of RDX, which is kept unless the index may be global.
    pub(super) fn index_word_in_rdx(&mut self, ac: usize, section: u32) -> Option<u32> {
        self.claim_rax();
        if ac != 0 && section != 0 {
            emit!(self.asm; shl rdx, 18; sar rdx, 46);
            self.either_index(ac, None, section);
            return None;
        }
        self.asm.mov(RAX, RDX);
        if ac != 0 {
            let index = self.ac(ac);
            self.asm.alu(Alu::Add, RAX, index);
        }
        emit!(self.asm; shr rax, PAD as i8; and eax, OFFSET);
        Some(section)
    }

    /// Leaves in EAX the whole address that an index of either kind gives with `y`, or with EDX.
    fn either_index(&mut self, ac: usize, y: Option<i32>, section: u32) {
        let index = self.ac(ac);
        self.asm.rotate_right(RAX, index, PAD);
        emit!(self.asm; test eax, SECTION.bits() as i32);
        match y {
            Some(y) => emit!(self.asm; lea eax, [rax + y]),
            None => emit!(self.asm; lea eax, [rax + rdx]),
        }
        let (local, done) = (self.asm.label(), self.asm.label());
        self.asm.jump_if(When::ZERO, local);
        self.asm.test_sign(index);
        self.asm.jump_if(When::NOT_NEGATIVE, done);
        emit!(self.asm; =>local; and eax, OFFSET; or eax, (section << 18) as i32; =>done; and eax, ADDRESS);
    }

    /// Fails unless an accumulator is a global pointer.
    pub(super) fn check_global(&mut self, ac: usize) {
        let pointer = self.ac(ac);
        let pointer = self.asm.in_register(pointer, RCX);
        self.asm.test_sign(pointer);
        self.fail_if(When::NEGATIVE);
        self.asm.alu(Alu::Test, pointer, SECTION);
        self.fail_if(When::ZERO);
    }

    pub(super) fn check_local(&mut self, ac: usize) {
        let (pointer, is_local) = (self.ac(ac), self.asm.label());
        let pointer = self.asm.in_register(pointer, RCX);
        self.asm.alu(Alu::Test, pointer, SECTION);
        self.asm.jump_if(When::ZERO, is_local);
        self.asm.test_sign(pointer);
        self.fail_if(When::NOT_NEGATIVE);
        self.asm.place(is_local);
    }

    /// Leaves in EAX `y(ac)`, masked.
    fn add_index(&mut self, ac: usize, y: u32, mask: i32) {
        let (rax, index) = (self.claim_rax(), self.ac(ac));
        self.asm.rotate_right(rax, index, PAD);
        if y != 0 {
            emit!(self.asm; add eax, signed_half(y));
        }
        emit!(self.asm; and eax, mask);
    }

    /// Works out an indexed address. Returns its section if that is known: see `Computed`.
    fn compute(&mut self, ac: usize, y: u32, section: u32, form: Form) -> Option<u32> {
        match form {
            _ if section == 0 => {}
            Form::Local => self.check_local(ac),
            Form::Plain | Form::Global => {
                self.check_global(ac);
                self.add_index(ac, y, ADDRESS);
                return None;
            }
            Form::Either => {
                self.claim_rax();
                self.either_index(ac, Some(signed_half(y)), section);
                return None;
            }
        }
        self.add_index(ac, y, OFFSET);
        Some(section)
    }

    pub(super) fn place(&mut self, e: Effective, how: Use) -> Option<Place> {
        match e {
            Effective::Fixed(at) => self.fixed_place(at, how),
            Effective::Indexed { ac, y, section: 0, form: Form::Plain } => {
                self.near_place(ac, plain_offset(y), how)
            }
            Effective::Indexed { ac, y, form: Form::Plain, .. } if self.around.plan.allows_far => {
                Some(self.far_place(ac, signed_half(y), how))
            }
            Effective::Indexed { ac, y, section, form } => {
                let section = self.compute(ac, y, section, form);
                Some(self.computed_place(section, how))
            }
            Effective::Computed(section) => Some(self.computed_place(section, how)),
        }
    }

    /// The word at `e` and the next.
    pub(super) fn pair(&mut self, e: Effective, how: Use) -> Option<[Operand; 2]> {
        let first = self.place(e, how)?.operand;
        match (e, first) {
            (Effective::Fixed(at), _) => Some([first, self.fixed_place(at.plus(1), how)?.operand]),
            (_, Operand::Indexed(index, offset)) => {
                Some([first, Operand::Indexed(index, offset + 8)])
            }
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
    fn plain_index(&mut self, ac: usize, y: i32, is_far: bool) -> Index {
        let is_usable = |index: &Index| {
            let in_reach = !is_far || signed_half((index.bias + y) as u32) == index.bias + y;
            (index.ac, index.is_far) == (ac, is_far) && in_reach
        };
        if let Some(index) = self.path.index.filter(is_usable) {
            return index;
        }
        let home = self.ac(ac);
        if !is_far {
            self.add_index(ac, 0, OFFSET);
        } else if self.around.plan.uses_pext {
            let register = self.asm.in_register(home, RAX);
            self.asm.extract(RAX, register, SIGN_AND_ADDRESS);
        } else {
            self.asm.test_sign(home);
            self.fail_if(When::NEGATIVE);
            self.add_index(ac, 0, ADDRESS);
        }
        Index { ac, bias: 0, is_far, floor: 0, is_above_code: false }
    }

    /// In section 0. The guard after the section catches an address that should have wrapped.
    fn near_place(&mut self, ac: usize, y: i32, how: Use) -> Option<Place> {
        let mut index = self.plain_index(ac, y, false);
        let offset = index.bias + y;
        if index.floor + offset < ACCUMULATORS as i32 {
            index.floor = ACCUMULATORS as i32 - offset;
            emit!(self.asm; cmp eax, index.floor);
            self.fail_if(When::BELOW);
        }
        self.check_unwatched(offset, how);
        self.path.index = Some(index);
        let operand = Operand::Indexed(RAX, frame::word_offset(Address::default())? + 8 * offset);
        Some(Place { operand, section: Some(0) })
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

    /// Fails on an offset that might name an accumulator, and on a pair that might wrap.
    pub(super) fn computed_place(&mut self, section: Option<u32>, how: Use) -> Place {
        let lead = i32::from(how.is_pair());
        if section.is_some() && !how.is_pair() {
            emit!(self.asm; cmp eax, ACCUMULATORS as i32);
        } else {
            emit!(self.asm; lea ecx, [rax + lead]; and ecx, OFFSET; cmp ecx, ACCUMULATORS as i32 + lead);
        }
        self.fail_if(When::BELOW);
        let start = Address::in_section(section.unwrap_or(0), 0);
        self.check_unwatched(start.bits() as i32, how);
        if section.is_some() {
            if let Some(offset) = frame::word_offset(start) {
                return Place { operand: Operand::Indexed(RAX, offset), section };
            }
            emit!(self.asm; or eax, start.bits() as i32);
        }
        emit!(self.asm
            ; mov ecx, eax
            ; xor ecx, SECTION_WORDS as i32
            ; sub rcx, LOW_SHIFT as i32
            ; cmp eax, FIRST_FAR as i32
            ; cmovb rax, rcx
        );
        Place { operand: Operand::Indexed(RAX, frame::ORIGIN), section }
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

    /// `0,,E`, as a constant or in RCX.
    pub(super) fn immediate(&mut self, e: Effective) -> Operand {
        match e {
            Effective::Fixed(at) => return Word::from_halves(0, at.address.offset()).into(),
            Effective::Indexed { ac, y, .. } => {
                self.load_ac(RCX, ac);
                if y != 0 {
                    self.asm.alu(Alu::Add, RCX, Word::from_signed(signed_half(y).into()));
                }
            }
            Effective::Computed(_) => {
                self.asm.mov(RCX, RAX);
                self.asm.shift(Shift::Left, RCX, PAD);
            }
        }
        self.asm.alu(Alu::And, RCX, RIGHT);
        RCX.into()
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

    /// The whole address, as a constant or in EAX.
    pub(super) fn target(&mut self, e: Effective) -> Target {
        let section = match e {
            Effective::Fixed(at) => return Target::Fixed(at.address),
            Effective::Indexed { ac, y, section, .. } => self.compute(ac, y, section, Form::Either),
            Effective::Computed(section) => section,
        };
        if let Some(section @ 1..) = section {
            emit!(self.asm; or eax, (section << 18) as i32);
        }
        Target::Computed
    }
}
