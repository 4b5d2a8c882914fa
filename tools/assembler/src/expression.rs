//! Expressions, with MACRO-10's precedence: shifts, then logic, then products, then sums.

use crate::builtin;
use crate::error::Outcome;
use crate::input::is_blank;
use crate::pass::{Operator, Pass};
use crate::value::{Shape, Value, WORD_BITS, shift};

/// Gives nothing for a division by zero.
type Operation = fn(Value, Value) -> Option<i64>;

/// The infix operators, the loosest first.
const LEVELS: [&[(&str, Operation)]; 4] = [
    &[("+", |a, b| Some(a.signed() + b.signed())), ("-", |a, b| Some(a.signed() - b.signed()))],
    &[
        ("*", |a, b| Some(a.signed().wrapping_mul(b.signed()))),
        ("/", |a, b| a.signed().checked_div(b.signed())),
    ],
    &[
        ("&", |a, b| Some(a.signed() & b.signed())),
        ("!", |a, b| Some(a.signed() | b.signed())),
        ("^!", |a, b| Some(a.signed() ^ b.signed())),
    ],
    &[("_", |a, b| Some(shift(a.bits, b.signed()) as i64))],
];

type Term = fn(&mut Pass) -> Outcome<Value>;

/// The terms that open with a mark.
const MARKED_TERMS: [(&str, Term); 12] = [
    ("+", Pass::term),
    ("-", |pass| Ok((-pass.term()?.signed()).into())),
    ("^-", |pass| Ok((!pass.term()?.bits).into())),
    ("^D", |pass| pass.in_radix(10, Pass::term)),
    ("^O", |pass| pass.in_radix(8, Pass::term)),
    ("^B", |pass| pass.in_radix(2, Pass::term)),
    ("^L", |pass| Ok(leading_zeros(pass.term()?).into())),
    ("<", Pass::group),
    ("[", Pass::literal),
    ("\"", Pass::ascii_constant),
    ("'", Pass::sixbit_constant),
    ("FLD(", Pass::field),
];

fn leading_zeros(value: Value) -> i64 {
    WORD_BITS - i64::from(u64::BITS - value.bits.leading_zeros())
}

impl Pass {
    pub fn expression(&mut self) -> Outcome<Value> {
        let first = self.term()?;
        self.rest_of_expression(first)
    }

    pub fn rest_of_expression(&mut self, first: Value) -> Outcome<Value> {
        self.operations(first, 0)
    }

    /// Applies to `first` the operators that follow it, of `level` or tighter.
    fn operations(&mut self, first: Value, level: usize) -> Outcome<Value> {
        let Some(operators) = LEVELS.get(level) else { return Ok(first) };
        let mut left = self.operations(first, level + 1)?;
        while let Some((_, operate)) = operators.iter().find(|(sign, _)| self.input.accept(sign)) {
            let term = self.term()?;
            let right = self.operations(term, level + 1)?;
            let result = operate(left, right).unwrap_or_else(|| {
                self.complain("division by zero");
                0
            });
            let is_operand = [left.shape, right.shape].contains(&Shape::Operand);
            let shape = if is_operand { Shape::Operand } else { Shape::Number };
            left = Value { shape, ..result.into() };
        }
        Ok(left)
    }

    pub fn term(&mut self) -> Outcome<Value> {
        let name = self.input.peek_name();
        let own = name.as_ref().is_some_and(|name| self.is_own(name));
        if !own && let Some((_, read)) = MARKED_TERMS.iter().find(|term| self.input.accept(term.0))
        {
            return self.nested(read);
        }
        match (self.input.take_name(), self.input.peek()) {
            (Some(name), _) => self.named_term(&name),
            (None, Some(b'0'..=b'9' | b'.')) => self.number(),
            _ => Err(self.input.unexpected("a value")),
        }
    }

    fn is_own(&self, name: &str) -> bool {
        self.symbols.value(name).is_some() || self.operators.contains_key(name)
    }

    fn named_term(&mut self, name: &str) -> Outcome<Value> {
        // `NAME##` is external, and so must be defined here like any other.
        if !self.input.accept_adjacent("##") && self.input.accept_adjacent("#") {
            self.variables.insert(name.to_owned());
        }
        if let Some(value) = self.symbols.value(name) {
            return Ok(value);
        }
        let word = match self.operators.get(name).cloned() {
            Some(Operator::Macro(definition)) => {
                self.expand(&definition)?;
                return self.nested(Self::macro_term);
            }
            Some(Operator::Instruction(word)) => Some(word),
            _ => builtin::value(name),
        };
        word.map_or_else(|| self.undefined(name), |word| Ok(word.into()))
    }

    /// A macro in an operand may expand to a whole address, such as `@1(P)`.
    fn macro_term(&mut self) -> Outcome<Value> {
        match self.input.peek_past_blanks() {
            Some(b'@' | b'(') => self.operand(),
            _ => self.term(),
        }
    }

    fn undefined(&mut self, name: &str) -> Outcome<Value> {
        let follower = self.input.ahead().find(|&byte| !is_blank(byte));
        if follower.is_some_and(|byte| byte.is_ascii_alphanumeric()) {
            return Err(format!("{name} is not an instruction, directive or macro").into());
        }
        self.complain(&format!("{name} is undefined"));
        Ok(Value::default())
    }

    pub fn in_radix<T>(&mut self, radix: u32, read: fn(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = std::mem::replace(&mut self.radix, radix);
        let outcome = read(self);
        self.radix = outer;
        outcome
    }

    /// A number that MACRO-10 reads in decimal whatever the radix, such as a byte size.
    pub fn decimal_expression(&mut self) -> Outcome<i64> {
        self.in_radix(10, Self::expression).map(Value::signed)
    }

    fn group(&mut self) -> Outcome<Value> {
        let empty = self.input.peek_past_blanks() == Some(b'>');
        let value = if empty { Value::default() } else { self.word()? };
        self.input.expect(">")?;
        self.bit_shifted(value)
    }

    /// `FLD(VALUE,MASK)`: the value, moved into the field that the mask covers.
    fn field(&mut self) -> Outcome<Value> {
        let value = self.expression()?;
        self.input.expect(",")?;
        let mask = self.halves()?.bits;
        self.input.expect(")")?;
        Ok((shift(value.bits, mask.trailing_zeros().into()) & mask).into())
    }
}
