//! The byte instructions.
//!
//! A pointer that lies steadily in memory is a constant. Any other is checked to be of the form
//! last seen, and its position and size are looked up in tables, so that no branch depends on them.

use super::address::{Effective, Known};
use super::places::{Place, Use};
use super::{Flow, Translator};
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::interpreter::byte_pointer::{BytePointer, FIRST_GLOBAL_CODE, Form, GLOBAL_CODES};
use crate::jit::frame::{ADDRESS, RIGHT, SPARE, slot};
use crate::jit::sites::{self, POINTER_FIELDS, pointer_shape};
use crate::jit::tables::{BAD_STEP, Table, Tables};
use crate::jit::x64::{Alu, Operand, RCX, RDX, Register, Shift, When, emit};
use crate::word::{PAD, Word};

/// The word that holds a byte, and where the byte is in it.
struct Byte {
    word: Operand,
    mask: Operand,
    /// None if it is in RDX, above the size.
    position: Option<Operand>,
}

/// The forms of pointer that are translated.
#[derive(Clone, Copy)]
enum Shape {
    Global,
    /// With its second word, a plain global address.
    TwoWord(Operand),
    /// With its bits 12-17.
    Local {
        fields: Word,
        section: u32,
    },
}

impl Translator<'_> {
    pub(super) fn ibp(&mut self, e: Effective) -> Option<Flow> {
        let (pointer, shape) = self.load_pointer(e, Use::Write)?;
        self.advance(pointer, shape);
        Some(Flow::Next)
    }

    pub(super) fn adjbp(&mut self, ac: usize, e: Effective) -> Option<Flow> {
        let address = match self.load_pointer(e, Use::Read)?.1 {
            Shape::Global => ADDRESS,
            Shape::Local { .. } => RIGHT,
            Shape::TwoWord(_) => return None,
        };
        self.out.tables |= Tables::ADJUSTMENTS;
        self.asm.mov(slot(SPARE), RDX);
        emit!(self.asm; mov rcx, rdx; shr rcx, 52);
        self.asm.test_sign(Table::BytesPerWord.entry(RCX));
        self.fail_if(When::ZERO);
        let rax = self.claim_rax();
        self.load_ac(rax, ac);
        emit!(self.asm
            ; sar rax, PAD as i8
            ; add rax, [rbx + rcx * 8 + Table::BytesBefore.offset()]
            ; xor edx, edx
            ; div QWORD [rbx + rcx * 8 + Table::BytesPerWord.offset()]
            ; sub rdx, [rbx + rcx * 8 + Table::BytesBefore.offset()]
            ; imul rdx, [rbx + rcx * 8 + Table::ByteUnit.offset()]
            ; shl rax, PAD as i8
        );
        for (part, mask) in [(rax, address), (RDX, !address)] {
            self.asm.alu(Alu::Add, part, slot(SPARE));
            self.asm.alu(Alu::And, part, mask);
        }
        self.asm.alu(Alu::Or, RDX, rax);
        self.set_ac(ac, RDX);
        Some(Flow::Next)
    }

    pub(super) fn ldb(&mut self, increment: bool, ac: usize, e: Effective) -> Option<Flow> {
        let byte = self.byte(increment, e, Use::Read)?;
        self.asm.mov(RCX, byte.word);
        self.asm.alu(Alu::And, RCX, byte.mask);
        self.load_position(RDX, &byte);
        let home = self.ac_mut(ac);
        let result = if let Operand::Register(home) = home { home } else { RCX };
        self.asm.shift_by(Shift::Right, result, RCX, RDX);
        self.asm.mov(home, result);
        Some(Flow::Next)
    }

    pub(super) fn dpb(&mut self, increment: bool, ac: usize, e: Effective) -> Option<Flow> {
        let (byte, value) = (self.byte(increment, e, Use::Write)?, self.ac(ac));
        self.load_position(RCX, &byte);
        self.asm.shift_by(Shift::Left, RCX, value, RCX);
        self.asm.alu(Alu::Xor, RCX, byte.word);
        self.asm.alu(Alu::And, RCX, byte.mask);
        self.asm.alu(Alu::Xor, byte.word, RCX);
        Some(Flow::Next)
    }

    fn load_position(&mut self, to: Register, byte: &Byte) {
        match byte.position {
            Some(position) => self.asm.mov(to, position),
            None => self.asm.rotate_right(to, RDX, 6),
        }
    }

    fn byte(&mut self, increment: bool, e: Effective, how: Use) -> Option<Byte> {
        if let (false, Effective::Fixed(at)) = (increment, e)
            && let Some(word) = self.constant(at.address)
        {
            return self.constant_byte(word, at.address, how);
        }
        // The second part is started afresh if it fails, so the first must not be able to change E.
        if increment && matches!(e, Effective::Computed(_)) {
            return None;
        }
        let (pointer, shape) =
            self.load_pointer(e, if increment { Use::Write } else { Use::Read })?;
        if increment {
            self.advance(pointer, shape);
            self.mark(true);
        }
        let known = match shape {
            Shape::Global => self.global_word_in_rdx(),
            Shape::TwoWord(address) => {
                let rax = self.claim_rax();
                self.asm.rotate_right(rax, address, PAD);
                Known::Global
            }
            Shape::Local { fields, section } => {
                self.index_word_in_rdx(Instruction(fields).index(), section)
            }
        };
        let word = self.computed_place(known, how).operand;
        emit!(self.asm; shr rdx, 52);
        Some(Byte {
            word,
            mask: Table::ByteMask.entry(RDX),
            position: matches!(shape, Shape::Global).then(|| Table::BytePosition.entry(RDX)),
        })
    }

    fn constant_byte(&mut self, word: Word, origin: Address, how: Use) -> Option<Byte> {
        let pointer = BytePointer::new(word, origin, || Ok(Word::ZERO)).ok()?;
        let at = match (pointer.form, Instruction(word), origin.section()) {
            (Form::OneWordGlobal, ..) => {
                Effective::Fixed(Location::global(Address::from_word(word)))
            }
            (Form::TwoWord(_), ..) => return None,
            (_, word, _) if word.is_indirect() => return None,
            (_, word, _) if word.index() == 0 => {
                Effective::Fixed(Location::local(origin.with_offset(word.y())))
            }
            (_, word, section) => Effective::Indexed {
                ac: word.index(),
                y: word.y(),
                section,
                form: sites::Form::Either,
            },
        };
        self.out.words.push(origin);
        let position = Some(Operand::Constant(pointer.position_and_size().0.into()));
        Some(Byte { word: self.place(at, how)?.operand, mask: pointer.mask().into(), position })
    }

    /// Loads RDX with the pointer at `e`, and checks its form.
    fn load_pointer(&mut self, e: Effective, how: Use) -> Option<(Operand, Shape)> {
        let guess = || if self.section() == 0 { pointer_shape(self.peek(e)) } else { Word::ONES };
        let fields = self.hints.pointer.unwrap_or_else(guess);
        self.out.tables |= Tables::BYTES;
        if fields != Word::ONES && fields.bit(12) && self.section() != 0 {
            return self.load_two_word_pointer(e, how);
        }
        let Place { operand, section } = self.place(e, how)?;
        self.asm.mov(RDX, operand);
        if fields == Word::ONES {
            emit!(self.asm; mov rcx, rdx; shr rcx, 58; sub ecx, FIRST_GLOBAL_CODE as i32);
            emit!(self.asm; cmp ecx, GLOBAL_CODES.len() as i32);
            self.fail_if(When::NOT_BELOW);
            return Some((operand, Shape::Global));
        }
        if how == Use::Read {
            self.check_position();
        }
        self.check_bits(POINTER_FIELDS, fields);
        let section = section?;
        let is_simple =
            !Instruction(fields).is_indirect() && (section == 0 || fields == Word::ZERO);
        is_simple.then_some((operand, Shape::Local { fields, section }))
    }

    fn load_two_word_pointer(&mut self, e: Effective, how: Use) -> Option<(Operand, Shape)> {
        let how = if how == Use::Read { Use::ReadPair } else { Use::WritePair };
        let first = self.place(e, how)?;
        let second = self.second_of_pair(e, first.operand, how)?;
        self.asm.mov(RDX, first.operand);
        self.asm.alu(Alu::Cmp, second, ADDRESS);
        self.fail_if(When::NOT_BELOW);
        if first.section.is_none() {
            self.check_not_section_0(e);
        }
        self.check_position();
        let two_words = Word::ZERO.with_field(12, 12, 1);
        self.check_bits(two_words, two_words);
        (first.section != Some(0)).then_some((first.operand, Shape::TwoWord(second)))
    }

    /// Fails unless bits 0-5 of RDX are a position within a word.
    fn check_position(&mut self) {
        self.asm.alu(Alu::Cmp, RDX, Word::ZERO.with_field(0, 5, FIRST_GLOBAL_CODE.into()));
        self.fail_if(When::NOT_BELOW);
    }

    /// Advances the pointer in RDX and stores it. Fails if its address has wrapped round.
    fn advance(&mut self, pointer: Operand, shape: Shape) {
        emit!(self.asm; mov rcx, rdx; shr rcx, 52);
        match shape {
            Shape::Local { fields, .. } => {
                self.asm.alu(Alu::Add, RDX, Table::LocalStep.entry(RCX));
                self.check_bits(POINTER_FIELDS, fields);
            }
            Shape::Global => {
                self.asm.alu(Alu::Add, RDX, Table::GlobalStep.entry(RCX));
                self.asm.alu(Alu::Test, RDX, ADDRESS);
                self.fail_if(When::ZERO);
            }
            Shape::TwoWord(address) => {
                self.asm.mov(RCX, Table::LocalStep.entry(RCX));
                self.asm.alu(Alu::Test, RCX, BAD_STEP);
                self.fail_if(When::NOT_ZERO);
                // Neither word may change unless both can.
                self.asm.alu(Alu::Or, pointer, Word::ZERO);
                emit!(self.asm; add rdx, rcx; mov ecx, ecx; sub rdx, rcx);
                self.asm.alu(Alu::Add, address, RCX);
            }
        }
        self.asm.mov(pointer, RDX);
    }
}
