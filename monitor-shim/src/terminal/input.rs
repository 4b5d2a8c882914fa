//! Reading the terminal a byte at a time, with echo.

use super::Terminal;
use super::ascii::{CR, ESCAPE, LF};
use crate::failure::{Failure, Outcome, Wait};
use crate::symbols::field::{TT_ECO, TT_LIC, TT_OSP, TTASC, TTATE, TTBIN};

/// A program that looks this often for piped input, and does nothing else with the terminal, is
/// asking for it. One that looks once is only clearing away typeahead.
const LOOKS_THAT_ASK: u32 = 3;

impl Terminal {
    /// The next byte, echoed. Return is CR and then LF. The end of input ends the job.
    pub fn read_byte(&mut self) -> Outcome<u8> {
        if self.modes.data_mode() == TTBIN {
            return self.read_binary();
        }
        if let Some(byte) = self.read_again() {
            return Ok(byte);
        }
        self.await_key()?;
        let byte = self.take_key();
        self.echo(byte);
        Ok(*self.last_read.insert(byte))
    }

    /// The next byte as it was typed, without echo.
    pub fn read_binary(&mut self) -> Outcome<u8> {
        if let Some(byte) = self.read_again() {
            return Ok(byte);
        }
        self.keys.line_feed_due = false;
        self.await_key()?;
        let byte = self.keys.queue.pop_front().unwrap_or_default();
        self.tell_taken(byte);
        Ok(*self.last_read.insert(byte))
    }

    /// Has the last byte read again, without a second echo. False if there is none.
    pub fn unread(&mut self) -> bool {
        self.last_read.take().map(|byte| self.reread.push_front(byte)).is_some()
    }

    /// Has `text` read before any key, without echo, in place of what is left of an earlier one.
    pub fn rescan(&mut self, text: &[u8]) {
        self.reread = text.iter().copied().collect();
    }

    /// How much of that text is left.
    pub fn rescan_count(&self) -> usize {
        self.reread.len()
    }

    /// How many bytes can be read without waiting. The end of input counts as one.
    pub fn input_count(&mut self) -> usize {
        self.vain_looks = if self.keys.len() == 0 { self.vain_looks.saturating_add(1) } else { 0 };
        self.take_in(self.vain_looks >= LOOKS_THAT_ASK);
        let ended = self.input_ended && self.vain_looks >= LOOKS_THAT_ASK;
        (self.keys.len() + self.reread.len()).max(ended.into())
    }

    /// The same, for a program that is plainly asking for input.
    pub fn await_input(&mut self) -> usize {
        self.vain_looks = LOOKS_THAT_ASK;
        self.input_count()
    }

    /// Whether anything has been typed and not read.
    pub fn has_input(&self) -> bool {
        self.keys.len() + self.reread.len() > 0
    }

    /// Drops what has been typed of the rest of this line.
    pub fn skip_line(&mut self) {
        let queue = &mut self.keys.queue;
        let end = queue.iter().position(|key| matches!(*key, CR | LF));
        queue.drain(..end.map_or(queue.len(), |end| end + 1));
        self.editor.abandon();
        self.fresh_line();
    }

    /// Drops what has been typed ahead: from a pipe, only the rest of the line.
    pub fn clear_input(&mut self) {
        self.keys.clear();
        self.reread.clear();
        self.editor.abandon();
    }

    /// Acts as if `key` had been typed.
    pub fn simulate(&mut self, key: u8) {
        if !self.intercept(key) {
            self.keys.queue.push_back(key);
        }
    }

    /// Ends the job if a program has already been told that the input is over.
    pub fn require_input(&mut self) -> Outcome {
        if self.end_reported { Err(self.end_job()) } else { Ok(()) }
    }

    pub(super) fn read_again(&mut self) -> Option<u8> {
        self.reread.pop_front().map(|byte| *self.last_read.insert(byte))
    }

    /// Succeeds when there is a key to take.
    fn await_key(&mut self) -> Outcome {
        match self.key_ready() {
            true => Ok(()),
            false if self.out_of_input() => Err(self.end_job()),
            false => Err(Wait::Io.into()),
        }
    }

    pub(super) fn out_of_input(&self) -> bool {
        self.input_ended && self.interrupts.is_empty()
    }

    /// Ends the prompt's line, and gives the failure that ends the job.
    pub fn end_job(&mut self) -> Failure {
        self.fresh_line();
        self.flush();
        Failure::Exit(0)
    }

    /// Whether there is a key to take, after asking the console for one if need be.
    pub(super) fn key_ready(&mut self) -> bool {
        self.modes.set(TT_OSP, false);
        self.vain_looks = 0;
        if self.keys.len() == 0 && self.interrupts.is_empty() {
            self.flush();
            self.take_in(true);
        }
        // A piped interrupt character acts when its turn comes.
        if !self.is_interactive()
            && !self.keys.line_feed_due
            && let Some(&key) = self.keys.queue.front()
            && let Some(code) = self.enabled_interrupt(key)
        {
            self.keys.queue.pop_front();
            self.editor.abandon();
            self.interrupts.push_back(code);
        }
        self.keys.len() > 0 && self.interrupts.is_empty()
    }

    /// Takes the key that `key_ready` found.
    pub(super) fn take_key(&mut self) -> u8 {
        if std::mem::take(&mut self.keys.line_feed_due) {
            return LF;
        }
        let key = self.keys.queue.pop_front().unwrap_or_default();
        self.tell_taken(key);
        self.keys.line_feed_due = key == CR;
        match key {
            b'}' | b'~' if self.modes.has(TT_LIC) => ESCAPE,
            _ if self.modes.has(TT_LIC) => key.to_ascii_uppercase(),
            _ => key,
        }
    }

    pub(super) fn tell_taken(&mut self, key: u8) {
        if self.console.watches_keys() {
            self.flush();
            self.console.taken(key);
        }
    }

    /// Return is echoed whole with its CR, since a program may never read the LF.
    pub(super) fn echo(&mut self, byte: u8) {
        let translated = matches!(self.modes.data_mode(), TTASC | TTATE);
        let after_return = std::mem::replace(&mut self.return_echoed, byte == CR);
        if self.modes.has(TT_ECO) && !(byte == LF && after_return) {
            self.print(byte, translated);
            if byte == CR {
                self.print(LF, translated);
            }
        }
    }
}
