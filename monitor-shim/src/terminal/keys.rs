//! The keys that have been typed and not yet taken.

use std::collections::VecDeque;

use super::ascii::{CR, DELETE, ESCAPE, LF, continues_character};
use crate::symbols::field::{TICRB, TICSP};

/// The longest escape sequence that a key sends.
const SEQUENCE_BYTES: usize = 16;

/// A key that sends an escape sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    DeleteForward,
    Other,
}

/// The terminal code, as ATI numbers them, of a key that can interrupt.
pub fn interrupt_code(key: u8) -> Option<u8> {
    match key {
        0..=ESCAPE => Some(key),
        DELETE => Some(TICRB as u8),
        b' ' => Some(TICSP as u8),
        _ => None,
    }
}

#[derive(Default)]
pub struct Keys {
    /// A Return is a CR alone, until it is taken.
    pub queue: VecDeque<u8>,
    /// The LF of a Return whose CR has been taken.
    pub line_feed_due: bool,
    last_arrived: u8,
}

impl Keys {
    /// Adds a key from the keyboard. A pasted CR LF is one Return.
    pub fn arrive(&mut self, key: u8) {
        if (std::mem::replace(&mut self.last_arrived, key), key) != (CR, LF) {
            self.queue.push_back(key);
        }
    }

    /// Makes `text` the next thing typed.
    pub fn put_back(&mut self, text: &[u8]) {
        text.iter().rev().for_each(|&key| self.queue.push_front(key));
    }

    pub fn len(&self) -> usize {
        self.queue.len() + usize::from(self.line_feed_due)
    }

    pub fn clear(&mut self) {
        self.queue.clear();
        self.line_feed_due = false;
    }

    /// The bytes in the next UTF-8 character.
    pub fn character_length(&self) -> usize {
        1 + self.queue.iter().skip(1).take(3).take_while(|&&key| continues_character(key)).count()
    }

    /// Takes the next key if it is a special one. A terminal sends a sequence in one piece, which
    /// is what tells it from the ESC key.
    pub fn take_special(&mut self) -> Option<Special> {
        if self.line_feed_due || self.queue.front() != Some(&ESCAPE) {
            return None;
        }
        let ahead: Vec<u8> = self.queue.iter().skip(1).take(SEQUENCE_BYTES).copied().collect();
        let (parameters, last) = match ahead.as_slice() {
            [b'O', last @ (b'A'..=b'D' | b'F' | b'H' | b'P'..=b'S'), ..] => (&[][..], *last),
            [b'[', rest @ ..] => {
                let count = rest.iter().position(|key| !matches!(key, b'0'..=b'9' | b';'))?;
                (&rest[..count], rest[count])
            }
            _ => return None,
        };
        self.queue.drain(..parameters.len() + 3);
        Some(match (last, parameters) {
            (b'A', _) => Special::Up,
            (b'B', _) => Special::Down,
            (b'C', _) => Special::Right,
            (b'D', _) => Special::Left,
            (b'H', _) | (b'~', b"1" | b"7") => Special::Home,
            (b'F', _) | (b'~', b"4" | b"8") => Special::End,
            (b'~', b"3") => Special::DeleteForward,
            _ => Special::Other,
        })
    }
}
