//! Turns a terminal's output into host bytes, and follows the cursor so that it can be moved back.

use crossterm::cursor::{MoveToColumn, MoveUp};
use crossterm::terminal::{Clear, ClearType};
use crossterm::{Command, QueueableCommand};
use unicode_width::UnicodeWidthChar;

use super::ascii::{BACKSPACE, CR, DELETE, ESCAPE, FORM_FEED, LF, TAB, continues_character};
use super::modes::Treatment;

const TAB_STOP: usize = 8;
/// TENEX's end of line.
const END_OF_LINE: u8 = 0o37;
/// The most characters of a line that are remembered for erasing.
const REMEMBERED: usize = 1 << 16;

#[derive(Default)]
pub struct Printer {
    /// Not yet sent to the console.
    pub output: Vec<u8>,
    /// The screen's width, or `None` for a file or pipe.
    pub width: Option<usize>,
    /// Columns since the line began, counting on through the rows that it wraps onto.
    pub column: usize,
    /// Line feeds so far.
    pub line: u64,
    /// The cursor has filled a row but waits at its end, as terminals do, for another character.
    wrap_pending: bool,
    /// A CR is held back, since the LF that usually follows makes it needless.
    return_pending: bool,
    /// The bytes so far of a UTF-8 character.
    partial: Vec<u8>,
    /// The first byte of each character on this line, and its column.
    shown: Vec<(u8, usize)>,
    /// Text is on show to the right of the cursor.
    tail_shown: bool,
}

impl Printer {
    /// Prints anything but a control character.
    pub fn print(&mut self, byte: u8) {
        self.remember(byte);
        self.put(byte);
    }

    pub fn print_control(&mut self, control: u8, treatment: Treatment) {
        self.remember(control);
        match (treatment, control) {
            (Treatment::Ignore, _) | (Treatment::Send, 0) => {}
            (Treatment::Send | Treatment::Simulate, LF) => self.new_line(),
            (Treatment::Send | Treatment::Simulate, CR) => self.carriage_return(),
            (Treatment::Send, _) | (Treatment::Simulate, TAB | BACKSPACE) => self.put(control),
            (Treatment::Simulate, ESCAPE) => self.put(b'$'),
            (Treatment::Simulate, FORM_FEED | END_OF_LINE) => self.new_line(),
            (Treatment::Indicate | Treatment::Simulate, _) => {
                self.put(b'^');
                self.put(control + b'@');
            }
        }
    }

    /// Outputs a byte as it is, except that the lines of a file still end in LF.
    pub fn print_binary(&mut self, byte: u8) {
        match (byte, self.width) {
            (CR | LF, None) => self.print_control(byte, Treatment::Send),
            _ => self.put(byte),
        }
    }

    pub fn new_line(&mut self) {
        self.hide_tail();
        if self.width.is_some() && self.output.last() != Some(&CR) {
            self.output.push(CR);
        }
        self.output.push(LF);
        self.line += 1;
        self.begin_line();
        self.return_pending = false;
    }

    pub fn fresh_line(&mut self) {
        if self.column > 0 || self.return_pending {
            self.new_line();
        }
    }

    /// Takes off the screen the last character of the line, if `first_byte` is how it begins.
    pub fn erase(&mut self, first_byte: u8) -> bool {
        let Some((_, column)) = self.shown.pop_if(|(byte, _)| *byte == first_byte) else {
            return false;
        };
        self.erase_from(column);
        true
    }

    /// Shows `tail` to the right of the cursor, until the next output.
    pub fn show_tail(&mut self, tail: impl Iterator<Item = u8>) {
        if !self.tail_shown {
            let column = self.column;
            tail.filter(|&byte| byte >= b' ' || byte == TAB).for_each(|byte| self.put(byte));
            self.tail_shown = self.column > column;
            self.move_back(column);
        }
    }

    pub fn hide_tail(&mut self) {
        if std::mem::take(&mut self.tail_shown) {
            self.command(Clear(ClearType::FromCursorDown));
        }
    }

    /// Outputs a byte that is no part of the line, such as a bell.
    pub fn signal(&mut self, byte: u8) {
        self.output.push(byte);
    }

    fn carriage_return(&mut self) {
        match self.width {
            Some(_) => self.put(CR),
            None => self.return_pending |= self.column > 0,
        }
        self.begin_line();
    }

    fn begin_line(&mut self) {
        (self.column, self.wrap_pending) = (0, false);
        self.shown.clear();
    }

    fn remember(&mut self, byte: u8) {
        if self.width.is_some() && !continues_character(byte) {
            if self.shown.len() == REMEMBERED {
                self.shown.clear();
            }
            self.shown.push((byte, self.column));
        }
    }

    fn put(&mut self, byte: u8) {
        self.hide_tail();
        if std::mem::take(&mut self.return_pending) {
            self.output.push(CR);
        }
        self.output.push(byte);
        match byte {
            b' '..DELETE => self.advance(1),
            TAB => self.tab(),
            BACKSPACE => self.column = self.column.saturating_sub(1),
            CR => self.begin_line(),
            0..=DELETE => {}
            _ => self.add_to_character(byte),
        }
    }

    fn add_to_character(&mut self, byte: u8) {
        if !continues_character(byte) {
            self.partial.clear();
        }
        self.partial.push(byte);
        let columns = match str::from_utf8(&self.partial) {
            Ok(text) => text.chars().filter_map(UnicodeWidthChar::width).sum(),
            Err(error) if error.error_len().is_none() => return,
            Err(_) => 1,
        };
        self.partial.clear();
        self.advance(columns);
    }

    /// A tab stops at the end of a row.
    fn tab(&mut self) {
        let width = self.width.unwrap_or(usize::MAX);
        let place = self.column % width;
        if !self.wrap_pending {
            self.column += (place + 1).next_multiple_of(TAB_STOP).min(width - 1) - place;
        }
    }

    fn advance(&mut self, columns: usize) {
        self.column += columns;
        if let Some(width) = self.width.filter(|_| columns > 0) {
            // A wide character is not split between rows.
            self.column += usize::from(columns == 2 && self.column % width == 1);
            self.wrap_pending = self.column.is_multiple_of(width);
        }
    }

    fn erase_from(&mut self, column: usize) {
        self.hide_tail();
        let at_margin = self.width.is_some_and(|width| self.column.is_multiple_of(width));
        if self.column == column + 1 && !at_margin {
            self.output.extend([BACKSPACE, b' ', BACKSPACE]);
            self.column = column;
        } else if self.column > column {
            self.move_back(column);
            self.command(Clear(ClearType::FromCursorDown));
        }
    }

    fn move_back(&mut self, column: usize) {
        let Some(width) = self.width.filter(|_| column < self.column) else { return };
        let row = (self.column - usize::from(self.wrap_pending)) / width;
        let rows_up = row.saturating_sub(column / width);
        if rows_up > 0 {
            self.command(MoveUp(u16::try_from(rows_up).unwrap_or(u16::MAX)));
        }
        self.command(MoveToColumn((column % width) as u16));
        (self.column, self.wrap_pending) = (column, false);
    }

    fn command(&mut self, command: impl Command) {
        self.output.queue(command).expect("a vector takes any output");
    }
}
