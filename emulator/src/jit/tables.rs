//! Tables in the frame that spare translated code from decoding byte pointers and floating-point
//! numbers. Each is indexed by the top bits of a word, and is filled when it is first needed.

use super::frame::{self, TABLES};
use super::x64::{Operand, Register};
use crate::address::Address;
use crate::interpreter::byte_pointer::{BytePointer, Form};
use crate::word::Word;

const ENTRIES: usize = 1 << 12;
/// The entries in use are often 4096 bytes apart. This keeps the tables out of one cache set.
const STAGGER: usize = 24;
/// The step of a pointer that the interpreter must advance. It spoils the indirect bit.
pub const BAD_STEP: Word = Word::ZERO.with_field(13, 13, 1);

#[derive(Clone, Copy)]
pub enum Table {
    /// By bits 0-11 of a local byte pointer: what advances it, or [`BAD_STEP`].
    LocalStep,
    /// The same, for a one-word global pointer.
    GlobalStep,
    ByteMask,
    BytePosition,
    /// For ADJBP: the bytes in a word, or zero if the interpreter must do it.
    BytesPerWord,
    /// The bytes before this one in its word, plus enough whole words to keep any sum positive.
    BytesBefore,
    /// What one byte adds to bits 0-5.
    ByteUnit,
    /// By bits 0-9 of a floating-point word, taken in ones complement: `word / 4 * scale + offset`
    /// is the bits of the same host double, or of a NaN if the word is not normalized.
    ValueScale,
    ValueOffset,
    /// By the sign and exponent of a host double: the reverse, which gives -2^63 if it is out of
    /// range.
    WordScale,
    WordOffset,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct Tables: u8 {
        const BYTES = 1;
        const ADJUSTMENTS = 2; const FLOATS = 4;
    }
}

impl Table {
    fn start(self) -> usize {
        TABLES + self as usize * (ENTRIES + STAGGER)
    }

    pub fn offset(self) -> i32 {
        frame::offset(self.start())
    }

    pub fn entry(self, index: Register) -> Operand {
        Operand::Indexed(index, self.offset())
    }
}

impl Tables {
    pub fn write(self, scratch: &mut [u64]) {
        let mut set = |table: Table, index: usize, value| scratch[table.start() + index] = value;
        for index in 0..ENTRIES {
            let mut set = |table, value| set(table, index, value);
            let word = Word::ZERO.with_field(0, 11, index as u64);
            let pointer = BytePointer::new(word, Address::default(), || Ok(Word::ZERO)).ok();
            if self.contains(Tables::BYTES) {
                set_byte(pointer, &mut set);
            }
            if let (true, Some(pointer)) = (self.contains(Tables::ADJUSTMENTS), pointer) {
                set_adjustment(pointer, &mut set);
            }
            if self.contains(Tables::FLOATS) {
                set_float(index as i64, &mut set);
            }
        }
    }
}

fn set_byte(pointer: Option<BytePointer>, set: &mut impl FnMut(Table, u64)) {
    set(Table::LocalStep, BAD_STEP.0);
    let Some(pointer) = pointer else { return };
    let step = pointer.incremented().first.0.wrapping_sub(pointer.first.0);
    if pointer.form == Form::OneWordGlobal {
        set(Table::GlobalStep, step);
        set(Table::BytePosition, pointer.position_and_size().0.into());
    } else if pointer.size() <= 36 {
        set(Table::LocalStep, step);
    }
    set(Table::ByteMask, pointer.mask().0);
}

fn set_adjustment(pointer: BytePointer, set: &mut impl FnMut(Table, u64)) {
    let (position, size @ 1..) = pointer.position_and_size() else { return };
    let so_far = u64::from((36 - position) / size);
    let per_word = so_far + u64::from(position / size);
    let unit = if pointer.form == Form::OneWordGlobal { 1 } else { size.wrapping_neg() };
    set(Table::BytesPerWord, per_word);
    set(Table::BytesBefore, (so_far + (per_word << 36)).wrapping_sub(1));
    set(Table::ByteUnit, Word::ZERO.with_field(0, 5, unit.into()).0);
}

fn set_float(index: i64, set: &mut impl FnMut(Table, u64)) {
    if index < 1 << 10 {
        let (scale, offset) = to_value(index);
        set(Table::ValueScale, scale as u64);
        set(Table::ValueOffset, offset as u64);
    }
    let (scale, offset) = to_word(index);
    set(Table::WordScale, scale as u64);
    set(Table::WordOffset, offset as u64);
}

/// What the host's exponent field exceeds the guest's by.
const EXCESS: i64 = 1022 - 128;

/// A quarter of the smallest positive normalized word that has this exponent field.
fn quarter_word(exponent: i64) -> i64 {
    exponent << 53 | 1 << 52
}

fn to_value(top_bits: i64) -> (i64, i64) {
    let is_negative = top_bits >> 9 != 0;
    let magnitude = if is_negative { !top_bits } else { top_bits };
    let (exponent, is_normalized) = (magnitude >> 1 & 0o377, magnitude & 1 != 0);
    let offset = ((exponent + EXCESS) << 52) - quarter_word(exponent);
    match (is_normalized, is_negative) {
        (true, false) => (1, offset),
        (true, true) => (-1, offset.wrapping_add(i64::MIN)),
        // Zero stays zero, and its unnormalized neighbours become NaNs.
        _ if top_bits == 0 => (-1, 0),
        _ => (0, f64::NAN.to_bits() as i64),
    }
}

fn to_word(top_bits: i64) -> (i64, i64) {
    let scale = if top_bits >> 11 != 0 { -4 } else { 4 };
    match (top_bits & 0x7ff) - EXCESS {
        exponent if exponent == -EXCESS => (0, 0),
        exponent @ 0..=0o377 => {
            (scale, quarter_word(exponent).wrapping_sub(top_bits << 52).wrapping_mul(scale))
        }
        _ => (0, i64::MIN),
    }
}
