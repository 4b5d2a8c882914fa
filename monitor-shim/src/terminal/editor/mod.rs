//! The line editor behind TEXTI and COMND.
//!
//! The program's buffer is the text to the left of the cursor, and it only ever grows or shrinks at
//! its end, as on TOPS-20. The arrow keys are built on that. Moving left deletes a character and
//! keeps it in the *tail*; moving right, or pressing Return, types the tail again. Recalling a line
//! deletes the present one and types the old one. So a program sees nothing new.

mod editing;

use std::collections::VecDeque;

use super::Terminal;
use super::ascii::{
    BACKSPACE, BELL, CR, CharSet, DELETE, ESCAPE, LF, QUOTE, control, ends_in_quote,
};
use super::history::History;
use super::keys::Special;
use crate::failure::{Outcome, Wait};
use crate::fields::Fields;
use crate::symbols::field::{RD_BEG, RD_CRF, RD_NED, RD_RAI, RD_RIE, TT_ECO};

const END_OF_INPUT: u8 = control(b'D');
const COMPLETE_FIELD: u8 = control(b'F');
const RETYPE: u8 = control(b'R');
const DELETE_LINE: u8 = control(b'U');
const DELETE_WORD: u8 = control(b'W');
const EDITING_KEYS: CharSet =
    CharSet::of(&[DELETE, BACKSPACE, RETYPE, DELETE_LINE, DELETE_WORD, QUOTE]);

/// What a program asks of the editor.
#[derive(Clone, Copy, Default)]
pub struct LineRequest<'a> {
    /// Already on show, and typed again by Control-R.
    pub prompt: &'a [u8],
    /// What the buffer already holds, which may be edited.
    pub text: &'a [u8],
    /// The most bytes that the buffer holds in all.
    pub capacity: usize,
    /// The program wants to know of a deletion among this many bytes.
    pub backup_limit: usize,
    pub breaks: CharSet,
    /// TEXTI's flags.
    pub flags: u64,
    /// The buffer's bytes hold UTF-8.
    pub eight_bit: bool,
    /// The line is for COMND, which has its own history and does not echo ESC or Control-F.
    pub command: bool,
}

/// The buffer after editing.
#[derive(Debug, PartialEq, Eq)]
pub struct Line {
    pub text: Vec<u8>,
    /// How many of the bytes that it first held were never deleted.
    pub kept: usize,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Break,
    Full,
    /// A deletion went past the beginning, and the program asked to know.
    Emptied,
    /// No more has been typed, and the program asked not to wait.
    Idle,
    EndOfInput,
}

/// What outlasts a call that has to wait.
#[derive(Default)]
pub struct EditorState {
    draft: Option<Draft>,
    /// An interrupt has come during this call, so its line is not to be kept.
    abandoned: bool,
    tail: VecDeque<u8>,
    /// What Control-H types at the beginning of a command.
    redo: Vec<u8>,
    command_history: History,
    text_history: History,
}

struct Draft {
    /// The text of the request, by which it is known when it comes again.
    original: Vec<u8>,
    text: Vec<u8>,
    kept: usize,
}

impl EditorState {
    pub fn abandon(&mut self) {
        (self.draft, self.abandoned) = (None, true);
        self.tail.clear();
        self.command_history.rewind();
        self.text_history.rewind();
    }
}

impl Terminal {
    /// Reads and edits until the request is met. If that means waiting, the same request goes on
    /// later from where it was.
    pub fn read_line(&mut self, request: LineRequest) -> Outcome<Line> {
        self.require_input()?;
        self.editor.abandoned = false;
        let draft = self.editor.draft.take().filter(|draft| draft.original == request.text);
        let (text, kept) = match draft {
            Some(draft) if draft.text.len() <= request.capacity => (draft.text, draft.kept),
            _ => (request.text.to_vec(), request.text.len()),
        };
        let mut editor = Editor { terminal: self, request, text, kept };
        let ending = editor.run();
        let Editor { text, kept, .. } = editor;
        let Some(ending) = ending else {
            let draft = Draft { original: request.text.to_vec(), text, kept };
            self.editor.draft = (!self.editor.abandoned).then_some(draft);
            return Err(Wait::Io.into());
        };
        Ok(Line { text, kept, ending })
    }

    /// Offers the good part of a command that failed.
    pub fn offer_redo(&mut self, text: &[u8]) {
        self.editor.redo = text.iter().copied().filter(|&key| key != BACKSPACE).collect();
    }

    /// Whether the next key is `key`, which is then taken without echo.
    fn take_if(&mut self, key: u8) -> bool {
        self.keys.queue.pop_front_if(|next| *next == key).is_some()
    }

    /// Makes `text` the next thing typed.
    pub fn type_ahead(&mut self, text: &[u8]) {
        self.keys.put_back(text);
    }
}

struct Editor<'a> {
    terminal: &'a mut Terminal,
    request: LineRequest<'a>,
    text: Vec<u8>,
    kept: usize,
}

