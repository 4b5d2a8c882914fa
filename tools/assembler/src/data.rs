//! The directives that make words: text, bytes, byte pointers and lists.

use crate::error::Outcome;
use crate::pass::Pass;
use crate::value::{Value, WORD_BITS, join_halves, merge, shift};

const POINTER_POSITION_SHIFT: u32 = 30;
const POINTER_SIZE_SHIFT: u32 = 24;

/// A character set.
#[derive(Clone, Copy)]
pub enum Code {
    Ascii,
    Sixbit,
}

impl Code {
    fn size(self) -> i64 {
        match self {
            Self::Ascii => 7,
            Self::Sixbit => 6,
        }
    }

    fn of(self, character: u8) -> Outcome<u64> {
        match (self, character.to_ascii_uppercase()) {
            (Self::Ascii, 0..=0o177) => Ok(character.into()),
            (Self::Sixbit, capital @ b' '..=b'_') => Ok((capital - b' ').into()),
            _ => {
                let (shown, size) = (character.escape_ascii(), self.size());
                Err(format!("'{shown}' has no {size}-bit code").into())
            }
        }
    }
}

/// Packs bytes into words from the left, as `IDPB` does.
#[derive(Default)]
struct Packer {
    words: Vec<u64>,
    free_bits: i64,
}

impl Packer {
    fn add(&mut self, byte: u64, size: i64) {
        if self.free_bits < size {
            self.words.push(0);
            self.free_bits = WORD_BITS;
        }
        self.free_bits -= size;
        if let Some(word) = self.words.last_mut() {
            *word |= shift(byte & ((1 << size) - 1), self.free_bits);
        }
    }
}

impl Pass {
    fn emit_packed(&mut self, packer: Packer) -> Outcome {
        packer.words.into_iter().try_for_each(|word| self.emit(word))
    }

    /// `ASCII`, `ASCIZ` and `SIXBIT`. A line end in the text is CR LF.
    pub fn text(&mut self, code: Code, ending: &[u8]) -> Outcome {
        let mut packer = Packer::default();
        for &character in self.input.delimited()?.iter().chain(ending) {
            if character == b'\n' {
                packer.add(code.of(b'\r')?, code.size());
            }
            packer.add(code.of(character)?, code.size());
        }
        self.emit_packed(packer)
    }

    pub fn ascii_constant(&mut self) -> Outcome<Value> {
        self.character_constant(Code::Ascii, "\"")
    }

    pub fn sixbit_constant(&mut self) -> Outcome<Value> {
        self.character_constant(Code::Sixbit, "'")
    }

    /// Characters at the right of a word. Two quotes stand for one.
    fn character_constant(&mut self, code: Code, quote: &str) -> Outcome<Value> {
        let (mut bits, mut used) = (0, 0);
        while !self.input.accept_adjacent(quote) || self.input.starts_with(quote) {
            let character = self.input.peek().filter(|&byte| byte != b'\n');
            let character = character.ok_or_else(|| format!("no closing {quote}"))?;
            self.input.take();
            bits = bits << code.size() | code.of(character)?;
            used += code.size();
            if used > WORD_BITS {
                return Err("the quoted characters do not fit in a word".into());
            }
        }
        self.bit_shifted(bits.into())
    }

    /// `EXP`: a word for each item of a list.
    pub fn word_list(&mut self) -> Outcome {
        self.data_word()?;
        while self.input.accept(",") {
            self.data_word()?;
        }
        Ok(())
    }

    /// `XWD LEFT,RIGHT`.
    pub fn half_words(&mut self) -> Outcome {
        let left = self.operand()?;
        self.input.expect(",")?;
        let word = self.right_half(left)?;
        self.emit(word)
    }

    /// `IOWD COUNT,ADDRESS`: a stack pointer.
    pub fn stack_pointer(&mut self) -> Outcome {
        let count = self.expression()?.bits;
        self.input.expect(",")?;
        let address = self.expression()?.bits;
        self.emit(join_halves(count.wrapping_neg(), address.wrapping_sub(1)))
    }

    /// A decimal number from `least` to `most`.
    fn bounded(&mut self, what: &str, least: i64, most: i64) -> Outcome<i64> {
        let number = self.decimal_expression()?;
        if !(least..=most).contains(&number) {
            self.complain(&format!("the {what} {number} is not from {least} to {most}"));
        }
        Ok(number.clamp(least, most))
    }

    /// `BYTE (SIZE)A,B(SIZE)C`.
    pub fn bytes(&mut self) -> Outcome {
        let mut packer = Packer::default();
        self.input.expect("(")?;
        loop {
            let size = self.bounded("byte size", 1, WORD_BITS)?;
            self.input.expect(")")?;
            loop {
                let absent = self.input.at_statement_end() || self.input.starts_with(",");
                packer.add(if absent { 0 } else { self.expression()?.bits }, size);
                if !self.input.accept(",") || self.input.peek_past_blanks() == Some(b'(') {
                    break;
                }
            }
            if !self.input.accept("(") {
                return self.emit_packed(packer);
            }
        }
    }

    /// `POINT SIZE,ADDRESS,LAST-BIT`. Without the last bit it points before the first byte.
    pub fn byte_pointer(&mut self) -> Outcome {
        let size = self.bounded("byte size", 0, WORD_BITS)?;
        self.input.accept(",");
        let address = self.operand()?.address_fields();
        let last = WORD_BITS - 1;
        let bit = if self.input.accept(",") { self.bounded("bit number", -1, last)? } else { -1 };
        let fields = (last - bit) << POINTER_POSITION_SHIFT | size << POINTER_SIZE_SHIFT;
        self.emit(merge(fields as u64, address))
    }
}
