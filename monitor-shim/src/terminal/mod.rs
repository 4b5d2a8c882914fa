//! A TOPS-20 terminal line: echo, modes, interrupt characters and line editing, over a [`Console`].

pub(crate) mod ascii;
mod console;
mod editor;
mod history;
mod host;
mod keys;
pub(crate) mod modes;
mod piped;
mod printer;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::thread;
use std::time::Duration;

use ascii::{CR, ESCAPE, LF, control};
pub use console::{Console, Screen, ScriptedConsole, Supply, Waker};
use editor::EditorState;
pub(crate) use editor::{Ending, Line, LineRequest};
pub use host::HostConsole;
use keys::{Keys, interrupt_code};
use modes::{Modes, Treatment};
use printer::Printer;

use crate::failure::{Failure, Outcome, Wait};
use crate::fields::{Fields, SIGN};
use crate::symbols::field::{TT_ECO, TT_LIC, TT_OSP, TT_PGM, TTASC, TTATE, TTATO, TTBIN};

const DISCARD_OUTPUT: u8 = control(b'O');
const PAUSE: u8 = control(b'S');
const RESUME: u8 = control(b'Q');
const STATUS: u8 = control(b'T');

/// The page of a terminal that has no screen.
const PAPER: Screen = Screen { columns: 80, rows: 66 };
const FLUSH_BYTES: usize = 1 << 14;
const PAUSE_TICK: Duration = Duration::from_millis(50);
/// A program that looks this often for piped input, and does nothing else with the terminal, is
/// asking for it. One that looks once is only clearing away typeahead.
const LOOKS_THAT_ASK: u32 = 3;
/// What a shell reports for a process whose output pipe was closed.
const BROKEN_PIPE_STATUS: u8 = 141;

pub(crate) struct Terminal {
    console: Box<dyn Console>,
    pub modes: Modes,
    printer: Printer,
    keys: Keys,
    editor: EditorState,
    last_read: Option<u8>,
    /// Read before any key, and not echoed: a byte that was backed up over, or RSCAN's text.
    reread: VecDeque<u8>,
    return_echoed: bool,
    interrupt_mask: u64,
    interrupts: VecDeque<u8>,
    vain_looks: u32,
    paused: bool,
    input_ended: bool,
    /// A program has been told of the end of input, so the next to ask ends the job.
    end_reported: bool,
    output_broken: bool,
}

impl Terminal {
    pub fn new(console: Box<dyn Console>) -> Self {
        let mut printer = Printer::default();
        printer.width = console.screen().map(|screen| screen.columns.max(1));
        Self {
            modes: Modes::new(printer.width.is_some()),
            console,
            printer,
            keys: Keys::default(),
            editor: EditorState::default(),
            last_read: None,
            reread: VecDeque::new(),
            return_echoed: false,
            interrupt_mask: 0,
            interrupts: VecDeque::new(),
            vain_looks: 0,
            paused: false,
            input_ended: false,
            end_reported: false,
            output_broken: false,
        }
    }

    /// Whether a person is typing at a screen.
    pub fn is_interactive(&self) -> bool {
        self.printer.width.is_some()
    }

    pub fn screen(&self) -> Screen {
        self.console.screen().unwrap_or(PAPER)
    }

    /// The page's width and length.
    pub fn page(&self) -> (u64, u64) {
        self.modes.page(self.screen())
    }

    /// The line feeds so far, and the column.
    pub fn position(&self) -> (u64, usize) {
        (self.printer.line, self.printer.column)
    }

    pub fn set_position(&mut self, line: u64, column: usize) {
        (self.printer.line, self.printer.column) = (line, column);
    }

    /// Runs `borrower`, such as the host's editor, with the host's terminal as it was found.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> T {
        self.fresh_line();
        self.flush();
        let (mut borrower, mut result) = (Some(borrower), None);
        self.console.lend(&mut || result = borrower.take().map(|borrower| borrower()));
        result.expect("a console runs its borrower once")
    }
}

/// Output.
impl Terminal {
    pub fn write(&mut self, text: &[u8]) -> Outcome {
        let mode = self.modes.data_mode();
        if mode == TTBIN {
            return self.write_binary(text);
        }
        if !self.modes.has(TT_OSP) {
            text.iter().for_each(|&byte| self.print(byte, matches!(mode, TTASC | TTATO)));
        }
        self.after_output()
    }

    /// Writes without translating control characters.
    pub fn write_binary(&mut self, bytes: &[u8]) -> Outcome {
        if !self.modes.has(TT_OSP) {
            bytes.iter().for_each(|&byte| self.printer.print_binary(byte));
        }
        self.after_output()
    }

