//! Integers, floating-point numbers, the `B` shift, and the location counter `.`.

use crate::error::Outcome;
use crate::pass::Pass;
use crate::value::{Value, WORD_BITS, WORD_MASK, shift};

const FRACTION_BITS: i32 = 27;
const EXPONENT_BIAS: i32 = 128;

/// The single-precision word nearest to `number`, which is not negative, if it is in range.
fn single_float(number: f64) -> Option<u64> {
    if number == 0.0 {
        return Some(0);
    }
    let scaled = |exponent: i32| (number * 2f64.powi(FRACTION_BITS - exponent)).round() as u64;
    let exponent = (-EXPONENT_BIAS..EXPONENT_BIAS).find(|&e| scaled(e) >> FRACTION_BITS == 0)?;
    let normalised = scaled(exponent) >> (FRACTION_BITS - 1) == 1;
    normalised.then(|| ((exponent + EXPONENT_BIAS) as u64) << FRACTION_BITS | scaled(exponent))
}

fn integer(digits: &str, radix: u32) -> Outcome<Value> {
    // A lone digit means itself in any radix.
    let radix = if digits.len() == 1 { 10 } else { radix };
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(format!("{digits} is not a number in radix {radix}").into());
    }
    let bits = u64::from_str_radix(digits, radix).ok().filter(|&bits| bits <= WORD_MASK);
    bits.map(Value::from).ok_or_else(|| format!("{digits} does not fit in a word").into())
}

impl Pass {
    fn digits(&mut self) -> String {
        self.input.take_while(|byte| byte.is_ascii_digit()).into_iter().map(char::from).collect()
    }

    /// A term that begins with a digit or a point.
    pub fn number(&mut self) -> Outcome<Value> {
        let whole = self.digits();
        let has_point = self.input.accept_adjacent(".");
        let fraction = self.digits();
        let value = match (whole.is_empty(), fraction.is_empty()) {
            (true, true) => return Ok(self.location.into()),
            (_, false) => self.float(format!("{whole}.{fraction}"))?,
            _ => integer(&whole, if has_point { 10 } else { self.radix })?,
        };
        self.bit_shifted(value)
    }

    fn float(&mut self, mut text: String) -> Outcome<Value> {
        if let Some(mark) = ["E-", "E+", "E"].iter().find(|mark| self.input.accept_adjacent(mark)) {
            text = format!("{text}{mark}{}", self.digits());
        }
        let word = text.parse().ok().and_then(single_float);
        word.map(Value::from).ok_or_else(|| format!("{text} is not a floating-point number").into())
    }

    /// `value`, or if `Bn` follows, `value` with its low bit moved to bit n.
    pub fn bit_shifted(&mut self, value: Value) -> Outcome<Value> {
        if !self.input.accept_adjacent("B") {
            return Ok(value);
        }
        let bit = self.nested(|pass| pass.in_radix(10, Self::term))?.signed();
        Ok(shift(value.bits, WORD_BITS - 1 - bit).into())
    }
}