impl Editor<'_> {
    /// `None` means that more must be typed.
    fn run(&mut self) -> Option<Ending> {
        self.restore_display();
        loop {
            if self.room() == 0 {
                return Some(Ending::Full);
            }
            let ending = match self.terminal.read_again() {
                Some(byte) => self.insert_silently(byte),
                None if self.terminal.key_ready() => self.step(),
                None => return self.idle(),
            };
            if ending.is_some() {
                return ending;
            }
        }
    }

    fn insert_silently(&mut self, byte: u8) -> Option<Ending> {
        let echoing = self.echoing();
        self.terminal.modes.set(TT_ECO, false);
        if byte == CR {
            self.terminal.reread.pop_front_if(|next| *next == LF);
        }
        let ending = self.insert(byte);
        self.terminal.modes.set(TT_ECO, echoing);
        ending
    }

    fn room(&self) -> usize {
        self.request.capacity.saturating_sub(self.text.len())
    }

    fn echoing(&self) -> bool {
        self.terminal.modes.has(TT_ECO)
    }

    fn idle(&mut self) -> Option<Ending> {
        let LineRequest { flags, backup_limit, .. } = self.request;
        if self.terminal.out_of_input() {
            self.terminal.end_reported = true;
            self.terminal.fresh_line();
            return Some(Ending::EndOfInput);
        }
        if self.echoing() {
            self.terminal.printer.show_tail(self.terminal.editor.tail.iter().copied());
        }
        self.terminal.flush();
        let backed_up = self.kept < self.request.text.len() && self.kept <= backup_limit;
        (flags.has(RD_RIE) || flags.has(RD_BEG) && backed_up).then_some(Ending::Idle)
    }

    /// Acts on the next key.
    fn step(&mut self) -> Option<Ending> {
        let quoted = ends_in_quote(&self.text) && !self.is_plain(QUOTE);
        let interactive = self.terminal.is_interactive();
        if !quoted
            && interactive
            && let Some(special) = self.terminal.keys.take_special()
        {
            self.special_key(special);
            return None;
        }
        let keys = &self.terminal.keys;
        let next = if keys.line_feed_due { LF } else { keys.queue[0] };
        match next {
            CR | LF if !self.terminal.editor.tail.is_empty() => self.special_key(Special::End),
            _ if quoted => {
                let key = self.terminal.take_key();
                self.append(key);
            }
            BACKSPACE if self.request.command && self.text.is_empty() => {
                self.terminal.take_if(next);
                self.terminal.keys.put_back(&self.terminal.editor.redo);
            }
            _ if next != QUOTE && EDITING_KEYS.contains(next) && !self.is_plain(next) => {
                self.terminal.take_if(next);
                return self.edit(next);
            }
            END_OF_INPUT if interactive && (self.request.eight_bit || self.request.command) => {
                self.terminal.take_if(next);
                return self.control_d();
            }
            0x80.. if !self.request.eight_bit => {
                self.terminal.keys.queue.drain(..keys.character_length());
                // A question mark stands in, except where it would ask for help.
                self.terminal.type_ahead(if self.request.command { b"_" } else { b"?" });
            }
            _ => {
                let key = self.terminal.take_key();
                return self.insert(key);
            }
        }
        None
    }

    /// Whether the program has taken away the editing function of `key`.
    fn is_plain(&self, key: u8) -> bool {
        self.request.flags.has(RD_NED) && self.request.breaks.contains(key)
    }

    fn insert(&mut self, key: u8) -> Option<Ending> {
        let LineRequest { flags, breaks, .. } = self.request;
        match key {
            0 => return None,
            CR => return self.insert_return(),
            LF => self.remember_line(),
            _ => {}
        }
        self.append(if flags.has(RD_RAI) { key.to_ascii_uppercase() } else { key });
        let quoting = key == QUOTE && !self.is_plain(QUOTE);
        (breaks.contains(key) && !quoting).then_some(Ending::Break)
    }

    fn insert_return(&mut self) -> Option<Ending> {
        self.remember_line();
        self.append(CR);
        if self.request.flags.has(RD_CRF) {
            self.text.pop();
        }
        if self.room() == 0 {
            return Some(Ending::Full);
        }
        self.terminal.keys.line_feed_due = false;
        self.append(LF);
        let breaks = self.request.breaks;
        (breaks.contains(CR) || breaks.contains(LF)).then_some(Ending::Break)
    }

    fn append(&mut self, byte: u8) {
        let recognition = self.request.command && matches!(byte, ESCAPE | COMPLETE_FIELD);
        if byte != QUOTE && !recognition {
            self.terminal.echo(byte);
        }
        self.terminal.last_read = Some(byte);
        self.text.push(byte);
    }

    /// On an empty line it ends the input, for this once.
    fn control_d(&mut self) -> Option<Ending> {
        if self.text.is_empty() && self.terminal.editor.tail.is_empty() {
            self.terminal.fresh_line();
            return Some(Ending::EndOfInput);
        }
        self.special_key(Special::DeleteForward);
        None
    }

    fn line_start(&self) -> usize {
        self.text.iter().rposition(|&byte| byte == LF).map_or(0, |end| end + 1)
    }

    fn history(&mut self) -> &mut History {
        let state = &mut self.terminal.editor;
        if self.request.command { &mut state.command_history } else { &mut state.text_history }
    }

    fn remember_line(&mut self) {
        if self.terminal.is_interactive() && self.echoing() {
            let line = self.text[self.line_start()..].to_vec();
            self.history().record(&line);
        }
    }

    fn ring(&mut self) {
        if self.terminal.is_interactive() {
            self.terminal.printer.signal(BELL);
        }
    }
}
