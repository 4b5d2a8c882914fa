//! Translation tables: a half word for each byte, with three bits that work on the flags.

use super::Operands;
use super::cursor::{Cursor, MINUS, NONZERO, SIGNIFICANT};
use crate::interpreter::Machine;
use crate::stop::Fault;
use crate::word::Word;

const BYTE: u32 = 0o7777;

impl Machine {
    /// Translates a byte and updates the flags of `source`. None ends the operation.
    pub(super) fn translate(
        &self,
        operands: Operands,
        byte: Word,
        source: &mut Cursor,
    ) -> Result<Option<Word>, Fault> {
        let pair = self.read(operands.e1.plus((byte.bits() / 2) as i32))?;
        let entry = if byte.bit(35) { pair.right() } else { pair.left() };
        let (is_significant, action) = (entry >> 17 != 0, entry >> 15 & 3);
        if is_significant {
            source.flags = source.flags | NONZERO;
        }
        match action {
            0 => {}
            1 => return Ok(None),
            2 => source.flags = source.flags & !MINUS,
            _ => source.flags = source.flags | MINUS,
        }
        if is_significant {
            source.flags = source.flags | SIGNIFICANT;
        }
        Ok(Some(Word::from_halves(0, entry & BYTE)))
    }
}
