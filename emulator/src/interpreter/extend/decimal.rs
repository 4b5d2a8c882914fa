//! Conversion between double words and strings of decimal digits.

use super::Operands;
use super::cursor::{DESTINATION, MINUS, NONZERO, SIGNIFICANT, SOURCE};
use crate::interpreter::integers::{join, split};
use crate::interpreter::{Machine, Outcome};
use crate::opcode::Conversion;
use crate::word::Word;

impl Machine {
    /// If significance has begun already, the digits are added to the number that is there.
    pub(super) fn decimal_to_binary(&mut self, operands: Operands, how: Conversion) -> Outcome {
        let (mut source, result) = (self.cursor(operands, SOURCE)?, operands.ac + DESTINATION);
        let start = if source.has(SIGNIFICANT) { join(self.ac_pair(result)) } else { 0 };
        self.set_acs(result, split(start));
        if how == Conversion::Offset {
            source.flags = source.flags | SIGNIFICANT;
        }
        self.save(&source);
        while source.length > 0 {
            let byte = self.take(&mut source)?;
            let digit = match how {
                Conversion::Offset => Some(byte.wrapping_add(operands.offset()).bits()),
                Conversion::Translate => self
                    .translate(operands, byte, &mut source)?
                    .map(|entry| if source.has(SIGNIFICANT) { entry.field(32, 35) } else { 0 }),
            };
            self.save(&source);
            let Some(digit @ 0..=9) = digit else { return Ok(()) };
            self.set_acs(result, split(join(self.ac_pair(result)) * 10 + i128::from(digit)));
        }
        let value = join(self.ac_pair(result));
        self.set_acs(result, split(if source.has(MINUS) { -value } else { value }));
        self.skip_if(true);
        Ok(())
    }

    /// The accumulators change only at the end, so after a fault this starts afresh.
    pub(super) fn binary_to_decimal(&mut self, operands: Operands, how: Conversion) -> Outcome {
        let mut destination = self.cursor(operands, DESTINATION)?;
        let value = join(self.ac_pair(operands.ac));
        if value != 0 {
            destination.flags = destination.flags | NONZERO;
        }
        if value < 0 {
            destination.flags = destination.flags | MINUS;
        }
        let digits = value.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
        if u64::from(digits) > destination.length {
            self.save(&destination);
            return Ok(());
        }
        while destination.has(SIGNIFICANT) && destination.length > digits.into() {
            self.put(&mut destination, self.read(operands.e0.plus(1))?)?;
        }
        for place in (0..digits).rev() {
            let digit = (value.unsigned_abs() / 10u128.pow(place) % 10) as u64;
            let byte = match how {
                Conversion::Offset => Word::new(digit).wrapping_add(operands.offset()),
                Conversion::Translate => {
                    let entry = self.read(operands.e1.plus(digit as i32))?;
                    let carries_sign = place == 0 && destination.has(MINUS);
                    Word::from_halves(0, if carries_sign { entry.left() } else { entry.right() })
                }
            };
            self.put(&mut destination, byte)?;
        }
        self.set_acs(operands.ac, [Word::ZERO; 2]);
        destination.length = 0;
        self.save(&destination);
        self.skip_if(true);
        Ok(())
    }
}
