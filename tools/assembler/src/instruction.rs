//! The forms of a word: `OP AC,@ADDRESS(INDEX)` and `LEFT,,RIGHT`.

use crate::error::Outcome;
use crate::pass::Pass;
use crate::value::{HALF_BITS, Shape, Value, join_halves, merge};

const ACCUMULATOR_SHIFT: u32 = 23;
const LAST_ACCUMULATOR: u64 = 0o17;
const INDIRECT_BIT: u64 = 1 << 22;

impl Pass {
    /// Assembles the operands of the instruction `word`.
    pub fn instruction(&mut self, mut word: u64) -> Outcome {
        if self.input.ahead().next().is_some_and(|byte| b"+!&^_".contains(&byte)) {
            let value = self.rest_of_expression(word.into())?;
            return self.emit(value);
        }
        let mut operand = self.operand()?;
        if self.input.accept(",") {
            if operand.bits > LAST_ACCUMULATOR {
                self.complain(&format!("{:o} is not an accumulator", operand.bits));
            }
            word |= (operand.bits & LAST_ACCUMULATOR) << ACCUMULATOR_SHIFT;
            operand = self.operand()?;
        }
        self.emit(merge(word, operand.address_fields()))
    }

    /// Assembles a word that has no operator.
    pub fn data_word(&mut self) -> Outcome {
        let value = self.halves()?;
        self.emit(value)
    }

    /// `OPERAND` or `LEFT,,OPERAND`.
    pub fn halves(&mut self) -> Outcome<Value> {
        let left = self.operand()?;
        if !self.input.accept(",,") {
            return Ok(left);
        }
        self.right_half(left)
    }

    pub fn right_half(&mut self, left: Value) -> Outcome<Value> {
        let right = self.operand()?;
        let bits = merge(left.right() << HALF_BITS, right.address_fields());
        Ok(Value { bits, shape: Shape::Halves { right: right.bits } })
    }

    /// `@EXPRESSION(INDEX)`, of which any part may be absent.
    pub fn operand(&mut self) -> Outcome<Value> {
        let indirect = self.input.accept("@");
        let absent =
            self.input.at_statement_end() || matches!(self.input.peek(), Some(b',' | b'('));
        let address = if absent { Value::default() } else { self.expression()? };
        let index = if self.input.accept("(") { Some(self.swapped_word()?) } else { None };
        if !indirect && index.is_none() {
            return Ok(address);
        }
        let fields = index.unwrap_or_default() | if indirect { INDIRECT_BIT } else { 0 };
        Ok(Value { bits: merge(address.address_fields(), fields), shape: Shape::Operand })
    }

    /// Parentheses swap halves, which serves both `(P)` and `TLNE A,(1B0)`.
    fn swapped_word(&mut self) -> Outcome<u64> {
        let value = self.word()?;
        self.input.expect(")")?;
        Ok(join_halves(value.right(), value.left()))
    }
}
