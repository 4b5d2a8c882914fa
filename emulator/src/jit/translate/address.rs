//! Effective addresses. Only RAX and RCX are changed, and RDX by indirection.

use super::places::Use;
use super::{Target, Translator};
use crate::address::{ADDRESS_MASK, Address, Location, SECTION_WORDS};
use crate::instruction::Instruction;
use crate::interpreter::addressing::is_global_pointer;
use crate::jit::frame::{RIGHT, SECTION};
use crate::jit::sites::{Form, indirect_mask, indirect_shape};
use crate::jit::x64::{Alu, Operand, RAX, RCX, RDX, Shift, When, emit};
use crate::memory::layout::LOW_SHIFT;
use crate::word::{HALF, PAD, Word, signed_half};

pub const OFFSET: i32 = HALF as i32;
pub const ADDRESS: i32 = ADDRESS_MASK as i32;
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
    /// In EAX.
    Computed(Known),
}

/// What is known of an address in EAX.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// It is local to this section, and EAX holds only the offset.
    Local(u32),
    Global,
    Nothing,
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
            let is_table = section != 0
                && signed_half(y) >= LIKELY_TABLE as i32
                && !is_global_pointer(self.around.machine.ac(ac));
            let form = self.hints.index.unwrap_or(if is_table { Form::Local } else { Form::Plain });
            Effective::Indexed { ac, y, section, form }
        };
        if instruction.is_indirect() { self.indirect(e) } else { Some(e) }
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
        if place.section.is_none() {
            self.check_not_section_0(at);
        }
        if let ac @ 1.. = shape.field(2, 5) as usize {
            let index = self.ac(ac);
            self.asm.alu(Alu::Add, RDX, index);
        }
        Some(Effective::Computed(self.global_word_in_rdx()))
    }

    /// An indirect word or byte pointer reached by a global address is read differently if it is in
    /// section 0.
    pub(super) fn check_not_section_0(&mut self, at: Effective) {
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

    pub(super) fn global_word_in_rdx(&mut self) -> Known {
        self.claim_rax();
        emit!(self.asm; rorx rax, rdx, PAD as i8; and eax, ADDRESS);
        Known::Global
    }

    /// Indexes the right half of RDX, which is kept unless the index may be global.
    pub(super) fn index_word_in_rdx(&mut self, ac: usize, section: u32) -> Known {
        self.claim_rax();
        if ac != 0 && section != 0 {
            emit!(self.asm; shl rdx, 18; sar rdx, 46);
            self.either_index(ac, None, section);
            return Known::Nothing;
        }
        let mut sum = RDX;
        if ac != 0 {
            sum = RAX;
            self.load_ac(sum, ac);
            self.asm.alu(Alu::Add, sum, RDX);
        }
        self.asm.rotate_right(RAX, sum, PAD);
        emit!(self.asm; and eax, OFFSET);
        Known::Local(section)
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
        emit!(self.asm
            ; =>local
            ; and eax, OFFSET
            ; or eax, (section << 18) as i32
            ; =>done
            ; and eax, ADDRESS
        );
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
    pub(super) fn add_index(&mut self, ac: usize, y: u32, mask: i32) {
        let (rax, index) = (self.claim_rax(), self.ac(ac));
        self.asm.rotate_right(rax, index, PAD);
        if y != 0 {
            emit!(self.asm; add eax, signed_half(y));
        }
        emit!(self.asm; and eax, mask);
    }

    /// Works out an indexed address in EAX.
    pub(super) fn compute(&mut self, ac: usize, y: u32, section: u32, form: Form) -> Known {
        match form {
            _ if section == 0 => {}
            Form::Local => self.check_local(ac),
            Form::Plain | Form::Global => {
                self.check_global(ac);
                self.add_index(ac, y, ADDRESS);
                return Known::Global;
            }
            Form::Either => {
                self.claim_rax();
                self.either_index(ac, Some(signed_half(y)), section);
                return Known::Nothing;
            }
        }
        self.add_index(ac, y, OFFSET);
        Known::Local(section)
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

    /// The whole address, as a constant or in EAX.
    pub(super) fn target(&mut self, e: Effective) -> Target {
        let known = match e {
            Effective::Fixed(at) => return Target::Fixed(at.address),
            Effective::Indexed { ac, y, section, .. } => self.compute(ac, y, section, Form::Either),
            Effective::Computed(known) => known,
        };
        if let Known::Local(section @ 1..) = known {
            emit!(self.asm; or eax, (section << 18) as i32);
        }
        Target::Computed
    }
}
