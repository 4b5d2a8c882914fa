//! Numbers and dates to and from text, as the monitor's calls and COMND's fields have them.

pub mod calendar;
pub mod date_input;
pub mod date_output;
mod decimal;
pub mod float;
pub mod float_output;
pub mod integer;

use crate::failure::ErrorCode;

/// Reads text that may be only the beginning of what is coming, looking one byte ahead.
pub struct Scanner<'a> {
    text: &'a [u8],
    /// How many bytes have been accepted. The next is the terminator.
    pub used: usize,
    /// The parser looked past the end, where it saw a null: more text may change its result.
    pub starved: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, used: 0, starved: false }
    }

    pub fn peek(&mut self) -> u8 {
        self.starved |= self.used == self.text.len();
        self.text.get(self.used).copied().unwrap_or(0)
    }

    /// Accepts the next byte if it is one of `choices`.
    fn accept(&mut self, choices: &[u8]) -> Option<u8> {
        let next = Some(self.peek()).filter(|next| choices.contains(next))?;
        self.used += 1;
        Some(next)
    }

    fn accept_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.used;
        while self.peek() != 0 && wanted(self.peek()) {
            self.used += 1;
        }
        &self.text[start..self.used]
    }

    fn skip_blanks(&mut self) {
        self.accept_while(|byte| matches!(byte, b' ' | b'\t'));
    }

    fn digits(&mut self) -> &'a [u8] {
        self.accept_while(|byte| byte.is_ascii_digit())
    }

    /// Accepts any sign, and says whether it was a minus.
    fn minus_sign(&mut self) -> bool {
        self.accept(b"+-") == Some(b'-')
    }
}

/// The value of decimal digits, or a very large number if that is less.
fn decimal_value(digits: &[u8]) -> i32 {
    digits.iter().fold(0, |value, digit| (value * 10 + i32::from(digit - b'0')).min(1_000_000))
}

/// Text for output, and the error to give after it, if any.
#[derive(Debug, PartialEq, Eq)]
pub struct Formatted {
    pub text: String,
    pub error: Option<ErrorCode>,
}

impl From<String> for Formatted {
    fn from(text: String) -> Self {
        Self { text, error: None }
    }
}

impl From<ErrorCode> for Formatted {
    fn from(error: ErrorCode) -> Self {
        Self { text: String::new(), error: Some(error) }
    }
}
