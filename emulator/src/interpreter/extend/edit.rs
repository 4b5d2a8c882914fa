//! EDIT, which copies a string under the control of a pattern of 9-bit commands.

use super::Operands;
use super::cursor::{Cursor, DESTINATION, MINUS, NONZERO, SIGNIFICANT, SOURCE};
use crate::address::{Address, Location};
use crate::interpreter::byte_pointer::Form;
use crate::interpreter::{Machine, Outcome};
use crate::stop::{Fault, Stop};
use crate::word::Word;

const STOP: u64 = 0;
const SELECT: u64 = 1;
const SIGST: u64 = 2;
const FLDSEP: u64 = 3;
const EXCHMD: u64 = 4;
// These have an operand in their last two digits.
const MESSAG: u64 = 0o100;
const SKPM: u64 = 0o500;
const SKPN: u64 = 0o600;
const SKPA: u64 = 0o700;

/// The places after E0 of the fill and float characters.
const FILL: i32 = 1;
const FLOAT: i32 = 2;
/// A pattern that runs this long has wrapped round its section, and is endless.
const LONGEST_PATTERN: u32 = 4 << 18;

/// The state of an EDIT. Its first accumulator holds the flags and the place in the pattern.
struct Editor {
    operands: Operands,
    source: Cursor,
    destination: Cursor,
    mark: Location,
}

impl Machine {
    pub(super) fn edit(&mut self, operands: Operands) -> Outcome {
        let mut editor = Editor {
            operands,
            source: self.cursor(operands, SOURCE)?,
            destination: self.cursor(operands, DESTINATION)?,
            mark: self.edit_location(self.ac(operands.ac + DESTINATION)),
        };
        for _ in 0..LONGEST_PATTERN {
            let control = self.ac(operands.ac);
            let (pattern, byte) = (self.edit_location(control), control.field(4, 5) as u32);
            let command = self.read(pattern)?.field(9 * byte, 9 * byte + 8);
            let passed = self.edit_command(&mut editor, command)?;

            let next = byte + 1 + passed.unwrap_or(0);
            let address = pattern.plus((next / 4) as i32).address.bits();
            let first_bit = if pattern.is_global { 6 } else { 18 };
            let control = control.with_field(0, 2, editor.source.flags.field(0, 2));
            let control = control.with_field(4, 5, next.into());
            self.set_ac(operands.ac, control.with_field(first_bit, 35, address.into()));
            self.save_pointer(&editor.source);
            self.save_pointer(&editor.destination);
            if passed.is_none() {
                self.skip_if(command == STOP);
                return Ok(());
            }
        }
        self.stop(Stop::Illegal(operands.instruction))
    }

    /// The address of the pattern or the mark, which is global outside section 0.
    fn edit_location(&self, word: Word) -> Location {
        match self.pc.section() {
            0 => Location::local(Address::new(word.right())),
            _ => Location::global(Address::from_word(word)),
        }
    }

    /// Returns how many commands to pass over, or None to end.
    fn edit_command(&mut self, editor: &mut Editor, command: u64) -> Result<Option<u32>, Fault> {
        let operand = (command & 0o77) as u32;
        match (command, command & 0o700) {
            (STOP, _) => return Ok(None),
            (SELECT, _) => return self.select(editor),
            (SIGST, _) if !editor.source.has(SIGNIFICANT) => self.start_significance(editor)?,
            (FLDSEP, _) => editor.source.flags = Word::ZERO,
            (EXCHMD, _) => {
                let mark = self.byte_pointer(editor.mark)?;
                self.set_mark(editor)?;
                editor.destination.pointer = mark;
                editor.destination.pointer.origin = self.pc;
            }
            (_, MESSAG) if editor.source.has(SIGNIFICANT) => {
                let byte = self.read(editor.operands.e0.plus(FILL + operand as i32))?;
                self.put(&mut editor.destination, byte)?;
            }
            (_, MESSAG) => self.put_unless_zero(editor, FILL)?,
            (_, SKPM) if editor.source.has(MINUS) => return Ok(Some(operand + 1)),
            (_, SKPN) if editor.source.has(NONZERO) => return Ok(Some(operand + 1)),
            (_, SKPA) => return Ok(Some(operand + 1)),
            _ => {}
        }
        Ok(Some(0))
    }

    fn select(&mut self, editor: &mut Editor) -> Result<Option<u32>, Fault> {
        let was_significant = editor.source.has(SIGNIFICANT);
        let byte = self.take(&mut editor.source)?;
        let Some(byte) = self.translate(editor.operands, byte, &mut editor.source)? else {
            return Ok(None);
        };
        if editor.source.has(SIGNIFICANT) {
            if !was_significant {
                self.start_significance(editor)?;
            }
            self.put(&mut editor.destination, byte)?;
        } else {
            self.put_unless_zero(editor, FILL)?;
        }
        Ok(Some(0))
    }

    fn start_significance(&mut self, editor: &mut Editor) -> Result<(), Fault> {
        editor.source.flags = editor.source.flags | SIGNIFICANT;
        self.set_mark(editor)?;
        self.put_unless_zero(editor, FLOAT)
    }

    fn set_mark(&mut self, editor: &Editor) -> Result<(), Fault> {
        let pointer = editor.destination.pointer;
        if let Form::TwoWord(second) = pointer.form {
            self.write(editor.mark.plus(1), second)?;
        }
        self.write(editor.mark, pointer.first)
    }

    fn put_unless_zero(&mut self, editor: &mut Editor, character: i32) -> Result<(), Fault> {
        match self.read(editor.operands.e0.plus(character))? {
            Word::ZERO => Ok(()),
            byte => self.put(&mut editor.destination, byte),
        }
    }
}
