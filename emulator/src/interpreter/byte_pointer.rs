//! Byte pointers in their three forms, and their arithmetic.

use crate::address::Address;
use crate::stop::Fault;
use crate::word::Word;

/// The first value of bits 0-5 that makes a one-word global pointer.
pub const FIRST_GLOBAL_CODE: u32 = 37;

/// The position and size that each one-word global code stands for.
pub const GLOBAL_CODES: [(u8, u8); 26] = {
    let sizes = [6, 8, 7, 9, 18];
    let mut codes = [(0, 0); 26];
    let (mut code, mut size, mut position) = (0, 0, 36);
    while code < codes.len() {
        codes[code] = (position, sizes[size]);
        (size, position) =
            if position < sizes[size] { (size + 1, 36) } else { (size, position - sizes[size]) };
        code += 1;
    }
    codes
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Local,
    OneWordGlobal,
    /// With its second word, an indirect word.
    TwoWord(Word),
}

#[derive(Clone, Copy)]
pub struct BytePointer {
    pub first: Word,
    pub form: Form,
    /// Where it was found, which gives the default section.
    pub origin: Address,
}

impl BytePointer {
    /// Decodes a pointer found at `origin`. `second` is asked for only if it has two words.
    #[inline(always)]
    pub fn new(
        first: Word,
        origin: Address,
        second: impl FnOnce() -> Result<Word, Fault>,
    ) -> Result<BytePointer, Fault> {
        let form = match first.field(0, 5) as u32 {
            0o77 => return Err(Fault::BytePointer),
            FIRST_GLOBAL_CODE.. => Form::OneWordGlobal,
            _ if first.bit(12) && origin.section() != 0 => Form::TwoWord(second()?),
            _ => Form::Local,
        };
        Ok(BytePointer { first, form, origin })
    }

    /// The bits to the right of the byte, and the bits in it.
    #[inline(always)]
    pub fn position_and_size(&self) -> (u32, u32) {
        let code = self.first.field(0, 5) as u32;
        if self.form == Form::OneWordGlobal {
            let (position, size) = GLOBAL_CODES[(code - FIRST_GLOBAL_CODE) as usize];
            (position.into(), size.into())
        } else {
            (code, self.first.field(6, 11) as u32)
        }
    }

    #[inline(always)]
    pub fn size(&self) -> u32 {
        self.position_and_size().1
    }

    /// The bits of a word that the byte takes.
    #[inline(always)]
    pub fn mask(&self) -> Word {
        let (position, size) = self.position_and_size();
        Word::new(((1 << size) - 1) << position)
    }

    /// The same pointer, in two words if it was a one-word global one.
    pub fn widened(self) -> BytePointer {
        if self.form != Form::OneWordGlobal {
            return self;
        }
        let (position, size) = self.position_and_size();
        let first = Word::ZERO
            .with_field(0, 5, position.into())
            .with_field(6, 11, size.into())
            .with_field(12, 12, 1);
        BytePointer { first, form: Form::TwoWord(Address::from_word(self.first).word()), ..self }
    }

    /// The pointer to the next byte.
    #[inline(always)]
    pub fn incremented(self) -> BytePointer {
        let (position, size) = self.position_and_size();
        match position.checked_sub(size) {
            Some(position) => self.moved(0, position),
            None => self.moved(1, 36u32.wrapping_sub(size) % 64),
        }
    }

    /// The pointer `bytes` further on, keeping the alignment. None if no byte fits in a word.
    pub fn adjusted(self, bytes: i64) -> Option<BytePointer> {
        let (position, size) = self.position_and_size();
        if size == 0 {
            return Some(self);
        }
        let (position, size) = (i64::from(position), i64::from(size));
        let so_far = (36 - position) / size;
        let per_word = so_far + position / size;
        let words = (so_far + bytes - 1).checked_div_euclid(per_word)?;
        Some(self.moved(words, (position - (bytes - words * per_word) * size) as u32))
    }

    #[inline(always)]
    fn moved(mut self, words: i64, position: u32) -> BytePointer {
        let step = |word: Word, from: u32| {
            word.with_field(from, 35, word.bits().wrapping_add(words as u64))
        };
        let mut code = position;
        match self.form {
            Form::Local => self.first = step(self.first, 18),
            Form::TwoWord(second) => {
                self.form = Form::TwoWord(step(second, if second.is_negative() { 18 } else { 6 }));
            }
            Form::OneWordGlobal => {
                let (old, size) = self.position_and_size();
                code = self.first.field(0, 5) as u32 + (36 - position) / size - (36 - old) / size;
                self.first = step(self.first, 6);
            }
        }
        self.first = self.first.with_field(0, 5, code.into());
        self
    }
}
