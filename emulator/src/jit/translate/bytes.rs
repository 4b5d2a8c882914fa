//! The byte instructions, for one-word pointers.
//!
//! A pointer that lies steadily in memory is a constant. Any other is checked to be of the form last
//! seen, and its position and size are looked up in tables, so that no branch depends on them.

use super::address::{Effective, Place, Use};
use super::{Flow, Translator};
use crate::address::{Address, Location};
use crate::instruction::Instruction;
use crate::interpreter::byte_pointer::{BytePointer, FIRST_GLOBAL_CODE, Form, GLOBAL_CODES};
use crate::jit::frame::{ADDRESS, ByteTable, RIGHT};
use crate::jit::sites::{self, LOCAL_FIELDS, pointer_shape};
use crate::jit::x64::{Alu, Operand, RCX, RDX, Shift, When, emit};
use crate::word::Word;

/// The word that holds a byte, and where the byte is in it.
struct Byte {
    word: Operand,
    mask: Operand,
    position: Operand,
}

/// The forms of pointer that are translated.
#[derive(Clone, Copy)]
enum Shape {
    Global,
    Local { index: usize, section: u32 },
}

impl Translator<'_> {
    pub(super) fn ibp(&mut self, e: Effective) -> Option<Flow> {
        let (pointer, shape) = self.load_pointer(e, Use::Write)?;
        self.advance(pointer, shape);
        Some(Flow::Next)
    }

    pub(super) fn ldb(&mut self, increment: bool, ac: usize, e: Effective) -> Option<Flow> {
        let byte = self.byte(increment, e, Use::Read)?;
        self.asm.mov(RCX, byte.word);
        self.asm.alu(Alu::And, RCX, byte.mask);
        self.asm.mov(RDX, byte.position);
        let home = self.ac_mut(ac);
        let result = if let Operand::Register(home) = home { home } else { RCX };
        self.asm.shift_by(Shift::Right, result, RCX, RDX);
        self.asm.mov(home, result);
        Some(Flow::Next)
    }

    pub(super) fn dpb(&mut self, increment: bool, ac: usize, e: Effective) -> Option<Flow> {
        let (byte, value) = (self.byte(increment, e, Use::Write)?, self.ac(ac));
        self.asm.mov(RCX, byte.position);
        self.asm.shift_by(Shift::Left, RCX, value, RCX);
        self.asm.alu(Alu::Xor, RCX, byte.word);
        self.asm.alu(Alu::And, RCX, byte.mask);
        self.asm.alu(Alu::Xor, byte.word, RCX);
        Some(Flow::Next)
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
        let section = match shape {
            Shape::Global => self.global_word_in_rdx(),
            Shape::Local { index, section } => self.index_word_in_rdx(index, section),
        };
        let word = self.computed_place(section, how).operand;
        emit!(self.asm; shr rdx, 52);
        Some(Byte {
            word,
            mask: ByteTable::Mask.entry(RDX),
            position: ByteTable::Position.entry(RDX),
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
        let position = Operand::Constant(pointer.position_and_size().0.into());
        Some(Byte { word: self.place(at, how)?.operand, mask: pointer.mask().into(), position })
    }

    /// Loads RDX with the pointer at `e`, and checks its form.
    fn load_pointer(&mut self, e: Effective, how: Use) -> Option<(Operand, Shape)> {
        let Place { operand, section } = self.place(e, how)?;
        let guess = || match self.section() {
            0 => pointer_shape(self.peek(e)),
            _ => Word::ONES,
        };
        let fields = self.hints.pointer.unwrap_or_else(guess);
        self.out.needs_byte_tables = true;
        self.asm.mov(RDX, operand);
        if fields == Word::ONES {
            emit!(self.asm; mov rcx, rdx; shr rcx, 58; sub ecx, FIRST_GLOBAL_CODE as i32; cmp ecx, GLOBAL_CODES.len() as i32);
            self.fail_if(When::NOT_BELOW);
            return Some((operand, Shape::Global));
        }
        self.check_position();
        let (index, section) = (Instruction(fields).index(), section?);
        let is_simple =
            !Instruction(fields).is_indirect() && (section == 0 || fields == Word::ZERO);
        self.check_bits(LOCAL_FIELDS.with_field(12, 12, 1), fields);
        is_simple.then_some((operand, Shape::Local { index, section }))
    }

    /// Advances the pointer in RDX and stores it. Fails if its address has wrapped round.
    fn advance(&mut self, pointer: Operand, shape: Shape) {
        emit!(self.asm; mov rcx, rdx; shr rcx, 52);
        self.asm.alu(Alu::Add, RDX, ByteTable::Step.entry(RCX));
        self.asm.alu(Alu::Test, RDX, if let Shape::Global = shape { ADDRESS } else { RIGHT });
        self.fail_if(When::ZERO);
        if let Shape::Local { .. } = shape {
            self.check_position();
        }
        self.asm.mov(pointer, RDX);
    }

    /// Fails unless bits 0-5 of RDX are a position within a word.
    fn check_position(&mut self) {
        self.asm.alu(Alu::Cmp, RDX, Word::ZERO.with_field(0, 5, FIRST_GLOBAL_CODE.into()));
        self.fail_if(When::NOT_BELOW);
    }
}
