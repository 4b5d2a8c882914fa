//! A TOPS-20 terminal line: echo, modes, interrupt characters and line editing, over a [`Console`].

pub(crate) mod ascii;
mod console;
mod editor;
mod history;
mod host;
mod input;
mod interrupts;
mod keys;
pub(crate) mod modes;
mod piped;
mod printer;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

pub use console::{Console, Screen, ScriptedConsole, Supply, Waker};
use editor::EditorState;
pub(crate) use editor::{Ending, Line, LineRequest};
pub use host::HostConsole;
use keys::Keys;
use modes::{Modes, Treatment};
use printer::Printer;

use crate::failure::{Failure, Outcome};
use crate::symbols::field::{TT_OSP, TTASC, TTATO, TTBIN};

/// The page of a terminal that has no screen.
const PAPER: Screen = Screen { columns: 80, rows: 66 };
const FLUSH_BYTES: usize = 1 << 14;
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

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.is_interactive() {
            self.printer.fresh_line();
        }
        self.flush();
    }
}
