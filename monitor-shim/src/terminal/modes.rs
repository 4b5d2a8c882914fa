//! What a program can set on a terminal: the mode word, the treatment of control characters, the
//! terminal's type and its page.

use super::ascii::{BACKSPACE, BELL, CR, CharSet, ESCAPE, FORM_FEED, LF, TAB};
use super::console::Screen;
use crate::fields::{Fields, placed, when};
use crate::symbols::field::*;

/// The bits of the mode word that SFMOD sets.
const PROGRAM_MODES: u64 = TT_OSP | TT_ECO | TT_DAM;
/// Those that STPAR sets, beside the page's size.
const DEVICE_MODES: u64 = TT_MFF | TT_TAB | TT_LCA | TT_ECM | TT_UOC | TT_LIC | TT_DUM | TT_PGM;

const FORMATTING: CharSet = CharSet::of(&[BACKSPACE, LF, FORM_FEED, CR, 0o37]);
const PUNCTUATION: CharSet = CharSet::range(b' ', b'~').without(CharSet::ALPHANUMERIC);
/// The classes of characters that wake a program, by their bits in the mode word.
const WAKE_CLASSES: [(u64, CharSet); 4] = [
    (TT_WKF, FORMATTING),
    (TT_WKN, CharSet::CONTROLS.without(FORMATTING.or(CharSet::of(&[TAB, ESCAPE])))),
    (TT_WKP, PUNCTUATION.or(CharSet::of(&[TAB]))),
    (TT_WKA, CharSet::ALPHANUMERIC),
];

/// What is output for a control character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    Ignore,
    /// As `^X`.
    Indicate,
    Send,
    Simulate,
}

#[derive(Clone, Debug)]
pub struct Modes {
    word: u64,
    /// The two words of RFCOC: a `Treatment` in two bits for each control character.
    pub control_output: [u64; 2],
    /// Only recorded: every key reaches a waiting program at once.
    pub wake_set: CharSet,
    pub terminal_type: u64,
    /// The page's size, where a program has set it.
    pub width: Option<u64>,
    pub length: Option<u64>,
}

impl Modes {
    pub fn new(has_screen: bool) -> Self {
        let mut modes = Self {
            word: TT_TAB | TT_LCA | TT_ECO | TT_PGM | placed(TTASC, TT_DAM),
            control_output: [0; 2],
            wake_set: CharSet::ALL,
            terminal_type: if has_screen { TT100 } else { TTDEF },
            width: None,
            length: None,
        };
        for code in 0..b' ' {
            let treatment = match code {
                0 => Treatment::Ignore,
                BELL | BACKSPACE | TAB | LF | CR => Treatment::Send,
                ESCAPE => Treatment::Simulate,
                _ => Treatment::Indicate,
            };
            let (word, mask) = control_field(code);
            modes.control_output[word] |= placed(treatment as u64, mask);
        }
        modes
    }

    pub fn treatment(&self, control: u8) -> Treatment {
        use Treatment::*;
        let (word, mask) = control_field(control);
        [Ignore, Indicate, Send, Simulate][self.control_output[word].field(mask) as usize]
    }

    pub fn has(&self, bit: u64) -> bool {
        self.word.has(bit)
    }

    pub fn set(&mut self, bit: u64, on: bool) {
        self.word = self.word & !bit | when(on, bit);
    }

    pub fn data_mode(&self) -> u64 {
        self.word.field(TT_DAM)
    }

    /// The page's width and length.
    pub fn page(&self, screen: Screen) -> (u64, u64) {
        (self.width.unwrap_or(screen.columns as u64), self.length.unwrap_or(screen.rows as u64))
    }

    /// The mode word of RFMOD, in which a size too large for its field reads as 1.
    pub fn word(&self, screen: Screen) -> u64 {
        let size = |size, mask: u64| placed(if size > mask.field(mask) { 1 } else { size }, mask);
        let (width, length) = self.page(screen);
        let classes = WAKE_CLASSES.map(|(bit, class)| when(self.wake_set.includes(class), bit));
        self.word | size(width, TT_WID) | size(length, TT_LEN) | classes.iter().sum::<u64>()
    }

    /// SFMOD.
    pub fn set_program_modes(&mut self, word: u64) {
        self.word = self.word & !PROGRAM_MODES | word & PROGRAM_MODES;
        if !word.has(TT_IGN) {
            let classes = WAKE_CLASSES.iter().filter(|(bit, _)| word.has(*bit));
            self.wake_set = classes.fold(CharSet::NONE, |set, (_, class)| set.or(*class));
        }
    }

    /// STPAR, which leaves a size alone if the new one is absurdly small.
    pub fn set_device_modes(&mut self, word: u64) {
        self.word = self.word & !DEVICE_MODES | word & DEVICE_MODES;
        let size = |mask, least| Some(word.field(mask)).filter(|size| !(1..least).contains(size));
        self.width = size(TT_WID, 10).or(self.width);
        self.length = size(TT_LEN, 2).or(self.length);
    }
}

/// Which of the two words has the treatment of `control`, and the mask of its bits.
fn control_field(control: u8) -> (usize, u64) {
    (usize::from(control / 18), 3 << (34 - 2 * (control % 18)))
}
