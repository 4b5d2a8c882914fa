//! Comparing and moving strings.

use super::Operands;
use super::cursor::{Cursor, DESTINATION, SIGNIFICANT, SOURCE};
use crate::interpreter::{Machine, Outcome};
use crate::opcode::{Condition, Conversion};
use crate::stop::Fault;
use crate::word::Word;

impl Machine {
    pub(super) fn compare_strings(&mut self, operands: Operands, condition: Condition) -> Outcome {
        let mut first = self.plain_cursor(operands, SOURCE)?;
        let mut second = self.plain_cursor(operands, DESTINATION)?;
        let (mut a, mut b) = (Word::ZERO, Word::ZERO);
        while a == b && (first.length > 0 || second.length > 0) {
            a = self.take_or_fill(&mut first, operands, 1)?;
            b = self.take_or_fill(&mut second, operands, 2)?;
            self.save(&first);
            self.save(&second);
        }
        // Bytes are unsigned, even those of 36 bits.
        self.skip_if(condition.holds(a ^ Word::SIGN, b ^ Word::SIGN));
        Ok(())
    }

    fn take_or_fill(
        &self,
        cursor: &mut Cursor,
        operands: Operands,
        fill: i32,
    ) -> Result<Word, Fault> {
        if cursor.length > 0 { self.take(cursor) } else { self.read(operands.e0.plus(fill)) }
    }

    pub(super) fn move_string(&mut self, operands: Operands, how: Option<Conversion>) -> Outcome {
        let mut source = match how {
            Some(Conversion::Translate) => self.cursor(operands, SOURCE)?,
            _ => self.plain_cursor(operands, SOURCE)?,
        };
        let mut destination = self.plain_cursor(operands, DESTINATION)?;
        while destination.length > 0 {
            let how = how.filter(|_| source.length > 0);
            let byte = self.take_or_fill(&mut source, operands, 1)?;
            let converted = match how {
                None => Some(byte),
                Some(Conversion::Translate) => self.translate(operands, byte, &mut source)?,
                Some(Conversion::Offset) => Some(byte.wrapping_add(operands.offset()))
                    .filter(|byte| byte.bits() >> destination.pointer.size() == 0),
            };
            let Some(byte) = converted else {
                self.save(&source);
                return Ok(());
            };
            if how != Some(Conversion::Translate) || source.has(SIGNIFICANT) {
                self.put(&mut destination, byte)?;
            }
            self.save(&source);
            self.save(&destination);
        }
        self.skip_if(source.length == 0);
        Ok(())
    }

    pub(super) fn move_right_justified(&mut self, operands: Operands) -> Outcome {
        let mut source = self.plain_cursor(operands, SOURCE)?;
        let mut destination = self.plain_cursor(operands, DESTINATION)?;
        if destination.length == 0 {
            self.skip_if(true);
            return Ok(());
        }
        while source.length > destination.length {
            source.advance();
        }
        self.save(&source);
        while destination.length > source.length {
            self.put(&mut destination, self.read(operands.e0.plus(1))?)?;
            self.save(&destination);
        }
        self.move_string(operands, None)
    }
}