    /// Ends any Control-O, and the line if it has begun.
    pub fn fresh_line(&mut self) {
        self.modes.set(TT_OSP, false);
        self.printer.fresh_line();
    }

    pub fn flush(&mut self) {
        if !self.printer.output.is_empty() {
            self.output_broken |= self.console.send(&self.printer.output).is_err();
            self.printer.output.clear();
        }
    }

    fn print(&mut self, byte: u8, translated: bool) {
        match byte {
            b' '.. => self.printer.print(byte),
            _ if translated => self.printer.print_control(byte, self.modes.treatment(byte)),
            _ => self.printer.print_control(byte, Treatment::Send),
        }
    }

    fn after_output(&mut self) -> Outcome {
        self.vain_looks = 0;
        if self.printer.output.len() >= FLUSH_BYTES {
            self.take_in(false);
            self.flush();
        }
        if self.output_broken { Err(Failure::Exit(BROKEN_PIPE_STATUS)) } else { Ok(()) }
    }
}

/// Input.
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

    fn read_again(&mut self) -> Option<u8> {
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

    fn out_of_input(&self) -> bool {
        self.input_ended && self.interrupts.is_empty()
    }

    /// Ends the prompt's line, and gives the failure that ends the job.
    pub fn end_job(&mut self) -> Failure {
        self.fresh_line();
        self.flush();
        Failure::Exit(0)
    }

    /// Whether there is a key to take, after asking the console for one if need be.
    fn key_ready(&mut self) -> bool {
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
    fn take_key(&mut self) -> u8 {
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

    fn tell_taken(&mut self, key: u8) {
        if self.console.watches_keys() {
            self.flush();
            self.console.taken(key);
        }
    }

    /// Return is echoed whole with its CR, since a program may never read the LF.
    fn echo(&mut self, byte: u8) {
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

/// The keys that act as soon as they are typed.
impl Terminal {
    /// Sets the keys that interrupt: bit n, from the left, stands for terminal code n.
    pub fn set_interrupt_mask(&mut self, mask: u64) {
        self.interrupt_mask = mask;
    }

    /// Sends output, takes in keys, and gives the terminal code of the next interrupt typed.
    pub fn poll(&mut self) -> Option<u8> {
        self.take_in(false);
        self.flush();
        self.interrupts.pop_front()
    }

    /// Takes in what the console has. Between Control-S and Control-Q the whole job stands still.
    fn take_in(&mut self, asked: bool) {
        let mut arrived = VecDeque::new();
        loop {
            self.input_ended |= self.console.receive(asked, &mut arrived) == Supply::Ended;
            if !self.is_interactive() {
                return self.keys.queue.append(&mut arrived);
            }
            if !arrived.is_empty() {
                self.printer.width = Some(self.screen().columns.max(1));
            }
            for key in arrived.drain(..) {
                if !self.intercept(key) {
                    self.keys.arrive(key);
                }
            }
            if !self.paused || self.input_ended {
                return;
            }
            thread::sleep(PAUSE_TICK);
        }
    }

    fn enabled_interrupt(&self, key: u8) -> Option<u8> {
        interrupt_code(key).filter(|code| self.interrupt_mask.has(SIGN >> code))
    }

    /// Acts on `key` if it is not one for a program to read.
    fn intercept(&mut self, key: u8) -> bool {
        let flow_control = self.is_interactive() && self.modes.has(TT_PGM);
        match (self.enabled_interrupt(key), key) {
            (Some(code), _) => self.interrupt(code),
            (_, PAUSE | RESUME) if flow_control => self.paused = key == PAUSE,
            (_, DISCARD_OUTPUT) if self.modes.data_mode() != TTBIN => self.toggle_discarding(),
            _ => return false,
        }
        true
    }

    fn interrupt(&mut self, code: u8) {
        self.paused = false;
        if code != STATUS {
            self.editor.abandon();
            self.modes.set(TT_OSP, false);
        }
        if code == control(b'C') {
            self.clear_input();
        }
        self.interrupts.push_back(code);
    }

    fn toggle_discarding(&mut self) {
        let discarding = !self.modes.has(TT_OSP);
        self.modes.set(TT_OSP, discarding);
        if discarding {
            b" ^O...".iter().for_each(|&byte| self.printer.print(byte));
            self.printer.new_line();
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.is_interactive() {
            self.printer.fresh_line();
        }
        self.flush();
    }
}
