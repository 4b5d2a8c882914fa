//! The host's end of a terminal line.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::ascii::{CR, LF};

/// Called from another thread when input has arrived, so that a sleeping job looks again.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Whether a console may yet give more input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    Open,
    Ended,
}

/// The size of a display, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Screen {
    pub columns: usize,
    pub rows: usize,
}

/// Where a terminal's keys come from and where its output goes.
pub trait Console {
    /// Appends the keys that have arrived, with a CR for Return. `asked` says that a guest wants
    /// input and has none left: a console without a screen gives one line then, and nothing
    /// otherwise.
    fn receive(&mut self, asked: bool, keys: &mut VecDeque<u8>) -> Supply;

    /// Writes output. Lines end in CR LF on a screen, and otherwise in LF.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The display, if a person is typing at one.
    fn screen(&self) -> Option<Screen> {
        None
    }

    /// Whether to call `taken`, which costs a write for each key.
    fn watches_keys(&self) -> bool {
        false
    }

    /// Tells that a guest has taken a key, after all earlier output and before the key's echo.
    /// Return is a CR. Whatever editing removes from a line is told as a DELETE a character.
    fn taken(&mut self, _key: u8) {}

    /// Runs `borrower` with the host's terminal as it was found, and nothing reading from it.
    fn lend(&mut self, borrower: &mut dyn FnMut()) {
        borrower();
    }
}

/// Appends a line of host text as the keys that would type it.
pub(super) fn type_line(line: &[u8], keys: &mut VecDeque<u8>) {
    let line = line.strip_suffix(&[LF]).unwrap_or(line);
    keys.extend(line.strip_suffix(&[CR]).unwrap_or(line));
    keys.push_back(CR);
}

/// A console in memory, which behaves as a pipe does. Its clones are handles on the same console.
#[derive(Clone, Default)]
pub struct ScriptedConsole(Arc<Mutex<Script>>);

#[derive(Default)]
struct Script {
    input: VecDeque<u8>,
    output: Vec<u8>,
    closed: bool,
    starved: bool,
}

impl ScriptedConsole {
    /// A console whose whole input is `input`. The default one stays open for more.
    pub fn new(input: impl AsRef<[u8]>) -> Self {
        let console = Self::default();
        console.type_text(input.as_ref());
        console.close();
        console
    }

    pub fn type_text(&self, text: &[u8]) {
        let mut script = self.script();
        script.input.extend(text);
        script.starved = false;
    }

    /// Ends the input after what has been typed.
    pub fn close(&self) {
        self.script().closed = true;
    }

    /// Removes and returns the output so far.
    pub fn take_output(&self) -> Vec<u8> {
        std::mem::take(&mut self.script().output)
    }

    /// Whether a guest has asked for input that has not been typed.
    pub fn is_waiting(&self) -> bool {
        self.script().starved
    }

    /// The bytes of input that have not been taken, and of output.
    pub(crate) fn backlog(&self) -> (usize, usize) {
        let script = self.script();
        (script.input.len(), script.output.len())
    }

    fn script(&self) -> MutexGuard<'_, Script> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for ScriptedConsole {
    fn receive(&mut self, asked: bool, keys: &mut VecDeque<u8>) -> Supply {
        let mut script = self.script();
        if !asked {
            return Supply::Open;
        }
        match script.input.iter().position(|&byte| byte == LF) {
            Some(end) => type_line(&script.input.drain(..=end).collect::<Vec<_>>(), keys),
            None if script.input.is_empty() && script.closed => return Supply::Ended,
            None if script.closed => type_line(&Vec::from_iter(script.input.drain(..)), keys),
            None => keys.extend(script.input.drain(..)),
        }
        script.starved = keys.is_empty();
        Supply::Open
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.script().output.extend(bytes);
        Ok(())
    }
}
